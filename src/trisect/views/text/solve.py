"""The text of ``solve``: the answer first, then what else would pass."""

from collections.abc import Iterator

from trisect.analyses.core.results import POSITIONS, Optimum
from trisect.analyses.findings import Findings, by_issue, too_small, verdict
from trisect.analyses.joint import JointFindings
from trisect.analyses.solve import Solution
from trisect.base import figures
from trisect.base.phrases import counted
from trisect.views import sentences
from trisect.views.text.packages import advice_text, member_table, position_table, tied_packages
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section


def solution_text(result: Solution, page: Page) -> Iterator[Block]:
    """A section per measure. A package that both give is shown once."""
    yield Heading(f"What {sentences.who(result)} can agree on")
    if in_force := sentences.constraints(result):
        yield Paragraph(in_force)
    if not result.clique.large_enough:
        yield Paragraph(too_small(result))
        return
    if result.joint:
        yield from joint_text(page, result, result.joint)
    shown: dict[object, str] = {}
    for found in result.findings:
        yield from _section(page, result, found, shown)
    if page.everything:
        yield from _issues(page, result)
    if result.left_out and page.everything:
        yield Section("Left out")
        yield from (Paragraph(why, label=f"{issue}:") for issue, why in result.left_out)


def _section(
    page: Page, result: Solution, found: Findings, shown: dict[object, str]
) -> Iterator[Block]:
    """``shown`` says where each package so far was shown. Only the first is shown in detail."""
    yield Section(f"By {found.measure}: {sentences.MEANINGS[found.measure]}")
    yield Paragraph(verdict(result, found))
    yield from (Paragraph(each.reason, label="Blocked:") for each in found.obstacles)
    for title, best in _packages(found):
        yield Gap()
        size = counted(len(best.issues), "issue")
        yield Heading(f"{title}: {size}, {sentences.reached(result, found.measure, best.degree)}")
        identity, detailed = best.tie_set, not shown or page.everything
        if identity in shown:
            yield Paragraph(f"The same as {shown[identity]}.")
        else:
            yield from tied_packages(page, result, best, detailed=detailed)
            shown[identity] = f"the {title.lower()} by {found.measure}"
        if detailed and best is found.package:
            yield from _advice(page, found, best)
    yield Gap()
    yield Paragraph(sentences.counts(result, found))


def _advice(page: Page, found: Findings, best: Optimum) -> Iterator[Block]:
    if best.pool:
        yield Paragraph(sentences.representative(best))
    if found.members:
        yield from member_table(page, found.members, len(best.issues))
    if found.advice:
        yield from advice_text(page, found.advice, found.measure)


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
