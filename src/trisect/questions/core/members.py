"""What a package asks of each member of the clique."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

import numpy as np

from trisect.base.rationals import Indices, Mask
from trisect.engine.optimum import Ties
from trisect.measures.consistency import agreements, gives_way
from trisect.questions.core.naming import issue_names, member_names
from trisect.questions.core.results import degree_dict, json_fields
from trisect.questions.core.study import Study
from trisect.render.result import Json


@dataclass(frozen=True)
class Member:
    """A member's agreement with a package, over the ``rated`` issues of it that it rated.

    The degree is None where those weigh 0. The member gives way on the issues where the clique
    takes the opposite side. Where packages tie, ``gives_way_range`` has the fewest and the most
    such issues in any of them, and the rest is about the one that stands for them.
    """

    agent: str
    degree: Fraction | None
    rated: int
    gives_way: tuple[str, ...]
    gives_way_range: tuple[int, int] = field(default=(0, 0), compare=False)

    def to_dict(self) -> Json:
        asked = json_fields(self, "rated", "gives_way", "gives_way_range")
        return {"agent": self.agent, **degree_dict(self.degree), **asked}


def members_on(study: Study, issues: Indices) -> tuple[Member, ...]:
    """Each member, in table order, on the strategy made of these indices in T."""
    return members_under(study, Ties.single(issues, len(study.issues)))


def members_under(study: Study, ties: Ties) -> tuple[Member, ...]:
    """Each member, in table order, on tied strategies."""
    issues = ties.issues
    ratings, overall = study.tally.ratings.on_issues(issues), study.ratings[issues]
    degrees = agreements(ratings, overall, study.issue_weights[issues])
    opposed = gives_way(study.tally.ratings, study.ratings)
    fewest, most = ties.span(opposed)
    return tuple(
        map(
            Member,
            member_names(study),
            degrees,
            ratings.mask.sum(axis=1).tolist(),
            _marked_names(issue_names(study, issues), opposed.take(issues, axis=1)),
            zip(fewest.tolist(), most.tolist(), strict=True),
        )
    )


def _marked_names(names: tuple[str, ...], marked: Mask) -> Iterator[tuple[str, ...]]:
    """The names that each row marks. One lookup for all rows keeps a crowd quick."""
    cells = np.flatnonzero(marked)
    found = np.array(names, dtype=object)[cells % len(names)].tolist()
    ends = cells.searchsorted(np.arange(1, len(marked) + 1) * len(names)).tolist()
    return (tuple(found[start:end]) for start, end in pairwise([0, *ends]))


def yielding_first(members: Iterable[Member]) -> list[Member]:
    """Members by how often they give way, then by rising agreement."""
    return sorted(
        members, key=lambda each: (-len(each.gives_way), each.degree is None, each.degree)
    )
