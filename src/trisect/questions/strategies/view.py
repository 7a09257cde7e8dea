"""The packages that pass: an entry for each, as it is found."""

from collections.abc import Callable, Iterator, Sequence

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
    """An entry for each package. A long one that is much like the first gives the difference."""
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
        if rank == 1:
            first = strategy.issues
            yield wording.aside(SIGNS_KEY)
        text = _package_text(strategy.issues, first, signed)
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


def _package_text(
    held: Sequence[str], first: Sequence[str], signed: Callable[[Sequence[str]], str]
) -> str:
    """A package whole, or by how it differs from the first if it is long and much the same."""
    unshared = set(held) ^ set(first)
    if len(held) <= _LONG_PACKAGE or not 0 < len(unshared) < len(held) / 2:
        return signed(held)
    changes = []
    if added := [name for name in held if name in unshared]:
        changes.append(f"with {signed(added)}")
    if dropped := [name for name in first if name in unshared]:
        changes.append(f"without {signed(dropped)}")
    return f"As the first, but {', and '.join(changes)}"
