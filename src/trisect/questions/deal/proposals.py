"""The blocks on other deals than the fair one, each told by what it changes."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from trisect.base import figures
from trisect.base.phrases import listed
from trisect.questions.core.wording import aside
from trisect.questions.deal import summary
from trisect.questions.deal.result import Deal, Proposal
from trisect.render.blocks import Block, Cell, Entry, Paragraph, Remarked, Row, Table, agents

_MOST_CHANGES = 12
_MEANING = (
    "no valid deal gives one party more and none less. Of the deals that all accept, the Nash deal "
    "has the greatest product of their gains over walking away."
)


def of_the_offer(result: Deal, offer: Proposal) -> Iterator[Block]:
    """Whether the offer passes, each member's view of it, and the deal that improves on it."""
    refusers = [each.agent for each in offer.members if not each.accepts]
    verdict = "It passes." if offer.passes else "It does not pass."
    if refusers:
        verdict += f" Refusing it: {listed(refusers, 10)}."
    if offer.cost is not None:
        verdict += f" It costs {figures.weight(offer.cost)}."
    yield Paragraph(verdict)
    yield from (Entry("It breaks:", each) for each in offer.breaks[:_MOST_CHANGES])
    better = result.improvement
    if better is None:
        yield Paragraph("No valid deal is better for some and worse for none.")
    else:
        still = [each.agent for each in better.members if not each.accepts]
        accepted = f"Refusing that: {listed(still, 10)}." if still else "All accept that."
        changes = _changes(offer.options, better)
        yield Paragraph(f"Better for some, and worse for none: {changes}. {accepted}")

    def row(at: int) -> Row:
        member = result.members[at]
        cells: list[Cell] = []
        for each in filter(None, (offer, better)):
            has = each.members[at].points
            cells += [summary.points(result, has), summary.margin(result, member, has)]
        return Row([agents(member.agent), *cells])

    headings = ["Party", "The offer", "Accepts", *(["Improved", "Accepts that"] if better else [])]
    places = range(len(result.members))
    yield Table("offer-parties", headings, places, row, saved_as="Other deals", whole_up_to=50)


def others(result: Deal) -> Iterator[Block]:
    """The runners-up and the Nash deal."""
    if result.deals and not result.table.scores:
        yield Paragraph(summary.counts(result.deals))
    yield from map(Paragraph, result.alternatives.notes)
    own = {at.issue: at.option for at in result.positions}
    had = [member.points for member in result.members]
    shown = {f"Runner-up {rank}": each for rank, each in enumerate(result.runners_up, 1)}
    if nash := result.nash:
        twin = next((title for title, each in shown.items() if each.members == nash.members), "")
        if [each.points for each in nash.members] == had:
            yield Paragraph("The fair deal is the Nash deal too.")
        elif twin:
            renamed = {twin: f"{twin} (Nash deal)"}
            shown = {renamed.get(title, title): each for title, each in shown.items()}
        else:
            shown["Nash deal"] = nash

    def row(title: str) -> Row:
        each = shown[title]
        refusers = [member.agent for member in each.members if not member.accepts]
        name = Remarked(title, flag=f"refused by {listed(refusers)}" if refusers else "")
        gains, losses = _shifts(result, had, each, 1), _shifts(result, had, each, -1)
        return Row([name, _changes(own, each), gains, losses])

    if shown:
        headings = ["Deal", "What it changes", "Who gains", "Who loses"]
        yield Table("other-deals", headings, list(shown), row, saved_as="Other deals")
    if result.deals and (efficient := result.deals.efficient):
        are = "1 is" if efficient == 1 else f"{figures.whole_number(efficient)} are"
        yield aside(f"Of the deals that pass, {are} efficient: {_MEANING}")


def _changes(before: Mapping[str, str], after: Proposal) -> str:
    changes = [
        f"{issue}: {before[issue]} → {option}"
        for issue, option in after.options.items()
        if option != before.get(issue, option)
    ]
    if len(changes) > _MOST_CHANGES:
        changes = [*changes[:_MOST_CHANGES], f"and {len(changes) - _MOST_CHANGES:,} more"]
    return "; ".join(changes)


def _shifts(result: Deal, had: Sequence[Fraction | None], after: Proposal, way: int) -> str:
    """``Union +5; State +2``, or with a ``way`` of -1 the losses."""
    moves = (
        (each.agent, way * (each.points - before))
        for each, before in zip(after.members, had, strict=True)
        if each.points is not None and before is not None
    )
    sign = "+" if way > 0 else "−"
    texts = [f"{who} {sign}{summary.points(result, move).text}" for who, move in moves if move > 0]
    return "; ".join(texts) or "nobody"
