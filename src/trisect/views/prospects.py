"""Which coalitions hold, in plain words, for the text and the pages alike."""

from fractions import Fraction

from trisect.base import figures
from trisect.base.phrases import counted, listed
from trisect.questions.coalitions.prospects import Prospect
from trisect.questions.coalitions.result import Ranking
from trisect.questions.core.camps import spoken_name
from trisect.table.situation import Situation

_MOST_NAMED = 4
_MOST_PLACES = 12

MEANING = (
    "A coalition holds unless there is another in which all the members that the two share would "
    "agree more with the package. This explains who has a reason to leave; it is no forecast."
)


def verdict(result: Ranking) -> str:
    """How many coalitions hold, or that none does."""
    holding, ranked = len(result.core or ()), result.examined - result.unranked
    if not holding:
        return (
            f"Not one of the {ranked:,} coalitions holds: the core is empty. "
            f"These {len(result.cycle):,} break each other up in a circle."
        )
    if holding == ranked:
        return "The only coalition holds." if ranked == 1 else f"All {ranked:,} coalitions hold."
    verb = "holds" if holding == 1 else "hold"
    return f"Of the {counted(ranked, 'coalition')}, {holding:,} {verb} (the core)."


def leaving(table: Situation, prospect: Prospect) -> str:
    """``A and B would leave for no. 3``."""
    names = [spoken_name(table, leaver.agent) for leaver in prospect.leavers]
    return f"{listed(names, _MOST_NAMED)} would leave for no. {prospect.blocker_rank:,}"


def gains(table: Situation, prospect: Prospect, *, everyone: bool = False) -> str:
    """``Agreement rises for A from 75% to 100%``, with the largest gain first."""
    leavers = sorted(prospect.leavers, key=lambda leaver: leaver.before - leaver.after)
    each = [
        f"for {spoken_name(table, leaver.agent)} {_rise(leaver.before, leaver.after)}"
        for leaver in leavers
    ]
    if not everyone and len(each) > _MOST_NAMED + 1:
        each[_MOST_NAMED:] = [f"for {len(each) - _MOST_NAMED:,} more"]
    return f"Agreement rises {listed(each, len(each))}."


def _rise(before: Fraction, after: Fraction) -> str:
    """In percent, with enough places to show the gain."""
    if round(100 * before) != round(100 * after):
        return f"from {figures.percent(before)} to {figures.percent(after)}"
    for places in range(1, _MOST_PLACES):
        low, high = (figures.decimal(100 * payoff, places) for payoff in (before, after))
        if low != high:
            return f"from {low}% to {high}%"
    return f"very slightly, from {figures.percent(before)}"
