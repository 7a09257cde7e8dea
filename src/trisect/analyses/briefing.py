"""All that a report shows, computed at a size that a page can hold."""

from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from trisect.analyses.camps import is_anonymous
from trisect.analyses.coalitions import Ranking
from trisect.analyses.coalitions.ranking import default_ranking
from trisect.analyses.core.results import IssueDegree
from trisect.analyses.core.study import Study
from trisect.analyses.deal.fair import deal_in
from trisect.analyses.deal.result import Deal
from trisect.analyses.deal.terms import own_priorities
from trisect.analyses.findings import by_issue
from trisect.analyses.frontier import Frontier, frontier_of
from trisect.analyses.heat_map import HeatMap, heat_map, spread_evenly
from trisect.analyses.power import VotingPower, power_in
from trisect.analyses.relations import Relations, relations_in
from trisect.analyses.solve import Solution, solution_of
from trisect.analyses.sweep import Jitter, Stability
from trisect.analyses.sweep.jitter import jitters
from trisect.analyses.sweep.stability import stabilities
from trisect.base.errors import InputError
from trisect.base.progress import Progress
from trisect.base.rationals import Indices
from trisect.measures.distances import Distance

_MOST_AGENTS_FOR_COALITIONS = 20
_MOST_AGENTS_RELATED = 120
_MOST_ORDERS = 120
_MOST_CELLS_JITTERED = 20_000
_MOST_IN_A_DEAL, _MOST_CELLS_IN_A_DEAL, _DEAL_SECONDS = 8, 400, 5
_MOST_CELLS_FOR_POWER = 2**21
_JITTER, _TRIALS = Fraction(1, 5), 200


@dataclass(frozen=True, kw_only=True)
class Briefing(Solution):
    """The answer of ``solve`` and what surrounds it. The extras go by the first measure.

    ``ranking``, ``jitter``, ``deal`` and ``power`` are None where they would take long.
    """

    frontier: Frontier = field(repr=False)
    heat_map: HeatMap = field(repr=False)
    relations: Relations = field(repr=False)
    ranking: Ranking | None = field(repr=False)
    stability: tuple[Stability, ...] = field(repr=False)
    jitter: Jitter | None = field(repr=False)
    deal: Deal | None = field(default=None, repr=False)
    power: VotingPower | None = field(default=None, repr=False)

    @property
    def issue_rows(self) -> list[tuple[IssueDegree, ...]]:
        """Each issue under each measure: first those whose states differ, then the most agreed."""
        sign = self.findings[0].measure.sign
        rows = by_issue(self)
        return sorted(rows, key=lambda row: (row[0].state == row[-1].state, -sign * row[0].degree))

    @property
    def disputed(self) -> tuple[str, ...]:
        """The issues to which the two measures give different states."""
        return tuple(row[0].issue for row in by_issue(self) if row[0].state != row[-1].state)


def briefing(study: Study, progress: Progress) -> Briefing:
    """Run the analyses of a report on one study."""
    solution, table = solution_of(study), study.table
    main = study.varied(measure=study.parameters.main_measure)
    small = study.tally.ratings.steps.size <= _MOST_CELLS_JITTERED
    few = len(table.agents) <= _MOST_AGENTS_FOR_COALITIONS
    return Briefing(
        **vars(solution),
        frontier=_frontier_around(study, solution),
        heat_map=heat_map(table),
        relations=relations_in(
            study.setting.with_gaps_allowed(), _related(study), study.setting.issues, Distance.PLAIN
        ),
        ranking=default_ranking(study.setting.with_gaps_allowed(), progress, stability=True)
        if few
        else None,
        stability=tuple(stabilities(study, study.parameters.main_measure)),
        jitter=next(jitters(main, _JITTER, 0, _TRIALS, progress), None) if small else None,
        deal=_deal(study, progress),
        power=_power(study, progress),
    )


def _deal(study: Study, progress: Progress) -> Deal | None:
    """Priorities that a deal would refuse must not cost the rest of the page."""
    members = len(study.members)
    if not 1 < members <= _MOST_IN_A_DEAL or members * len(study.issues) > _MOST_CELLS_IN_A_DEAL:
        return None
    try:
        own = own_priorities(study, study.table.priorities)
    except InputError as error:
        found = deal_in(study, {}, {}, _DEAL_SECONDS, progress)
        return replace(found, notes=(*found.notes, f"The priorities are not used. {error}"))
    return deal_in(study, own, {}, _DEAL_SECONDS, progress)


def _power(study: Study, progress: Progress) -> VotingPower | None:
    agents, issues = study.table.ratings.shape
    if agents < 3 or issues << agents > _MOST_CELLS_FOR_POWER or is_anonymous(study.table):
        return None
    return power_in(study.setting.with_gaps_allowed(), progress)


def _frontier_around(study: Study, solution: Solution) -> Frontier:
    """The frontier at all orders of a small table, or at a sample with the solution's own."""
    found = solution.findings[0]
    orders = (spread_evenly(len(study.issues), _MOST_ORDERS) + 1).tolist()
    own = [len(best.issues) for best in (found.package, found.largest) if best]
    return frontier_of(study, {*orders, *own, found.min_order})


def _related(study: Study) -> Indices:
    """All agents if they are few, and else the members who rated most."""
    if len(study.table.agents) <= _MOST_AGENTS_RELATED:
        return np.arange(len(study.table.agents))
    busiest = np.argsort(-study.tally.ratings.mask.sum(axis=1), kind="stable")
    return study.members[np.sort(busiest[:_MOST_AGENTS_RELATED])]
