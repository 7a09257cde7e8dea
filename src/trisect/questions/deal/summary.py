"""The sentences that a deal opens with, and how its points are written."""

import math
from collections.abc import Iterator
from fractions import Fraction

from trisect.base import figures
from trisect.base.phrases import counted, listed
from trisect.questions.core.wording import named, quoted_issues
from trisect.questions.deal.result import Deal, DealCounts, DealMember
from trisect.render.blocks import Figure, Side, share

_MOST_NAMED = 6
_PLACES = 4


def title(result: Deal) -> str:
    """The headline, which says whether there is a deal, and for whom."""
    what = "A fair deal" if result.passes else "No deal passes"
    if not result.positions:
        what = "No deal is possible" if result.proven else "No deal was found"
    if not result.is_private:
        return f"{what} for {named(result.table, [each.agent for each in result.members])}"
    return f"{what}: the page for {result.members[0].agent if result.members else 'all parties'}"


def paragraphs(result: Deal) -> list[str]:
    """The verdict, how it compares with other deals, and the terms."""
    if result.is_private:
        return [" ".join(_for_a_party(result))]
    said = [" ".join(part(result)) for part in (_verdict, _against_the_majority, _terms)]
    if result.table.scores and result.deals:
        said.insert(1, counts(result.deals))
    return said


def has_points(result: Deal) -> bool:
    """Whether the members have points of their own, and not only a satisfaction."""
    return all(at.rating is None for at in result.positions) and (
        bool(result.table.scores) or result.is_private
    )


def points(result: Deal, value: Fraction | None) -> Figure:
    """Some points, which are marked where they are rounded. An ordinary table's are a share."""
    if value is None:
        return Figure("–", None)
    if not has_points(result):
        return share(value)
    rounded = round(value, _PLACES)
    mark = "" if rounded == value else "~"
    return Figure(mark + figures.weight(rounded), value)


def margin(result: Deal, member: DealMember, has: Fraction | None) -> Side:
    """``yes, 5 to spare`` for a member who has these points."""
    if has is None and member.best is not None:
        return Side("no: a red line", -1)
    if has is None or member.walk_away is None:
        return Side("yes", 1)
    gap = points(result, abs(has - member.walk_away)).text
    if has < member.walk_away:
        return Side(f"no, {gap} short", -1)
    return Side("yes, just" if has == member.walk_away else f"yes, {gap} to spare", 1)


def counts(deals: DealCounts) -> str:
    """``Of 720 possible deals, 55 pass, and all could accept 12.``"""

    def some(count: int) -> str:
        return figures.whole_number(count) if count else "none"

    if deals.valid is None or deals.passing is None or deals.unanimous is None:
        return f"There are {figures.whole_number(deals.all)} possible deals."
    parts = []
    if deals.valid < deals.all:
        keep = "keeps" if deals.valid < 2 else "keep"
        parts.append(f"{some(deals.valid)} {keep} to the conditions")
    if deals.passing > deals.unanimous:
        parts.append(f"{some(deals.passing)} {'passes' if deals.passing == 1 else 'pass'}")
    if deals.valid:
        parts.append(f"all could accept {some(deals.unanimous)}")
    noun = "deal" if deals.all == 1 else "deals"
    return f"Of {figures.whole_number(deals.all)} possible {noun}, {listed(parts)}."


def _verdict(result: Deal) -> Iterator[str]:
    if not result.positions:
        yield "No deal keeps to all the conditions." if result.proven else "Time ran out."
        return
    refusers = [each for each in result.members if not each.accepts]
    if not result.passes:
        yield from _what_it_lacks(result, refusers)
        return
    yield f"It settles {counted(len(result.positions), 'issue')}."
    if refusers:
        accepters = len(result.members) - len(refusers)
        short = listed([_shortfall(result, each) for each in refusers], _MOST_NAMED)
        yield f"It passes with {accepters} of the {len(result.members)}. Refusing it: {short}."
    elif any(each.walk_away is not None for each in result.members):
        yield "Every party can accept it."
    if degrees := [each.degree for each in result.members if each.degree is not None]:
        yield f"The least satisfied member gets {figures.percent(min(degrees))} of what it wants."


def _what_it_lacks(result: Deal, refusers: list[DealMember]) -> Iterator[str]:
    """Who must lower a walk-away point. Those who fall shortest are taken as the holdouts."""

    def distance(member: DealMember) -> Fraction | float:
        gap = (member.walk_away or 0) - (member.points or 0)
        span = (member.best or 0) - (member.worst or 0)
        return Fraction(gap, span) if span else math.inf

    dispensable = [each for each in refusers if each.agent not in result.essential]
    holdouts = sorted(dispensable, key=distance, reverse=True)[: result.holdouts]
    short = [_shortfall(result, each) for each in refusers if each not in holdouts]
    aim = "For all to accept it"
    if holdouts:
        aim = f"For it to pass without {listed([each.agent for each in holdouts], _MOST_NAMED)}"
    yield f"The nearest deal is below. {aim}, these must come down: {listed(short, _MOST_NAMED)}."


def _shortfall(result: Deal, member: DealMember) -> str:
    """``Union by 5 (from 50 to 45)``."""
    asked, has = member.walk_away or Fraction(0), member.points or Fraction(0)
    gap, high, low = (points(result, each).text for each in (asked - has, asked, has))
    if result.passes:
        return f"{member.agent} ({gap} short)"
    return f"{member.agent} by {gap} (from {high} to {low})"


def _for_a_party(result: Deal) -> Iterator[str]:
    if not result.positions:
        yield "No deal was found that keeps to all the conditions."
        return
    if result.passes:
        yield f"The deal below, on {counted(len(result.positions), 'issue')}, passes."
    else:
        yield "No deal has the support that it needs. This one comes nearest."
    for member in result.members:
        if member.walk_away is not None:
            yield f"It {'meets' if member.accepts else 'is below'} your walk-away point."


def _against_the_majority(result: Deal) -> Iterator[str]:
    by_majority = {
        each.agent: each.majority for each in result.members if each.majority is not None
    }
    if result.departures:
        yield f"It departs from the majority on {counted(len(result.departures), 'issue')}."
    elif result.following:
        yield "It follows the majority on every issue."
    if result.departures and by_majority:
        least = min(by_majority.values())
        worst_off = [agent for agent, its in by_majority.items() if its == least]
        yield f"Majority rule would give {named(result.table, worst_off)} {figures.percent(least)}."


def _terms(result: Deal) -> Iterator[str]:
    table = result.table
    if result.cost is not None:
        budget = (
            "" if result.budget is None else f", of a budget of {figures.weight(result.budget)}"
        )
        yield f"It costs {figures.weight(result.cost)}{budget}."
    if result.holdouts:
        essential = listed(result.essential, _MOST_NAMED, "or")
        but = f", but not {essential}" if essential else ""
        yield f"{counted(result.holdouts, 'member')} may refuse{but}."
    if result.vetoes:
        yield f"With a veto: {listed(result.vetoes, _MOST_NAMED)}."
    if settled := [at.issue for at in result.positions if at.settled]:
        yield f"Settled beforehand: {quoted_issues(table, settled)}."
    known = {at.issue for at in result.positions} | {each.issue for each in result.left_out}
    if result.positions and (excluded := [issue for issue in table.issues if issue not in known]):
        yield f"Excluded: {quoted_issues(table, excluded)}."
