"""The earlier models that Liu, Hu and Lang (2025) compare theirs with.

Xu's is as that paper restates it. The others were not checked against their original papers.
"""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple, Unpack

import numpy as np

from trisect.analyses.core.naming import named_optimum
from trisect.analyses.core.options import Options, TableOptions, TableSource
from trisect.analyses.core.results import IssueDegree, Json, Optimum, optional_dict
from trisect.analyses.core.selection import study_of
from trisect.analyses.core.setting import weighted_table
from trisect.analyses.core.study import Study
from trisect.analyses.relations import Relations, relations
from trisect.analyses.solve import issue_degrees
from trisect.base.errors import InputError
from trisect.base.exact import Number, to_fraction_within
from trisect.base.mentions import mention
from trisect.base.names import NameList
from trisect.base.option import checked, documented
from trisect.base.rationals import Integers
from trisect.measures.stances import stances
from trisect.parameters import Measure


@dataclass(frozen=True)
class XuFindings:
    """``dominant`` is the top L issues by CM, with every tie. If they fail, ``nearest`` is."""

    issues: tuple[IssueDegree, ...] = field(repr=False)
    dominant: Optimum | None
    nearest: Optimum | None

    def to_dict(self) -> Json:
        return {
            "issues": [issue.to_dict() for issue in self.issues],
            "dominant": optional_dict(self.dominant),
            "nearest": optional_dict(self.nearest),
        }


class Stances(NamedTuple):
    """The agents who support, are neutral on and oppose a strategy."""

    support: tuple[str, ...]
    neutral: tuple[str, ...]
    oppose: tuple[str, ...]

    @classmethod
    def of(cls, agents: tuple[str, ...], sides: Integers) -> "Stances":
        """From 1, 0 or -1 per agent."""
        return cls(
            *(tuple(agents[at] for at in np.flatnonzero(sides == side)) for side in (1, 0, -1))
        )


@documented
def dominant_after_xu(table: TableSource, **options: Unpack[Options]) -> XuFindings:
    """Xu, Cai, Song and Dai 2022: equal weights, μ = ν = 0, no γ_T, and exactly ``order`` issues.

    >>> found = dominant_after_xu("example:nba", clique="p1,p2,p3,p6,p9", order=3).dominant
    >>> found.issues, found.degree
    (('t1', 't2', 't7'), Fraction(29, 30))
    """
    return find_xu(study_of(table, checked(options, Options)))


def find_xu(study: Study) -> XuFindings:
    """Xu's model for a study's clique. It knows no requirement or veto."""
    order, table, zero = study.parameters.order, study.table, Fraction(0)
    if order is None:
        raise InputError(f"Xu's model needs the size of the package. Give {mention('order')}.")
    setting = replace(
        study.setting,
        table=table.with_weights(
            *(np.ones(count, dtype=np.int64) for count in table.ratings.shape)
        ),
        parameters=replace(
            study.parameters, support_margin=zero, oppose_margin=zero, min_issue_share=zero
        ),
        required=study.issues[:0],
        veto=study.members[:0],
    )
    equal, measure = Study.on(setting, study.members), Measure.CONSISTENCY
    best = equal.best(measure, order)
    top, passes = named_optimum(equal, measure, best), best and best.score >= equal.bound(measure)
    return XuFindings(
        issue_degrees(equal, measure), top if passes else None, None if passes else top
    )


def relations_after_pawlak(table: TableSource, **options: Any) -> Relations:
    """After Pawlak 1998: ``relations`` by the product of ratings, so two neutrals are at ½."""
    return relations(table, distance="pawlak", **options)


def relations_after_yao(table: TableSource, **options: Any) -> Relations:
    """After Yao 2019: ``relations`` by the unweighted mean of |r - r'| / 2."""
    return relations(table, distance="yao", **options)


@documented
def stances_after_sun(
    table: TableSource,
    strategy: NameList,
    stance_share: Number = 1,
    **options: Unpack[TableOptions],
) -> Stances:
    """After Sun et al. 2016 (a share of 1) and 2020: by the share of an agent's side in J.

    >>> stances_after_sun("example:middle-east", "t1")
    Stances(support=('p2', 'p3', 'p4', 'p5'), neutral=('p6',), oppose=('p1',))
    """
    return _stances(table, strategy, stance_share, options, coverage=False)


@documented
def stances_after_lang(
    table: TableSource,
    strategy: NameList,
    stance_share: Number = "1/2",
    **options: Unpack[TableOptions],
) -> Stances:
    """After Lang, Luo and Yao 2020: by how much of the strategy is on an agent's side."""
    return _stances(table, strategy, stance_share, options, coverage=True)


def _stances(
    source: TableSource, strategy: NameList, share: Number, options: TableOptions, *, coverage: bool
) -> Stances:
    table, _ = weighted_table(source, checked(options, TableOptions))
    issues = table.issue_directory.indices(strategy, "strategy")
    if not len(issues):
        raise InputError("The strategy names no issue.")
    least = to_fraction_within(share, "stance_share", 0, 1)
    return Stances.of(table.agents, stances(table.ratings.steps, issues, least, coverage=coverage))
