"""The text of ``strategies``: a line per package, as each is found."""

from collections.abc import Iterator

from trisect.base import figures
from trisect.base.data_table import SIGNS
from trisect.parameters import Measure
from trisect.questions.solve.findings import requirement, too_small
from trisect.questions.strategies.function import Listing
from trisect.views import formats, sentences
from trisect.views.text.page import Block, Gap, Heading, Page, Paragraph


def listing_text(result: Listing, page: Page) -> Iterator[Block]:
    """Each package after its degree, with the position on each issue as a sign."""
    measures = Measure if result.parameters.joint else [result.measure]
    needed = " and ".join(requirement(result.parameters, measure) for measure in measures)
    yield Heading(f"Packages for {sentences.who(result)} with {needed}, best first")
    listed = 0
    for listed, strategy in enumerate(result, 1):
        if listed == 1:
            yield Paragraph(formats.SIGNS_KEY)
            yield Gap()
        issues = [
            f"{page.issue(issue, 45)} ({SIGNS[result.ratings[issue]]})" for issue in strategy.issues
        ]
        # The end of a list may be all that tells one package from the next, so few are cut.
        text = page.names(issues, room=1000)
        yield Paragraph(text, label=f"{listed:>3}. {figures.decimal(strategy.degree, 4)} ")
    if not result.clique.large_enough:
        yield Paragraph(too_small(result))
    elif not result.complete:
        yield Paragraph("The search was cut short, so there may be more.")
    elif not listed:
        yield Paragraph("There is none. `trisect solve` shows the nearest, and what it reaches.")
    elif listed == result.limit:
        yield Gap()
        yield Paragraph(f"Stopped at {listed:,}. Use --limit for more, or --limit 0 for all.")
