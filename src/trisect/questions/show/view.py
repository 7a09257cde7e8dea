"""What was understood of a file: the facts of the reading, its columns, and a corner of it."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import PurePath

import numpy as np

from trisect.base.errors import mention
from trisect.base.phrases import counted, listed, shortened
from trisect.base.rationals import Rationals
from trisect.questions.core.sections import merged_groups
from trisect.questions.core.wording import aside, headline
from trisect.questions.show.function import Overview
from trisect.questions.show.sheet_view import sheet_view
from trisect.render.blocks import (
    Block,
    Entry,
    Fold,
    Paragraph,
    Row,
    Section,
    Table,
    Tone,
    agents,
    issues,
    number,
)
from trisect.table.origin import Column
from trisect.table.ratings import rating_text
from trisect.table.situation import Situation

_PREVIEW_ISSUES = 5
_LONGEST_LIST, _LONGEST_VALUE = 200, 60
_CORRECTIONS = "columns", "ignore", "codes", "scale", "name_column"


def view(result: Overview) -> Iterator[Block]:
    """The facts come first, since a misreading shows there."""
    table, origin = result.table, result.table.origin
    if table.scores:
        yield from sheet_view(result, table.scores)
        return
    size = f"{counted(len(table.agents), 'agent')} × {counted(len(table.issues), 'issue')}"
    # A report is mailed, and folders are private.
    yield headline(table, f"{PurePath(origin.source or 'The table').name}: {size}", [])
    yield from (Paragraph(str(doubt), Tone.COMMAND) for doubt in origin.doubts)
    weights = f"agents {_weights(table.agent_weights)}; issues {_weights(table.issue_weights)}"
    gaps = counted(result.missing_ratings, "missing rating") if result.missing_ratings else "none"
    facts = {"Layout": origin.layout, "Encoding": origin.encoding, "Weights": weights, "Gaps": gaps}
    yield from (Entry(f"{label}:", text) for label, text in facts.items() if text)
    if result.silent_agents:
        yield Entry("No ratings:", agents(*result.silent_agents), 3)
    if result.unrated_issues:
        yield Entry("Unrated:", issues(*result.unrated_issues), 3)
    lists = [(label, words) for label, words in _word_lists(table) if words]
    yield from (Entry(label, _few(words)) for label, words in lists)
    if cut := [Entry(label, "; ".join(its)) for label, its in lists if _few(its) != "; ".join(its)]:
        yield Fold("show-lists", "Those lists whole", cut)
    yield from merged_groups(table, table.agents, "show-groups")
    yield from _columns(origin.columns)
    yield from _corner(table)


def _word_lists(table: Situation) -> Iterator[tuple[str, Sequence[str]]]:
    words, set_aside = table.origin.words, table.origin.set_aside
    for meaning in sorted(set(words.values()), key=lambda each: (each is None, -(each or 0))):
        same = [f"'{word}'" if word else "empty" for word, its in words.items() if its == meaning]
        yield f"{rating_text(meaning).capitalize()}:", same
    yield "Attributes:", list(table.attributes)
    yield "Of issues:", list(table.issue_attributes)
    yield "Set aside:", [name for name in set_aside if name not in table.issue_attributes]


def _columns(columns: Sequence[Column]) -> Iterator[Block]:
    """The file's columns, by what they were taken as and why."""
    groups: dict[str, list[Column]] = {}
    for column in columns:
        groups.setdefault(f"Taken as {column.role}: {column.reason}", []).append(column)
    for title, group in groups.items():
        key, headings = f"show-column-{group[0].number}", ["Column", "Name", "Values"]
        rows = Table(key, headings, group, _column_row, saved_as="Columns", few=6, whole_up_to=12)
        yield Section(f"{key}-role", title, [rows])
    if columns:
        options = listed(list(map(mention, _CORRECTIONS)), last="or")
        yield aside(f"To correct this, use {options}. A column's number names it too.")


def _column_row(column: Column) -> Row:
    values = [shortened(value, _LONGEST_VALUE) for value in column.values]
    if all(value.removeprefix("-").isdecimal() for value in values):
        values.sort(key=float)
    text = "; ".join(values) or "empty"
    if len(values) < column.distinct:
        text = f"{column.distinct:,} values: {'; '.join(values[:3])}; …"
    return Row([number(column.number), column.name, text])


def _corner(table: Situation) -> Iterator[Block]:
    """The issues, then the agents' ratings of the first few, which go by their numbers."""
    shown = min(len(table.issues), _PREVIEW_ISSUES)
    corner = table.ratings.on_issues(np.arange(shown))

    def issue_row(at: int) -> Row:
        return Row([number(at + 1), issues(table.issues[at]), number(table.issue_weights[at])])

    def agent_row(at: int) -> Row:
        [ratings] = corner.of_agents(slice(at, at + 1)).rows(rating_text)
        lead = agents(table.agents[at]), number(table.agent_weights[at])
        return Row([*lead, *(text or "·" for text in ratings)])

    headings, places = ["No.", "Issue", "Weight"], range(len(table.issues))
    rows = Table(
        "show-weights", headings, places, issue_row, saved_as="Issue weights", whole_up_to=30
    )
    yield Section("show-issues", "Issues", [rows])
    headings = ["Agent", "Weight", *(f"Issue {at + 1}" for at in range(shown))]
    rows = Table("show-ratings", headings, range(len(table.agents)), agent_row, saved_as="Ratings")
    title = "Agents" if shown == len(table.issues) else f"Agents, on the first {shown} issues"
    yield Section("show-agents", title, [rows])


def _few(words: Sequence[str]) -> str:
    """As many of the words as fit in a short list, and how many more there are."""
    ends = accumulate(len(word) + len("; ") for word in words)
    fitting = max(sum(end <= _LONGEST_LIST for end in ends), 1)
    rest = f" and {len(words) - fitting:,} more" if words[fitting:] else ""
    return "; ".join(words[:fitting]) + rest


def _weights(weights: Rationals) -> str:
    return "equal" if (weights.numerators == weights.numerators[0]).all() else "as listed below"
