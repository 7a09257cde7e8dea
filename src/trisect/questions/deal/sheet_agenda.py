"""The agenda of a score sheet."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.phrases import listed
from trisect.base.rationals import widened
from trisect.games.deal.choices import Condition
from trisect.questions.deal.agenda import Agenda
from trisect.table.scores import Pick, RedLine, Scores, SheetOption
from trisect.table.situation import Situation


def sheet_agenda(
    table: Situation, scores: Scores, members: Sequence[int], issue_names: Sequence[str]
) -> Agenda:
    """The agenda of a score sheet, for these members and issues."""
    parties = [table.agents[member] for member in members]
    _check_answers(table, scores, parties, issue_names)
    rows = [(issue, option) for issue in issue_names for option in scores.options[issue]]
    sizes = [len(scores.options[issue]) for issue in issue_names]
    issues = np.arange(len(issue_names)).repeat(sizes)
    columns = [_Column(scores, issue_names, party) for party in parties]
    ranges = [column.range for column in columns]
    losses = widened(np.array([column.losses for column in columns], dtype=object).T, max(ranges))
    red = [[option.scores.get(party) is RedLine.NEVER for party in parties] for _, option in rows]
    # The preferred option of an issue is the one that costs the least satisfaction in all.
    shares = losses.astype(object) @ np.array([Fraction(1, whole or 1) for whole in ranges])
    first_options = np.flatnonzero(np.diff(issues, prepend=-1))
    lightest = np.minimum.reduceat(shares, first_options)
    has_costs = scores.budget is not None or any(option.cost is not None for _, option in rows)
    return Agenda(
        table,
        members,
        issue_names,
        issues,
        names=[option.name for _, option in rows],
        losses=losses,
        distances=losses,
        cared_for=[column.cared_for for column in columns],
        with_own_priorities=range(len(members)),
        red=np.array(red),
        bests=[column.best for column in columns],
        units=[column.unit for column in columns],
        ranges=ranges,
        penalties=np.zeros(len(rows), dtype=np.int64),
        preferred=shares == lightest[issues],
        only_offered=np.zeros(len(rows), dtype=bool),
        costs=[option.cost or Fraction(0) for _, option in rows] if has_costs else None,
        rules=dict(_rules(rows)),
    )


class _Column:
    """One party's points as whole losses. A red line and an empty issue lose nothing."""

    def __init__(self, scores: Scores, issues: Sequence[str], party: str) -> None:
        cells = [[each.scores.get(party) for each in scores.options[issue]] for issue in issues]
        points = [[each for each in row if isinstance(each, Fraction)] for row in cells]
        highest = [max(row, default=Fraction(0)) for row in points]
        self.best = sum(highest, Fraction(0))
        self.unit = Fraction(1, math.lcm(*(each.denominator for row in points for each in row)))
        spans = [top - min(row, default=0) for top, row in zip(highest, points, strict=True)]
        self.range = int(sum(spans) / self.unit)
        dearest_first = sorted(range(len(issues)), key=lambda at: -spans[at])
        self.cared_for = np.array([at for at in dearest_first if spans[at]], dtype=np.intp)
        self.losses = [
            int((top - each) / self.unit) if isinstance(each, Fraction) else 0
            for top, row in zip(highest, cells, strict=True)
            for each in row
        ]


def _check_answers(
    table: Situation, scores: Scores, parties: Sequence[str], issues: Sequence[str]
) -> None:
    source = table.origin.source or "The sheet"
    if silent := [quote(party) for party in parties if not scores.has_answered(party)]:
        has = "has" if len(silent) == 1 else "have"
        raise InputError(f"{source}: {listed(silent, 10)} {has} not answered: there is no score.")
    for party in parties:
        for issue, option in scores.gaps(party):
            if issue in issues:
                raise InputError(
                    f"{option.place or source}, column {quote(party)}: the score of "
                    f"{quote(Pick(issue, option.name))} is empty. Fill it in, or leave the whole "
                    "issue empty."
                )


def _rules(rows: Sequence[tuple[str, SheetOption]]) -> Iterator[tuple[str, Condition]]:
    """Each rule as a sentence and an inequality. One about an excluded issue has no force."""
    places = {Pick(issue, option.name): at for at, (issue, option) in enumerate(rows)}
    for (own, at), (_, option) in zip(places.items(), rows, strict=True):
        for other in filter(places.__contains__, option.excludes):
            # An option that excludes itself counts twice, and so is never taken.
            terms = {at: 1, places[other]: 1} if other != own else {at: 2}
            yield f"{own.quoted} excludes {other.quoted}.", Condition(terms, 1)
        needs = sorted(filter(places.__contains__, option.needs), key=places.__getitem__)
        for _, group in groupby(needs, lambda pick: pick.issue):
            any_of = list(group)
            if own not in any_of:
                terms = {at: 1} | dict.fromkeys(map(places.__getitem__, any_of), -1)
                needed = " or ".join(each.quoted for each in any_of)
                yield f"{own.quoted} needs {needed}.", Condition(terms, 0)
