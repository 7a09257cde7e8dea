"""A package: its issues with the clique's positions, who gives way, and what could be done."""

from collections.abc import Iterator, Mapping, Sequence

from trisect.base import figures
from trisect.parameters import Measure
from trisect.questions.core.advice import Advice, Change
from trisect.questions.core.members import Member, yielding_first
from trisect.questions.core.results import POSITIONS, CliqueResult, Optimum
from trisect.table.ratings import rating_text
from trisect.views import formats, sentences
from trisect.views.text.page import Block, Columns, Gap, Page, Paragraph, Section

_WHOLE_TABLE = 30
_FEW_ROWS = 6
_FEW_MEMBERS = 3


def position_table(page: Page, result: CliqueResult, issues: Sequence[str]) -> Iterator[Block]:
    """A row per issue, with the shares of the raters' weight on each side."""
    shown = page.some(issues, _FEW_ROWS, _WHOLE_TABLE)
    header = ["Issue", "Position", "For", "Neutral", "Against"]
    if result.table.ratings.rated is not None:
        header.append("Rated by")
    rows = [
        [
            page.issue(at.issue),
            POSITIONS[at.rating],
            *map(figures.percent, at.powers),
            f"{at.raters:,}",
        ]
        for at in map(result.positions.__getitem__, shown)
    ]
    yield Columns(header, "wlrrrr"[: len(header)], [row[: len(header)] for row in rows])
    if rest := issues[len(shown) :]:
        sides = (
            f"{len(group):,} {side}" for side, group in formats.by_position(result.ratings, rest)
        )
        yield Paragraph(", ".join(sides), label=f"and {len(rest):,} more:")


def position_lines(
    page: Page, ratings: Mapping[str, int], issues: Sequence[str]
) -> Iterator[Block]:
    """A line per position, with the issues on which the clique takes it."""
    room = 65 if len(issues) > _WHOLE_TABLE else 1000
    for side, group in formats.by_position(ratings, issues):
        yield Paragraph(page.issue_list(group, room), label=f"{side.capitalize()}:")


def tied_packages(page: Page, result: CliqueResult, best: Optimum) -> Iterator[Block]:
    """The issues in every tied package, then those to choose from."""
    if best.pool:
        yield Paragraph(sentences.ties(best))
    yield from position_lines(page, result.ratings, best.always)
    if best.always and best.pool:
        yield Paragraph(f"Plus {sentences.choice(best)}:")
    yield from position_lines(page, result.ratings, best.pool)


def member_table(page: Page, members: Sequence[Member], order: int) -> Iterator[Block]:
    """Each member's agreement with a package of this order, those who give way most first."""
    yield Section("Who gives way (agreement is 1 where a member gets its way on every issue)")
    ranked = yielding_first(members)
    shown = page.some(ranked, _FEW_MEMBERS, whole_up_to=15)
    yield Columns(
        ["Member", "Agreement", "Rated", "Gives way on"],
        "wrrw",
        [
            [
                page.agent(member.agent, 26),
                figures.decimal(member.degree),
                f"{member.rated:,}/{order:,}",
                page.issue_list(member.gives_way, 28 if order > _WHOLE_TABLE else 120) or "nothing",
            ]
            for member in shown
        ],
    )
    if len(shown) < len(ranked):
        yield Paragraph("", label=f"and {len(ranked) - len(shown):,} more members")


def advice_text(page: Page, advice: Advice, measure: Measure) -> Iterator[Block]:
    """The changes that would help most, or the issues that could be added."""
    if advice.changes is None:
        yield Gap()
        yield Paragraph("The clique is too large to try every single change of position.")
    elif advice.changes:
        yield Section(f"Single changes of position that would help {measure} most")
        rows = [_change_row(page, change) for change in advice.changes]
        yield Columns(["Member", "Issue", "Moves", "Gives"], "wwlr", rows)
    elif advice.additions:
        yield Section(f"Any one of these could be added, and it would still pass by {measure}")
        yield Paragraph(page.issue_list(advice.additions, room=200), label="Add:")


def _change_row(page: Page, change: Change) -> list[str]:
    first, *others = change.agents
    return [
        f"{page.agent(first, 14)} or {len(others):,} alike" if others else page.agent(first, 24),
        page.issue(change.issue, 45),
        f"{rating_text(change.before)} → {rating_text(change.after)}",
        figures.decimal(change.degree, 4) + (" passes" if change.feasible else ""),
    ]
