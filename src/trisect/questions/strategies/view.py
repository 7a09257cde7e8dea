"""The packages that pass: an entry for each, as it is found."""

from collections.abc import Iterator, Sequence

from trisect.base import figures
from trisect.base.data_table import SIGNS, SIGNS_KEY
from trisect.base.errors import mention
from trisect.base.labels import Labels
from trisect.parameters import Measure
from trisect.questions.core import wording
from trisect.questions.strategies.function import Listing
from trisect.render.blocks import Block, Entry, Fold, Paragraph

_LONGEST_NAME, _LONG_PACKAGE = 45, 6


def view(result: Listing) -> Iterator[Block]:
    """Long lists that differ in an issue or two look alike, so those give only the difference."""
    table, measures = result.table, Measure if result.parameters.joint else [result.measure]
    needed = " and ".join(wording.requirement(result.parameters, each) for each in measures)
    title = f"Packages for {wording.who(result)} with {needed}, best first"
    yield wording.headline(table, title, [wording.constraints(result)])
    labels, rank = Labels(table.issues, table.issue_labels), 0
    named: dict[str, str] = {}

    def signed(names: Sequence[str]) -> str:
        named.update((name, labels.text(name, _LONGEST_NAME)) for name in names)
        return "; ".join(f"{named[name]} ({SIGNS[result.ratings[name]]})" for name in names)

    for rank, strategy in enumerate(result, 1):
        held = dict.fromkeys(strategy.issues)
        if rank == 1:
            first = held
            yield wording.aside(SIGNS_KEY)
        text = signed(strategy.issues)
        if len(held) > _LONG_PACKAGE and 0 < len(held.keys() ^ first.keys()) < len(held) / 2:
            added = signed([name for name in held if name not in first])
            dropped = signed([name for name in first if name not in held])
            changes = [added and f"with {added}", dropped and f"without {dropped}"]
            text = f"As the first, but {', and '.join(filter(None, changes))}"
        yield Entry(f"{rank:>3}. {figures.decimal(strategy.degree, 4)} ", text)
    if not result.clique.large_enough:
        yield Paragraph(wording.too_small(result))
    elif not result.complete:
        yield Paragraph("The search was cut short, so there may be more.")
    elif not rank:
        yield Paragraph("There is none. Ask for the best package to see how near it comes.")
    elif rank == result.limit:
        more, every = mention("limit"), mention("limit", 0)
        yield Paragraph(f"Stopped at {rank:,}. Use {more} for more, or {every} for all.")
    if cut := [name for name, text in named.items() if text != labels.text(name, None)]:
        whole = wording.by_position(result.ratings, cut)
        yield Fold("strategies-issues", "The shortened names in full", whole)
