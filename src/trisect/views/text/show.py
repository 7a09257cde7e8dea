"""The text of ``show``: what was understood of a file."""

from collections.abc import Iterator, Sequence

import numpy as np

from trisect.analyses.show import Overview
from trisect.base import figures
from trisect.base.phrases import counted, shortened
from trisect.base.rationals import Rationals
from trisect.table.ratings import rating_text
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section

_PREVIEW_ISSUES = 5
_PREVIEW_AGENTS = 10


def overview_text(result: Overview, page: Page) -> Iterator[Block]:
    """The facts of the reading, the weights, and a corner of the table."""
    table = result.table
    size = f"{counted(len(table.agents), 'agent')} × {counted(len(table.issues), 'issue')}"
    yield Heading(f"{table.origin.source or 'The table'}: {size}")
    for label, text in _facts(result, page):
        if text:
            yield Paragraph(text, label=f"{label}:")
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
    yield "Set aside", page.names(origin.set_aside, room=300)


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
        ["Agent", "Weight", *(shortened(issue, 8) for issue in issues)],
        "wr" + "l" * len(issues),
        [
            [page.agent(agent), figures.weight(weight), *(cell or "·" for cell in row)]
            for agent, weight, row in zip(
                agents, table.agent_weights[: len(agents)], corner.rows(rating_text), strict=True
            )
        ],
    )
