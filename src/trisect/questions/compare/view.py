"""All models at a glance, then the packages and positions beside Xu's, then the other models."""

from collections.abc import Iterator, Mapping, Sequence

from trisect.base import data_table, figures
from trisect.base.phrases import counted
from trisect.parameters import Measure
from trisect.questions.compare.account import ISSUES, joined_tables
from trisect.questions.compare.function import Comparison
from trisect.questions.core import wording
from trisect.questions.core.results import IssueDegree, Optimum
from trisect.questions.solve.findings import JointFindings
from trisect.render import blocks
from trisect.render.blocks import (
    Block,
    Cell,
    Fold,
    Paragraph,
    Remarked,
    Row,
    Section,
    Table,
    issues,
)

_CAUTION = (
    "Those after Pawlak, Yao, Sun and Lang were not checked against their papers. Of those marked "
    "“our formulas”, and of a model’s own optimum, only the outline is the authors’."
)
_BESIDE_XU = {True: " (the same as Xu's)", False: " (differs from Xu's)", None: ""}


def view(result: Comparison) -> Iterator[Block]:
    """A row for each model, then each in detail. Whatever differs from Xu's is marked."""
    title, xu = f"The models compared, for {wording.who(result)}", result.xu
    warnings = [] if result.clique.large_enough else [wording.too_small(result)]
    yield wording.headline(result.table, title, [wording.constraints(result)], warnings)
    headings = ["Model", "Uses", "Answers here"]
    yield Table("compare-models", headings, result.glances, Row, saved_as="All models")
    yield wording.aside(_CAUTION)
    yield Fold(
        "compare-assumptions", "How each model was taken", map(Paragraph, result.assumptions)
    )
    package = _package(result, Measure.CONSISTENCY, xu.dominant, xu.ratings)
    yield Section("compare-xu", "Xu's model", package)
    for found in result.findings:
        title = f"By {found.measure}{_BESIDE_XU[result.same_as_xu[found.measure]]}"
        package = _package(result, found.measure, found.answer, result.ratings)
        yield Section(f"compare-{found.measure}", title, package)
    if result.joint:
        yield Section("compare-joint", "By both measures at once", _joint(result, result.joint))
    title = f"Positions (Xu's differs on {counted(len(result.differing_ratings), 'issue')})"
    yield Section("compare-positions", title, [_positions(result)])
    for at, table in enumerate(joined_tables(result.accounts[1:])):
        yield Section(f"compare-earlier-{at}", table.caption, [_earlier(table, f"compare-{at}")])


def _package(
    result: Comparison, measure: Measure, best: Optimum | None, ratings: Mapping[str, int]
) -> Iterator[Block]:
    if best is None:
        yield Paragraph(f"No package of {result.parameters.order} passes.")
        return
    reached = wording.reached(result.parameters, measure, best.degree, exact=True)
    ties = f" It is one of {figures.whole_number(best.ties)} that tie." if best.pool else ""
    yield Paragraph(f"The best package has {reached}.{ties}")
    yield from wording.by_position(ratings, best.issues)


def _joint(result: Comparison, joint: JointFindings) -> Iterator[Block]:
    if best := joint.optimal:
        degrees = zip(Measure, (best.consistency, best.non_consistency), strict=True)
        both = " and ".join(wording.reached(result.parameters, *at, exact=True) for at in degrees)
        proof = "" if joint.proven else " found in time (not proven best)"
        yield Paragraph(f"The best package{proof} has {both}.")
        yield from wording.by_position(result.ratings, best.issues)
    else:
        doubt = "" if joint.proven else ", of those tried in time. That none exists is not proven"
        yield Paragraph(f"No package of {result.parameters.order} passes both{doubt}.")


def _positions(result: Comparison) -> Table:
    differing = set(result.differing_ratings)
    degrees = [{each.issue: each.degree for each in found.issues} for found in result.findings]

    def row(xus: IssueDegree) -> Row:
        issue = Remarked(issues(xus.issue), flag="differs" if xus.issue in differing else "")
        theirs = wording.side(xus.rating), blocks.degree(xus.degree)
        ours = (blocks.degree(degree[xus.issue]) for degree in degrees)
        return Row([issue, *theirs, wording.side(result.ratings[xus.issue]), *ours])

    shared = [each for each in result.xu.issues if each.issue in result.ratings]
    shared.sort(key=lambda each: each.issue not in differing)
    headings = ["Issue", "Xu's", "CM", "Ours", *(found.measure.symbol for found in result.findings)]
    saved_as = "Ratings beside Xu's"
    return Table("compare-issues", headings, shared, row, saved_as=saved_as, whole_up_to=30)


def _earlier(table: data_table.DataTable, key: str) -> Table:
    def cell(heading: str, value: data_table.Cell) -> Cell:
        if isinstance(value, tuple):
            return issues(*value) if heading == ISSUES else blocks.agents(*value)
        return blocks.number(value) if isinstance(value, int) else data_table.cell_text(value)

    def row(values: Sequence[data_table.Cell]) -> Row:
        return Row(list(map(cell, table.headings, values)))

    headings = [heading.capitalize() for heading in table.headings]
    return Table(key, headings, list(table.rows), row, saved_as=table.title, few=4, whole_up_to=5)
