"""The ways in which one table can be written, and finding out which of them a file has."""

import codecs
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path

import numpy as np

from trisect.base.data_table import Value
from trisect.base.exact import number_text
from trisect.base.names import folded
from trisect.readers.grid import Grid
from trisect.readers.interpreting import interpreted
from trisect.readers.numbers import readings
from trisect.readers.options import Reading
from trisect.readers.score_sheets.recognise import header_at
from trisect.readers.vocabulary import Vocabulary, plain_number
from trisect.render.export.workbook_extras import sheet_names
from trisect.table.marks import (
    NAME_HEADER,
    POSITIONS_SHEET,
    WEIGHT,
    Headings,
    stored_rows,
    unescaped,
)
from trisect.table.origin import Role
from trisect.table.priorities import SHEET
from trisect.table.ratings import RATINGS
from trisect.table.sheet_rows import (
    FIRST_HEADERS,
    OPTIONAL_PARTS,
    SCORES_SHEET,
    SheetHeadings,
    sheet_rows,
)
from trisect.table.situation import Situation

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKED_ENCODINGS = ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SEPARATOR_LINE = re.compile(r'"?sep=."?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_LINE_END = re.compile(r"\r\n|\r|\n")
_SHEET_NAME = re.compile(r"(?!')[^\[\]:*?/\\]{1,31}(?<!')")


@dataclass(frozen=True)
class Dialect:
    """How text is laid out. ``separator_line`` is Excel's first line, such as ``sep=;``."""

    delimiter: str = ","
    decimal: str = "."
    line_end: str = "\n"
    encoding: str = "utf-8"
    has_bom: bool = False
    separator_line: str = ""

    def number(self, number: Fraction) -> str:
        """A number as text, with a further zero if its mark could be taken for one of thousands.

        >>> Dialect(";", ",").number(Fraction(9, 8))
        '1,1250'
        """
        text = number_text(number)
        if (self.delimiter, self.decimal) == (",", ".") or "." not in text:
            return text
        text = text.replace(".", self.decimal)
        is_ambiguous = len(set(readings(text).values())) > 1
        return f"{text}0" if is_ambiguous else text


@dataclass(frozen=True)
class TableStyle:
    """All about a table's file that is not the table. Without ``words``, ratings are numbers."""

    headings: Headings
    words: Mapping[Fraction | int, str] = field(default_factory=dict)
    dialect: Dialect = Dialect()
    sheet: str = POSITIONS_SHEET
    priorities_sheet: str = SHEET
    priorities_corner: str = NAME_HEADER
    sheet_headings: SheetHeadings = field(default_factory=SheetHeadings)

    @classmethod
    def own(cls, table: Situation, extension: str) -> "TableStyle":
        """trisect's own format."""
        is_csv = extension == ".csv"
        sheet = SCORES_SHEET if table.scores else POSITIONS_SHEET
        return cls(Headings.own(table, formulas=is_csv), {} if is_csv else RATINGS, sheet=sheet)

    def words_for(self, table: Situation) -> Mapping[Fraction | int, str]:
        """The word for each rating, or none if the ratings are graded and must be numbers."""
        return {} if table.ratings.scale > 1 or self.headings.is_graded else self.words

    def text_rows(self, table: Situation, *, formulas: bool) -> Iterator[list[Value]]:
        """The table's rows, with every cell as text."""
        words, number = self.words_for(table), self.dialect.number
        if table.scores:
            weights, headings = table.weight_by_agent, self.sheet_headings
            return sheet_rows(table.scores, weights, number, headings, formulas=formulas)
        rating = words.__getitem__ if words else number
        return stored_rows(table, rating, number, formulas=formulas, headings=self.headings)


def style_of(path: Path, grid: Grid, reading: Reading) -> TableStyle:
    """The style of the file that gave this grid."""
    if (top := header_at(grid, reading)) is not None:
        return _style_of_sheet(path, grid, top)
    parsed = interpreted(grid, reading)
    role_of = {column.number: column.role for column in parsed.columns}
    roles = [role_of.get(number) for number in grid.columns.tolist()]
    body = grid.with_rows(np.isin(grid.rows, list(parsed.rows)))
    ratings = body.with_columns(np.array([role is Role.ISSUE for role in roles]))
    first_row = int(body.rows[0]) if body.height else 0
    headings = _headings(grid, roles, parsed.issues.names[0], first_row)
    words = _words(ratings, usual={} if grid.delimiter else RATINGS)
    style = TableStyle(headings, words)
    if grid.delimiter:
        return replace(style, dialect=_dialect(path.read_bytes(), grid, _numbers(grid, roles)))
    for name in filter(_SHEET_NAME.fullmatch, sheet_names(path)):
        if folded(name) == SHEET and SHEET in reading.sheets:
            corner = reading.sheets[SHEET].text(0, 0)
            style = replace(style, priorities_sheet=name, priorities_corner=corner)
        else:
            style = replace(style, sheet=name)
    return style


def _style_of_sheet(path: Path, grid: Grid, top: int) -> TableStyle:
    header = grid.row(top)
    issue, option = np.flatnonzero(grid.cells[top])[:2].tolist()
    rows = [grid.row(at) for at in range(top + 1, grid.height)]
    words = [*header, *(row[issue] for row in rows if not row[option])]
    spelt = {folded(word): word for word in words}
    issues = [row[issue] for row in rows if row[option]]
    headings = SheetHeadings(
        {key: spelt[key] for key in (*FIRST_HEADERS, *OPTIONAL_PARTS) if key in spelt},
        repeats_issue=all(issues) and len(set(issues)) < len(issues),
    )
    style = TableStyle(Headings(NAME_HEADER, None, None), sheet_headings=headings)
    if grid.delimiter:
        numbers = {text for row in rows for text in row[option + 1 :]}
        return replace(style, dialect=_dialect(path.read_bytes(), grid, numbers))
    names = filter(_SHEET_NAME.fullmatch, sheet_names(path))
    return replace(style, sheet=next(names, SCORES_SHEET))


def _headings(grid: Grid, roles: list[Role | None], issue: str, first_row: int) -> Headings:
    above = (grid.row(at) for at in range(grid.height) if grid.rows[at] < first_row)
    header = next((row for row in above if issue in map(unescaped, row)), [])
    heading = dict(zip(roles, header, strict=False))
    names = grid.column(roles.index(Role.NAMES)) if Role.NAMES in roles else []
    weight_row = next((at for at, name in enumerate(names) if name.lower() == WEIGHT), None)
    return Headings(
        names=heading.get(Role.NAMES, NAME_HEADER),
        agent_weights=heading.get(Role.WEIGHTS),
        issue_weights=None if weight_row is None else names[weight_row],
        weights_right=roles[-1] is Role.WEIGHTS,
        weights_below=weight_row is None or bool(grid.rows[weight_row] > first_row),
    )


def _words(ratings: Grid, usual: Mapping[Fraction | int, str]) -> Mapping[Fraction | int, str]:
    """The commonest spelling of each rating. One that does not occur is written like the others."""
    codes, counts = np.unique(ratings.cells, return_counts=True)
    meaning = Vocabulary().meaning
    texts = ratings.decoded(codes[np.argsort(counts, kind="stable")])
    found: dict[Fraction | int, str] = {
        rating: text for text in texts if (rating := meaning(text).rating) is not None
    }
    if not found:
        return usual
    if all(plain_number(text) is not None for text in found.values()):
        return {}
    if not any(text.isalpha() for text in found.values()):
        return {rating: found.get(rating, str(rating)) for rating in RATINGS}
    cases = (str.lower, str.capitalize, str.upper)
    case = next((to for to in cases if all(to(text) == text for text in found.values())), str.lower)
    return {rating: found.get(rating, case(word)) for rating, word in RATINGS.items()}


def _numbers(grid: Grid, roles: list[Role | None]) -> set[str]:
    """The texts below the first row in the columns of weights and ratings."""
    columns = np.array([role in (Role.WEIGHTS, Role.ISSUE) for role in roles])
    return set(grid.decoded(np.unique(grid.cells[1:, columns])))


def _dialect(content: bytes, grid: Grid, numbers: set[str]) -> Dialect:
    marked = [each for each in _MARKED_ENCODINGS if content.startswith("\ufeff".encode(each))]
    encoding = marked[0] if marked else codecs.lookup(grid.encoding or "utf-8").name
    text = content.decode(encoding, "replace").removeprefix("\ufeff")
    line_end = _LINE_END.search(_QUOTED.sub("", text))
    separator_line = _SEPARATOR_LINE.match(text)
    shown = {mark for found in map(readings, numbers) if len(found) == 1 for mark in found}
    # Spreadsheets separate by semicolons just where the comma is the decimal mark.
    usual = "," if grid.delimiter == ";" else "."
    return Dialect(
        delimiter=grid.delimiter or ",",
        decimal=shown.pop() if len(shown) == 1 else usual,
        line_end=line_end[0] if line_end else "\n",
        encoding=encoding,
        has_bom=bool(marked),
        separator_line=separator_line[0] if separator_line else "",
    )
