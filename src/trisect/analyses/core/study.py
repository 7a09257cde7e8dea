"""One clique on one table: where the measures meet the strategy engine."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar, overload

import numpy as np

from trisect.analyses.core.options import Options, TableSource
from trisect.analyses.core.results import (
    Constraints,
    LeftOut,
    Membership,
    Optimum,
    Position,
    Powers,
)
from trisect.analyses.core.selection import choose_members
from trisect.analyses.core.setting import Setting
from trisect.base.errors import InputError, quote
from trisect.base.exact import Degree
from trisect.base.frozen import FrozenDict
from trisect.base.names import NameList
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices, Integers, Mask
from trisect.engine.optimum import optimum
from trisect.engine.problem import Problem
from trisect.engine.ties import Ties
from trisect.measures.agreement import gives_way
from trisect.measures.consistency import consistency, overall_ratings
from trisect.measures.coverage import has_quorum, is_covered, why_left_out
from trisect.measures.degrees import Degrees
from trisect.measures.non_consistency import non_consistency
from trisect.measures.tally import Tally
from trisect.parameters import Measure, Parameters
from trisect.table.situation import Situation

_Value = TypeVar("_Value")

FLOATING_POINT_NOTE = (
    "The agents have too many different weights for exact fractions, so non-consistency is "
    "computed in floating point, to within 1e-12. Its optima, ties and counts rest on these "
    "rounded degrees."
)


def degrees_under(measure: Measure, tally: Tally, parameters: Parameters) -> Degrees:
    """CM or NM of each issue of a tally."""
    if measure is Measure.NON_CONSISTENCY:
        return non_consistency(tally)
    margins = parameters.support_margin, parameters.oppose_margin
    return consistency(tally, overall_ratings(tally, *margins))


@dataclass(frozen=True, eq=False)
class Study:
    """A clique G in a setting, and the issues T that remain for it.

    ``members`` and ``issues`` are indices in the table. All other indices are in T. Each
    quantity is computed once, when first needed.
    """

    setting: Setting
    members: Indices
    issues: Indices
    tally: Tally
    _shared: dict[object, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, source: TableSource, options: Options) -> "Study":
        """Check a user's options, and settle G and T."""
        setting = Setting.of(source, options, Options.__annotations__)
        members = choose_members(setting.table, options.get("clique"), options.get("where"))
        if not setting.table.agent_weights.numerators[members].any():
            raise InputError("The clique weighs 0, so it has no position. Give a member weight.")
        study = cls.on(setting, members)
        if not len(study.issues):
            issue, reason = study.left_out[0]
            raise InputError(
                f"Every issue is left out; {quote(issue)}, for one, because {reason}. "
                "Choose another clique, or see --missing and --min-coverage."
            )
        setting.check_issues(study.issues)
        return study

    @classmethod
    def on(cls, setting: Setting, members: Indices, *, quorum: bool = False) -> "Study":
        """With ``quorum``, an issue's raters must also hold more than half the clique's weight."""
        tally = Tally(setting.ratings_of(members), setting.table.agent_weights.numerators[members])
        counts = is_covered(tally, setting.parameters.min_coverage)
        kept = np.flatnonzero(counts & has_quorum(tally) if quorum else counts)
        return cls(setting, members, setting.issues[kept], tally.on_issues(kept))

    def within(self, setting: Setting) -> "Study":
        """The same G and T under other thresholds or constraints. What still holds is shared."""
        return replace(self, setting=setting)

    def varied(self, **parameters: Any) -> "Study":
        """The same with these thresholds changed."""
        return self.within(replace(self.setting, parameters=replace(self.parameters, **parameters)))

    def probed(self, **parameters: Any) -> "Study":
        """``varied`` for a single look: what it computes is not kept."""
        return replace(self.varied(**parameters), _shared=dict(self._shared))

    def once(self, key: tuple[object, ...], compute: Callable[[], _Value]) -> _Value:
        """A value that all the variants of this study with the same ``key`` share."""
        if key not in self._shared:
            self._shared[key] = compute()
        value: _Value = self._shared[key]
        return value

    def problem_key(self, measure: Measure) -> tuple[object, ...]:
        """All that ``problem`` depends on. NM depends on R only through the vetoes."""
        setting = self.setting
        uses_ratings = measure is Measure.CONSISTENCY or len(setting.veto)
        return (
            measure,
            uses_ratings and self.ratings_key,
            setting.required.tobytes(),
            setting.veto.tobytes(),
        )

    @cached_property
    def ratings_key(self) -> bytes:
        """R, as a key. The margins matter only through it."""
        return self.ratings.astype(np.int8).tobytes()

    @property
    def table(self) -> Situation:
        """The whole table."""
        return self.setting.table

    @property
    def parameters(self) -> Parameters:
        """The thresholds."""
        return self.setting.parameters

    @cached_property
    def left_out(self) -> tuple[LeftOut, ...]:
        """The issues that too few members rated."""
        issues = np.setdiff1d(self.setting.issues, self.issues, assume_unique=True)
        raters = self.table.ratings.mask[np.ix_(self.members, issues)].sum(axis=0).tolist()
        members, coverage = len(self.members), self.parameters.min_coverage
        return tuple(
            LeftOut(self.table.issues[issue], why_left_out(count, members, coverage))
            for issue, count in zip(issues.tolist(), raters, strict=True)
        )

    @cached_property
    def _barred(self) -> dict[int, Mask]:
        """For each member with a veto, the issues on which it would have to give way."""
        holders = np.flatnonzero(np.isin(self.members, self.setting.veto))
        barred = gives_way(self.tally.ratings.of_agents(holders), self.ratings)
        return dict(zip(self.members[holders].tolist(), barred, strict=True))

    @cached_property
    def constraints(self) -> Constraints:
        """The constraints by name."""
        table = self.table
        vetoes = {
            table.agents[holder]: self.names_of(np.flatnonzero(barred))
            for holder, barred in self._barred.items()
        }
        return Constraints(
            tuple(table.issues[issue] for issue in self.setting.required),
            tuple(table.issues[issue] for issue in self.setting.excluded),
            FrozenDict(vetoes),
        )

    @cached_property
    def settled(self) -> Parameters:
        """The parameters, with the default of γ_T filled in."""
        return self.parameters.settled(len(self.issues))

    @property
    def named_ratings(self) -> Mapping[str, int]:
        """R by name."""
        ratings = zip(self.issue_names, self.ratings.tolist(), strict=True)
        return self.once(("ratings", self.ratings_key), lambda: FrozenDict(dict(ratings)))

    @cached_property
    def issue_names(self) -> tuple[str, ...]:
        """The names of T."""
        return tuple(self.table.issues[issue] for issue in self.issues.tolist())

    @cached_property
    def issue_weights(self) -> Integers:
        """ω over T, as integers."""
        return self.table.issue_weights.numerators[self.issues]

    @cached_property
    def membership(self) -> Membership:
        """G by name."""
        return Membership(
            members=tuple(self.table.agents[member] for member in self.members.tolist()),
            weight=self.table.agent_weights[self.members].sum(),
            large_enough=self.large_enough,
        )

    @property
    def large_enough(self) -> bool:
        """Whether |G| / |P| ≥ γ_P."""
        return len(self.members) >= self.parameters.min_agent_share * len(self.table.agents)

    @property
    def min_order(self) -> int:
        """The fewest issues that γ_T allows an optimum."""
        return self.parameters.min_order(len(self.issues))

    @cached_property
    def ratings(self) -> Integers:
        """R(G,t) over T."""
        parameters = self.parameters
        return overall_ratings(self.tally, parameters.support_margin, parameters.oppose_margin)

    def degrees(self, measure: Measure) -> Degrees:
        """CM or NM over T."""
        key = "degrees", measure is Measure.CONSISTENCY and self.ratings_key
        return self.once(key, lambda: degrees_under(measure, self.tally, self.parameters))

    def problem(self, measure: Measure) -> Problem:
        """The engine's view. It has no strategy if γ_P or a requirement cannot be met."""
        degrees, required = self.degrees(measure).values, self.setting.required
        problem = Problem.of(degrees if measure.sign > 0 else -degrees, self.issue_weights)
        for barred in self._barred.values() if len(self.setting.veto) else ():
            problem = problem.barring(barred)
        if len(required):
            problem = problem.requiring(np.isin(self.issues, required) & problem.optional)
        if not self.large_enough or np.count_nonzero(problem.required) < len(required):
            return problem.barring(problem.optional | problem.required)
        return problem

    def bound(self, measure: Measure) -> Fraction:
        """The score that a feasible strategy reaches."""
        return measure.sign * self.parameters.threshold(measure)

    def best(self, measure: Measure, order: int | None) -> Ties | None:
        """The best strategies that γ_T allows, of this order if given, whatever λ or τ is."""
        if order is not None and order < self.min_order:
            return None
        size, or_more = order or self.min_order, order is None
        key = "best", self.problem_key(measure), size, or_more
        return self.once(key, lambda: optimum(self.problem(measure), size, or_more=or_more))

    def degree_of(self, measure: Measure, score: Fraction) -> Degree:
        """An engine's score as a degree."""
        return self.degrees(measure).reported(measure.sign * score)

    def names_of(self, issues: Indices) -> tuple[str, ...]:
        """The names of these indices in T."""
        return tuple(map(self.issue_names.__getitem__, issues.tolist()))

    @cached_property
    def issue_index(self) -> dict[str, int]:
        """The index in T of each name."""
        return {name: at for at, name in enumerate(self.issue_names)}

    def indices_of(self, names: Iterable[str]) -> Indices:
        """Undo ``names_of``."""
        return np.fromiter(map(self.issue_index.__getitem__, names), dtype=np.intp)

    def find_issues(self, names: NameList, what: str) -> Indices:
        """The indices in T of at least one named issue."""
        found = self.table.issue_directory.indices(names, what)
        if not len(found):
            raise InputError(f"{what} names no issue.")
        absent = np.setdiff1d(found, self.issues, assume_unique=True)
        if len(absent):
            issue = self.table.issues[absent[0]]
            reason = dict(self.left_out).get(issue, "it is excluded")
            raise InputError(f"{what}: {quote(issue)} is left out, because {reason}.")
        return np.searchsorted(self.issues, found)

    @overload
    def named(self, measure: Measure, ties: Ties) -> Optimum: ...
    @overload
    def named(self, measure: Measure, ties: Ties | None) -> Optimum | None: ...
    def named(self, measure: Measure, ties: Ties | None) -> Optimum | None:
        """The engine's ties, by name."""
        if ties is None:
            return None
        return Optimum(
            issues=self.names_of(ties.issues),
            degree=self.degree_of(measure, ties.score),
            ties=ties.count,
            always=self.names_of(ties.always),
            pool=self.names_of(ties.pool),
            choose=ties.choose,
        )

    def position(self, issue: int) -> Position:
        """Where the clique stands on this index in T."""
        tally = self.tally
        return Position(
            issue=self.issue_names[issue],
            rating=int(self.ratings[issue]),
            lean=tally.lean[issue],
            powers=Powers(*(power[issue] for power in tally.powers)),
            weight=self.table.issue_weights[int(self.issues[issue])],
            raters=int(tally.raters[issue]),
            absent=1 - Fraction(int(tally.present[issue]), tally.weight),
        )

    def common_fields(
        self, measures: Iterable[Measure], notes: Iterable[str] = ()
    ) -> dict[str, Any]:
        """The fields of a CliqueResult that rests on these measures."""
        return {
            "table": self.table,
            "notes": (*self.setting.notes, *self._assumptions(measures), *notes),
            "parameters": self.settled,
            "clique": self.membership,
            "left_out": self.left_out,
            "constraints": self.constraints,
            "ratings": self.named_ratings,
            "positions": _PositionsByName(self),
        }

    def _assumptions(self, measures: Iterable[Measure]) -> Iterator[str]:
        yield from self.setting.assumptions(self.members, "The clique")
        if self.left_out:
            names = listed([quote(entry.issue) for entry in self.left_out], most=3)
            issues = counted(len(self.left_out), "issue")
            yield f"Left out, with too few ratings: {issues} ({names})."
        for outsider in np.setdiff1d(self.setting.veto, self.members).tolist():
            yield f"{quote(self.table.agents[outsider])} is not a member, so its veto is void."
        if not all(self.degrees(measure).exact for measure in measures):
            yield FLOATING_POINT_NOTE


class _PositionsByName(Mapping[str, Position]):
    """Works a position out when it is looked up, since a result shows few of many thousands."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._index = study.issue_index

    def __getitem__(self, issue: str) -> Position:
        return self._study.position(self._index[issue])

    def __iter__(self) -> Iterator[str]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)
