"""One clique on one table: where the measures meet the strategy engine."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, overload

import numpy as np

from trisect.analyses.inputs import weighted_table
from trisect.analyses.options import Options, TableSource
from trisect.analyses.results import LeftOut, Membership, Optimum, Position, Powers
from trisect.analyses.scope import choose_members, member_ratings, reasons_to_leave_out
from trisect.engine.optimum import optimum
from trisect.engine.problem import Problem
from trisect.engine.ties import Ties
from trisect.errors import InputError, quote
from trisect.exact import Degree
from trisect.frozen import FrozenDict
from trisect.keywords import check_keywords
from trisect.measures.consistency import consistency, overall_ratings
from trisect.measures.degrees import Degrees
from trisect.measures.non_consistency import non_consistency
from trisect.measures.tally import Tally
from trisect.names import NameList
from trisect.parameters import Measure, Missing, Parameters
from trisect.rationals import Integers, Positions
from trisect.situation import Situation
from trisect.wording import counted


@dataclass(frozen=True, eq=False)
class Study:
    """A clique G, the issues T that remain for it, and the parameters.

    ``members`` and ``issues`` are positions in the table. All other positions are in T. Each
    quantity is computed once, when first needed.
    """

    table: Situation
    parameters: Parameters
    members: Positions
    issues: Positions
    left_out: tuple[LeftOut, ...]
    tally: Tally
    notes: Sequence[str] = ()

    @classmethod
    def of(cls, source: TableSource, options: Options) -> "Study":
        """Check a user's options, and settle G and T."""
        check_keywords(options, Options.__annotations__)
        parameters = Parameters.read(options)
        table, notes = weighted_table(source, options)
        members = choose_members(table, options.get("clique"), options.get("where"))
        weights = table.agent_weights.numerators[members]
        if not weights.any():
            raise InputError("The clique weighs 0, so it has no position. Give a member weight.")
        tally = Tally(member_ratings(table, members, parameters.missing), weights)
        reasons = reasons_to_leave_out(tally, parameters)
        issues = np.delete(np.arange(len(table.issues)), list(reasons))
        left_out = tuple(LeftOut(table.issues[at], reason) for at, reason in reasons.items())
        study = cls(table, parameters, members, issues, left_out, tally.on_issues(issues), notes)
        study._check()
        return study

    def _check(self) -> None:
        if not len(self.issues):
            issue, reason = self.left_out[0]
            raise InputError(
                f"Every issue is left out; {quote(issue)}, for one, because {reason}. "
                "Choose another clique, or see --missing and --min-coverage."
            )
        remaining = " that is not left out" if self.left_out else ""
        if not self.issue_weights.any():
            raise InputError(f"Every issue{remaining} weighs 0, so no package has a degree.")
        if (self.parameters.order or 0) > len(self.issues):
            raise InputError(
                f"--order must be between 1 and {len(self.issues):,}, which is every "
                f"issue{remaining}, not {quote(self.parameters.order)}."
            )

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

    @cached_property
    def _consistency(self) -> Degrees:
        return consistency(self.tally, self.ratings)

    @cached_property
    def _non_consistency(self) -> Degrees:
        return non_consistency(self.tally)

    def degrees(self, measure: Measure) -> Degrees:
        """CM or NM over T."""
        return self._consistency if measure is Measure.CONSISTENCY else self._non_consistency

    def problem(self, measure: Measure) -> Problem:
        """The engine's view. A clique that is too small has no strategy at all."""
        degrees = self.degrees(measure).values
        problem = Problem.of(degrees if measure.sign > 0 else -degrees, self.issue_weights)
        return problem if self.large_enough else problem.barring(problem.optional)

    def bound(self, measure: Measure) -> Fraction:
        """The score that a feasible strategy reaches."""
        return measure.sign * self.parameters.threshold(measure)

    def best(self, measure: Measure, order: int | None) -> Ties | None:
        """The best strategies that γ_T allows, of this order if given, whatever λ or τ is."""
        if order is None:
            return optimum(self.problem(measure), self.min_order, or_more=True)
        return optimum(self.problem(measure), order) if order >= self.min_order else None

    def degree_of(self, measure: Measure, score: Fraction) -> Degree:
        """An engine's score as a degree."""
        return self.degrees(measure).reported(measure.sign * score)

    def names_of(self, issues: Positions) -> tuple[str, ...]:
        """The names of these positions in T."""
        return tuple(map(self.issue_names.__getitem__, issues.tolist()))

    def find_issues(self, names: NameList, what: str) -> Positions:
        """The positions in T of at least one named issue."""
        found = self.table.issue_directory.positions(names, what)
        if not len(found):
            raise InputError(f"{what} names no issue.")
        absent = np.setdiff1d(found, self.issues, assume_unique=True)
        if len(absent):
            issue = self.table.issues[absent[0]]
            reason = dict(self.left_out)[issue]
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
        """Where the clique stands on this position in T."""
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

    def common_fields(self, measures: Iterable[Measure]) -> dict[str, Any]:
        """The fields of a CliqueResult that rests on these measures."""
        share = self.parameters.issue_share(len(self.issues))
        return {
            "table": self.table,
            "notes": (*self.notes, *self._assumptions(measures)),
            "parameters": replace(self.parameters, min_issue_share=share),
            "clique": self.membership,
            "left_out": self.left_out,
            "ratings": FrozenDict(dict(zip(self.issue_names, self.ratings.tolist(), strict=True))),
            "positions": _Positions(self),
        }

    def _assumptions(self, measures: Iterable[Measure]) -> Iterator[str]:
        rated = self.table.ratings.rated
        gaps = 0 if rated is None else int(np.count_nonzero(~rated[self.members]))
        if gaps and self.parameters.missing is Missing.NEUTRAL:
            yield f"Read as neutral: {counted(gaps, 'missing rating')}."
        elif gaps:
            yield (
                f"The clique has {counted(gaps, 'missing rating')}. "
                "Each issue is judged by the members who rated it."
            )
        if self.table.ratings.scale > 1:
            yield (
                "The ratings are graded. Consistency measures the distance from a full for, "
                "neutral or against, so a unanimous rating of 1/2 has a consistency of only 3/4, "
                "while its non-consistency is 0."
            )
        if self.left_out:
            yield f"Left out: {counted(len(self.left_out), 'issue')} of {len(self.table.issues):,}."
        if not all(self.degrees(measure).exact for measure in measures):
            yield (
                "The agents have too many different weights for exact fractions, so "
                "non-consistency is computed in floating point, to within 1e-12. "
                "Its optima, ties and counts rest on these rounded degrees."
            )


class _Positions(Mapping[str, Position]):
    """Works a position out when it is looked up, since a result shows few of many thousands."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._index = {name: at for at, name in enumerate(study.issue_names)}

    def __getitem__(self, issue: str) -> Position:
        return self._study.position(self._index[issue])

    def __iter__(self) -> Iterator[str]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)
