"""The text of ``solve``: the answer first, then what else would pass."""

from collections.abc import Iterator

from trisect.analyses.results import Optimum
from trisect.analyses.solve import Findings, Solution
from trisect.views import sentences
from trisect.views.blocks import Block, Gap, Heading, Paragraph
from trisect.views.text.packages import tied_packages
from trisect.views.text.page import Page
from trisect.wording import counted


def solution_text(result: Solution, page: Page) -> Iterator[Block]:
    """A section per measure. A package that both give is shown once."""
    yield Heading(f"What {sentences.who(result)} can agree on")
    if not result.clique.large_enough:
        yield Paragraph(sentences.too_small(result))
        return
    shown: dict[object, str] = {}
    for found in result.findings:
        yield Gap()
        yield Heading(f"By {found.measure}: {sentences.MEANINGS[found.measure]}")
        yield Paragraph(sentences.verdict(result, found))
        for title, best in _packages(found):
            yield Gap()
            size = counted(len(best.issues), "issue")
            yield Heading(
                f"{title}: {size}, {sentences.reached(result, found.measure, best.degree)}"
            )
            identity = best.always, best.pool, best.choose
            if identity in shown:
                yield Paragraph(f"The same as {shown[identity]}.")
                continue
            yield from tied_packages(page, result, best, detailed=not shown)
            shown[identity] = f"the {title.lower()} by {found.measure}"
        yield Gap()
        yield Paragraph(sentences.counts(result, found))
    if result.left_out and page.everything:
        yield Gap()
        yield Heading("Left out")
        yield from (Paragraph(why, label=f"{issue}:") for issue, why in result.left_out)
    page.shortened |= bool(result.left_out) and not page.everything


def _packages(found: Findings) -> Iterator[tuple[str, Optimum]]:
    if found.answer:
        yield "Best package", found.answer
    if found.nearest:
        yield "Nearest package", found.nearest
    if found.largest and not (found.answer and found.answer.issues == found.largest.issues):
        yield "Largest package that passes", found.largest
