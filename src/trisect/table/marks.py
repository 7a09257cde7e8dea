"""The marks that let a written table read back as itself, with nothing guessed."""

import re

from trisect.base.names import folded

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
