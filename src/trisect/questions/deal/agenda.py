"""What there is to decide, in one form for ordinary tables and score sheets."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import pairwise

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask
from trisect.games.deal.choices import Condition
from trisect.games.deal.offers import Offers
from trisect.questions.core import naming
from trisect.questions.core.study import Study
from trisect.table.ratings import rating_text
from trisect.table.scores import Pick
from trisect.table.situation import Situation


@dataclass(frozen=True, eq=False)
class Agenda:
    """The options of all issues in one list, and what each would cost each member.

    Option o is ``names[o]`` of the issue ``issue_names[issues[o]]``. An ordinary table's options
    are ``ratings``, of which the ``preferred`` are the majority's. One that is ``only_offered`` is
    no choice of the search. ``red`` marks the red lines, and ``rules`` are keyed by their sentence.

    Member p's points are ``bests[p]``, less ``units[p]`` for each unit of ``losses[o, p]``, and its
    worst is ``ranges[p]`` such units down. A member whose best is None has nothing at stake.
    ``distances`` say how far an option is from a member's own, however little the issue matters to
    it. ``cared_for`` has the issues that each member has scored or rated, the most important first.
    """

    table: Situation
    members: Sequence[int]
    issue_names: Sequence[str]
    issues: Indices
    names: Sequence[str]
    losses: Integers
    distances: Integers
    cared_for: Sequence[Indices]
    with_own_priorities: Collection[int]
    red: Mask
    bests: Sequence[Fraction | None]
    units: Sequence[Fraction]
    ranges: Sequence[int]
    penalties: Integers
    preferred: Mask
    only_offered: Mask
    costs: Sequence[Fraction] | None = None
    rules: Mapping[str, Condition] = field(default_factory=dict)
    ratings: Sequence[Fraction] | None = None

    @cached_property
    def agents(self) -> list[str]:
        """The members' names."""
        return [self.table.agents[member] for member in self.members]

    @cached_property
    def options(self) -> list[range]:
        """For each issue, the indices of its options."""
        starts = np.flatnonzero(np.diff(self.issues)) + 1
        return [range(*ends) for ends in pairwise([0, *starts.tolist(), len(self.issues)])]

    def pick(self, option: int) -> Pick:
        """The names of an option and its issue."""
        return Pick(self.issue_names[self.issues[option]], self.names[option])

    def crossed_by(self, deal: Indices) -> Mask:
        """The members with a red line among a deal's options."""
        return np.asarray(self.red[deal].any(axis=0))

    def points(self, member: int, loss: int | Fraction) -> Fraction | None:
        """A member's points after this loss, or None if it has nothing at stake."""
        best = self.bests[member]
        return None if best is None else best - loss * self.units[member]


def table_agenda(
    study: Study,
    own: Mapping[int, Integers],
    settled: Mapping[int, Fraction],
    offered: Mapping[int, Fraction],
) -> Agenda:
    """The agenda of an ordinary table, in which a member's points are its satisfaction.

    ``own`` has some members' priorities, and ``settled`` and ``offered`` a rating by issue.
    """
    priorities = np.array([own.get(at, study.issue_weights) for at in range(len(study.members))])
    dearest_first = np.argsort(-priorities, axis=1, kind="stable")
    rated = study.tally.ratings.mask
    named = {
        at: [each[at] for each in (settled, offered) if at in each] for at in {*settled, *offered}
    }
    offers = Offers.of(study.tally, priorities, named)
    rating_of = cache(partial(Fraction, denominator=offers.scale))
    ratings = list(map(rating_of, offers.steps.tolist()))
    red = np.zeros(offers.losses.shape, dtype=bool)
    for member in np.flatnonzero(np.isin(study.members, study.setting.veto)):
        sides = np.sign(study.tally.ratings.steps[member]) * rated[member]
        red[:, member] = sides[offers.issues] * np.sign(offers.steps) < 0
    only_offered = offers.unheld & ~offers.on_line
    for option in np.flatnonzero(only_offered).tolist():
        only_offered[option] = settled.get(int(offers.issues[option])) != ratings[option]
    return Agenda(
        study.table,
        study.members.tolist(),
        naming.issue_names(study),
        offers.issues,
        names=list(map(cache(rating_text), ratings)),
        losses=offers.losses,
        distances=offers.distances,
        cared_for=[order[its[order]] for order, its in zip(dearest_first, rated, strict=True)],
        with_own_priorities=own.keys(),
        red=red,
        bests=[Fraction(1) if stake else None for stake in offers.stakes],
        units=[Fraction(1, stake or 1) for stake in offers.stakes],
        ranges=offers.stakes,
        penalties=offers.penalties,
        preferred=offers.on_line,
        only_offered=only_offered,
        ratings=ratings,
    )
