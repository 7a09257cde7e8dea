"""The text of ``solve``: the answer in plain words, then the figures behind it."""

from collections.abc import Iterator

from trisect.base import figures
from trisect.base.phrases import counted
from trisect.questions.core.advice import Advice
from trisect.questions.core.results import POSITIONS, Optimum
from trisect.questions.solve.findings import Findings, by_issue, verdict
from trisect.questions.solve.function import Solution
from trisect.questions.solve.joint import JointFindings
from trisect.views import sentences, summary
from trisect.views.text.groups import groups_text
from trisect.views.text.outline import part_text
from trisect.views.text.packages import advice_text, position_table, tied_packages
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section


def solution_text(result: Solution, page: Page) -> Iterator[Block]:
    """With ``everything``, each measure's packages and every issue's degree follow."""
    yield Heading(summary.heading(result))
    yield from map(Paragraph, summary.summary(result))
    if not result.clique.large_enough:
        return
    if in_force := sentences.constraints(result):
        yield Paragraph(in_force)
    yield from map(Paragraph, sentences.warnings(result))
    for part in summary.parts(result):
        yield from part_text(result, part, page)
    yield from groups_text(page, result.table, result.clique.members)
    if page.everything:
        yield from _details(result, page)
        return
    page.shortened = True
    yield Section("The figures")
    bars = ["In a group's bar, + is for, . neutral and - against."] if result.outline.groups else []
    yield Paragraph(" ".join([summary.key(result), *bars, *summary.figures_of(result)]))
    if hints := " ".join(summary.hints(result)):
        yield Paragraph(hints)
    found = result.findings[0]
    is_untied = found.nearest and not found.nearest.pool
    if is_untied and result.outline.camps and not result.outline.groups and found.advice:
        yield from advice_text(page, found.advice, found.measure)


def _details(result: Solution, page: Page) -> Iterator[Block]:
    if result.outline.costs:
        yield Section("Who gives way")
        rows = [
            [cost.name, summary.span_text(cost.span), page.issue_list(cost.issues)]
            for cost in result.outline.costs
        ]
        yield Columns(["Who", "Issues", "In every tied package"], "wrw", rows)
    if result.joint:
        yield from joint_text(page, result, result.joint)
    shown: dict[object, str] = {}
    for found in result.findings:
        yield from _section(page, result, found, shown)
    yield from _issues(page, result)
    if result.left_out:
        yield Section("Left out")
        yield from (Paragraph(why, label=f"{issue}:") for issue, why in result.left_out)


def _section(
    page: Page, result: Solution, found: Findings, shown: dict[object, str]
) -> Iterator[Block]:
    """``shown`` says where each package so far was shown."""
    yield Section(f"By {found.measure}: {sentences.MEANINGS[found.measure]}")
    yield Paragraph(verdict(result, found))
    yield from (Paragraph(each.reason, label="Blocked:") for each in found.obstacles)
    for title, best in _packages(found):
        yield Gap()
        size = counted(len(best.issues), "issue")
        yield Heading(f"{title}: {size}, {sentences.reached(result, found.measure, best.degree)}")
        if best.tie_set in shown:
            yield Paragraph(f"The same as {shown[best.tie_set]}.")
        else:
            yield from tied_packages(page, result, best)
            shown[best.tie_set] = f"the {title.lower()} by {found.measure}"
        if best is found.package and found.advice and found.advice != Advice():
            if best.pool:
                yield Paragraph(sentences.representative(best))
            yield from advice_text(page, found.advice, found.measure)
    yield Gap()
    yield Paragraph(sentences.counts(result, found))


def joint_text(page: Page, result: Solution, joint: JointFindings) -> Iterator[Block]:
    """The best package under both measures."""
    yield Section("By both measures at once")
    yield Paragraph(sentences.joint_verdict(result, joint))
    if joint.optimal:
        yield from position_table(page, result, joint.optimal.issues)
        yield from map(Paragraph, sentences.weightless(result, joint.optimal.issues))
    yield Paragraph(sentences.counts(result, joint))


def _issues(page: Page, result: Solution) -> Iterator[Block]:
    yield Section("Every issue, with its degree and state")
    yield Columns(
        ["Issue", "Position", *(found.measure.symbol for found in result.findings)],
        "wl" + "l" * len(result.findings),
        [
            [
                page.issue(row[0].issue),
                POSITIONS[row[0].rating],
                *(f"{figures.decimal(each.degree, 4)} {each.state}" for each in row),
            ]
            for row in by_issue(result)
        ],
    )


def _packages(found: Findings) -> Iterator[tuple[str, Optimum]]:
    if found.answer:
        yield "Best package", found.answer
    if found.nearest:
        yield "Nearest package", found.nearest
    if found.largest and not (found.answer and found.answer.issues == found.largest.issues):
        yield "Largest package that passes", found.largest
