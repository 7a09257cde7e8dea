"""A sweep in plain words: how far the package holds, and then the optimum under each measure."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from trisect.base import data_table, figures
from trisect.base.count import Count
from trisect.base.exact import Degree, number_text
from trisect.base.phrases import counted
from trisect.parameters import Measure
from trisect.questions.core import wording
from trisect.questions.core.results import Optimum
from trisect.questions.core.wording import aside, side
from trisect.questions.solve.findings import PackageKind, size_asked, verdict
from trisect.questions.sweep.intervals import MARGINS, Stability
from trisect.questions.sweep.jitter import Jitter
from trisect.questions.sweep.points import OPTIMUM, Numbered, Quantity, joint_quantities
from trisect.questions.sweep.result import Sweep
from trisect.render import blocks
from trisect.render.blocks import Block, Entry, Figure, Fold, Paragraph, Row, Section, Table, issues

_LONGEST_SIDE, _MOST_LISTED = 25, 5
_STAYS = "stays the same while any one threshold moves within its interval"
_KINDS = (
    "The package is the best of the size asked for or, where none of that size passes, the largest "
    "that does."
)
_JOINT_KIND = "A joint one passes by both measures."


def view(result: Sweep) -> Iterator[Block]:
    """The package at each setting, or its intervals if nothing is varied; then each measure."""
    title = f"How far the answer holds for {wording.who(result)}"
    if not result.clique.large_enough:
        yield wording.headline(result.table, title, [wording.too_small(result)])
        return
    said = _over_the_points(result) if result.axes else _the_package(result)
    yield wording.headline(result.table, title, [*said, wording.constraints(result)])
    if result.axes:
        yield Section("sweep-points", "The package at each setting", _packages(result))
    elif package := result.points[0].package:
        yield from _intervals("intervals", result.package_stability, "Package intervals")
        held = wording.with_ties(result.ratings, package)
        yield Section("sweep-package", "The package", held)
    for sample in result.package_jitter:
        drawn = _jitter("sweep-draws", sample, "package", "Package jitter")
        yield Section("sweep-jitter", "If the weights were different", drawn)
    if exact := result.package_stability:
        ends = _intervals("sweep-exact-ends", exact, "Package intervals", exact=True)
        yield Fold("sweep-exact", "The package's intervals, with their fractions", ends)
    part = Section if result.axes else Fold
    for measure in result.parameters.measures:
        yield part(f"sweep-{measure}", f"The optimum by {measure}", _under(result, measure))
    if result.parameters.joint:
        both = _tabulated(result, "sweep-both", list(joint_quantities()))
        yield part("sweep-joint", "By both measures at once", both)
    if result.is_graded:
        title = "In the coarse form, where each rating counts by its sign alone"
        yield Section("sweep-coarse", title, _coarse_changes(result))


def _the_package(result: Sweep) -> Iterator[str]:
    [point] = result.points
    found, package = point.findings[0], point.package
    if package is None:
        yield f"There is no package to test. {verdict(result, found)}"
        yield from (obstacle.reason for obstacle in found.obstacles)
        return
    why = {
        PackageKind.JOINT: "the best that passes by both measures at once",
        PackageKind.BEST: f"the best of {size_asked(result, found)}",
        PackageKind.LARGEST: "the largest that passes",
    }
    yield f"The package has {_size(package)}. It is {why[package.kind]}."
    if point.joint and point.joint.proven and not point.joint.optimal:
        yield f"No package of {size_asked(result, found)} passes by both measures at once."
    if result.package_stability:
        yield f"The package, with the position on each of its issues, {_STAYS}."


def _over_the_points(result: Sweep) -> Iterator[str]:
    packages = result.quantities(result.parameters.main_measure).packages.values()
    tried = f"At the {counted(len(result.points), 'setting')} tried"
    if not (sizes := [len(each.best.issues) for each in packages]):
        yield f"{tried} there is no package: nothing passes."
        return
    found = "is one package" if len(sizes) == 1 else f"are {len(sizes):,} different packages"
    noun = "issues" if max(sizes) > 1 else "issue"
    said = f"{tried} there {found}, of {wording.span_text((min(sizes), max(sizes)))} {noun}."
    if lacking := sum(point.package is None for point in result.points):
        said += f" At {lacking:,} nothing passes."
    yield said


def _packages(result: Sweep) -> Iterator[Block]:
    found = result.quantities(result.parameters.main_measure)
    yield from _tabulated(result, "sweep-settings", list(found.of_package()))
    yield aside(f"{_KINDS} {_JOINT_KIND}" if result.parameters.joint else _KINDS)
    yield from _numbered("sweep-packages", "Package", found.packages.values())


def _under(result: Sweep, measure: Measure) -> Iterator[Block]:
    key, point, found = f"sweep-{measure}", result.points[0], result.quantities(measure)
    if result.axes:
        named = [("Optimum" if title == OPTIMUM else title, cell) for title, cell in found]
        yield from _tabulated(result, f"{key}-points", named)
        # Under the first measure, an optimum that is a package has been listed as one.
        shown = found.packages if measure is result.parameters.main_measure else {}
        others = [each for ties, each in found.optima.items() if ties not in shown]
        yield from _numbered(f"{key}-optima", "Optimum", others)
    elif best := point.under(measure).package:
        lead = "It" if point.under(measure).answer else "There is none. The nearest strategy"
        yield Paragraph(f"{lead} has {_size(best)}. It {_STAYS}.")
        intervals = [each for each in result.stability if each.measure is measure]
        yield from _intervals(f"{key}-intervals", intervals, "Stability intervals", exact=True)
        yield from wording.with_ties(point.ratings, best)
    else:
        yield Paragraph(verdict(result, point.under(measure)))
    for sample in result.jitter:
        if sample.measure is measure and sample not in result.package_jitter:
            subject = "nearest strategy" if sample.of_nearest else "optimum"
            yield from _jitter(f"{key}-draws", sample, subject, "Jitter")


def _intervals(
    key: str, found: Sequence[Stability], saved_as: str, *, exact: bool = False
) -> Iterator[Block]:
    def end(at: Stability, value: Degree) -> str:
        return figures.degree(value, at.value, fraction=exact)

    def row(at: Stability) -> Row:
        low = f"{'' if at.low_closed else 'just above '}{end(at, at.low)}"
        high = f"{'' if at.high_closed else 'just below '}{end(at, at.high)}"
        span = f"only at {low}" if at.low == at.high else f"from {low} to {high}"
        return Row([wording.THRESHOLD_NAMES[at.parameter], _cell(at.value), span])

    if found:
        yield Table(key, ["Threshold", "Now", "Stays the same"], found, row, saved_as=saved_as)
    ends = [(value, end(at, value)) for at in found for value in (at.low, at.high)]
    if any(isinstance(value, float) or number_text(value) not in text for value, text in ends):
        yield aside("The ends are rounded.")


def _jitter(key: str, sample: Jitter, subject: str, saved_as: str) -> Iterator[Block]:
    passed = "there was a package" if subject == "package" else "there was an optimum"
    yield Paragraph(
        f"In each of {counted(sample.trials, 'draw')}, every weight was changed at random by up to "
        f"{number_text(100 * sample.spread)}%. The {subject} was the same in "
        f"{sample.surviving_trials:,} of them, and {passed} in {sample.feasible_trials:,}. This is "
        "a count of random draws of the weights, and not a margin of error."
    )
    ranked = sorted(sample.issues.items(), key=lambda item: -item[1])
    for label, share in (("Always in:", 1), ("Never in:", 0)):
        if names := [issue for issue, its in ranked if its == share]:
            yield Entry(label, issues(*names))

    def row(item: tuple[str, Fraction]) -> Row:
        issue, share = item
        return Row([issues(issue), blocks.number(share * sample.trials)], about=issues(issue))

    if sometimes := [(issue, share) for issue, share in ranked if 0 < share < 1]:
        yield Table(
            key, ["Sometimes in", f"Draws, of {sample.trials:,}"], sometimes, row, saved_as=saved_as
        )


def _tabulated(result: Sweep, key: str, quantities: list[Quantity]) -> Iterator[Block]:
    """A matrix for each quantity over two short axes, or else a table with a row per point."""
    if len(result.axes) == 2 and all(len(axis.values) <= _LONGEST_SIDE for axis in result.axes):
        corner = " \\ ".join(axis.alias for axis in result.axes)
        down, across = ([_cell(value) for value in axis.values] for axis in result.axes)
        for title, cell in quantities:
            yield Paragraph(f"{title}:")
            texts = [[_cell(cell(point)).text for point in row] for row in result.grid]
            yield blocks.Matrix(corner, across, down, texts)
    else:
        table = result.points_table("", quantities)
        rows, headings = [[_cell(cell) for cell in row] for row in table.rows], table.headings
        yield Table(key, headings, rows, Row, saved_as="Sweep", few=30, whole_up_to=30)
    cells = (cell(point) for _, cell in quantities for point in result.points)
    if any(isinstance(cell, Count) and not cell.exact for cell in cells):
        yield aside("A count such as 1.05e+130..1.09e+130 is a pair of proven bounds.")


def _numbered(key: str, noun: str, found: Iterable[Numbered]) -> Iterator[Block]:
    def listed(some: list[Numbered]) -> Iterator[Block]:
        for each in some:
            yield Paragraph(f"{noun} {each.name} has {_size(each.best)}.")
            yield from wording.with_ties(each.point.ratings, each.best)

    in_order = sorted(found, key=lambda each: each.number)
    yield from listed(in_order[:_MOST_LISTED])
    if rest := in_order[_MOST_LISTED:]:
        yield Fold(key, f"The other {len(rest):,}", listed(rest))


def _size(best: Optimum) -> str:
    ties = f", and is one of {figures.whole_number(best.ties)} that tie" if best.pool else ""
    return counted(len(best.issues), "issue") + ties


def _coarse_changes(result: Sweep) -> Iterator[Block]:
    """Only the margins move a position, so points that differ in nothing else are shown once."""
    margins = [axis for axis in result.axes if axis.name in MARGINS]
    by_margins = {
        tuple(_cell(getattr(point.parameters, axis.name)) for axis in margins): point.coarse_changes
        for point in result.points
    }
    rows = [
        [*values, issues(at.issue), side(at.rating), side(at.coarse_rating)]
        for values, changes in by_margins.items()
        for at in changes or ()
    ]
    headings = [*(axis.alias for axis in margins), "Issue", "Position", "Changes to"]
    table = Table("sweep-changes", headings, rows, Row, saved_as="Coarse form")
    yield table if rows else Paragraph("No position changes.")


def _cell(cell: data_table.Cell) -> Figure:
    match cell:
        case data_table.Exact(value):
            return blocks.degree(value, 4)
        case Fraction() | int():
            return Figure(number_text(Fraction(cell)), cell)
        case Count():
            return Figure(figures.short_count(cell), cell.low)
    return Figure("n/a" if cell is None else str(cell), None)
