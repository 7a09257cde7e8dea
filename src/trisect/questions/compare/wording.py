"""The phrases that the accounts of several models share."""

from collections.abc import Sequence

from trisect.base import figures
from trisect.base.phrases import counted, listed
from trisect.questions.core.results import Optimum
from trisect.questions.relations.function import MAX_AGENTS

_LONGEST_LIST = 40

UNCHECKED = (
    "The models after Pawlak, Yao, Sun and Lang take all agents and ignore all weights. They were "
    "not checked against their original papers."
)
TOO_MANY_AGENTS = f"Alliances are not sought among more than {MAX_AGENTS:,} agents."


def outlined_by(model: str, authors: str) -> str:
    """What every output must say of a model whose formulas were not to be had."""
    return f"For {model}, the outline is that of {authors}, and the formulas are trisect's own."


def some(names: Sequence[str], kind: str) -> str:
    """The names if they are short enough for a cell, and else their number."""
    text = listed(names, len(names))
    return text if len(text) <= _LONGEST_LIST else counted(len(names), kind)


def alliances_at_a_glance(alliances: Sequence[Sequence[str]], *, are_all: bool) -> str:
    """They come largest first."""
    many = counted(len(alliances), "alliance")
    if not are_all:
        return f"Over {many}; the largest found has {some(alliances[0], 'agent')}."
    if len(alliances[0]) == 1:
        return "No two agents are allied."
    return f"{many}; the largest has {some(alliances[0], 'agent')}."


def package_at_a_glance(best: Optimum | None, ours: Optimum | None = None) -> str:
    """``t1 and t2, at 0.9 (one of 3 that tie); 1 in common with ours.``"""
    if best is None:
        return "No package of this size passes."
    text = f"{some(best.issues, 'issue')}, at {figures.decimal(best.degree)}"
    if best.pool:
        text += f" (one of {figures.whole_number(best.ties)} that tie)"
    if ours is None:
        return f"{text}."
    if best.tie_set == ours.tie_set:
        return f"{text}; the same as ours."
    return f"{text}; {len(set(best.issues) & set(ours.issues)):,} in common with ours."
