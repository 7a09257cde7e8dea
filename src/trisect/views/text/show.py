"""The text of ``show``: what was understood of a file."""

from collections.abc import Iterator, Sequence

import numpy as np

from trisect.base import figures
from trisect.base.mentions import mention
from trisect.base.phrases import counted, listed, shortened
from trisect.base.rationals import Rationals
from trisect.questions.show.function import Overview
from trisect.table.origin import Column
from trisect.table.ratings import rating_text
from trisect.views.text.groups import groups_text
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section

_PREVIEW_ISSUES = 5
_PREVIEW_AGENTS = 10
_PREVIEW_COLUMNS = 6


def overview_text(result: Overview, page: Page) -> Iterator[Block]:
    """The facts of the reading, the weights, and a corner of the table."""
    table = result.table
    size = f"{counted(len(table.agents), 'agent')} × {counted(len(table.issues), 'issue')}"
    yield Heading(f"{table.origin.source or 'The table'}: {size}")
    for label, text in _facts(result, page):
        if text:
            yield Paragraph(text, label=f"{label}:")
    yield from groups_text(page, table, table.agents)
    yield from _columns(table.origin.columns, page)
    yield Section("Issues")
    issues = page.some(table.issues, 10, whole_up_to=30)
    yield Columns(
        ["Issue", "Weight"],
        "wr",
        [
            [page.issue(issue), figures.weight(weight)]
            for issue, weight in zip(issues, table.issue_weights[: len(issues)], strict=True)
        ],
    )
    yield Gap()
    yield from _preview(result, page)


def _facts(result: Overview, page: Page) -> Iterator[tuple[str, str]]:
    table, origin = result.table, result.table.origin
    yield "Layout", origin.layout or ""
    yield "Encoding", origin.encoding or ""
    agents, issues = _weights(table.agent_weights), _weights(table.issue_weights)
    yield "Weights", f"agents {agents}; issues {issues}"
    meanings = sorted(set(origin.words.values()), key=lambda each: (each is None, -(each or 0)))
    for meaning in meanings:
        words = [
            f"'{word}'" if word else "empty" for word, its in origin.words.items() if its == meaning
        ]
        yield rating_text(meaning).capitalize(), page.names(words)
    gaps = result.missing_ratings
    yield "Gaps", counted(gaps, "missing rating") if gaps else "none"
    yield "No ratings", _some(page, result.silent_agents, "agent")
    yield "Unrated", _some(page, result.unrated_issues, "issue")
    yield "Attributes", page.names(list(table.attributes), room=200)
    yield "Of issues", page.names(list(table.issue_attributes), room=200)
    unused = [name for name in origin.set_aside if name not in table.issue_attributes]
    yield "Set aside", page.names(unused, room=300)


def _columns(columns: Sequence[Column], page: Page) -> Iterator[Block]:
    """The file's columns, by what they were taken as and why."""
    groups: dict[tuple[str, str], list[Column]] = {}
    for column in columns:
        groups.setdefault((column.role, column.reason), []).append(column)
    for (role, reason), group in groups.items():
        yield Section(f"Taken as {role}: {reason}")
        shown = page.some(group, _PREVIEW_COLUMNS, whole_up_to=12)
        for column in shown:
            name = shortened(column.name, None if page.everything else 150)
            yield Paragraph(f"{name} ({_values(column, page)})", label=f"Column {column.number}")
        if len(shown) < len(group):
            more = f"{len(group) - len(shown):,} more, up to column {group[-1].number}"
            yield Paragraph(more, label="and")
    if columns:
        corrections = list(map(mention, ("columns", "ignore", "codes", "scale", "name_column")))
        yield Gap()
        yield Paragraph(
            f"To correct this, use {listed(corrections, last='or')}. A column's number names "
            "it too."
        )


def _values(column: Column, page: Page) -> str:
    values = list(column.values)
    if all(value.removeprefix("-").isdecimal() for value in values):
        values.sort(key=float)
    shown = values if page.everything else [shortened(value, 30) for value in values[:7]]
    if len(shown) < column.distinct:
        return (
            f"{column.distinct:,} values: {'; '.join(shown if page.everything else shown[:3])}; …"
        )
    return "; ".join(shown) or "empty"


def _some(page: Page, names: Sequence[str], kind: str) -> str:
    return f"{counted(len(names), kind)}: {page.names(names, room=50)}" if names else ""


def _weights(weights: Rationals) -> str:
    return "equal" if (weights.numerators == weights.numerators[0]).all() else "as listed below"


def _preview(result: Overview, page: Page) -> Iterator[Block]:
    table = result.table
    agents = page.some(table.agents, _PREVIEW_AGENTS, whole_up_to=20)
    issues = table.issues[:_PREVIEW_ISSUES]
    corner = table.ratings.of_agents(slice(len(agents))).on_issues(np.arange(len(issues)))
    whole = len(issues) == len(table.issues)
    yield Heading("Agents" + ("" if whole else f", on the first {len(issues)} issues"))
    yield Columns(
        ["Agent", "Weight", *(page.issue(issue, 8) for issue in issues)],
        "wr" + "l" * len(issues),
        [
            [page.agent(agent), figures.weight(weight), *(cell or "·" for cell in row)]
            for agent, weight, row in zip(
                agents, table.agent_weights[: len(agents)], corner.rows(rating_text), strict=True
            )
        ],
    )
