"""The winning cliques, ranked by the best that each can agree on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Unpack

import numpy as np

from trisect.analyses.coalitions.conditions import (
    conditions_of,
    conditions_text,
    in_table_units,
    question_of,
    rating_notes,
)
from trisect.analyses.core.members import Member, members_under, yielding_first
from trisect.analyses.core.naming import (
    FLOATING_POINT_NOTE,
    issue_names,
    member_names,
    membership,
    named_optimum,
)
from trisect.analyses.core.options import SearchOptions, TableSource
from trisect.analyses.core.results import Json, Optimum, Result, optional_dict
from trisect.analyses.core.setting import Setting
from trisect.analyses.core.study import Study
from trisect.base.data_table import DataTable, Exact, signed
from trisect.base.errors import InputError, quote
from trisect.base.exact import fraction_text
from trisect.base.frozen import FrozenDict
from trisect.base.mentions import mention
from trisect.base.option import checked, documented
from trisect.base.phrases import counted, listed
from trisect.base.progress import Progress, silently
from trisect.engine.optimum import optimum
from trisect.games.coalitions.execution import Runner, runner_for
from trisect.games.coalitions.leaderboard import Leaderboard
from trisect.games.coalitions.question import Question
from trisect.games.coalitions.search import Search
from trisect.parameters import Measure, Parameters

_LOST_WORKER_NOTE = "A worker stopped, so the search finished on one core. The result is complete."


@dataclass(frozen=True)
class Coalition:
    """A winning clique and its best package, with its position on each issue in ``ratings``.

    ``gives_way_most`` is the member who does so on the most issues, if any does. ``rated_share``
    is the share of the members' ratings of the package that are not missing. Both are about
    ``best.issues``; ``agreements`` has every member, with its range over the ties.
    """

    members: tuple[str, ...]
    weight: Fraction
    feasible: bool
    best: Optimum
    ratings: Mapping[str, int] = field(repr=False)
    gives_way_most: Member | None
    rated_share: Fraction
    agreements: tuple[Member, ...] = field(default=(), repr=False, compare=False)

    def to_dict(self) -> Json:
        return {
            "members": list(self.members),
            "weight": fraction_text(self.weight),
            "feasible": self.feasible,
            "best": self.best.to_dict(),
            "ratings": dict(self.ratings),
            "gives_way_most": optional_dict(self.gives_way_most),
            "rated_share": fraction_text(self.rated_share),
        }


@dataclass(frozen=True, kw_only=True)
class Ranking(Result):
    """The answer of ``coalitions``. Only an ``exhaustive`` one is proven.

    ``examined`` counts the cliques tried, and ``unranked`` those among them that have no strategy
    of the required size. A local search may try one twice. ``conditions`` has the values of each
    flag that narrowed the search.
    """

    parameters: Parameters
    measure: Measure
    quota: Fraction
    min_order: int
    oversized: bool
    conditions: Mapping[str, tuple[str, ...]]
    exhaustive: bool
    partial: bool
    seed: int | None
    examined: int
    unranked: int
    coalitions: tuple[Coalition, ...]

    def _content(self) -> Json:
        plain = ("min_order", "oversized", "exhaustive", "partial", "seed", "examined", "unranked")
        return {
            "parameters": self.parameters.to_dict(),
            "measure": self.measure.value,
            "quota": fraction_text(self.quota),
            "conditions": {name: list(values) for name, values in self.conditions.items()},
            **{name: getattr(self, name) for name in plain},
            "coalitions": [coalition.to_dict() for coalition in self.coalitions],
        }

    @property
    def search_kind(self) -> str:
        """How far the ranking can be trusted, in a word."""
        return "partial" if self.partial else "exhaustive" if self.exhaustive else "heuristic"

    def tables(self) -> Iterator[DataTable]:
        header = ["rank", "members", "weight", self.measure.symbol, "order", "feasible"]
        yield DataTable(
            "Coalitions",
            [*header, "gives way most", "share rated", "search", "strategy"],
            (
                [
                    rank,
                    each.members,
                    each.weight,
                    Exact(each.best.degree),
                    len(each.best.issues),
                    each.feasible,
                    each.gives_way_most.agent if each.gives_way_most else None,
                    float(each.rated_share),
                    self.search_kind,
                    signed(each.best.issues, each.ratings),
                ]
                for rank, each in enumerate(self.coalitions, 1)
            ),
            blank=[None, None, None, Exact(None), *[None] * 6],
        )

    def printed_tables(self) -> Iterator[DataTable]:
        [records] = self.tables()
        header = ["rank", "members", "weight", self.measure.value, "issues", "passes"]
        title = f"The best coalitions, by {self.search_kind} search"
        yield DataTable(title, header, (row[: len(header)] for row in records.rows))


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C during a search. ``result`` has the best so far, marked as partial."""

    def __init__(self, result: Ranking) -> None:
        super().__init__(result)
        self.result = result


