"""The header of a score sheet, and what each column holds."""

import re
from dataclasses import dataclass

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.grid import Grid
from trisect.readers.header import UNNAMED
from trisect.readers.layouts.doubts import is_summary
from trisect.readers.options import Reading
from trisect.readers.score_sheets.contents import check_size
from trisect.readers.score_sheets.recognise import is_score
from trisect.readers.sheet import Sheet, headed
from trisect.table.marks import unescaped
from trisect.table.origin import Column, Role

ISSUE, OPTION = 0, 1
COST, NEEDS, EXCLUDES = "cost", "needs", "excludes"
_TERMS = {
    COST: "what each option costs",
    NEEDS: "what each option needs",
    EXCLUDES: "what each option excludes",
}
_REMARKS = re.compile("(note|remark|comment|description|explanation)s?")
_LIKE_COST = re.compile(r"(costs?|price|kosten)( ?[(\[].*| in .*)?")
_MOST_VALUES_KEPT = 8


@dataclass(frozen=True)
class Columns:
    """Where the ``terms`` (cost, needs and excludes) and the ``parties`` stand."""

    sheet: Sheet
    terms: dict[str, int]
    parties: dict[str, int]

    @classmethod
    def of(cls, grid: Grid, top: int, reading: Reading) -> "Columns":
        """The columns under the header in row ``top``."""
        sheet = sheet_from(grid, top, reading)
        ignored = set(sheet.find(reading.options.get("ignore") or [], "ignore"))
        terms: dict[str, int] = {}
        parties: dict[str, int] = {}
        for at in range(OPTION + 1, len(sheet.header)):
            header = sheet.header[at]
            is_nameless = not header or UNNAMED.fullmatch(header)
            if at in ignored or (is_nameless and not sheet.filled(at)):
                continue
            if _holds_remarks(sheet, at):
                reading.notes.append(f"Set aside, as remarks: the column {quote(header)}.")
                continue
            place = grid.place(top, int(grid.columns.searchsorted(sheet.body.columns[at])))
            if is_nameless:
                raise place.refusal("this column has no header. Name its party, or empty it.")
            is_term = sheet.keys[at] in _TERMS
            known, name = (terms, sheet.keys[at]) if is_term else (parties, party_name(header))
            if folded(name) in map(folded, known):
                raise place.refusal(f"{quote(name)} has a column already. Rename or remove one.")
            if not is_term:
                _refuse_prose(sheet, at)
                _note_odd_party(header, reading)
            known[name] = at
            check_size(reading, parties=len(parties))
        if not parties:
            raise reading.error("a score sheet needs a column for each party, and this has none.")
        return cls(sheet, terms, parties)

    def described(self) -> tuple[Column, ...]:
        """Each column with its role, as ``show`` presents it."""
        roles = {
            ISSUE: (Role.LAYOUT, "names the issues"),
            OPTION: (Role.LAYOUT, "names the options"),
            **{at: (Role.LAYOUT, _TERMS[term]) for term, at in self.terms.items()},
            **dict.fromkeys(self.parties.values(), (Role.AGENT, "a party's points")),
        }
        columns = []
        for at in range(len(self.sheet.header)):
            role, reason = roles.get(at, (Role.SET_ASIDE, "not needed for the scores"))
            values, name = self.sheet.filled(at), self.sheet.name(at)
            first = tuple(values[:_MOST_VALUES_KEPT])
            columns.append(Column(self.sheet.number(at), name, role, reason, first, len(values)))
        return tuple(columns)


def _holds_remarks(sheet: Sheet, column: int) -> bool:
    is_named_so = _REMARKS.fullmatch(sheet.keys[column]) is not None
    return is_named_so and not any(map(is_score, sheet.filled(column)))


def _note_odd_party(header: str, reading: Reading) -> None:
    if is_summary(header) or _LIKE_COST.fullmatch(folded(header)):
        reading.notes.append(
            f"The column {quote(header)} is read as a party. Costs stand under {quote(COST)}, "
            f"and {mention('ignore')} leaves a column out."
        )


def _refuse_prose(sheet: Sheet, column: int) -> None:
    texts = sheet.filled(column)
    if texts and not any(is_score(unescaped(text)) for text in texts):
        row = int(np.flatnonzero(sheet.body.cells[:, column])[0])
        raise sheet.place(row, column).refusal(
            f"{quote(sheet.body.text(row, column))} is no score. Give points, or 'never'. If the "
            f"column is no party, leave it out with {mention('ignore', sheet.reference(column))}"
        )


def sheet_from(grid: Grid, top: int, reading: Reading) -> Sheet:
    """The header and its rows, without a title above or a column of row numbers before."""
    skipped = int(reading.options.get("skip_rows") or 0)
    title = [", ".join(filter(None, grid.row(at))) for at in range(top) if grid.rows[at] > skipped]
    if title:
        reading.notes.append(f"Skipped above the table: {listed([*map(quote, title)], most=3)}.")
    end = max(grid.height - int(reading.options.get("skip_last") or 0), top + 1)
    issue, option = np.flatnonzero(grid.cells[top])[:2]
    grid = grid.with_rows(slice(top, end)).with_columns(np.r_[issue, option : grid.width])
    if grid.height == 1:
        raise InputError(f"{grid.source}: there is a header, but no option below it.")
    return headed(grid.trimmed())


def party_name(text: str) -> str:
    """The name in a header, unescaped. An apostrophe keeps a party called Cost from the costs."""
    is_escaped_term = text.startswith("'") and folded(text.lstrip("'")) in _TERMS
    return text[1:] if is_escaped_term else unescaped(text)
