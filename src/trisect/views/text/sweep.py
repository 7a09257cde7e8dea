"""The text of ``sweep``: a table for one parameter, grids for two, and intervals for none."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from trisect.base import figures
from trisect.base.data_table import Cell, Exact
from trisect.base.exact import MOST_PLACES, Degree, number_text
from trisect.base.mentions import mention
from trisect.base.phrases import counted
from trisect.engine.counting import Count
from trisect.parameters import Measure
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.core.results import POSITIONS
from trisect.questions.solve.findings import too_small, verdict
from trisect.questions.sweep.intervals import Stability
from trisect.questions.sweep.jitter import Jitter
from trisect.questions.sweep.points import Quantity, SweepPoint, joint_quantities
from trisect.questions.sweep.result import Sweep
from trisect.views import sentences
from trisect.views.text.packages import position_lines
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section

_LONGEST_END = 24
_WIDTH = 66


def sweep_text(result: Sweep, page: Page) -> Iterator[Block]:
    """A section per measure."""
    yield Heading(f"How far the answer holds for {sentences.who(result)}")
    if not result.clique.large_enough:
        yield Paragraph(too_small(result))
        return
    for measure in result.parameters.measures:
        yield Section(f"By {measure}")
        yield from (_points if result.axes else _intervals)(page, result, measure)
        for sample in result.jitter:
            if sample.measure is measure:
                yield from _jitter(page, sample)
    if result.parameters.joint:
        yield Section("By both measures at once")
        yield from _tabulated(page, result, list(joint_quantities()))
    if result.is_graded:
        yield from _coarse_changes(page, result)


def _coarse_changes(page: Page, result: Sweep) -> Iterator[Block]:
    """Only the margins move a position, so points that differ in nothing else are shown once."""
    yield Section("In the coarse form, where each rating counts by its sign alone")
    margins = [axis for axis in result.axes if axis.name in ("support_margin", "oppose_margin")]
    by_margins = {
        tuple(getattr(point.parameters, axis.name) for axis in margins): point.coarse_changes
        for point in result.points
    }
    changes = [(values, each) for values, found in by_margins.items() for each in found or ()]
    if not changes:
        yield Paragraph("No position changes.")
        return
    shown = page.some(changes, 10, whole_up_to=30)
    yield Columns(
        [*(axis.alias for axis in margins), "Issue", "Position", "Changes to"],
        "r" * len(margins) + "wll",
        [
            [
                *map(number_text, values),
                page.issue(each.issue),
                POSITIONS[each.rating],
                POSITIONS[each.coarse_rating],
            ]
            for values, each in shown
        ],
    )
    if len(shown) < len(changes):
        yield Paragraph("", label=f"and {len(changes) - len(shown):,} more")


def _intervals(page: Page, result: Sweep, measure: Measure) -> Iterator[Block]:
    intervals = [each for each in result.stability if each.measure is measure]
    [point] = result.points
    if not intervals:
        yield Paragraph(verdict(result, point.under(measure)))
        return
    yield Paragraph(sentences.stability(intervals[0]))
    yield Columns(
        ["Threshold", "Now", "Same answer over"],
        "wrw",
        [
            [_threshold(each.parameter), number_text(each.value), _interval(each)]
            for each in intervals
        ],
    )
    yield Paragraph("A square bracket includes its end, and a round one does not.")
    if package := point.under(measure).package:
        yield from position_lines(page, point.ratings, package.issues)


def _points(page: Page, result: Sweep, measure: Measure) -> Iterator[Block]:
    quantities = result.quantities(measure)
    yield from _tabulated(page, result, list(quantities))
    for name, best, point in page.some(list(quantities.packages.values()), 5):
        ties = f", one of {figures.whole_number(best.ties)} that tie" if best.pool else ""
        yield Heading(f"Package {name}: {counted(len(best.issues), 'issue')}{ties}")
        yield from position_lines(page, point.ratings, best.issues)


def _tabulated(page: Page, result: Sweep, quantities: list[Quantity]) -> Iterator[Block]:
    if len(result.axes) == 2:
        for title, cell in quantities:
            yield Paragraph(f"{title}:")
            yield from _grid(page, result, cell)
            yield Gap()
    else:
        table = result.points_table("", quantities)
        rows = [list(map(_text, row)) for row in page.some(list(table.rows), 30)]
        yield Columns(table.headings, "r" * len(table.header), rows)
    cells = (cell(point) for _, cell in quantities for point in result.points)
    if any(isinstance(cell, Count) and not cell.exact for cell in cells):
        yield Paragraph("A count such as 1.05e+130..1.09e+130 is a pair of proven bounds.")


def _grid(page: Page, result: Sweep, cell: Callable[[SweepPoint], Cell]) -> Iterator[Block]:
    """In strips of as many columns as fit."""
    down, across = result.axes
    sides, heads = (
        [number_text(value) for value in page.some(axis.values, 12)] for axis in result.axes
    )
    cells = [
        [_text(cell(point)) for point in row[: len(heads)]] for row in result.grid[: len(sides)]
    ]
    step = max(_WIDTH // (2 + max(len(text) for row in (heads, *cells) for text in row)), 1)
    for start in range(0, len(heads), step):
        strip = slice(start, start + step)
        yield Columns(
            [f"{down.alias} \\ {across.alias}", *heads[strip]],
            "r" * (1 + len(heads[strip])),
            [[side, *texts[strip]] for side, texts in zip(sides, cells, strict=True)],
        )


def _text(cell: Cell) -> str:
    if isinstance(cell, Exact):
        return figures.decimal(cell.value, 4)
    if isinstance(cell, Fraction):
        return number_text(cell)
    return figures.short_count(cell) if isinstance(cell, Count) else str(cell)


def _jitter(page: Page, sample: Jitter) -> Iterator[Block]:
    yield Gap()
    yield Paragraph(sentences.jitter(sample))
    ranked = sorted(sample.issues.items(), key=lambda item: item[1], reverse=True)
    groups = {
        "Always in": [issue for issue, share in ranked if share == 1],
        "Never in": [issue for issue, share in ranked if share == 0],
    }
    for label, issues in groups.items():
        if issues:
            yield Paragraph(page.issue_list(issues, room=200), label=f"{label}:")
    if rows := page.some([item for item in ranked if 0 < item[1] < 1], 10, whole_up_to=30):
        yield Columns(
            ["Issue", "In the best package"],
            "wr",
            [[page.issue(issue), figures.percent(share)] for issue, share in rows],
        )


def _threshold(name: str) -> str:
    return f"{mention(name)} ({THRESHOLDS[name].symbol})"


def _interval(found: Stability) -> str:
    opening, closing = "[" if found.low_closed else "(", "]" if found.high_closed else ")"
    return f"{opening}{_end(found.low)}, {_end(found.high)}{closing}"


def _end(value: Degree) -> str:
    """An end that is not exact, or too long to print, is rounded and marked with ``~``."""
    if isinstance(value, float) or len(number_text(value)) > _LONGEST_END:
        return f"~{float(value):.6f}"
    is_decimal = 10**MOST_PLACES % value.denominator == 0
    return number_text(value) + ("" if is_decimal else f" ≈ {float(value):.3f}")
