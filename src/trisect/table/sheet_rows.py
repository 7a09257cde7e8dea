"""A score sheet as rows: in trisect's own layout, and as records for a page or a data frame."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from trisect.base.data_table import Cell, DataTable, Value
from trisect.base.exact import number_text
from trisect.base.names import folded
from trisect.table.marks import WEIGHT, escaped, unescaped
from trisect.table.scores import Pick, RedLine, Score, Scores, WalkAway

SCORES_SHEET = "Scores"
FIRST_HEADERS = ("issue", "option")
TERMS = ("cost", "needs", "excludes")
WALK_AWAY, BUDGET = "walk-away", "budget"
OPTIONAL_PARTS = (*TERMS, WEIGHT, WALK_AWAY, BUDGET)
DITTO_MARKS = ('"', "”", "″", "〃", "ditto")

_ROW_NAMES = {
    WEIGHT: re.compile("weights?"),
    WALK_AWAY: re.compile("walk[ _‐–-]?aways?( points?)?|batna"),
    BUDGET: re.compile("budget"),
}


@dataclass(frozen=True)
class SheetHeadings:
    """How a file heads a score sheet. ``spelt`` has its own spelling of the layout's words.

    An optional column or row that is not among them is left out for as long as it says nothing.
    """

    spelt: Mapping[str, str] = field(default_factory=lambda: {key: key for key in OPTIONAL_PARTS})
    repeats_issue: bool = False

    def word(self, key: str) -> str:
        """One of the layout's words, as the file spells it."""
        return self.spelt.get(key, key)


def optional_row(label: str) -> str:
    """Which of the rows weight, walk-away and budget a first cell names, or else ""."""
    name = folded(label).rstrip(": ")
    return next((kind for kind, form in _ROW_NAMES.items() if form.fullmatch(name)), "")


def issue_in(cell: str) -> str:
    """The issue that a first cell names, without the apostrophe that escapes it."""
    return cell[1:] if cell.startswith("'") and _is_reserved(cell) else unescaped(cell)


def _is_reserved(issue: str) -> bool:
    """Whether an issue's name could pass for the parties' own rows, or for a ditto mark."""
    bare = issue.lstrip("'")
    return optional_row(bare) in (WEIGHT, WALK_AWAY) or folded(bare) in DITTO_MARKS


def sheet_rows(
    scores: Scores,
    weights: Mapping[str, Fraction],
    number: Callable[[Fraction], Value],
    headings: SheetHeadings,
    *,
    formulas: bool,
) -> Iterator[list[Value]]:
    """A score sheet's rows as they are saved, for the parties in ``weights`` only.

    ``formulas`` tells whether the file format would run text that looks like a formula.
    """
    text = partial(escaped, formulas=formulas)
    shown = {*headings.spelt, *_parts_in_use(scores, weights)}
    if BUDGET in shown:
        shown.add("cost")
    terms = [term for term in TERMS if term in shown]

    def cell(value: Score | WalkAway | None) -> Value:
        if value is None:
            return None
        if isinstance(value, WalkAway):
            return _percent(value.value, number) if value.is_share else number(value.value)
        return number(value) if isinstance(value, Fraction) else str(value)

    def row(
        first: Value, second: Value, own: Mapping[str, Score | WalkAway], **of_terms: Value
    ) -> list[Value]:
        return [first, second, *map(of_terms.get, terms), *(cell(own.get(at)) for at in weights)]

    # A party that is called "cost" must not read back as that column.
    parties = (f"'{name}" if folded(name.lstrip("'")) in TERMS else text(name) for name in weights)
    yield [*map(headings.word, (*FIRST_HEADERS, *terms)), *parties]
    if WEIGHT in shown:
        yield row(headings.word(WEIGHT), None, weights)
    if WALK_AWAY in shown:
        yield row(headings.word(WALK_AWAY), None, scores.walk_aways)
    if BUDGET in shown:
        yield row(headings.word(BUDGET), None, {}, cost=cell(scores.budget))
    for issue, option in scores.rows():
        is_named = headings.repeats_issue or option is scores.options[issue][0]
        name = f"'{issue}" if _is_reserved(issue) else text(issue)
        yield row(
            name if is_named else None,
            text(option.name),
            option.scores,
            cost=cell(option.cost),
            needs=text(_rule_text(option.needs)) or None,
            excludes=text(_rule_text(option.excludes)) or None,
        )


def unmistakable_text(number: Fraction) -> str:
    """A number as text, with a further zero if its point could pass for a thousands separator.

    >>> unmistakable_text(Fraction(9, 8))
    '1.1250'
    """
    text = number_text(number)
    _, _, decimals = text.partition(".")
    return f"{text}0" if len(decimals) == 3 else text


def option_records(scores: Scores, parties: Sequence[str], *, numeric: bool = False) -> DataTable:
    """A row per option. Where it is ``numeric``, a red line is worth minus infinity."""

    def points(score: Score | None) -> Cell:
        if isinstance(score, RedLine):
            return -math.inf if numeric else str(score)
        return score

    rows = [
        [
            issue,
            option.name,
            option.cost,
            _rule_text(option.needs),
            _rule_text(option.excludes),
            *(points(option.scores.get(party)) for party in parties),
        ]
        for issue, option in scores.rows()
    ]
    return DataTable(SCORES_SHEET, [*FIRST_HEADERS, *TERMS, *parties], rows)


def party_records(scores: Scores, weights: Mapping[str, Fraction]) -> DataTable:
    """A row per party. The budget is in the caption."""
    rows: list[list[Cell]] = [
        [party, weight, str(scores.walk_aways.get(party, ""))] for party, weight in weights.items()
    ]
    remark = "" if scores.budget is None else f"with a budget of {number_text(scores.budget)}"
    return DataTable("Parties", ["party", WEIGHT, WALK_AWAY], rows, remark=remark)


def _percent(share: Fraction, number: Callable[[Fraction], Value]) -> str:
    """A share as text such as ``60%``, even in a format that has cells for numbers."""
    written = number(100 * share)
    return f"{written if isinstance(written, str) else unmistakable_text(100 * share)}%"


def _rule_text(picks: Sequence[Pick]) -> str:
    return "; ".join(map(str, picks))


def _parts_in_use(scores: Scores, weights: Mapping[str, Fraction]) -> list[str]:
    options = [option for _, option in scores.rows()]
    is_used = {
        "cost": any(option.cost is not None for option in options),
        "needs": any(option.needs for option in options),
        "excludes": any(option.excludes for option in options),
        WEIGHT: any(weight != 1 for weight in weights.values()),
        WALK_AWAY: any(party in scores.walk_aways for party in weights),
        BUDGET: scores.budget is not None,
    }
    return [part for part in is_used if is_used[part]]
