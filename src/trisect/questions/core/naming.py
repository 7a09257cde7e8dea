"""A study works on indices. These put what it finds in the table's names, and back."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, overload

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.frozen import FrozenDict
from trisect.base.names import NameList
from trisect.base.option import about
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices
from trisect.engine.optimum import Ties
from trisect.measures.tally import why_left_out
from trisect.parameters import Measure
from trisect.questions.core.results import (
    Constraints,
    LeftOut,
    Membership,
    Optimum,
    Position,
    Powers,
)
from trisect.questions.core.study import Study
from trisect.table.groups import NO_GROUP

FLOATING_POINT_NOTE = (
    "The agents have too many different weights for exact fractions, so non-consistency is "
    "computed in floating point, to within 1e-12. Its optima, ties and counts rest on these "
    "rounded degrees."
)
_ALL = slice(None)


def issue_names(study: Study, issues: Indices | slice = _ALL) -> tuple[str, ...]:
    """The names of these indices in T, or of all T."""
    return tuple(map(study.table.issues.__getitem__, study.issues[issues].tolist()))


def member_names(study: Study, members: Indices | slice = _ALL) -> tuple[str, ...]:
    """The names of these indices in G, or of all G."""
    return tuple(map(study.table.agents.__getitem__, study.members[members].tolist()))


def indices_of(study: Study, names: Iterable[str]) -> Indices:
    """The indices in T of the issues with exactly these names."""
    return np.fromiter(map(study.index_by_name.__getitem__, names), dtype=np.intp)


def find_issues(study: Study, names: NameList, keyword: str) -> Indices:
    """The indices in T of the issues that a user names, who must name at least one."""
    what = mention(keyword)
    with about(keyword):
        found = study.table.issue_directory.indices(names, what)
    if not len(found):
        raise InputError(f"{what} names no issue.", option=keyword)
    absent = np.setdiff1d(found, study.issues, assume_unique=True)
    if len(absent):
        issue = study.table.issues[absent[0]]
        reason = dict(left_out(study)).get(issue, "it is excluded")
        raise InputError(f"{what}: {quote(issue)} is left out, because {reason}.", option=keyword)
    return np.searchsorted(study.issues, found)


def left_out(study: Study) -> tuple[LeftOut, ...]:
    """The issues that too few members rated."""
    issues = np.setdiff1d(study.setting.issues, study.issues, assume_unique=True)
    raters = study.table.ratings.mask[np.ix_(study.members, issues)].sum(axis=0).tolist()
    members, coverage = len(study.members), study.parameters.min_coverage
    return tuple(
        LeftOut(study.table.issues[issue], why_left_out(count, members, coverage))
        for issue, count in zip(issues.tolist(), raters, strict=True)
    )


def constraints(study: Study) -> Constraints:
    """The constraints by name."""
    table = study.table
    vetoes = {
        table.agents[holder]: issue_names(study, np.flatnonzero(barred))
        for holder, barred in study.vetoed.items()
    }
    return Constraints(
        tuple(table.issues[issue] for issue in study.setting.required),
        tuple(table.issues[issue] for issue in study.setting.excluded),
        FrozenDict(vetoes),
        decided=study.setting.decided,
        across=study.setting.across.attribute if study.setting.across else None,
        unbacked=issue_names(study, np.flatnonzero(study.unbacked)),
    )


def membership(study: Study) -> Membership:
    """The clique's members by name, with their weight and whether they are enough."""
    weight = study.table.agent_weights[study.members].sum()
    return Membership(member_names(study), weight, study.large_enough)


def named_ratings(study: Study) -> Mapping[str, int]:
    """The clique's position R on each issue of T, by the issue's name."""
    return FrozenDict(dict(zip(issue_names(study), study.ratings.tolist(), strict=True)))


@overload
def named_optimum(study: Study, measure: Measure, ties: Ties) -> Optimum: ...
@overload
def named_optimum(study: Study, measure: Measure, ties: Ties | None) -> Optimum | None: ...
def named_optimum(study: Study, measure: Measure, ties: Ties | None) -> Optimum | None:
    """The engine's ties, by name."""
    if ties is None:
        return None
    return Optimum(
        issues=issue_names(study, ties.issues),
        degree=study.degree_of(measure, ties.score),
        ties=ties.count,
        always=issue_names(study, ties.always),
        pool=issue_names(study, ties.pool),
        choose=ties.choose,
    )


def ties_of(study: Study, best: Optimum) -> Ties:
    """A named optimum as the engine's ties. Their score is the degree, not negated for NM."""
    always, pool = indices_of(study, best.always), indices_of(study, best.pool)
    return Ties(Fraction(best.degree), always, pool, best.choose, study.issue_weights > 0)


def position_on(study: Study, issue: int) -> Position:
    """Where the clique stands on this index in T."""
    tally, in_table = study.tally, int(study.issues[issue])
    return Position(
        issue=study.table.issues[in_table],
        rating=int(study.ratings[issue]),
        lean=tally.lean[issue],
        powers=Powers(*(power[issue] for power in tally.powers)),
        weight=study.table.issue_weights[in_table],
        raters=int(tally.raters[issue]),
        absent=1 - Fraction(int(tally.present[issue]), tally.weight),
    )


def common_fields(
    study: Study, measures: Iterable[Measure], notes: Iterable[str] = ()
) -> dict[str, Any]:
    """The fields of a CliqueResult that rests on these measures."""
    return {
        "table": study.table,
        "notes": (*notes_on(study, measures), *notes),
        "parameters": study.settled,
        "clique": membership(study),
        "left_out": left_out(study),
        "constraints": constraints(study),
        "ratings": named_ratings(study),
        "positions": _PositionsByName(study),
    }


def notes_on(study: Study, measures: Iterable[Measure]) -> Iterator[str]:
    """What was assumed, for an answer that rests on these measures."""
    yield from study.setting.notes
    yield from study.setting.assumptions(study.members, "The clique")
    if unrated := left_out(study):
        names = listed([quote(entry.issue) for entry in unrated], most=3)
        yield f"Left out, with too few ratings: {counted(len(unrated), 'issue')} ({names})."
    for outsider in np.setdiff1d(study.setting.veto, study.members).tolist():
        yield f"{quote(study.table.agents[outsider])} is not a member, so its veto is void."
    if across := study.setting.across:
        unplaced = int(np.count_nonzero(across.codes[study.members] == NO_GROUP))
        if unplaced:
            yield (
                f"In no group, with no value for {quote(across.attribute)}: "
                f"{counted(unplaced, 'member')}. They still count towards the clique's position."
            )
    if not all(study.degrees(measure).exact for measure in measures):
        yield FLOATING_POINT_NOTE


class _PositionsByName(Mapping[str, Position]):
    """Works a position out when it is looked up, since a result shows few of many thousands."""

    def __init__(self, study: Study) -> None:
        self._study = study

    def __getitem__(self, issue: str) -> Position:
        return position_on(self._study, self._study.index_by_name[issue])

    def __iter__(self) -> Iterator[str]:
        return iter(self._study.index_by_name)

    def __len__(self) -> int:
        return len(self._study.index_by_name)
