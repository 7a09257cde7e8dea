"""The text of ``compare``: the packages and positions side by side, then the other models."""

from collections.abc import Iterator, Mapping

from trisect.analyses.core.results import POSITIONS, Optimum
from trisect.analyses.findings import too_small
from trisect.analyses.relations import Relations
from trisect.base import figures
from trisect.base.data_table import cell_text
from trisect.earlier.account import Account
from trisect.earlier.compare import Comparison
from trisect.parameters import Measure
from trisect.views import sentences
from trisect.views.text.packages import position_lines
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section
from trisect.views.text.relations import alliance_lines
from trisect.views.text.solve import joint_text


def comparison_text(result: Comparison, page: Page) -> Iterator[Block]:
    """Whatever differs from Xu's model is marked."""
    yield Heading(f"The models compared, for {sentences.who(result)}")
    if not result.clique.large_enough:
        yield Paragraph(too_small(result))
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
    for account in result.accounts[1:]:
        yield from _account(page, account)


def _account(page: Page, account: Account) -> Iterator[Block]:
    """Each row of a model's tables as a line per cell, since a cell may hold many names."""
    for table in account.tables:
        yield Section(table.caption)
        if isinstance(account.answer, Relations):
            yield from alliance_lines(account.answer, page, few=4)
            continue
        for row in page.some(list(table.rows), 4):
            for heading, cell in zip(table.headings, row, strict=True):
                text = cell_text(cell)
                if isinstance(cell, tuple):
                    text = page.names([page.agent(name) for name in cell], room=130) or "none"
                yield Paragraph(text, label=f"{heading.capitalize()}:")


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
