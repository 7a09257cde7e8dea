"""A deal in plain words: what each member wins and concedes, and then every issue."""

from collections.abc import Iterator
from fractions import Fraction

from trisect.base import figures
from trisect.base.phrases import counted
from trisect.questions.core.wording import aside, headline, named, quoted_issues
from trisect.questions.deal.result import Deal, DealMember, DealPosition
from trisect.render.blocks import (
    Block,
    Entry,
    Fold,
    Meter,
    Remarked,
    Row,
    Section,
    Side,
    Table,
    agents,
    issues,
    share,
)
from trisect.table.ratings import rating_text

_MEANING = (
    "Satisfaction is the share of what matters to a member on which it gets its way; halfway "
    "counts half. The deal makes the heaviest burden as light as it can be, and a member with "
    "twice the weight is asked to give up half as much."
)
_SCOPE = (
    "Unlike a package, a deal settles the hard issues too, whatever the thresholds are. It is "
    "advice on what would be fair, and no forecast of what will be agreed."
)
_PRIORITIES = "With priorities, each member could trade what matters little to it for what matters."
_UNPROVEN = "It is the fairest that was found, and is not proven to be the fairest."
_NOTHING_MORE = "nothing beyond the majority outcome"


def view(result: Deal) -> Iterator[Block]:
    """The trades against the majority outcome, and the fractions, are folded away."""
    title = f"A fair deal for {named(result.table, [each.agent for each in result.members])}"
    said = [_outcome(result), _against_the_majority(result), " ".join(_terms(result))]
    yield headline(result.table, title, said, [] if result.proven else [_UNPROVEN])
    yield Section("satisfaction", "What each wins and concedes", _members(result))
    yield Section("deal-issues", "Issue by issue", _positions(result))
    yield Fold("trades", "The trades against the majority outcome, exactly", _trades(result))


def _outcome(result: Deal) -> str:
    settles = f"It settles {counted(len(result.positions), 'issue')}."
    degrees = [each.degree for each in result.members if each.degree is not None]
    if not degrees:
        return settles
    lowest = figures.percent(min(degrees))
    return f"{settles} The least satisfied member gets {lowest} of what it wants."


def _against_the_majority(result: Deal) -> str:
    if not result.departures:
        return "It follows the majority on every issue."
    departs = f"It departs from the majority on {counted(len(result.departures), 'issue')}."
    by_majority = {
        each.agent: each.majority for each in result.members if each.majority is not None
    }
    if not by_majority:
        return departs
    least = min(by_majority.values())
    worst_off = named(result.table, [agent for agent, its in by_majority.items() if its == least])
    return f"{departs} Majority rule would give {worst_off} {figures.percent(least)}."


def _terms(result: Deal) -> Iterator[str]:
    table = result.table
    if settled := [at.issue for at in result.positions if at.settled]:
        yield f"Settled beforehand: {quoted_issues(table, settled)}."
    known = {at.issue for at in result.positions} | {each.issue for each in result.left_out}
    if excluded := [issue for issue in table.issues if issue not in known]:
        yield f"Excluded: {quoted_issues(table, excluded)}."


def _members(result: Deal) -> Iterator[Block]:
    conceded = {issue for member in result.members for issue in member.concedes}

    def row(member: DealMember) -> Row:
        # To win what nobody disputes says little, so those come last.
        wins = sorted(member.wins, key=lambda issue: issue not in conceded)
        tally = f"wins {len(member.wins):,}, concedes {len(member.concedes):,}"
        satisfaction = Remarked(Meter(**vars(share(member.degree))), tally)
        lists = issues(*wins), issues(*member.concedes)
        return Row([agents(member.agent), satisfaction, share(member.majority), *lists])

    headings = ["Member", "Satisfaction", "By majority", "Wins", "Concedes"]
    yield Table("members-of-deal", headings, result.members, row, saved_as="Members")
    has_priorities = any(each.own_priorities for each in result.members)
    yield aside(_MEANING if has_priorities else f"{_MEANING} {_PRIORITIES}")


def _positions(result: Deal) -> Iterator[Block]:
    def row(at: DealPosition) -> Row:
        issue = Remarked(issues(at.issue), flag="departs" if at.rating != at.majority else "")
        position = Remarked(_side(at.rating), "settled beforehand" if at.settled else "")
        return Row([issue, position, rating_text(at.majority)], issues(at.issue))

    headings = ["Issue", "The deal", "The majority"]
    table = Table("terms", headings, result.positions, row, saved_as="The deal", whole_up_to=40)
    if result.departures and table.at_first < len(result.positions):
        yield Entry("Departs on:", issues(*(at.issue for at in result.departures)))
    yield table
    yield aside(_SCOPE)


def _trades(result: Deal) -> Iterator[Block]:
    def row(member: DealMember) -> Row:
        exactly = "nothing at stake" if member.degree is None else figures.degree(member.degree)
        traded = (
            issues(*each) if each else _NOTHING_MORE for each in (member.gets, member.gives_up)
        )
        return Row([agents(member.agent), exactly, *traded])

    headings = ["Member", "Satisfaction", "Gains on", "Gives up"]
    yield Table("traded", headings, result.members, row, saved_as="Members")


def _side(rating: Fraction) -> Side:
    return Side(rating_text(rating), (rating > 0) - (rating < 0))
