"""The texts of ``rules_out``. The page keeps one for each pair, so that each has a box."""

from collections.abc import Iterable, Iterator, Mapping

from trisect import InputError
from trisect.base.names import Directory, joined_line
from trisect.table.scores import split_pick


def pairs_in(text: str, agents: Directory) -> list[tuple[str, str]]:
    """Who rules out whom. Nothing for a text that the answer will refuse."""
    try:
        agent, others = split_pick(text, agents, "")
        return [(agent, agents.names[at]) for at in agents.indices(others, "").tolist()]
    except InputError:
        return []


def one_by_one(
    texts: Iterable[str], agents: Directory, successors: Mapping[str, str | None]
) -> Iterator[str]:
    """In the table's spelling. ``successors`` has the new name of each who is gone, or None."""
    for text in texts:
        if not (pairs := pairs_in(text, agents)):
            yield text
        for pair in pairs:
            agent, other = (successors.get(name, name) for name in pair)
            if agent and other:
                yield f"{agent}={joined_line([other])}"


def gathered(texts: Iterable[str]) -> list[str]:
    """One list for each agent, as a person would type it, where no name has an equals sign."""
    lists: dict[str, list[str]] = {}
    others = []
    for text in texts:
        if text.count("=") == 1:
            agent, _, refused = text.partition("=")
            lists.setdefault(agent, []).append(refused)
        else:
            others.append(text)
    return [*(f"{agent}={','.join(names)}" for agent, names in lists.items()), *others]
