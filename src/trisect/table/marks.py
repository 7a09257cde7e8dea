"""trisect's own table format: its rows, and the marks that let it read back with no guess."""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from trisect.base.data_table import Value
from trisect.base.names import folded
from trisect.table.roster import Roster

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
if TYPE_CHECKING:
    from trisect.table.situation import Situation

_ROWS_AT_ONCE = 1000


def escaped(text: str, *, formulas: bool = True) -> str:
    """Put an apostrophe before text that would be taken for a mark or, in CSV, a formula.

    >>> escaped("=1+1"), escaped("weight"), escaped("'s-Hertogenbosch")
    ("'=1+1", "'weight", "'s-Hertogenbosch")
    """
    plain_formula = text.startswith(_FORMULA_STARTS) and not _is_mark(text)
    return f"'{text}" if _is_special(text) and (formulas or not plain_formula) else text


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


def margin_header(table: "Situation", *, formulas: bool) -> list[str]:
    """The headers of the columns that stand before the issues."""
    return [
        NAME_HEADER if table.ratings.scale == 1 else GRADED_NAME_HEADER,
        WEIGHT,
        *(header for header, _ in _descriptions(table.agent_roster, formulas)),
    ]


def stored_rows(
    table: "Situation",
    rating: Callable[[Fraction], Value],
    weight: Callable[[Fraction], Value],
    *,
    formulas: bool,
) -> Iterator[list[Value]]:
    """``formulas`` tells whether the format would run text that looks like one."""
    text = partial(escaped, formulas=formulas)
    margin = margin_header(table, formulas=formulas)
    blanks = [None] * (len(margin) - 1)
    yield [*margin, *map(text, table.issues)]
    for header, texts in _descriptions(table.issue_roster, formulas):
        yield [header, *blanks, *map(text, texts)]
    weights = [WEIGHT, *blanks, *map(weight, table.issue_weights)]
    # In a workbook people add rows, so there the weights stay out of their way.
    if not formulas:
        yield weights
    about_agents = list(_descriptions(table.agent_roster, formulas))
    for start in range(0, len(table.agents), _ROWS_AT_ONCE):
        block = table.ratings.of_agents(slice(start, start + _ROWS_AT_ONCE)).rows(rating)
        for at, ratings in enumerate(block, start):
            about = (text(texts[at]) for _, texts in about_agents)
            yield [text(table.agents[at]), weight(table.agent_weights[at]), *about, *ratings]
    if formulas:
        yield weights


def _descriptions(roster: Roster, formulas: bool) -> Iterator[tuple[str, Sequence[str]]]:
    """The labels and each attribute: a header, and a text per name."""
    if roster.labels:
        yield LABEL, [roster.labels.get(name, "") for name in roster.names]
    for name, values in roster.attributes.items():
        yield attribute_header(name, formulas=formulas), values
