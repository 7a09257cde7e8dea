"""A deal in a mediator's words."""

from collections.abc import Iterator
from functools import partial

from trisect.base import figures
from trisect.questions.core.wording import aside, headline
from trisect.questions.deal import proposals, summary
from trisect.questions.deal.result import Deal, DealMember, DealPosition
from trisect.render.blocks import (
    Block,
    Entry,
    Fold,
    Meter,
    Paragraph,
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
_FAIRNESS = (
    "Satisfaction runs from a party's worst deal to its best. The fair deal shares out what each "
    "could gain over walking away as evenly as the options allow, and asks half as much of a party "
    "with twice the weight."
)
_OWN_SCALE = "Satisfaction runs from your worst deal to your best. No other party sees this."
_UNPROVEN = "This is the best that was found, and is not proven."
_NOTHING_MORE = "nothing beyond the majority outcome"


def view(result: Deal) -> Iterator[Block]:
    """The deal, how each member fares, any offer, and the other good deals."""
    warnings = [] if result.proven else [_UNPROVEN]
    yield headline(result.table, summary.title(result), summary.paragraphs(result), warnings)
    if result.conflict:
        yield Section("conflict", "These cannot all hold", map(Paragraph, result.conflict))
    is_of_ratings = any(at.majority is not None for at in result.positions)
    if is_of_ratings:
        yield Section("satisfaction", "What each wins and concedes", _members(result))
        yield Section("deal-issues", "Issue by issue", _positions(result))
    elif result.positions:
        title = "The deal" if result.passes else "The nearest deal"
        yield Section("deal-issues", title, _options(result))
    has_limits = any(each.walk_away is not None for each in result.members)
    if result.positions and result.members and (has_limits or not is_of_ratings):
        title = "Your own figures" if result.is_private else "How each party stands"
        yield Section("standing-of-parties", title, _standing(result))
    if result.offer:
        yield Section("offer", "The offer", proposals.of_the_offer(result, result.offer))
    if is_of_ratings:
        yield Fold("others", "Other good deals", proposals.others(result), is_slow=True)
        yield Fold("trades", "The trades against the majority outcome, exactly", _trades(result))
    elif result.passes and not result.is_private:
        yield Section("others", "Other good deals", proposals.others(result))


def _options(result: Deal) -> Iterator[Block]:
    def row(at: DealPosition) -> Row:
        option = Remarked(at.option, "settled beforehand" if at.settled else "")
        return Row([issues(at.issue), option], issues(at.issue))

    headings = ["Issue", "Option"]
    yield Table("terms", headings, result.positions, row, saved_as="The deal", whole_up_to=60)


def _standing(result: Deal) -> Iterator[Block]:
    def row(member: DealMember) -> Row:
        figure = partial(summary.points, result)
        lowest = f"{figure(member.worst).text} to " if member.worst else ""
        scale = f"of {lowest}{figure(member.best).text}"
        points = Remarked(figure(member.points), scale if summary.has_points(result) else "")
        verdict = summary.margin(result, member, member.points)
        meter = [_satisfaction(member)] if summary.has_points(result) else []
        return Row([agents(member.agent), points, figure(member.walk_away), verdict, *meter])

    headings = ["Party", "Points", "Walk-away", "Accepts", "Satisfaction"]
    if not summary.has_points(result):
        headings = ["Party", "Satisfaction", "Walk-away", "Accepts"]
    yield Table("parties", headings, result.members, row, saved_as="Members", whole_up_to=50)
    yield aside(_OWN_SCALE if result.is_private else _FAIRNESS)


def _members(result: Deal) -> Iterator[Block]:
    conceded = {issue for member in result.members for issue in member.concedes}

    def row(member: DealMember) -> Row:
        # To win what nobody disputes says little, so those come last.
        wins = sorted(member.wins, key=lambda issue: issue not in conceded)
        tally = f"wins {len(member.wins):,}, concedes {len(member.concedes):,}"
        satisfaction = Remarked(_satisfaction(member), tally)
        lists = issues(*wins), issues(*member.concedes)
        return Row([agents(member.agent), satisfaction, share(member.majority), *lists])

    headings = ["Member", "Satisfaction", "By majority", "Wins", "Concedes"]
    yield Table("members-of-deal", headings, result.members, row, saved_as="Members")
    has_priorities = any(each.own_priorities for each in result.members)
    yield aside(_MEANING if has_priorities else f"{_MEANING} {_PRIORITIES}")


def _positions(result: Deal) -> Iterator[Block]:
    def row(at: DealPosition) -> Row:
        issue = Remarked(issues(at.issue), flag="departs" if at.rating != at.majority else "")
        position = Remarked(_side(at), "settled beforehand" if at.settled else "")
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


def _satisfaction(member: DealMember) -> Meter:
    return Meter(share(member.degree).text, member.degree)


def _side(at: DealPosition) -> Side:
    rating = at.rating or 0
    return Side(at.option, (rating > 0) - (rating < 0))
