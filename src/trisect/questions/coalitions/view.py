"""A ranking in plain words: the smallest coalitions, the best of all, and which would hold."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from trisect.base import figures
from trisect.base.phrases import counted, listed
from trisect.questions.coalitions import summary
from trisect.questions.coalitions.prospects import Prospect
from trisect.questions.coalitions.result import Coalition, Ranking
from trisect.questions.core import wording
from trisect.questions.core.camps import spoken_name
from trisect.questions.core.lookalikes import difference, names_text
from trisect.questions.core.members import Member
from trisect.render.blocks import (
    Block,
    Cell,
    Figure,
    Fold,
    Paragraph,
    Remarked,
    Row,
    Section,
    Table,
    agents,
    degree,
    number,
)
from trisect.table.situation import Situation

_HOLDING = (
    "A coalition holds unless there is another in which all the members that the two share would "
    "agree more with the package. This explains who has a reason to leave; it is no forecast."
)
_OVERALL = "On all issues"
_MOST_SIZES = 10
_RANKING_PLACES, _MOST_PLACES = 4, 12


def view(result: Ranking) -> Iterator[Block]:
    """The headline, the shortlist, the ranking, which coalitions hold, and the best package."""
    yield summary.headline(result)
    if not result.coalitions:
        return
    unproven = "" if result.sizes_are_proven else " (not proven)"
    sizes = Section("by-size", f"What each further member adds{unproven}", _sizes(result))
    if result.shortlist:
        yield Section(
            "shortlist", f"The best of the fewest members{unproven}", [_shortlist(result)]
        )
        yield sizes
    whatever = ", whatever the size" if result.shortlist else ""
    yield Section("ranked", f"The ranking{whatever}", _ranking(result))
    if len(result.best_of_each_size) > 1 and not result.shortlist:
        yield sizes
    if result.core is not None:
        yield Section("holding", "Which coalitions hold", _holding(result))
    first = result.coalitions[0]
    smallest = result.shortlist[0] if result.shortlist else first
    if smallest.members != first.members:
        package = wording.with_ties(smallest.ratings, smallest.best)
        yield Section("smallest-package", "The package of the first of the fewest", package)
    package = wording.with_ties(first.ratings, first.best)
    yield Section("first-package", "The package of no. 1", package)
    yield Fold("first-exactly", "That package, exactly", _exactly(result, first))


def _ranking(result: Ranking) -> Iterator[Block]:
    def row(rank: int) -> Row:
        each = result.coalitions[rank - 1]
        rated = f"{figures.percent(each.rated_share)} rated" if each.rated_share < 1 else ""
        cells = [number(rank), _members(result, each), *_figures(each), _overall(each)]
        cells.append(Remarked(number(len(each.best.issues)), rated))
        if each.prospect:
            cells.append("no" if each.prospect.blocked_by else "yes")
        if anyone_yields:
            cells.append(_yielding(result.table, each) or "nobody")
        return Row(cells, agents(*each.members))

    anyone_yields = any(_yielding(result.table, each) for each in result.coalitions)
    headings = ["No.", "Members", *_figure_headings(result), _OVERALL, "Issues"]
    if result.core is not None:
        headings.append("Holds")
    if anyone_yields:
        headings.append("Gives way")
    ranks = range(1, len(result.coalitions) + 1)
    # The reader has chosen how many to list.
    yield Table("ranking", headings, ranks, row, saved_as="Coalitions", whole_up_to=len(ranks))
    said = [] if anyone_yields else ["In these packages nobody gives way."]
    said.append(f"{result.measure.capitalize()} is {wording.MEANINGS[result.measure]}.")
    if result.exhaustive:
        among = f" {result.examined:,}" if result.covers_all else ""
        is_only = result.covers_all and result.examined == 1
        said.append("There is no other." if is_only else f"Proven the best of all{among}.")
    if result.unranked:
        left_out = counted(result.unranked, "coalition")
        said.append(f"Not ranked: {left_out} with no package of that size.")
    yield wording.aside(" ".join(said))


def _shortlist(result: Ranking) -> Table:
    def row(each: Coalition) -> Row:
        cells = [number(len(each.members)), _members(result, each), *_figures(each)]
        return Row([*cells, _overall(each)], agents(*each.members))

    headings = ["Size", "Members", *_figure_headings(result), _OVERALL]
    return Table("smallest", headings, result.shortlist, row, saved_as="Shortlist")


def _sizes(result: Ranking) -> Iterator[Block]:
    leaders, sign = result.best_of_each_size, result.measure.sign
    scores = [sign * each.best.degree for each in leaders]

    def row(at: int) -> Row:
        each, gain = leaders[at], scores[at] - max(scores[:at], default=scores[at])
        adds = degree(gain, _RANKING_PLACES) if gain > 0 else Figure("nothing" if at else "", 0)
        cells = [number(len(each.members)), _members(result, each), *_figures(each), adds]
        return Row(cells, agents(*each.members))

    headings = ["Size", "The best of it", *_figure_headings(result), "Adds"]
    peak = scores.index(max(scores))
    useful = min(max(peak + 1, 2), _MOST_SIZES)
    yield Table(
        "sizes",
        headings,
        range(len(leaders)),
        row,
        saved_as="Best of each size",
        few=useful,
        whole_up_to=useful + 1,
    )
    said = "Each is set against the best of all smaller coalitions."
    if peak < len(leaders) - 1:
        said += f" More than {len(leaders[peak].members):,} members add nothing."
    yield wording.aside(said)


def _members(result: Ranking, coalition: Coalition) -> Cell:
    first = result.coalitions[0].members
    remarks = summary.make_up(coalition), difference(result.table, coalition.members, [first])
    return Remarked(agents(*coalition.members), "; ".join(filter(None, remarks)))


def _figure_headings(result: Ranking) -> list[str]:
    further = (each.name[:1].upper() + each.name[1:] for each in result.chambers[1:])
    return [result.chambers[0].name.capitalize(), *further, result.measure.capitalize()]


def _figures(coalition: Coalition) -> list[Cell]:
    """A coalition's seats in each chamber, and the degree of its best package."""
    best = degree(coalition.best.degree, _RANKING_PLACES)
    flag = "" if coalition.feasible else "does not pass"
    return [*map(number, coalition.seats), Remarked(best, flag=flag)]


