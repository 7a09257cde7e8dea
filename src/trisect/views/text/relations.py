"""The text of ``relations``: the alliances, then the pairs."""

from collections.abc import Iterator
from itertools import islice

from trisect.base import figures
from trisect.base.phrases import counted
from trisect.measures.trisection import State
from trisect.questions.relations.function import Relations
from trisect.questions.relations.pairs import Pair
from trisect.views import sentences
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section

_WHOLE_MATRIX = 15
_FEW_PAIRS = 10
_MARKS = {State.ALLIANCE: "a", State.NEUTRAL: " ", State.CONFLICT: "C", None: " "}


def relations_text(result: Relations, page: Page) -> Iterator[Block]:
    """A matrix for few agents, and else a list of pairs."""
    yield Heading(f"Who is allied with whom, on {counted(len(result.issues), 'issue')}")
    yield Paragraph(sentences.pair_states(result))
    yield Section("Alliances, largest first (all in one are allied with each other)")
    yield from _alliance_lines(result, page)
    yield Gap()
    if len(result.agents) <= _WHOLE_MATRIX:
        yield Heading("Conflict degrees (a = allied, C = in conflict)")
        yield from _matrix(result, page)
        return
    shown = len(page.some(range(len(result.pairs)), _FEW_PAIRS))
    yield Heading("Conflict degrees" + ("" if page.everything else f" of the first {shown} pairs"))
    for pair in islice(result.pairs, shown):
        names = " – ".join(page.agent(agent, 28) for agent in pair.agents)
        if result.table.ratings.rated is not None:
            names += f" ({pair.shared:,} shared)"
        yield Paragraph(
            f"{pair.state or 'undefined':<9} {names}", label=figures.decimal(pair.degree)
        )


def _alliance_lines(result: Relations, page: Page) -> Iterator[Block]:
    """A line per alliance, after its size."""
    shown = page.some(result.alliances, 10)
    for rank, alliance in enumerate(shown):
        names = page.names([page.agent(agent) for agent in alliance], room=130)
        # Long alliances that overlap would look the same once cut short.
        for earlier, other in enumerate(shown[:rank] if len(alliance) > _WHOLE_MATRIX else (), 1):
            added, dropped = set(alliance) - set(other), set(other) - set(alliance)
            if not page.everything and 2 * (len(added) + len(dropped)) < len(alliance):
                plus, less = (
                    page.names(sorted(map(page.agent, each)), room=50) for each in (added, dropped)
                )
                names = f"as number {earlier}, with {plus}, without {less}"
                break
        yield Paragraph(names, label=f"{counted(len(alliance), 'agent')}:")
    if len(shown) < len(result.alliances) or not result.complete:
        capped = "" if result.complete else ", where the search stopped at its cap"
        yield Paragraph(f"{len(result.alliances):,} in all{capped}.", label="…")


def _matrix(result: Relations, page: Page) -> Iterator[Block]:
    """In strips of as many columns as fit. Columns go by number, since names may be long."""
    size = len(result.agents)
    for start in range(0, size, 8):
        columns = range(start, min(start + 8, size))
        yield Columns(
            ["Agent", *(str(column + 1) for column in columns)],
            "l" + "r" * len(columns),
            [
                [
                    f"{row + 1:>2} {page.agent(agent, 75 - 8 * min(size, 8))}",
                    *(
                        "·" if row == column else _cell(result.pairs.at(row, column))
                        for column in columns
                    ),
                ]
                for row, agent in enumerate(result.agents)
            ],
        )


def _cell(pair: Pair) -> str:
    return _MARKS[pair.state] + figures.decimal(pair.degree)
