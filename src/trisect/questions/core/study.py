"""One clique on one table: where the measures meet the strategy engine."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from trisect.base.exact import Degree
from trisect.base.rationals import Indices, Integers, Mask
from trisect.engine.optimum import Ties, optimum
from trisect.engine.problem import Problem
from trisect.measures.consistency import backed_by_all, consistency, gives_way, overall_ratings
from trisect.measures.non_consistency import non_consistency
from trisect.measures.tally import Tally, has_quorum, is_covered
from trisect.measures.trisection import Degrees
from trisect.parameters import Measure, Parameters
from trisect.questions.core.setting import Setting
from trisect.table.situation import Situation


def degrees_under(measure: Measure, tally: Tally, parameters: Parameters) -> Degrees:
    """CM or NM of each issue of a tally."""
    if measure is Measure.NON_CONSISTENCY:
        return non_consistency(tally)
    margins = parameters.support_margin, parameters.oppose_margin
    return consistency(tally, overall_ratings(tally, *margins))


class _CliqueTally(Tally):
    """A tally that caches NM, which depends on no threshold, for all variants of a study."""

    @cached_property
    def non_consistency(self) -> Degrees:
        return non_consistency(self)


@dataclass(frozen=True, eq=False)
class Study:
    """A clique G in a setting, and the issues T that remain for it.

    ``members`` and ``issues`` are indices in the table. All other indices are in G or T.
    """

    setting: Setting
    members: Indices
    issues: Indices
    tally: _CliqueTally

    @classmethod
    def on(cls, setting: Setting, members: Indices, *, quorum: bool = False) -> "Study":
        """The study of these members, on the issues that enough of them rated.

        With ``quorum``, an issue's raters must also hold more than half the clique's weight.
        """
        weights = setting.table.agent_weights.numerators[members]
        tally = _CliqueTally(setting.ratings_of(members), weights)
        is_kept = is_covered(tally, setting.parameters.min_coverage)
        if quorum:
            is_kept = is_kept & has_quorum(tally)
        kept = np.flatnonzero(is_kept)
        return cls(setting, members, setting.issues[kept], tally.on_issues(kept))

    def varied(self, **parameters: Any) -> "Study":
        """The same G and T with these thresholds changed."""
        changed = replace(self.parameters, **parameters)
        return replace(self, setting=replace(self.setting, parameters=changed))

    @property
    def table(self) -> Situation:
        """The whole table."""
        return self.setting.table

    @property
    def parameters(self) -> Parameters:
        """The thresholds."""
        return self.setting.parameters

    @cached_property
    def index_by_name(self) -> dict[str, int]:
        """Each issue's index in T."""
        names = self.table.issues
        return {names[issue]: at for at, issue in enumerate(self.issues.tolist())}

    @cached_property
    def vetoed(self) -> dict[int, Mask]:
        """For each member with a veto, the issues on which it would have to give way."""
        holders = np.flatnonzero(np.isin(self.members, self.setting.veto))
        barred = gives_way(self.tally.ratings.of_agents(holders), self.ratings)
        return dict(zip(self.members[holders].tolist(), barred, strict=True))

    @cached_property
    def unbacked(self) -> Mask:
        """The issues that ``decided`` or ``across`` bars."""
        return ~self.backed_in(self.tally)

    def backed_in(self, tally: Tally) -> Mask:
        """The issues that ``decided`` and ``across`` would allow under this tally's ratings."""
        if not self.setting.needs_positions:
            return np.ones(tally.ratings.shape[1], dtype=bool)
        parameters = self.parameters
        overall = overall_ratings(tally, parameters.support_margin, parameters.oppose_margin)
        return backed_by_all(tally, overall, self.setting.groups_among(self.members))

    @cached_property
    def settled(self) -> Parameters:
        """The parameters, with the default of γ_T filled in."""
        parameters, issues = self.parameters, len(self.issues)
        is_sized = parameters.min_issue_share is not None or parameters.order is not None
        if is_sized or not self.setting.needs_positions:
            return parameters.settled(issues)
        half = math.ceil(int(np.count_nonzero(~self.unbacked)) / 2)
        return replace(parameters, min_issue_share=Fraction(max(half, 1), issues))

    @cached_property
    def issue_weights(self) -> Integers:
        """ω over T, as integers."""
        return self.table.issue_weights.numerators[self.issues]

    @property
    def large_enough(self) -> bool:
        """Whether |G| / |P| ≥ γ_P."""
        return len(self.members) >= self.parameters.min_agent_share * len(self.table.agents)

    @property
    def min_order(self) -> int:
        """The fewest issues that γ_T allows an optimum."""
        return self.settled.min_order(len(self.issues))

    @cached_property
    def ratings(self) -> Integers:
        """R(G,t) over T."""
        parameters = self.parameters
        return overall_ratings(self.tally, parameters.support_margin, parameters.oppose_margin)

    @cached_property
    def _consistency(self) -> Degrees:
        return consistency(self.tally, self.ratings)

    def degrees(self, measure: Measure) -> Degrees:
        """CM or NM over T."""
        return self._consistency if measure is Measure.CONSISTENCY else self.tally.non_consistency

    def problem(self, measure: Measure) -> Problem:
        """The engine's view (Definitions 3.12 and 4.9).

        It has no strategy if γ_P or a requirement cannot be met.
        """
        degrees, required = self.degrees(measure).values, self.setting.required
        problem = Problem.of(degrees if measure.sign > 0 else -degrees, self.issue_weights)
        if len(self.setting.veto):
            for barred in self.vetoed.values():
                problem = problem.barring(barred)
        if self.setting.needs_positions:
            problem = problem.barring(self.unbacked)
        if len(required):
            problem = problem.requiring(np.isin(self.issues, required) & problem.optional)
        if not self.large_enough or np.count_nonzero(problem.required) < len(required):
            return problem.barring(problem.optional | problem.required)
        return problem

    def bound(self, measure: Measure) -> Fraction:
        """The score that a feasible strategy reaches."""
        return measure.sign * self.parameters.threshold(measure)

    def best(self, measure: Measure, order: int | None) -> Ties | None:
        """The best strategies that γ_T allows, of this order if given, whatever λ or τ is.

        Where they pass, they are the optimal ones of Definitions 3.14, 3.15, 4.11 and 4.12.
        """
        if order is not None and order < self.min_order:
            return None
        return optimum(self.problem(measure), order or self.min_order, or_more=order is None)

    def degree_of(self, measure: Measure, score: Fraction) -> Degree:
        """An engine's score as a degree."""
        return self.degrees(measure).reported(measure.sign * score)
