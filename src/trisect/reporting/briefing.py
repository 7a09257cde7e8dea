"""All that a report shows, computed at a size that a page can hold."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from fractions import Fraction

import numpy as np

from trisect.base.errors import InputError
from trisect.base.option import checked
from trisect.base.progress import Progress
from trisect.base.rationals import Indices
from trisect.games.coalitions.candidates import Tree
from trisect.measures.distances import Distance
from trisect.questions.coalitions.conditions import contest_of
from trisect.questions.coalitions.function import default_ranking
from trisect.questions.coalitions.options import SearchOptions
from trisect.questions.coalitions.result import Ranking
from trisect.questions.core.camps import is_anonymous
from trisect.questions.core.results import IssueDegree
from trisect.questions.core.study import Study
from trisect.questions.deal.function import deal_in
from trisect.questions.deal.result import Deal
from trisect.questions.deal.terms import own_priorities
from trisect.questions.power.function import power_in
from trisect.questions.power.result import VotingPower
from trisect.questions.relations.function import Relations, relations_in
from trisect.questions.show.heat_map import HeatMap, heat_map, spread_evenly
from trisect.questions.solve.findings import by_issue, count_and_advise
from trisect.questions.solve.frontier import Frontier, frontier_of
from trisect.questions.solve.function import Solution, solution_of
from trisect.questions.sweep.intervals import MARGINS, Stability, stabilities
from trisect.questions.sweep.jitter import Jitter, jitters

# Each section has a budget of work, and not of time, so that the same input gives the same page.
_MOST_AGENTS_FOR_COALITIONS = 20
_MOST_CELLS_FOR_COALITIONS = 2**23  # Coalitions times issues.
_MOST_CELLS_PROBED, _OVERHEAD_OF_A_PROBE = 2**20, 1000  # Steps of a margin times issues.
_MOST_AGENTS_RELATED = 120
_MOST_ORDERS = 120
_MOST_CELLS_JITTERED = 20_000
_MOST_IN_A_DEAL, _MOST_CELLS_IN_A_DEAL, _DEAL_SECONDS = 8, 400, 5
_FEWEST_FOR_POWER, _MOST_CELLS_FOR_POWER = 3, 2**21
_JITTER, _TRIALS = Fraction(1, 5), 200


class Omission(StrEnum):
    """A part of a report that is left out or cut short, because it is over its budget of work."""

    DEAL = "deal"
    SIZES = "sizes"
    ALLIANCES = "alliances"
    COALITIONS = "coalitions"
    CORE = "core"
    POWER = "power"
    MARGINS = "margins"
    JITTER = "jitter"


@dataclass(frozen=True, kw_only=True)
class Briefing(Solution):
    """The answer of ``solve`` and what surrounds it. The extras go by the first measure.

    ``ranking``, ``jitter``, ``deal`` and ``power`` are None where they would take long, and
    ``omissions`` names all that is missing for that reason.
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
    def omissions(self) -> tuple[Omission, ...]:
        """The parts that this table could have, and that are missing or cut short."""
        named, agents = not is_anonymous(self.table), len(self.table.agents)
        ranking = self.ranking if named else None
        probed = {each.parameter for each in self.stability}
        missing = {
            Omission.DEAL: named and self.deal is None and len(self.clique.members) > 1,
            Omission.SIZES: bool(self.frontier.points) and len(self.ratings) > _MOST_ORDERS,
            Omission.ALLIANCES: named and len(self.relations.agents) < agents,
            Omission.COALITIONS: named and ranking is None,
            Omission.CORE: bool(ranking and ranking.coalitions and ranking.core is None),
            Omission.POWER: named and self.power is None and agents >= _FEWEST_FOR_POWER,
            Omission.MARGINS: bool(probed) and not probed.issuperset(MARGINS),
            Omission.JITTER: bool(probed) and self.jitter is None,
        }
        return tuple(part for part, is_missing in missing.items() if is_missing)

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
    """Run the analyses that a report's page shows. It ranks no anonymous agents."""
    solution, table = solution_of(study), study.table
    count_and_advise(solution)
    main = study.varied(measure=study.parameters.main_measure)
    small = study.tally.ratings.steps.size <= _MOST_CELLS_JITTERED
    probes = _MOST_CELLS_PROBED // (len(study.issues) + _OVERHEAD_OF_A_PROBE)
    return Briefing(
        **vars(solution),
        frontier=_frontier_around(study, solution),
        heat_map=heat_map(table),
        relations=relations_in(
            study.setting.with_gaps_allowed(), _related(study), study.setting.issues, Distance.PLAIN
        ),
        ranking=None if is_anonymous(table) else quick_ranking(study, progress),
        stability=tuple(stabilities(study, study.parameters.main_measure, probes)),
        jitter=next(jitters(main, _JITTER, 0, _TRIALS, progress), None) if small else None,
        deal=_deal(study, progress),
        power=_power(study, progress),
    )


def quick_ranking(study: Study, progress: Progress) -> Ranking | None:
    """The best majorities of the whole table, or None where they would take long."""
    setting = study.setting.with_gaps_allowed()
    if len(study.table.agents) > _MOST_AGENTS_FOR_COALITIONS:
        return None
    coalitions, _ = Tree(contest_of(setting, checked({}, SearchOptions)).rules).estimate()
    if coalitions * len(setting.issues) > _MOST_CELLS_FOR_COALITIONS:
        return None
    return default_ranking(setting, progress, stability=True)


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
    is_quick = issues << agents <= _MOST_CELLS_FOR_POWER
    if agents < _FEWEST_FOR_POWER or not is_quick or is_anonymous(study.table):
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