@documented
def coalitions(table: TableSource, **options: Unpack[SearchOptions]) -> Ranking:
    """Rank the minimal winning cliques by their optimal strategy, in exact arithmetic.

    Ties go to the larger package, then to fewer members, then to table order. λ and τ only say
    whether each is feasible. The search is exhaustive up to 24 agents, or where few cliques are
    allowed; otherwise it is a seeded local search. ``exhaustive`` forces either.

    >>> best = coalitions("example:middle-east", top=1).coalitions[0]
    >>> best.members, best.best.degree
    (('p2', 'p3', 'p4', 'p5'), Fraction(567, 605))
    """
    given = checked(options, SearchOptions)
    setting = Setting.of(table, given)
    setting.check_issues(setting.issues)
    search = Search.of(question_of(setting, given), given["exhaustive"], given["seed"])
    board = Leaderboard(given["top"])
    try:
        with runner_for(given["workers"], given["scheduler"], given["executor"]) as runner:
            if given["exhaustive"] and "on_estimate" in given:
                given["on_estimate"](search.candidates, search.seconds() / runner.workers)
            search.run(board, runner, given["progress"] or silently)
    except KeyboardInterrupt:
        raise SearchInterrupted(_ranking(setting, search, board, partial=True)) from None
    if search.exhaustive and not board.examined:
        raise InputError(
            f"No coalition can reach the quota without a pair that {mention('apart')} forbids."
        )
    ranking = _ranking(setting, search, board, partial=False)
    if runner.lost_a_worker:
        return replace(ranking, notes=(*ranking.notes, _LOST_WORKER_NOTE))
    return ranking


def default_ranking(setting: Setting, progress: Progress) -> Ranking:
    """The ten best minimal majorities, searched in this process."""
    question = question_of(setting, checked({}, SearchOptions))
    search, board = Search.of(question, None, 0), Leaderboard(question.top)
    search.run(board, Runner(), progress)
    return _ranking(setting, search, board, partial=False)


def _ranking(setting: Setting, search: Search, board: Leaderboard, *, partial: bool) -> Ranking:
    question = search.question
    rows = tuple(_coalition(setting, question, each.members) for each in board.standings)
    conditions = conditions_of(setting, question.rules)
    notes = [*setting.notes, *_assumptions(setting, search, board)]
    if partial:
        notes.append("Partial: the search was interrupted, and these are the best so far.")
    if conditions:
        notes.append(f"Searched under these conditions: {conditions_text(conditions)}.")
    if any(isinstance(row.best.degree, float) for row in rows):
        notes.append(FLOATING_POINT_NOTE)
    return Ranking(
        table=setting.table,
        notes=tuple(notes),
        parameters=setting.parameters.settled(len(setting.issues)),
        measure=question.measure,
        quota=in_table_units(setting.table, question.rules.quota),
        min_order=question.order,
        oversized=question.rules.oversized,
        conditions=FrozenDict(conditions),
        exhaustive=search.exhaustive and not partial,
        partial=partial,
        seed=None if search.exhaustive else search.seed,
        examined=board.examined,
        unranked=board.unranked,
        coalitions=rows,
    )


def _assumptions(setting: Setting, search: Search, board: Leaderboard) -> Iterator[str]:
    agents = search.question.rules.allowed
    yield from rating_notes(setting, agents)
    causes = [] if setting.ratings_of(agents).rated is None else ["missing ratings"]
    causes += [f"the veto of {quote(setting.table.agents[agent])}" for agent in setting.veto]
    causes += [mention("decided")] if setting.decided else []
    causes += [mention("across")] if setting.across else []
    if board.unranked:
        required = [quote(setting.table.issues[issue]) for issue in setting.required]
        holding = f" that holds {listed(required)}" if required else ""
        yield (
            f"Not ranked: {counted(board.unranked, 'coalition')} with no package of the required "
            f"size{holding}, because of {listed(causes or ['issues of weight 0'], last='or')}."
        )
    if not search.exhaustive:
        yield (
            f"This is a heuristic local search (seed {search.seed}), so a better coalition may "
            f"exist. With fewer candidates (see {mention('with_')}, {mention('without')} and "
            f"{mention('max_members')}) all are tried."
        )


def _coalition(setting: Setting, question: Question, members: tuple[int, ...]) -> Coalition:
    study = Study.on(setting, np.array(members), quorum=True)
    ties = optimum(study.problem(question.measure), question.order, or_more=question.or_more)
    assert ties is not None  # It has a standing.
    best = named_optimum(study, question.measure, ties)
    each = members_under(study, ties)
    yielding = yielding_first(each)[0]
    shown = np.union1d(ties.always, ties.pool)
    return Coalition(
        members=member_names(study),
        weight=membership(study).weight,
        feasible=ties.score >= study.bound(question.measure),
        best=best,
        ratings=FrozenDict(
            dict(zip(issue_names(study, shown), study.ratings[shown].tolist(), strict=True))
        ),
        gives_way_most=yielding if yielding.gives_way else None,
        rated_share=Fraction(sum(member.rated for member in each), len(each) * len(best.issues)),
        agreements=each,
    )
