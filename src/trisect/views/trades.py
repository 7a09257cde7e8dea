"""A deal in plain words, for the text and the pages alike."""

import math
from collections.abc import Iterator
from fractions import Fraction

from trisect.base import figures
from trisect.base.phrases import counted
from trisect.questions.core.camps import spoken_name
from trisect.questions.deal.result import Deal
from trisect.views import sentences

ADVICE = "This is advice on what would be fair, and no forecast of what will be agreed."
MEANING = (
    "Satisfaction is the share of what matters to a member on which it gets its way; halfway "
    "counts half. The deal makes the heaviest burden as light as it can be, and a member with "
    "twice the weight is asked to give up half as much."
)


def heading(result: Deal) -> str:
    """``A fair deal for D66, VVD and CDA``."""
    members = [each.agent for each in result.members]
    return f"A fair deal for {sentences.named(result.table, members)}"


def summary(result: Deal) -> Iterator[str]:
    """What the deal does for the worst off, and how far it is from majority rule."""
    count, issues = len(result.departures), counted(len(result.positions), "issue")
    rated = [each for each in result.members if each.weight and each.degree is not None]
    if rated:
        least = min(each.degree or 0 for each in rated)
        yield (
            f"It settles {issues}, and gives each member at least {_at_least(least)} of what it "
            "wants."
        )
    if not count:
        yield "It follows the majority on every issue."
    else:
        worst = min(rated or result.members, key=lambda each: each.majority or 0)
        yield (
            f"It departs from the majority on {counted(count, 'issue')}. Majority rule would give "
            f"{spoken_name(result.table, worst.agent)} {share(worst.majority)}."
        )
    if not result.proven:
        yield "It is the fairest that was found, and is not proven to be the fairest."
    yield ADVICE


def share(degree: Fraction | None) -> str:
    """A satisfaction."""
    return "n/a" if degree is None else figures.percent(degree)


def _at_least(degree: Fraction | int) -> str:
    return f"{math.floor(100 * degree)}%"
