"""The answer of ``report``: the page, and beside it the results that a program may want."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from html import escape
from typing import Any

import numpy as np

from trisect.base.errors import InputError
from trisect.base.frozen import Deferred, deferring
from trisect.base.progress import silently
from trisect.base.rationals import Indices
from trisect.engine.highs import OutOfNodesError, within_nodes
from trisect.measures.distances import Distance
from trisect.questions.coalitions import function as coalitions
from trisect.questions.coalitions.result import Ranking
from trisect.questions.core.camps import is_anonymous
from trisect.questions.core.results import IssueDegree
from trisect.questions.core.study import Study
from trisect.questions.deal import function as deal
from trisect.questions.deal.priorities import noting_empty_cells, own_priorities
from trisect.questions.deal.result import Deal
from trisect.questions.power import function as power
from trisect.questions.power.result import VotingPower
from trisect.questions.relations.function import Relations, relations_in
from trisect.questions.show.heat_map import HeatMap, heat_map, spread_evenly
from trisect.questions.solve.findings import by_issue
from trisect.questions.solve.frontier import Frontier, frontier_of
from trisect.questions.solve.result import Solution
from trisect.questions.sweep.function import MOST_CELLS_JITTERED, USUAL_JITTER
from trisect.questions.sweep.intervals import MARGINS, Stability, stabilities
from trisect.questions.sweep.jitter import Jitter, jitters
from trisect.reporting.chapters import MOST_NODES

# Each field has a budget of work, and not of time, so that the same input gives the same value.
_MOST_CELLS_PROBED, _OVERHEAD_OF_A_PROBE = 2**20, 1000  # Steps of a margin times issues.
_MOST_AGENTS_RELATED = 120
_MOST_ORDERS = 120
_FEWEST_FOR_POWER = 3
_TRIALS = 200


class Omission(StrEnum):
    """A field of a report that is left out or cut short, because it is over its budget of work."""

    DEAL = "deal"
    SIZES = "sizes"
    ALLIANCES = "alliances"
    COALITIONS = "coalitions"
    CORE = "core"
    POWER = "power"
    MARGINS = "margins"
    JITTER = "jitter"


@deferring("frontier", "heat_map", "relations", "ranking", "stability", "jitter", "deal", "power")
@dataclass(frozen=True, kw_only=True)
class Report(Solution):
    """The answer of ``solve``, the page as ``html``, and more results under the first measure.

    Those are computed when first read, whether or not the page shows them. ``ranking``, ``jitter``,
    ``deal`` and ``power`` are None where they would take long, and ``omissions`` names all that is
    missing for that reason.
    """

    frontier: Frontier = field(repr=False)
    heat_map: HeatMap = field(repr=False)
    relations: Relations = field(repr=False)
    ranking: Ranking | None = field(repr=False)
    stability: tuple[Stability, ...] = field(repr=False)
    jitter: Jitter | None = field(repr=False)
    deal: Deal | None = field(default=None, repr=False)
    power: VotingPower | None = field(default=None, repr=False)
    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        # The sandbox lets the page's script run, but not reach the notebook.
        return (
            f'<iframe srcdoc="{escape(self.html)}" sandbox="allow-scripts" title="Report" '
            'style="width: 100%; height: 80vh; border: 0"></iframe>'
        )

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


@dataclass(frozen=True, kw_only=True)
class DealReport(Deal):
    """The page of a deal alone, as ``html``."""

    html: str = field(repr=False)


def without_page(study: Study, solution: Solution, asked: Mapping[str, Any]) -> Report:
    """``asked`` has the results, by question, that keywords of their own have shaped."""
    setting, measure = study.setting.with_gaps_allowed(), study.parameters.main_measure
    probes = _MOST_CELLS_PROBED // (len(study.issues) + _OVERHEAD_OF_A_PROBE)
    extras: dict[str, Any] = {
        "frontier": Deferred(_frontier_around, study, solution),
        "heat_map": Deferred(heat_map, study.table),
        "relations": asked.get("relations")
        or Deferred(relations_in, setting, _related(study), setting.issues, Distance.PLAIN),
        "ranking": asked.get("coalitions") or Deferred(_ranking, study),
        "stability": Deferred(lambda: tuple(stabilities(study, measure, probes))),
        "jitter": Deferred(_jitter, study.varied(measure=measure)),
        "deal": asked.get("deal") or Deferred(_deal, study),
        "power": asked.get("power") or Deferred(_power, study),
    }
    return Report(**vars(solution), **extras, html="")


def _ranking(study: Study) -> Ranking | None:
    if not coalitions.is_quick(study):
        return None
    return coalitions.default_ranking(study.setting.with_gaps_allowed(), silently, stability=True)


def _jitter(study: Study) -> Jitter | None:
    if study.tally.ratings.steps.size > MOST_CELLS_JITTERED:
        return None
    return next(iter(jitters(study, USUAL_JITTER, 0, _TRIALS, silently)), None)


def _deal(study: Study) -> Deal | None:
    if len(study.members) < 2 or not deal.is_quick(study):
        return None
    try:
        with within_nodes(MOST_NODES):
            return _deal_by_priorities(study)
    except OutOfNodesError:
        return None


def _deal_by_priorities(study: Study) -> Deal:
    """Priorities that a deal would refuse give way to the issue weights."""
    seconds = float(study.parameters.time_limit)
    try:
        own = own_priorities(study, study.table.priorities)
    except InputError as error:
        found = deal.deal_in(study, {}, seconds)
        return replace(found, notes=(*found.notes, f"The priorities are not used. {error}"))
    study = noting_empty_cells(study, study.table.priorities)
    return deal.deal_in(study, own, seconds)


def _power(study: Study) -> VotingPower | None:
    is_too_few = len(study.table.agents) < _FEWEST_FOR_POWER
    if is_too_few or not power.is_quick(study) or is_anonymous(study.table):
        return None
    return power.power_in(study.setting.with_gaps_allowed(), silently)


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
