"""Each quantity of the model on its own, by name."""

from fractions import Fraction
from typing import NamedTuple, Unpack

import numpy as np

from trisect.base.errors import mention
from trisect.base.exact import Degree
from trisect.base.names import NameList
from trisect.base.option import checked, documented, to_choice
from trisect.base.rationals import Indices
from trisect.measures.distances import Distance
from trisect.measures.trisection import State, state_of, weights_of_mean
from trisect.parameters import Measure
from trisect.questions.core.members import members_on
from trisect.questions.core.naming import find_issues, issue_names, member_names, position_on
from trisect.questions.core.options import Options, TableSource
from trisect.questions.core.results import Position, Powers
from trisect.questions.core.selection import study_of
from trisect.questions.solve.function import issue_degrees


class Sides(NamedTuple):
    """The positive, neutral and negative coalitions on one issue."""

    positive: tuple[str, ...]
    neutral: tuple[str, ...]
    negative: tuple[str, ...]


class Trisection(NamedTuple):
    """The issues in each state."""

    alliance: tuple[str, ...]
    neutral: tuple[str, ...]
    conflict: tuple[str, ...]


class Clique:
    """A clique G on a table, with the keywords of ``solve``. Nothing is computed until asked.

    Where a method takes ``issues``, they are one issue or a strategy, and all of T by default.

    >>> import trisect
    >>> clique = Clique(trisect.example("middle-east"), "p1,p3,p4,p6", support_margin=0.25)
    >>> clique.coalitions("t1")
    Sides(positive=('p3',), neutral=('p4', 'p6'), negative=('p1',))
    >>> clique.rating("t2"), clique.consistency("t1,t4,t5"), clique.conflict("p1", "p3", "t1")
    (1, Fraction(269, 364), Fraction(4, 7))
    """

    @documented
    def __init__(
        self, table: TableSource, members: NameList | None = None, /, **options: Unpack[Options]
    ) -> None:
        """``members`` is the keyword ``clique``."""
        if members is not None:
            options["clique"] = members
        self._study = study_of(table, checked(options, Options))

    @property
    def members(self) -> tuple[str, ...]:
        """G, in table order."""
        return member_names(self._study)

    @property
    def issues(self) -> tuple[str, ...]:
        """T: the issues that are not left out."""
        return issue_names(self._study)

    def agent_shares(self) -> dict[str, Fraction]:
        """θ(p|G) of each member."""
        tally = self._study.tally
        shares = (Fraction(weight, tally.weight) for weight in tally.weights.tolist())
        return dict(zip(self.members, shares, strict=True))

    def issue_shares(self, issues: NameList | None = None) -> dict[str, Fraction | None]:
        """ω(t|J) of each issue, or None where ω(J) = 0."""
        found = self._find(issues)
        weights = self._study.issue_weights[found].tolist()
        whole = sum(weights)
        shares = (Fraction(weight, whole) if whole else None for weight in weights)
        return dict(zip(issue_names(self._study, found), shares, strict=True))

    def coalitions(self, issue: str) -> Sides:
        """The members who are for, neutral on and against the issue (Definition 3.1)."""
        ratings, column = self._study.tally.ratings, self._find_one(issue)
        steps, rated = ratings.steps[:, column], ratings.mask[:, column]
        members = self.members
        return Sides(
            *(
                tuple(members[member] for member in np.flatnonzero(side & rated))
                for side in (steps > 0, steps == 0, steps < 0)
            )
        )

    def position(self, issue: str) -> Position:
        """The rating, lean, powers and turnout on the issue, together."""
        return position_on(self._study, self._find_one(issue))

    def powers(self, issue: str) -> Powers:
        """ρ⁺, ρ⁰ and ρ⁻: the three coalitions' shares of the raters' weight (Definition 3.2)."""
        return self.position(issue).powers

    def lean(self, issue: str) -> Fraction:
        """SA⁺ - SA⁻, the weighted mean rating."""
        return self._study.tally.lean[self._find_one(issue)]

    def positive_degree(self, issue: str) -> Fraction:
        """SA⁺ = (1 + lean) / 2. An agent's own is that of a clique of one (3.3, 3.4)."""
        return (1 + self.lean(issue)) / 2

    def negative_degree(self, issue: str) -> Fraction:
        """SA⁻ = (1 - lean) / 2 (Definitions 3.3 and 3.4)."""
        return (1 - self.lean(issue)) / 2

    def rating(self, issue: str) -> int:
        """R(G,t) (Definition 3.5): 1 where the lean is above μ, -1 where below ν, and else 0."""
        return int(self._study.ratings[self._find_one(issue)])

    def consistency(self, issues: NameList | None = None) -> Degree | None:
        """CM(G,J), or None for several issues that weigh 0 together (Definitions 3.6, 3.7)."""
        return self._degree(Measure.CONSISTENCY, issues)

    def non_consistency(self, issues: NameList | None = None) -> Degree | None:
        """NM(G,J), or None for several issues that weigh 0 together (Definitions 4.5, 4.6)."""
        return self._degree(Measure.NON_CONSISTENCY, issues)

    def degrees(self, measure: str | None = None) -> dict[str, Degree]:
        """CM or NM of every issue."""
        degrees = self._study.degrees(self._measure(measure))
        return dict(zip(self.issues, map(degrees.reported, degrees.values), strict=True))

    def state(self, issues: NameList | None = None, measure: str | None = None) -> State | None:
        """The clique's state on the issues (Definitions 3.8 and 4.7)."""
        chosen = self._measure(measure)
        degree = self._degree(chosen, issues)
        bands = self._study.parameters.bands(chosen)
        return None if degree is None else state_of(Fraction(degree), bands, chosen)

    def trisection(self, measure: str | None = None) -> Trisection:
        """T split into the issues of alliance, neutrality and conflict (Definitions 3.9, 4.8)."""
        judged = issue_degrees(self._study, self._measure(measure))
        return Trisection(
            *(tuple(each.issue for each in judged if each.state is state) for state in State)
        )

    def agreement(self, issues: NameList | None = None) -> dict[str, Fraction | None]:
        """Each member's agreement with the clique's position on the issues."""
        members = members_on(self._study, self._find(issues))
        return {member.agent: member.degree for member in members}

    def conflict(self, first: str, second: str, issues: NameList | None = None) -> Fraction | None:
        """CA_J(p,q) (Definitions 4.1, 4.3), or None where they share no rated issue of weight."""
        study, table = self._study, self._study.table
        pair = np.array([table.agent_directory.index(name, "agent") for name in (first, second)])
        chosen = study.issues[self._find(issues)]
        numerators, denominators = study.setting.distances(pair, chosen, Distance.WEIGHTED)
        top, bottom = int(numerators[0, 1]), int(denominators[0, 1])
        return Fraction(top, bottom) if bottom else None

    def conflict_state(
        self, first: str, second: str, issues: NameList | None = None
    ) -> State | None:
        """Two agents' state, by CA and ``conflict_bands`` (Definitions 4.2 and 4.4)."""
        degree = self.conflict(first, second, issues)
        bands = self._study.parameters.conflict_bands
        return None if degree is None else state_of(degree, bands, Measure.NON_CONSISTENCY)

    def _degree(self, measure: Measure, issues: NameList | None) -> Degree | None:
        found, degrees = self._find(issues), self._study.degrees(measure)
        degree = degrees.values[found].mean(weights_of_mean(self._study.issue_weights[found]))
        return None if degree is None else degrees.reported(degree)

    def _measure(self, measure: str | None) -> Measure:
        if measure is None:
            return self._study.parameters.main_measure
        return to_choice(measure, mention("measure"), Measure)

    def _find(self, issues: NameList | None) -> Indices:
        if issues is None:
            return np.arange(len(self.issues))
        return find_issues(self._study, issues, "issues")

    def _find_one(self, issue: str) -> int:
        table = self._study.table
        name = table.issues[table.issue_directory.index(issue, "issue")]
        return int(self._find([name])[0])
