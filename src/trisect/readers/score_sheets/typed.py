"""A score sheet as people type it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from trisect.base.errors import InputError, quote
from trisect.base.exact import to_fraction
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.grid import Grid
from trisect.readers.layouts.doubts import is_summary
from trisect.readers.numbers import NumberStyle, readings
from trisect.readers.options import Reading
from trisect.readers.score_sheets.columns import COST, EXCLUDES, ISSUE, NEEDS, OPTION, Columns
from trisect.readers.score_sheets.contents import SheetContents, check_size, refuse_options
from trisect.table.marks import WEIGHT, unescaped
from trisect.table.roster import to_weight
from trisect.table.rule_text import OptionFinder
from trisect.table.scores import Pick, RedLine, Score, Scores, SheetOption, WalkAway
from trisect.table.sheet_rows import BUDGET, DITTO_MARKS, WALK_AWAY, issue_in, optional_row

T = TypeVar("T")

_NONZERO = re.compile("[1-9]")
_MINUS = str.maketrans("−–", "--")


def contents_of(grid: Grid, top: int, reading: Reading) -> SheetContents:
    """The sheet whose header is in row ``top``."""
    refuse_options(reading)
    columns = Columns.of(grid, top, reading)
    check_size(reading, options=int((columns.sheet.body.cells[:, OPTION] != 0).sum()))
    cells = _Cells(columns, reading)
    cells.classify_rows()
    if not cells.issues:
        raise reading.error("there is a header, but no option below it.")
    options = {issue: tuple(cells.options(issue)) for issue in cells.issues}
    cells.refuse_mixed_units()
    scores = Scores(options, cells.by_party(WALK_AWAY, _walk_away), cells.budget())
    weights = dict.fromkeys(columns.parties, Fraction(1)) | cells.by_party(WEIGHT, to_weight)
    return SheetContents(scores, weights, columns.described(), grid.encoding)


@dataclass
class _Cells:
    """The body of a score sheet.

    ``issues`` has the row of each option, and ``extra`` the rows weight, walk-away and budget.
    """

    columns: Columns
    reading: Reading
    issues: dict[str, dict[str, int]] = field(default_factory=dict)
    extra: dict[str, int] = field(default_factory=dict)
    _seen: dict[tuple[str, str], int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.sheet, self.body = self.columns.sheet, self.columns.sheet.body
        self.used = sorted([*self.columns.terms.values(), *self.columns.parties.values()])

    def classify_rows(self) -> None:
        """Fill ``issues`` and ``extra``. An option without an issue belongs to the one above."""
        spelt: dict[str, str] = {}
        issue, remarks = "", []
        for row in range(self.body.height):
            first, option = self.body.text(row, ISSUE), unescaped(self.body.text(row, OPTION))
            kind = optional_row(first)
            if not option and not self._is_heading(row, kind):
                if kind:
                    self._add_extra(kind, row)
                elif self._filled(row):
                    raise self.sheet.place(row, OPTION).refusal(
                        "the option has no name. Only the rows weight, walk-away and budget "
                        "go without one."
                    )
                elif first:
                    remarks.append(quote(first))
                continue
            if first and folded(first) not in DITTO_MARKS:
                issue = spelt.setdefault(folded(issue_in(first)), issue_in(first))
            if not issue:
                raise self.sheet.place(row, ISSUE).refusal("the first option needs its issue.")
            if option:
                self._add_option(issue, option, row)
        if remarks:
            self.reading.notes.append(f"Skipped, with no option: {listed(remarks, most=3)}.")
        self._note_misplaced_budget(spelt.get(BUDGET, ""))
        self._check_misplaced_rows()

    def options(self, issue: str) -> Iterator[SheetOption]:
        for name, row in self.issues[issue].items():
            scores = self._of_parties(row, _score)
            needs, excludes = self._rule(row, NEEDS), self._rule(row, EXCLUDES)
            place = f"{self.body.source}, row {self.body.rows[row]}"
            yield SheetOption(name, scores, self._cost(row), needs, excludes, place)

    def refuse_mixed_units(self) -> None:
        """Beside plain points, 35% would count as 0.35. Zero is the same in both units."""
        rows = [row for options in self.issues.values() for row in options.values()]
        for party, column in self.columns.parties.items():
            numbers = [row for row in rows if _NONZERO.search(self.body.text(row, column))]
            shares = [row for row in numbers if "%" in self.body.text(row, column)]
            plain = [row for row in numbers if "%" not in self.body.text(row, column)]
            if shares and plain:
                odd = min(shares, plain, key=len)[0]
                raise self.sheet.place(odd, column).refusal(
                    f"{quote(party)} has some scores with % and some without. Write them alike."
                )

    def by_party(self, kind: str, parse: Callable[[str, str], T]) -> dict[str, T]:
        return self._of_parties(self.extra[kind], parse) if kind in self.extra else {}

    def budget(self) -> Fraction | None:
        return self._cost(self.extra[BUDGET]) if BUDGET in self.extra else None

    def _filled(self, row: int) -> list[int]:
        return [at for at in self.used if self.body.cells[row, at]]

    def _is_heading(self, row: int, kind: str) -> bool:
        """Whether a row only names the issue of the options below it."""
        if row + 1 == self.body.height or not self.body.text(row, ISSUE) or self._filled(row):
            return False
        # An optional row may be left blank among the options of an issue.
        may_be_issue = kind in ("", BUDGET) or not self.issues
        has_options = self.body.text(row + 1, OPTION) and not self.body.text(row + 1, ISSUE)
        return may_be_issue and bool(has_options)

    def _add_option(self, issue: str, option: str, row: int) -> None:
        if (earlier := self._seen.setdefault((issue, folded(option)), row)) != row:
            raise self.sheet.place(row, OPTION).refusal(
                f"{quote(issue)} has the option {quote(option)} already, in row "
                f"{self.body.rows[earlier]}."
            )
        self.issues.setdefault(issue, {})[option] = row

    def _add_extra(self, kind: str, row: int) -> None:
        if (earlier := self.extra.setdefault(kind, row)) != row:
            raise self.sheet.place(row, ISSUE).refusal(
                f"there is a {kind} row already, row {self.body.rows[earlier]}."
            )
        is_budget = kind == BUDGET
        own = [self.columns.terms.get(COST)] if is_budget else self.columns.parties.values()
        if stray := [at for at in self._filled(row) if at not in own]:
            where = f"the column {quote(COST)}" if is_budget else "the parties' columns"
            raise self.sheet.place(row, stray[0]).refusal(f"the {kind} row fills only {where}.")

    def _note_misplaced_budget(self, issue: str) -> None:
        rows = list(self.issues.get(issue, {}).values())
        if len(rows) == 1 and not self._filled(rows[0]) and BUDGET not in self.extra:
            self.reading.notes.append(
                f"Row {self.body.rows[rows[0]]} has an option, so it is an issue. A budget "
                f"stands in the column {quote(COST)}, with no option."
            )

    def _check_misplaced_rows(self) -> None:
        """Catch weights, walk-away points and totals that would count as an option's points."""
        for issue, options in self.issues.items():
            first_row = min(options.values())
            kind = optional_row(self.body.text(first_row, ISSUE))
            if len(options) == 1 and kind in (WEIGHT, WALK_AWAY):
                place = self.sheet.place(first_row, OPTION)
                raise place.refusal(f"the {kind} row has no option. Empty this cell.")
            for option, row in options.items():
                # An option may really be to walk away, so this is no refusal.
                if optional_row(option) or is_summary(option) or is_summary(issue):
                    self.reading.notes.append(
                        f"Row {self.body.rows[row]} is read as the option {quote(option)} of "
                        f"{quote(issue)}. Remove any total. The rows weight, walk-away and "
                        "budget are named in the column 'issue', and have no option."
                    )

    @cached_property
    def _style(self) -> NumberStyle:
        rules = [self.columns.terms.get(term) for term in (NEEDS, EXCLUDES)]
        texts = {text for at in self.used if at not in rules for text in self.sheet.filled(at)}
        return NumberStyle.of(self.body, [text.translate(_MINUS) for text in texts], self.reading)

    @cached_property
    def _finder(self) -> OptionFinder:
        return OptionFinder({issue: list(options) for issue, options in self.issues.items()})

    def _of_parties(self, row: int, parse: Callable[[str, str], T]) -> dict[str, T]:
        cells = self.columns.parties.items()
        return {name: self._value(row, at, parse) for name, at in cells if self.body.cells[row, at]}

    def _cost(self, row: int) -> Fraction | None:
        at = self.columns.terms.get(COST)
        return self._value(row, at, to_fraction) if at and self.body.cells[row, at] else None

    def _rule(self, row: int, term: str) -> tuple[Pick, ...]:
        at = self.columns.terms.get(term)
        if at is None or not self.body.cells[row, at]:
            return ()
        place = self.sheet.place(row, at)
        try:
            return self._finder.picks(self.body.text(row, at), place)
        except InputError as error:
            raise InputError(error.reason, cell=place.cell) from None

    def _value(self, row: int, column: int, parse: Callable[[str, str], T]) -> T:
        text, place = unescaped(self.body.text(row, column)), self.sheet.place(row, column)
        number = text.translate(_MINUS)
        try:
            is_number = any(map(str.isdigit, number)) and readings(number)
            return parse(self._style.plain(number, place) if is_number else text, place)
        except InputError as error:
            raise InputError(error.reason, cell=place.cell) from None


def _score(text: str, place: str) -> Score:
    if folded(text) in (RedLine.NEVER, "-inf"):  # The second is how a data frame holds it.
        return RedLine.NEVER
    if not any(map(str.isdigit, text)):
        raise InputError(f"{place}: {quote(text)} is no score. Give points, or 'never'.")
    return to_fraction(text, place)


def _walk_away(text: str, place: str) -> WalkAway:
    return WalkAway.of(text, f"{place}: the walk-away point")
