"""The issues of an answer under their titles: a row each, or a bar per group."""

from collections.abc import Iterator, Sequence

from trisect.base import figures
from trisect.base.phrases import shortened
from trisect.questions.solve.function import Solution
from trisect.questions.solve.outline import GroupShare
from trisect.views import formats, summary
from trisect.views.summary import Part
from trisect.views.text.page import Block, Columns, Page, Paragraph, Section

_BAR_WIDTH = 8
_MOST_BARS = 8
# How many rows a long part shows, and up to how many it shows whole.
_ROWS = {"unopposed": (8, 12), "opposed": (5, 6), "optional": (3, 10)}
_FEW_ROWS = 3
_LONGEST_TEXT = 120


def part_text(result: Solution, part: Part, page: Page) -> Iterator[Block]:
    """The least of the parts is a mere list."""
    yield Section(f"{part.title} ({len(part.issues):,})")
    if part.key == "outside" and not page.everything:
        yield Paragraph(page.issue_list(part.issues, room=130), label=" ")
        return
    has_bars = bool(result.outline.groups)
    few, whole = (_FEW_ROWS, 5) if has_bars else _ROWS.get(part.key, (_FEW_ROWS, 0))
    shown = page.some(part.issues, few, whole)
    yield from (
        _entries(result, part, shown, page) if has_bars else [_rows(result, part, shown, page)]
    )
    if rest := part.issues[len(shown) :]:
        sides = [
            f"{len(each):,} {side}" for side, each in formats.by_position(result.ratings, rest)
        ]
        yield Paragraph(
            "" if part.key == "open" else f"({', '.join(sides)})", label=f"and {len(rest):,} more"
        )


def _rows(result: Solution, part: Part, issues: Sequence[str], page: Page) -> Columns:
    columns = {
        "Position": [part.position(result.ratings[issue]) for issue in issues],
        "Issue": [page.issue(issue, _LONGEST_TEXT) for issue in issues],
        "For": [figures.percent(result.positions[issue].powers.positive) for issue in issues],
        "Against": [figures.percent(result.positions[issue].powers.negative) for issue in issues],
    }
    align = "lwrr"
    if result.table.ratings.rated is not None:
        columns["Rated by"] = [f"{result.positions[issue].raters:,}" for issue in issues]
        align += "r"
    objectors = [result.outline.objectors(issue) for issue in issues]
    if any(objectors):
        columns["Outvoted"] = [page.names(each, room=16) if each else "" for each in objectors]
        align += "w"
    return Columns(list(columns), align, list(zip(*columns.values(), strict=True)))


def _entries(result: Solution, part: Part, issues: Sequence[str], page: Page) -> Iterator[Block]:
    for issue in issues:
        at, text = result.positions[issue], page.issue(issue, _LONGEST_TEXT)
        if result.table.ratings.rated is not None:
            text += f" ({at.raters:,} rated it)"
        yield Paragraph(text, label=part.position(at.rating).capitalize())
        bars = [_bar(share) for share in result.outline.shares(issue)[:_MOST_BARS]]
        yield Paragraph("  ".join(bars), label=" ")
        if objection := summary.objection(result, issue):
            yield Paragraph(f"({objection})", label=" ")


def _bar(share: GroupShare) -> str:
    name = shortened(share.name, 20)
    if share.powers is None:
        return f"{name}[{'?' * _BAR_WIDTH}]"
    positive = round(_BAR_WIDTH * share.powers.positive)
    negative = min(round(_BAR_WIDTH * share.powers.negative), _BAR_WIDTH - positive)
    return f"{name}[{'+' * positive}{'.' * (_BAR_WIDTH - positive - negative)}{'-' * negative}]"
