"""The fair deal of a clique, by name."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Annotated, Any, TypedDict, Unpack

import numpy as np
from numpy.typing import NDArray

from trisect.base.errors import InputError, mention, quote
from trisect.base.option import ByRow, Option, about, checked, documented
from trisect.base.phrases import listed
from trisect.base.progress import Progress, deadline_after, silently
from trisect.base.rationals import Integers, Mask, product
from trisect.games.deal.bargain import Offers
from trisect.games.deal.search import DealSearch, Optimality
from trisect.questions import Usage
from trisect.questions.core.camps import grouping_of, is_anonymous
from trisect.questions.core.naming import issue_names, left_out, notes_on
from trisect.questions.core.options import (
    AgendaKeywords,
    CliqueKeywords,
    TableOptions,
    TableSource,
    TimeKeywords,
)
from trisect.questions.core.results import Interrupted
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.questions.deal.result import Deal, DealMember, DealPosition
from trisect.questions.deal.terms import own_priorities, settled_ratings, with_priorities
from trisect.readers.options import Conditions

MAX_MEMBERS = 50
_MOST_IN_A_REPORT, _MOST_CELLS_IN_A_REPORT = 8, 400
_NOT_PROVEN = "The deal is the fairest that was found, but is not proven to be the fairest:"


# fmt: off
class _TermsKeywords(TypedDict, total=False):
    priorities: Annotated[Any, ByRow(
        "Deal", "FILE",
        "How much each issue matters to each agent: a row per agent and a column per issue, of "
        "numbers from 0 up. In Python, also a mapping or a data frame.",
        otherwise="a workbook's sheet priorities, or else the issue weights")]
    settle: Annotated[Conditions | None, Option(
        "Deal", "ISSUE=POSITION", "Fix an issue at for, neutral, against or a number.",
        repeats=True)]
# fmt: on


class DealOptions(CliqueKeywords, _TermsKeywords, AgendaKeywords, TimeKeywords, TableOptions):
    """Those of ``deal``."""


def is_quick(study: Study) -> bool:
    """Whether a deal is small enough for a report."""
    members = len(study.members)
    return members <= _MOST_IN_A_REPORT and members * len(study.issues) <= _MOST_CELLS_IN_A_REPORT


USAGE = Usage(
    DealOptions,
    is_usual=lambda study: len(study.members) > 1 and not is_anonymous(study.table),
    is_quick=is_quick,
)


class DealInterrupted(Interrupted):
    """Ctrl-C during the search for a deal. ``result`` has the best so far, which is not proven."""

    result: Deal


@documented
def deal(table: TableSource, **options: Unpack[DealOptions]) -> Deal:
    """Settle every issue so that the heaviest burden is as light as it can be, then the next.

    A member's loss is the share of its priorities on which it does not get its way, and its burden
    is that loss times its weight. The degrees are exact. This is advice, and no forecast.

    >>> import trisect
    >>> table = trisect.Situation([[1, 1, 1, 1], [-1, -1, -1, -1]], agents=["A", "B"])
    >>> found = deal(table, priorities={"A": [50, 10, 30, 10], "B": [30, 40, 10, 20]})
    >>> [int(each.rating) for each in found.positions], found.members[0].degree
    ([1, -1, 0, -1], Fraction(13, 20))
    """
    given = checked(options, DealOptions)
    study = study_of(table, given)
    if len(study.members) > MAX_MEMBERS:
        raise InputError(
            f"A deal is for at most {MAX_MEMBERS} members, not {len(study.members):,}. Merge them "
            f"into groups with {mention('by')}, or choose some with {mention('clique')}.",
            advice=_merging(study),
        )
    with about("priorities"):
        priorities, study = with_priorities(study, given)
        own = own_priorities(study, priorities)
    with about("settle"):
        settled = settled_ratings(study, given["settle"])
    return deal_in(study, own, settled, float(given["time_limit"]), given["progress"] or silently)


def deal_in(
    study: Study,
    own: Mapping[int, Integers],
    settled: Mapping[int, Fraction],
    seconds: float,
    progress: Progress,
) -> Deal:
    """``deal`` for a study, with the priorities of some members and the ratings of some issues."""
    deadline = deadline_after(seconds)
    priorities = np.array([own.get(at, study.issue_weights) for at in range(len(study.members))])
    offers = Offers.of(study.tally, priorities, settled)
    allowed = offers.allowed(settled)
    start = np.flatnonzero(offers.on_line[allowed] | np.isin(offers.issues[allowed], list(settled)))
    search = DealSearch(offers.bargain(allowed, study.tally.weights), start, deadline)

    def result() -> Deal:
        chosen, majority = allowed[search.deal], np.flatnonzero(offers.on_line)
        steps = offers.steps[chosen], offers.steps[majority]
        rating_of = cache(partial(Fraction, denominator=offers.scale))
        ratings = (map(rating_of, each.tolist()) for each in steps)
        names = np.array(issue_names(study), dtype=object)
        fixed = [issue in settled for issue in range(len(study.issues))]
        positions = tuple(map(DealPosition, names, *ratings, fixed))
        held = product(study.tally.ratings.steps, offers.scale // study.tally.ratings.scale)
        degrees = zip(offers.satisfactions(chosen), offers.satisfactions(majority), strict=True)
        members = tuple(
            _member(
                study,
                at,
                names,
                [abs(held[at] - each) for each in steps],
                priorities[at],
                both,
                has_own=at in own,
            )
            for at, both in enumerate(degrees)
        )
        return Deal(
            table=study.table,
            notes=(*notes_on(study, ()), *_caveats(members, search.optimality)),
            proven=search.optimality in (Optimality.LISTED, Optimality.SOLVER),
            positions=positions,
            members=members,
            left_out=left_out(study),
        )

    try:
        search.run(progress)
    except KeyboardInterrupt:
        raise DealInterrupted(result()) from None
    return result()


def _merging(study: Study) -> dict[str, object]:
    grouping = None if study.table.origin.groups else grouping_of(study)
    return (
        {"by": grouping.attribute}
        if grouping and len(study.members) == len(study.table.agents)
        else {}
    )


def _member(
    study: Study,
    member: int,
    names: NDArray[np.object_],
    distances: Sequence[Integers],
    priorities: Integers,
    degrees: tuple[Fraction | None, Fraction | None],
    *,
    has_own: bool,
) -> DealMember:
    """``distances`` are its own on each issue, from the deal and from the majority outcome."""
    now, before = distances
    dearest_first = np.argsort(-priorities, kind="stable")
    rated = dearest_first[study.tally.ratings.mask[member][dearest_first]]

    def issues(where: Mask) -> tuple[str, ...]:
        return tuple(names[rated[where[rated]]].tolist())

    agent = int(study.members[member])
    return DealMember(
        study.table.agents[agent],
        study.table.agent_weights[agent],
        *degrees,
        own_priorities=has_own,
        wins=issues(now == 0),
        concedes=issues(now != 0),
        gets=issues(now < before),
        gives_up=issues(now > before),
    )


def _caveats(members: Sequence[DealMember], optimality: Optimality) -> Iterator[str]:
    without = [quote(each.agent) for each in members if not each.own_priorities]
    if 0 < len(without) < len(members):
        yield f"With no priorities of their own, these go by the issue weights: {listed(without)}."
    if idle := [quote(each.agent) for each in members if each.degree is None or not each.weight]:
        yield f"The deal takes no account of {listed(idle)}, with no weight or nothing at stake."
    reasons = {
        Optimality.TOO_FINE: "the solver cannot tell such fine priorities or weights apart.",
        Optimality.OUT_OF_TIME: f"time ran out (see {mention('time_limit')}).",
        Optimality.INTERRUPTED: "the search was interrupted.",
    }
    if optimality in reasons:
        yield f"{_NOT_PROVEN} {reasons[optimality]}"