def _overall(coalition: Coalition) -> Cell:
    return degree(coalition.overall, _RANKING_PLACES)


def _yielding(table: Situation, coalition: Coalition) -> str:
    """Those who give way most, whichever of its tied packages a coalition takes."""

    def worst_case_first(member: Member) -> tuple[int, int]:
        fewest, most = member.gives_way_range
        return -most, -fewest

    members = sorted(coalition.agreements, key=worst_case_first)
    costs = [(spoken_name(table, each.agent), each.gives_way_range) for each in members]
    return wording.who_gives_way(costs, most=2)


def _exactly(result: Ranking, first: Coalition) -> Iterator[Block]:
    reached = wording.reached(result.parameters, result.measure, first.best.degree, exact=True)
    ties = f" It is one of {figures.whole_number(first.best.ties)} that tie."
    yield Paragraph(f"It has {reached}.{ties if first.best.pool else ''}")


def _holding(result: Ranking) -> Iterator[Block]:
    holding, ranked = len(result.core or ()), result.examined - result.unranked
    if result.core:
        verb = "holds" if holding == 1 else "hold"
        yield Paragraph(f"Of {counted(ranked, 'coalition')}, {holding:,} {verb} (the core).")
        yield _prospects(result, "core", result.core, "Core")
    else:
        yield Paragraph(
            f"Not one of the {ranked:,} coalitions holds: the core is empty. "
            f"These {len(result.cycle):,} break each other up in a circle."
        )
        yield _prospects(result, "cycle", result.cycle, "Cycle")
    listed_ones = (each.prospect for each in result.coalitions if each.prospect not in result.cycle)
    if blocked := [each for each in listed_ones if each and each.blocked_by]:
        yield Paragraph("Why the others in the ranking do not hold:")
        yield _prospects(result, "blocked", blocked, "Coalitions")
    yield wording.aside(_HOLDING)


def _prospects(result: Ranking, key: str, prospects: Sequence[Prospect], saved_as: str) -> Table:
    def row(each: Prospect) -> Row:
        cells: list[Cell] = [number(each.rank), agents(*each.members)]
        if each.blocked_by:
            cells += [leaving(result.table, each), agents(*each.blocked_by)]
        return Row(cells)

    why = ["Why not", "That is"] if prospects and prospects[0].blocked_by else []
    return Table(key, ["No.", "Members", *why], prospects, row, saved_as=saved_as)


def leaving(table: Situation, prospect: Prospect) -> str:
    """Who would leave a coalition, and what each would gain, the largest gain first."""
    leavers = sorted(prospect.leavers, key=lambda leaver: leaver.before - leaver.after)
    who = names_text(table, [leaver.agent for leaver in leavers])
    gains = [f"for {spoken_name(table, agent)} {_rise(old, new)}" for agent, old, new in leavers]
    return (
        f"{who} would leave for no. {prospect.blocker_rank:,}. "
        f"Agreement rises {listed(gains, len(gains))}."
    )


def _rise(before: Fraction, after: Fraction) -> str:
    """In percent, with enough places to show the gain."""
    if round(100 * before) != round(100 * after):
        return f"from {figures.percent(before)} to {figures.percent(after)}"
    for places in range(1, _MOST_PLACES):
        low, high = (figures.decimal(100 * payoff, places) for payoff in (before, after))
        if low != high:
            return f"from {low}% to {high}%"
    return f"very slightly, from {figures.percent(before)}"
