"""The text of ``sweep``: a table for one parameter, grids for two, and intervals for none."""

from collections.abc import Callable, Iterator
from functools import partial

from trisect.analyses.solve import Findings
from trisect.analyses.sweep import Jitter, Sweep, SweepPoint
from trisect.exact import number_text
from trisect.parameters import Measure
from trisect.views import formats, sentences
from trisect.views.blocks import Block, Columns, Gap, Heading, Paragraph
from trisect.views.text.packages import position_lines
from trisect.views.text.page import Page
from trisect.wording import counted

_Quantity = tuple[str, Callable[[SweepPoint], str]]
_WIDTH = 66


def sweep_text(result: Sweep, page: Page) -> Iterator[Block]:
    """A section per measure."""
    yield Heading(f"How far the answer holds for {sentences.who(result)}")
    if not result.clique.large_enough:
        yield Paragraph(sentences.too_small(result))
        return
    for measure in result.parameters.measures:
        yield Gap()
        yield Heading(f"By {measure}")
        yield from (_points if result.axes else _intervals)(page, result, measure)
        for sample in result.jitter:
            if sample.measure is measure:
                yield from _jitter(page, sample)


def _intervals(page: Page, result: Sweep, measure: Measure) -> Iterator[Block]:
    intervals = [each for each in result.stability if each.measure is measure]
    if not intervals:
        yield Paragraph("The constraints allow no package of the required size.")
        return
    yield Paragraph(sentences.stability(intervals[0]))
    yield Columns(
        ["Threshold", "Now", "Same answer over"],
        "wrw",
        [
            [formats.threshold(each.parameter), number_text(each.value), formats.interval(each)]
            for each in intervals
        ],
    )
    yield Paragraph("A square bracket includes its end, and a round one does not.")
    [point] = result.points
    if package := point.under(measure).package:
        yield from position_lines(page, point.ratings, package.issues)


def _points(page: Page, result: Sweep, measure: Measure) -> Iterator[Block]:
    packages: dict[object, tuple[str, SweepPoint]] = {}
    for point in result.points:
        if best := point.under(measure).answer:
            packages.setdefault(_identity(point, measure), (f"#{len(packages) + 1}", point))
    quantities = list(
        _quantities(result, measure, {key: name for key, (name, _) in packages.items()})
    )
    if len(result.axes) == 1:
        [axis] = result.axes
        rows = [
            [number_text(value), *(cell(point) for _, cell in quantities)]
            for value, point in page.some(list(zip(axis.values, result.points, strict=True)), 30)
        ]
        yield Columns([axis.alias, *(title for title, _ in quantities)], "r" * len(rows[0]), rows)
    else:
        for title, cell in quantities:
            yield Paragraph(f"{title}:")
            yield from _grid(page, result, cell)
            yield Gap()
    if any(not point.under(measure).feasible.exact for point in result.points):
        yield Paragraph("A count such as 1.05e+130..1.09e+130 is a pair of proven bounds.")
    for name, point in page.some(list(packages.values()), 5):
        if best := point.under(measure).answer:
            ties = f", one of {formats.whole_number(best.ties)} that tie" if best.pool else ""
            yield Heading(f"Package {name}: {counted(len(best.issues), 'issue')}{ties}")
            yield from position_lines(page, point.ratings, best.issues)


def _identity(point: SweepPoint, measure: Measure) -> object:
    """Two packages are the same if they have the same issues and positions."""
    best = point.under(measure).answer
    return best and (best.tie_set, tuple(point.ratings[issue] for issue in best.always + best.pool))


def _quantities(result: Sweep, measure: Measure, names: dict[object, str]) -> Iterator[_Quantity]:
    def of(cell: Callable[[Findings], str]) -> Callable[[SweepPoint], str]:
        return lambda point: cell(point.under(measure))

    def degree(at: int, found: Findings) -> str:
        return formats.decimal(found.issues[at].degree, 4)

    def position(issue: str, point: SweepPoint) -> str:
        return formats.POSITIONS[point.ratings[issue]]

    for issue in result.issues:
        yield f"Position on {issue}", partial(position, issue)
        yield f"{measure.symbol} of {issue}", of(partial(degree, list(result.ratings).index(issue)))
    yield "Pass", of(lambda found: formats.short_count(found.feasible))
    if result.points[0].parameters.order is not None:
        yield "Pass, of the order", of(lambda found: formats.short_count(found.feasible_of_order))
    yield "Best package", lambda point: names.get(_identity(point, measure), "none")
    yield (
        f"Best {measure.symbol} possible",
        of(lambda found: formats.decimal(found.package.degree if found.package else None, 4)),
    )


def _grid(page: Page, result: Sweep, cell: Callable[[SweepPoint], str]) -> Iterator[Block]:
    """In strips of as many columns as fit."""
    down, across = result.axes
    rows, columns = (page.some(range(len(axis.values)), 12) for axis in result.axes)
    cells = [
        [cell(result.points[row * len(across.values) + column]) for column in columns]
        for row in rows
    ]
    heads = [number_text(across.values[column]) for column in columns]
    step = max(_WIDTH // (2 + max(len(text) for row in (heads, *cells) for text in row)), 1)
    for start in range(0, len(heads), step):
        strip = slice(start, start + step)
        yield Columns(
            [f"{down.alias} \\ {across.alias}", *heads[strip]],
            "r" * (1 + len(heads[strip])),
            [
                [number_text(down.values[row]), *texts[strip]]
                for row, texts in zip(rows, cells, strict=True)
            ],
        )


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
            [[page.issue(issue), formats.percent(share)] for issue, share in rows],
        )
