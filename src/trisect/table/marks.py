"""trisect's own table format: its rows, and the marks that let it read back with no guess."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from trisect.base.data_table import Value
from trisect.base.names import folded
from trisect.table.roster import Roster

if TYPE_CHECKING:
    from trisect.table.situation import Situation

SCHEMA = 1
"""The version of the JSON documents."""

POSITIONS_SHEET = "Positions"
NAME_HEADER = "agent"
GRADED_NAME_HEADER = "agent (graded)"
WEIGHT = "weight"
SEATS = "seats"
LABEL = "(label)"
ATTRIBUTE_SUFFIX = " (attribute)"
SEVERAL = " | "
"""Joins the values of an attribute of which one agent or issue has several."""

_FORMULA_STARTS = tuple("=+-@\t\r")
_NUMBER = re.compile(r"-[0-9./]+")
_ROWS_AT_ONCE = 1000


def escaped(text: str, *, formulas: bool = True) -> str:
    """Put an apostrophe before text that would be taken for a mark or, in CSV, a formula.

    >>> escaped("=1+1"), escaped("weight"), escaped("'s-Hertogenbosch")
    ("'=1+1", "'weight", "'s-Hertogenbosch")
    """
    is_harmless = not formulas and text.startswith(_FORMULA_STARTS) and not _is_mark(text)
    return f"'{text}" if _is_special(text) and not is_harmless else text


def formula_safe(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run on opening a CSV file."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) and not _NUMBER.fullmatch(text) else text


def unescaped(text: str) -> str:
    """Undo ``escaped``."""
    return text[1:] if text.startswith("'") and _is_special(text) else text


def attribute_header(name: str, *, formulas: bool) -> str:
    """The header of a column that is an attribute, whatever it holds."""
    # A leading apostrophe is what turns the suffix off, so here the suffix is doubled instead.
    text = escaped(name, formulas=formulas)
    return text + ATTRIBUTE_SUFFIX * (2 if text.startswith("'") else 1)


def attribute_name(header: str) -> str | None:
    """Undo ``attribute_header``. None if the header is not one."""
    marked = ATTRIBUTE_SUFFIX * (2 if header.startswith("'") else 1)
    return unescaped(header.removesuffix(marked)) if header.endswith(marked) else None


def _is_special(text: str) -> bool:
    bare = text.lstrip("'")
    return bare.startswith(_FORMULA_STARTS) or _is_mark(bare)


def _is_mark(text: str) -> bool:
    return folded(text) in (WEIGHT, SEATS, LABEL) or text.endswith(ATTRIBUTE_SUFFIX)


@dataclass(frozen=True)
class Headings:
    """What a file calls its names and weights, and where the weights stand.

    Weights with None for a heading are left out for as long as they are all 1.
    """

    names: str
    agent_weights: str | None
    issue_weights: str | None
    weights_right: bool = False
    weights_below: bool = True

    @classmethod
    def own(cls, table: "Situation", *, formulas: bool) -> "Headings":
        """The headings of trisect's own format."""
        # Seats that are all 0 or 1 could be the ratings of an issue, and would not read back.
        are_seats = table.origin.weighs_seats and any(each > 1 for each in table.agent_weights)
        names = NAME_HEADER if table.ratings.scale == 1 else GRADED_NAME_HEADER
        # In a workbook people add rows, so there the weights stay out of their way.
        return cls(names, SEATS if are_seats else WEIGHT, WEIGHT, weights_below=formulas)

    @property
    def is_graded(self) -> bool:
        """Whether they declare the ratings to be numbers from -1 to 1."""
        return folded(self.names) == GRADED_NAME_HEADER

    def fitted(self, table: "Situation") -> "Headings":
        """These headings, with any that this table needs: for graded ratings, or for weights."""
        return replace(
            self,
            names=self.names if table.ratings.scale == 1 or self.is_graded else GRADED_NAME_HEADER,
            agent_weights=self.agent_weights or _heading_if_needed(table.agent_weights),
            issue_weights=self.issue_weights or _heading_if_needed(table.issue_weights),
        )

    def first_rating(self, table: "Situation") -> tuple[int, int]:
        """The row and the column, from 0, in which the ratings begin."""
        fitted = self.fitted(table)
        above = bool(table.issue_labels) + len(table.issue_attributes)
        above += bool(fitted.issue_weights) and not self.weights_below
        before = bool(table.agent_labels) + len(table.attributes)
        before += bool(fitted.agent_weights) and not self.weights_right
        return 1 + above, 1 + before


def _heading_if_needed(weights: Iterable[Fraction]) -> str | None:
    return WEIGHT if any(weight != 1 for weight in weights) else None


def stored_rows(
    table: "Situation",
    rating: Callable[[Fraction], Value],
    weight: Callable[[Fraction], Value],
    *,
    formulas: bool,
    headings: Headings | None = None,
) -> Iterator[list[Value]]:
    """A table's rows as they are saved, with ``rating`` and ``weight`` to write the numbers.

    ``formulas`` tells whether the file format would run text that looks like a formula.
    """
    text = partial(escaped, formulas=formulas)
    used = (headings or Headings.own(table, formulas=formulas)).fitted(table)
    about_agents = list(_descriptions(table.agent_roster, formulas))
    blanks = [None] * len(about_agents)

    def row(name: str, its_weight: Value, cells: Iterable[Value]) -> list[Value]:
        if used.agent_weights is None:
            return [name, *cells]
        return [name, *cells, its_weight] if used.weights_right else [name, its_weight, *cells]

    described = (header for header, _ in about_agents)
    yield row(used.names, used.agent_weights, [*described, *map(text, table.issues)])
    for header, texts in _descriptions(table.issue_roster, formulas):
        yield row(header, None, [*blanks, *map(text, texts)])
    weights = []
    if used.issue_weights:
        weights = [row(used.issue_weights, None, [*blanks, *map(weight, table.issue_weights)])]
    if not used.weights_below:
        yield from weights
    for start in range(0, len(table.agents), _ROWS_AT_ONCE):
        block = table.ratings.of_agents(slice(start, start + _ROWS_AT_ONCE)).rows(rating)
        for at, ratings in enumerate(block, start):
            about = (text(texts[at]) for _, texts in about_agents)
            yield row(text(table.agents[at]), weight(table.agent_weights[at]), [*about, *ratings])
    if used.weights_below:
        yield from weights


def _descriptions(roster: Roster, formulas: bool) -> Iterator[tuple[str, Sequence[str]]]:
    """The labels and each attribute: a header, and a text per name."""
    if roster.labels:
        yield LABEL, [roster.labels.get(name, "") for name in roster.names]
    for name, values in roster.attributes.items():
        yield attribute_header(name, formulas=formulas), values
