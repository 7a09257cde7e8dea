"""What a package asks of each member of the clique."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from trisect.analyses.core.naming import issue_names, member_names
from trisect.analyses.core.results import Json, degree_dict
from trisect.analyses.core.study import Study
from trisect.base.rationals import Indices
from trisect.measures.agreement import agreements, gives_way


@dataclass(frozen=True)
class Member:
    """A member's agreement with a package, over the ``rated`` issues of it that it rated.

    The degree is None where those weigh 0. The member gives way on the issues where the clique
    takes the opposite side.
    """

    agent: str
    degree: Fraction | None
    rated: int
    gives_way: tuple[str, ...]

    def to_dict(self) -> Json:
        return {
            "agent": self.agent,
            **degree_dict(self.degree),
            "rated": self.rated,
            "gives_way": list(self.gives_way),
        }


def members_on(study: Study, issues: Indices) -> tuple[Member, ...]:
    """Each member, in table order, on the strategy made of these indices in T."""
    ratings = study.tally.ratings.on_issues(issues)
    overall = study.ratings[issues]
    degrees = agreements(ratings, overall, study.issue_weights[issues])
    return tuple(
        Member(agent, degree, rated, issue_names(study, issues[opposed]))
        for agent, degree, rated, opposed in zip(
            member_names(study),
            degrees,
            ratings.mask.sum(axis=1).tolist(),
            gives_way(ratings, overall),
            strict=True,
        )
    )


def yielding_first(members: Iterable[Member]) -> list[Member]:
    """Members by how often they give way, then by rising agreement."""
    return sorted(
        members, key=lambda each: (-len(each.gives_way), each.degree is None, each.degree)
    )
