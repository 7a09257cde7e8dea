"""The texts of ``rules_out``. The page keeps one for each pair, so that each has a box."""

from collections.abc import Iterable, Iterator, Mapping

from trisect import InputError
from trisect.base.names import Directory, joined_line
from trisect.table.scores import split_pick


def pairs_in(text: str, agents: Directory) -> list[tuple[str, str]]:
    """The pairs in a text such as ``A=B,C``. There are none in one that will be refused."""
    try:
        agent, others = split_pick(text, agents, "")
        return [(agent, agents.names[at]) for at in agents.indices(others, "").tolist()]
    except InputError:
        return []


def one_by_one(
    texts: Iterable[str], agents: Directory, successors: Mapping[str, str | None]
) -> Iterator[str]:
    """An ``A=B`` for each pair. ``successors`` maps a vanished name to its new one, or None."""
    for text in texts:
        if not (pairs := pairs_in(text, agents)):
            yield text
        for pair in pairs:
            agent, other = (successors.get(name, name) for name in pair)
            if agent and other:
                yield f"{agent}={joined_line([other])}"


def gathered(texts: Iterable[str]) -> list[str]:
    """``A=B`` and ``A=C`` joined to ``A=B,C``, except where a name has an equals sign."""
    lists: dict[str, list[str]] = {}
    others = []
    for text in texts:
        if text.count("=") == 1:
            agent, _, refused = text.partition("=")
            lists.setdefault(agent, []).append(refused)
        else:
            others.append(text)
    return [*(f"{agent}={','.join(names)}" for agent, names in lists.items()), *others]
