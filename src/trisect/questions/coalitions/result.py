"""The ranked coalitions, as data and as tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from trisect.base.data_table import Cell, DataTable, Exact, signed
from trisect.base.exact import Degree
from trisect.base.frozen import FrozenDict, deferring
from trisect.games.coalitions.contest import RankBy
from trisect.parameters import Measure, Parameters
from trisect.questions.coalitions.prospects import Prospect
from trisect.questions.core.members import Member
from trisect.questions.core.results import Optimum, degree_dict, json_fields
from trisect.questions.core.seats import ChamberSize
from trisect.render.result import Json, Result, Settings


@dataclass(frozen=True)
class Coalition:
    """A winning clique and its best package, with its position on each issue in ``ratings``.

    ``gives_way_most`` is the member who does so on the most issues, if any does. ``rated_share``
    is the share of the members' ratings of the package that are not missing. Both are about
    ``best.issues``; ``agreements`` has every member, with its range over the ties. ``overall`` is
    the degree on all the issues that count for the clique, barred ones included. ``prospect`` says
    whether it holds, where stability was asked for. ``make_up`` counts the members by party, the
    largest first, where the table has parties or the like. ``seats`` has its weight in each
    chamber, θ first.
    """

    members: tuple[str, ...]
    weight: Fraction
    feasible: bool
    best: Optimum
    ratings: Mapping[str, int] = field(repr=False)
    gives_way_most: Member | None
    rated_share: Fraction
    agreements: tuple[Member, ...] = field(default=(), repr=False, compare=False)
    overall: Degree | None = field(default=None, kw_only=True)
    prospect: Prospect | None = field(default=None, repr=False, kw_only=True)
    make_up: tuple[tuple[str, int], ...] = field(default=(), repr=False, kw_only=True)
    seats: tuple[Fraction, ...] = field(default=(), repr=False, kw_only=True)

    def to_dict(self) -> Json:
        return {
            **json_fields(self, "members", "weight", "feasible", "best", "ratings"),
            **json_fields(self, "gives_way_most", "rated_share", "seats"),
            "overall": degree_dict(self.overall),
            **(self.prospect.to_dict() if self.prospect else {}),
        }


@deferring("shortlist")
@dataclass(frozen=True, kw_only=True)
class Ranking(Result):
    """The answer of ``coalitions``. Only an ``exhaustive`` one is proven.

    If ``covers_all``, ``examined`` counts all the allowed cliques. Otherwise it counts those that
    were scored, some perhaps twice. ``unranked`` counts those among them that have no strategy of
    the required size. ``conditions`` has the values of each flag that narrowed the search, and
    ``apart`` and ``rules_out`` two of them by name. ``chambers`` has every quota, θ's first.

    ``bound`` is set where a proof ran out of its budget: a clique that belongs in the ranking and
    was missed has no better degree. ``best_of_each_size`` may hold coalitions that are not listed,
    and is only the best found unless ``sizes_are_proven``. So is the ``shortlist``, the best few of
    the fewest members, which is searched for when first read. It is empty where all coalitions
    have one size, or the ranking itself goes by members.

    ``core`` is None unless stability was asked for. Where it is empty, each coalition of ``cycle``
    is blocked by the next, and the last by the first.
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
    covers_all: bool = False
    bound: Fraction | None = None
    rank_by: RankBy = RankBy.DEGREE
    best_of_each_size: tuple[Coalition, ...] = field(default=(), repr=False)
    sizes_are_proven: bool = field(default=False, repr=False)
    core: tuple[Prospect, ...] | None = field(default=None, repr=False)
    cycle: tuple[Prospect, ...] = field(default=(), repr=False)
    apart: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    rules_out: Mapping[str, tuple[str, ...]] = field(default=FrozenDict({}), repr=False)
    chambers: tuple[ChamberSize, ...] = field(default=(), repr=False)
    shortlist: tuple[Coalition, ...] = field(default=(), repr=False, compare=False)

    @property
    def settings(self) -> Settings:
        quotas: Settings = {f"quota of {each.name}": each.quota for each in self.chambers}
        return quotas | replace(self.parameters, measure=self.measure).by_symbol()

    def _content(self) -> Json:
        content = {
            **json_fields(self, "parameters", "measure", "quota", "conditions", "min_order"),
            **json_fields(self, "oversized", "exhaustive", "partial", "seed"),
            **json_fields(self, "examined", "unranked", "covers_all"),
            "bound": None if self.bound is None else degree_dict(self.bound),
            **json_fields(self, "rank_by", "chambers", "coalitions"),
        }
        if self.core is not None:
            content["core"] = [list(each.members) for each in self.core]
            content["cycle"] = [list(each.members) for each in self.cycle]
        return content

    @property
    def search_kind(self) -> str:
        """How far the ranking can be trusted, in a word."""
        return "partial" if self.partial else "exhaustive" if self.exhaustive else "heuristic"

    @property
    def order_remark(self) -> str:
        """What a title must add, where the degree does not come first."""
        return "fewest members first" if self.rank_by is RankBy.MEMBERS else ""

    def tables(self) -> Iterator[DataTable]:
        header = ["rank", "members", "weight", self.measure.symbol, "order", "feasible"]
        header += ["gives way most", "share rated", "search", "strategy", "overall"]
        header += [*self._stability_header, *self._chamber_header]
        rows: Iterator[list[Cell]] = (
            [
                *_leading_cells(rank, each),
                each.gives_way_most.agent if each.gives_way_most else None,
                float(each.rated_share),
                self.search_kind,
                signed(each.best.issues, each.ratings),
                *_closing_cells(each),
            ]
            for rank, each in enumerate(self.coalitions, 1)
        )
        degrees = self.measure.symbol, "overall"
        blank = [Exact(None) if name in degrees else None for name in header]
        yield DataTable("Coalitions", header, rows, blank=blank, remark=self.order_remark)
        yield from self._stability_tables()
        if len(self.best_of_each_size) > 1:
            yield self._by_size("Best of each size", self.best_of_each_size)
        if self.shortlist:
            yield self._by_size("Shortlist", self.shortlist)

    def printed_tables(self) -> Iterator[DataTable]:
        if self.shortlist:
            yield self._by_size("The best of the fewest members", self.shortlist)
            yield self._by_size("The best of each size", self.best_of_each_size)
        header = ["rank", "members", "weight", self.measure.value, "issues", "passes"]
        yield DataTable(
            f"The best coalitions, by {self.search_kind} search",
            [*header, "on all issues", *self._stability_header, *self._chamber_header],
            (
                [*_leading_cells(rank, each), *_closing_cells(each)]
                for rank, each in enumerate(self.coalitions, 1)
            ),
            remark=self.order_remark,
        )
        yield from self._stability_tables()

    @property
    def _chamber_header(self) -> list[str]:
        return [f"seats in {each.name}" for each in self.chambers[1:]]

    def _by_size(self, title: str, coalitions: Sequence[Coalition]) -> DataTable:
        header = ["size", "members", "weight", self.measure.symbol, "feasible", "overall"]
        rows: list[list[Cell]] = [
            [
                *(len(each.members), each.members, each.weight),
                *(Exact(each.best.degree), each.feasible, Exact(each.overall)),
                *each.seats[1:],
            ]
            for each in coalitions
        ]
        remark = "" if self.sizes_are_proven else "not proven"
        return DataTable(title, [*header, *self._chamber_header], rows, remark=remark)

    @property
    def _stability_header(self) -> list[str]:
        return [] if self.core is None else ["holds", "who would leave", "blocked by"]

    def _stability_tables(self) -> Iterator[DataTable]:
        if self.core:
            yield DataTable(
                "Core",
                ["rank", "members"],
                ([each.rank, each.members] for each in self.core),
                remark="the coalitions that hold",
            )
        elif self.cycle:
            yield DataTable(
                "Cycle",
                ["rank", "members", *self._stability_header],
                ([each.rank, each.members, *_stability_cells(each)] for each in self.cycle),
                remark="since no coalition holds",
            )


def _leading_cells(rank: int, coalition: Coalition) -> list[Cell]:
    best = coalition.best
    package: list[Cell] = [Exact(best.degree), len(best.issues), coalition.feasible]
    return [rank, coalition.members, coalition.weight, *package]


def _closing_cells(coalition: Coalition) -> list[Cell]:
    return [Exact(coalition.overall), *_stability_cells(coalition.prospect), *coalition.seats[1:]]


def _stability_cells(prospect: Prospect | None) -> list[Cell]:
    if prospect is None:
        return []
    leavers = tuple(leaver.agent for leaver in prospect.leavers)
    return [prospect.blocked_by is None, leavers, prospect.blocked_by or ()]
