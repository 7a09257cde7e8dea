"""A cabinet's seats in words, and where a minority would find its votes."""

from collections.abc import Iterator
from fractions import Fraction

from trisect.base import figures
from trisect.base.phrases import counted, listed
from trisect.questions.core.camps import is_anonymous, spoken_name
from trisect.questions.core.seats import ChamberSize
from trisect.questions.core.wording import aside, quoted_issues, side
from trisect.questions.solve.result import Solution
from trisect.questions.solve.support import Cabinet, Support
from trisect.render.blocks import Block, Remarked, Row, Section, Table, agents, issues, number

_MOST_NAMED = 3
_ASSUMED = (
    "The members vote together, and every other agent by its own rating. One is needed where the "
    "position would not carry without it."
)


def sentences(result: Solution, cabinet: Cabinet) -> Iterator[str]:
    """What they hold; and unless that wins, what carries and whom they need."""
    if cabinet.support is None and len(result.clique.members) == len(result.table.agents):
        return
    shares = [_holding(at, has) for at, has in zip(cabinet.chambers, cabinet.seats, strict=True)]
    verdict = "which is enough" if cabinet.support is None else "so they need others"
    yield f"They hold {listed(shares)}, {verdict}."
    if not cabinet.support:
        return
    failing = [each.issue for each in cabinet.support if not each.carries]
    carried = len(cabinet.support) - len(failing)
    everywhere = " in every chamber" if len(cabinet.chambers) > 1 else ""
    positions = f"Of their {counted(len(cabinet.support), 'position')}"
    would_carry = f"would carry{everywhere} with those who share them"
    if failing and carried:
        but = quoted_issues(result.table, failing, _MOST_NAMED)
        yield f"{positions}, {carried:,} {would_carry}, but not {but}."
    else:
        yield f"{positions}, {'all' if carried else 'none'} {would_carry}."
    needed = [
        f"{spoken_name(result.table, each.agent)} ({each.needed_for:,})"
        for each in cabinet.partners()
        if each.needed_for
    ]
    if needed and not is_anonymous(result.table):
        yield f"Needed most often: {listed(needed, _MOST_NAMED)}."
    elif carried and not needed:
        yield "None of those hangs on a single outsider."


def _holding(chamber: ChamberSize, seats: Fraction) -> str:
    """``66 of the 150 seats (10 short)``."""
    if seats >= chamber.quota:
        return chamber.share(seats)
    return f"{chamber.share(seats)} ({figures.weight(chamber.quota - seats)} short)"


def sections(result: Solution, cabinet: Cabinet) -> Iterator[Block]:
    """Each position with its votes, the closest first, and each outsider's part in them."""

    def row(at: Support) -> Row:
        votes = (
            Remarked(number(has), flag="fails" if has < chamber.quota else "")
            for chamber, has in zip(cabinet.chambers, at.weights, strict=True)
        )
        who = [agents(*at.needed), agents(*at.outsiders)] if is_named else []
        return Row(
            [side(result.ratings[at.issue]), issues(at.issue), *votes, *who], issues(at.issue)
        )

    def margin(at: Support) -> Fraction:
        pairs = zip(cabinet.chambers, at.weights, strict=True)
        return min((has - chamber.quota) / chamber.whole for chamber, has in pairs)

    if not cabinet.support:
        return
    is_named = not is_anonymous(result.table)
    headings = ["Position", "Issue"]
    headings += [
        f"{at.name.capitalize()} (needs {figures.weight(at.quota)})" for at in cabinet.chambers
    ]
    if is_named:
        headings += ["Needed", "Votes from"]
    closest_first = sorted(cabinet.support, key=margin)
    table = Table("votes", headings, closest_first, row, saved_as="Support", few=5, whole_up_to=7)
    yield Section("support", "Where the votes would come from", [table, aside(_ASSUMED)])
    if is_named and (partners := cabinet.partners()):
        table = Table(
            "partner-counts",
            ["Outsider", "Needed for", "On their side on"],
            partners,
            lambda at: Row([agents(at.agent), number(at.needed_for), number(at.sides_with)]),
            saved_as="Partners",
            few=5,
            whole_up_to=7,
        )
        yield Section("partners", "Whom they need", [table])
