"""The text of ``compare``: the packages and positions side by side, then the other models."""

from collections.abc import Iterator, Mapping

from trisect.base import figures
from trisect.base.data_table import Cell, DataTable, cell_text
from trisect.parameters import Measure
from trisect.questions.compare.account import ISSUES, joined_tables
from trisect.questions.compare.function import Comparison
from trisect.questions.core.results import POSITIONS, Optimum
from trisect.questions.solve.findings import too_small
from trisect.views import sentences
from trisect.views.text.packages import position_lines
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section
from trisect.views.text.solve import joint_text


def comparison_text(result: Comparison, page: Page) -> Iterator[Block]:
    """All models at a glance, and then each in full. Whatever differs from Xu's is marked."""
    yield Heading(f"The models compared, for {sentences.who(result)}")
    if not result.clique.large_enough:
        yield Paragraph(too_small(result))
    yield Gap()
    yield Columns(["Model", "Uses", "Answers here"], "lww", list(map(list, result.glances)))
    yield from _package(
        page, result, "Xu's model", Measure.CONSISTENCY, result.xu.dominant, result.xu.ratings
    )
    for found in result.findings:
        relation = {True: " (the same as Xu's)", False: " (differs from Xu's)", None: ""}
        title = f"By {found.measure}{relation[result.same_as_xu[found.measure]]}"
        yield from _package(page, result, title, found.measure, found.answer, result.ratings)
    if result.joint:
        yield from joint_text(page, result, result.joint)
    yield Section(f"Positions (≠ marks the {len(result.differing_ratings):,} that differ)")
    yield _issues(page, result)
    for table in joined_tables(result.accounts[1:]):
        yield from _lines(page, table)


def _lines(page: Page, table: DataTable) -> Iterator[Block]:
    """Each row under its first cell, with a line for each other, which may hold many names."""
    yield Section(table.caption)
    rows, (first, *headings) = list(table.rows), table.headings
    shown = page.some(rows, 4)
    for lead, *cells in shown:
        label = f"{cell_text(lead)}:" if isinstance(lead, str) else f"{first} {cell_text(lead)}:"
        for at, (heading, cell) in enumerate(zip(headings, cells, strict=True)):
            name = f"{heading}: " if len(cells) > 1 else ""
            text = name + _cell(page, heading, cell)
            yield Paragraph(text, label=" " if at else label[0].upper() + label[1:])
    if len(shown) < len(rows):
        yield Paragraph(f"{len(rows) - len(shown):,} more", label="and")


def _cell(page: Page, heading: str, cell: Cell) -> str:
    if not isinstance(cell, tuple):
        return cell_text(cell)
    if heading == ISSUES:
        return page.issue_list(cell, room=130) if cell else "none"
    return page.names([page.agent(name) for name in cell], room=130) or "none"


def _package(
    page: Page,
    result: Comparison,
    title: str,
    measure: Measure,
    best: Optimum | None,
    ratings: Mapping[str, int],
) -> Iterator[Block]:
    yield Gap()
    if best is None:
        yield Heading(f"{title}: no package of {result.parameters.order} passes")
        return
    yield Heading(f"{title}: {figures.degree(best.degree, result.parameters.threshold(measure))}")
    if best.pool:
        yield Paragraph(f"One of {figures.whole_number(best.ties)} that tie.")
    yield from position_lines(page, ratings, best.issues)


def _issues(page: Page, result: Comparison) -> Columns:
    differing = set(result.differing_ratings)
    degrees = [{each.issue: each.degree for each in found.issues} for found in result.findings]
    issues = [each for each in result.xu.issues if each.issue in result.ratings]
    if len(issues) > 30:
        issues.sort(key=lambda each: each.issue not in differing)
    return Columns(
        ["Issue", "Xu's", "CM", "", "Ours", *(found.measure.symbol for found in result.findings)],
        "wlrll" + "r" * len(degrees),
        [
            [
                page.issue(each.issue, 40),
                POSITIONS[each.rating],
                figures.decimal(each.degree),
                "≠" if each.issue in differing else "",
                POSITIONS[result.ratings[each.issue]],
                *(figures.decimal(degree[each.issue]) for degree in degrees),
            ]
            for each in page.some(issues, 10, whole_up_to=30)
        ],
    )
