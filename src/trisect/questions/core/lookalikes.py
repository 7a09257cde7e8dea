"""Long lists of agents that overlap, and so would look the same once they are cut short."""

from collections.abc import Sequence

from trisect.base.phrases import listed
from trisect.questions.core.camps import spoken_name
from trisect.table.situation import Situation

_MOST_READ_AT_A_GLANCE = 15


def names_text(table: Situation, agents: Sequence[str], most: int = 8) -> str:
    """Agents for a sentence. Where the names hold commas, semicolons divide them."""
    names = [spoken_name(table, agent) for agent in agents]
    if len(names) <= 2 or not any("," in name for name in names):
        return listed(names, most)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return "; ".join(names[:most]) + rest


def difference(table: Situation, members: Sequence[str], others: Sequence[Sequence[str]]) -> str:
    """``as no. 1, but with A and without B``, by the first of ``others`` that is much the same."""
    if len(members) <= _MOST_READ_AT_A_GLANCE:
        return ""
    for number, other in enumerate(others, 1):
        unshared = set(members) ^ set(other)
        if 0 < 2 * len(unshared) < len(members):
            changes = [
                f"{word} {names_text(table, agents, 2)}"
                for word, side in (("with", members), ("without", other))
                if (agents := [agent for agent in side if agent in unshared])
            ]
            return f"as no. {number}, but {', and '.join(changes)}"
    return ""
