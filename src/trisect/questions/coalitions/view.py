"""A ranking in plain words: the smallest coalitions, the best of all, and which would hold."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from trisect.base import figures
from trisect.base.errors import mention, quote
from trisect.base.phrases import counted, listed
from trisect.parameters import Measure, Missing
from trisect.questions.coalitions.prospects import Prospect
from trisect.questions.coalitions.result import Coalition, Ranking
from trisect.questions.core import wording
from trisect.questions.core.camps import spoken_name
from trisect.questions.core.lookalikes import difference, names_text
from trisect.questions.core.seats import quotas_text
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
_MOST_SIZES = 10
_RANKING_PLACES, _MOST_PLACES = 4, 12


def view(result: Ranking) -> Iterator[Block]:
    """The headline has every condition in force, and warns of a search that proves nothing."""
    title = f"The {'smallest ' * bool(result.order_remark)}coalitions that can agree most"
    answer = _answer(result) if result.coalitions else _why_none(result)
    said = [
        _fewest(result),
        answer,
        _terms(result),
        " ".join([*_conditions(result), *_agenda(result)]),
    ]
    yield wording.headline(result.table, title, said, [] if result.exhaustive else [_doubt(result)])
    if not result.coalitions:
        return
    unproven = "" if result.sizes_are_proven else " (not proven)"
    sizes = Section("by-size", f"What each further member adds{unproven}", _sizes(result))
    if result.shortlist:
        yield Section(
            "shortlist", f"The best of the fewest members{unproven}", [_shortlist(result)]
        )
        yield sizes
    whatever = ", whatever the size" * bool(result.shortlist)
    yield Section("ranked", f"The ranking{whatever}", _ranking(result))
    if len(result.best_of_each_size) > 1 and not result.shortlist:
        yield sizes
    if result.core is not None:
        yield Section("holding", "Which coalitions hold", _holding(result))
    first = result.coalitions[0]
    for smallest in result.shortlist[:1]:
        if smallest.members != first.members:
            package = wording.with_ties(smallest.ratings, smallest.best)
            yield Section("smallest-package", "The package of the first of the fewest", package)
    package = wording.with_ties(first.ratings, first.best)
    yield Section("first-package", "The package of no. 1", package)
    yield Fold("first-exactly", "That package, exactly", _exactly(result, first))


def _fewest(result: Ranking) -> str:
    if not result.shortlist:
        return ""
    first = result.shortlist[0]
    members, found = counted(len(first.members), "member"), " found" * (not result.sizes_are_proven)
    is_only = len(result.shortlist) > 1 and len(result.shortlist[1].members) > len(first.members)
    return (
        f"The smallest coalitions{found} have {members}. The {'only one' if is_only else 'best'} "
        f"is {_described(result, first)}"
    )


def _answer(result: Ranking) -> str:
    first = result.coalitions[0]
    if not result.shortlist:
        return f"No. 1 is {_described(result, first)}"
    if first.members == result.shortlist[0].members:
        return "It is no. 1 among those of any size too."
    return f"Whatever the size, no. 1 is {_described(result, first)}"


def _described(result: Ranking, coalition: Coalition) -> str:
    who = names_text(result.table, coalition.members)
    if len(coalition.members) > 9:
        who = f"a coalition of {len(coalition.members):,} members"
        who += f" ({_make_up(coalition)})" if coalition.make_up else ""
    further = zip(result.chambers[1:], coalition.seats[1:], strict=True)
    seats = "".join(f" and {figures.weight(has)} in {quote(at.name)}" for at, has in further)
    weight = figures.weight(coalition.weight)
    weight = f"{weight} seats" if result.table.origin.weighs_seats else f"a weight of {weight}"
    return (
        f"{who}, with {weight}{seats}. Its best package has "
        f"{counted(len(coalition.best.issues), 'issue')} and "
        f"{wording.reached(result.parameters, result.measure, coalition.best.degree)}, and "
        f"{'passes' if coalition.feasible else 'does not pass'}."
    )


def _why_none(result: Ranking) -> str:
    if not result.unranked:
        return "No coalition was found."
    reasons, remedies = [], []
    if result.min_order > 1:
        remedies.append(f"ask for a smaller package with {mention('order')}")
    if result.table.ratings.rated is not None and result.parameters.missing is Missing.SKIP:
        reasons.append(
            "ratings are missing, and an issue counts for a coalition only if its raters hold "
            "more than half its weight"
        )
        remedies.append(f"drop those who rated little with {mention('min_rated')}")
        if result.table.attributes and not result.table.origin.groups:
            remedies.append(f"merge them into groups with {mention('by')}")
    if barring := [name for name in ("veto", "decided", "across") if name in result.conditions]:
        reasons.append(f"issues are barred by {listed([mention(name) for name in barring])}")
    if "require" in result.conditions:
        barring.append("require")
    remedies += [f"do without {mention(name)}" for name in barring]
    return (
        f"No coalition{'' if result.exhaustive else ' that was tried'} has a package of "
        f"{_size(result)}{' with those required' * ('require' in result.conditions)}: "
        f"{'; '.join(reasons) or 'too many issues weigh 0, or do not count'}."
    ) + (f" To get a ranking, {listed(remedies, last='or')}." if remedies else "")


def _size(result: Ranking) -> str:
    return counted(result.min_order, "issue") + ("" if result.parameters.order else " or more")


def _terms(result: Ranking) -> str:
    """What counts as a coalition, and what ranks it."""
    spare = "may have members to spare" if result.oversized else "has no member to spare"
    first = "by its number of members, the fewest first, and then " * bool(result.order_remark)
    return (
        f"A coalition needs {quotas_text(result.chambers)}, and "
        f"{spare}. It is ranked {first}by its best package of {_size(result)}, which passes with "
        f"{wording.requirement(result.parameters, result.measure)}."
    )


def _conditions(result: Ranking) -> Iterator[str]:
    table, conditions = result.table, result.conditions
    if share := result.parameters.min_agent_share:
        yield f"Its members must be at least {figures.percent(share)} of the agents."
    for most in conditions.get("max_members", ()):
        yield f"At most {counted(int(most), 'member')}."
    for name, words in (("with", "With"), ("without", "Without"), ("veto", "Veto, if a member")):
        if name in conditions:
            yield f"{words}: {names_text(table, conditions[name])}."
    if result.apart:
        yield f"Kept apart: {'; '.join(names_text(table, pair) for pair in result.apart)}."
    for agent, others in result.rules_out.items():
        yield f"{spoken_name(table, agent)} rules out {names_text(table, others)}."


def _agenda(result: Ranking) -> Iterator[str]:
    table, conditions = result.table, result.conditions
    for name, word in (("require", "Required"), ("exclude", "Excluded")):
        if name in conditions:
            yield f"{word}: {wording.quoted_issues(table, conditions[name])}."
    if "decided" in conditions:
        yield "Only issues with a position are allowed."
    for attribute in conditions.get("across", ()):
        yield f"Only issues that every group by {quote(attribute)} backs are allowed."


def _doubt(result: Ranking) -> str:
    """How far a ranking that is not proven can be trusted."""
    tried = counted(result.examined, "coalition")
    if result.partial:
        return f"Partial: the search was interrupted after {tried}, so better ones may exist."
    if not result.coalitions:
        return f"Not proven: a heuristic search tried {tried}, and may have missed one."
    found = "Not proven: these are the best that a heuristic search found."
    if result.bound is None:
        return f"{found} It tried {tried} (seed {result.seed}), so better ones may exist."
    if result.order_remark:  # The bound says nothing of the sizes that were missed.
        return f"{found} Smaller or better ones may exist."
    if any(each.best.degree == result.bound for each in result.coalitions):
        return f"{found} None has a better {result.measure}, but others may tie."
    if result.bound == (1 if result.measure is Measure.CONSISTENCY else 0):
        return f"{found} Even a unanimous one could have been missed."
    bound = figures.decimal(result.bound)
    return f"{found} Any that it missed has a {result.measure} no better than {bound}."


def _ranking(result: Ranking) -> Iterator[Block]:
    def row(rank: int) -> Row:
        each = result.coalitions[rank - 1]
        rated = f"{figures.percent(each.rated_share)} rated" if each.rated_share < 1 else ""
        cells = [number(rank), _members(result, each), *_figures(each)]
        cells.append(Remarked(number(len(each.best.issues)), rated))
        if each.prospect:
            cells.append("no" if each.prospect.blocked_by else "yes")
        if anyone_yields:
            cells.append(_yielding(result.table, each) or "nobody")
        return Row(cells, agents(*each.members))

    anyone_yields = any(_yielding(result.table, each) for each in result.coalitions)
    headings = ["No.", "Members", *_figure_headings(result), "Issues"]
    headings += ["Holds"] * (result.core is not None) + ["Gives way"] * anyone_yields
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
        return Row(cells, agents(*each.members))

    headings = ["Size", "Members", *_figure_headings(result)]
    return Table("smallest", headings, result.shortlist, row, saved_as="Shortlist")


def _sizes(result: Ranking) -> Iterator[Block]:
    leaders, sign = result.best_of_each_size, result.measure.sign
    scores = [sign * each.best.degree for each in leaders]

    def row(at: int) -> Row:
        each, gain = leaders[at], scores[at] - max(scores[:at], default=scores[at])
        adds = degree(gain, _RANKING_PLACES) if gain > 0 else Figure("nothing" if at else "", 0)
        cells = [number(len(each.members)), _members(result, each), *_figures(each)[:-1], adds]
        return Row(cells, agents(*each.members))

    headings = ["Size", "The best of it", *_figure_headings(result)[:-1], "Adds"]
    useful = min(max(scores.index(max(scores)) + 1, 2), _MOST_SIZES)
    yield Table(
        "sizes",
        headings,
        range(len(leaders)),
        row,
        saved_as="Best of each size",
        few=useful,
        whole_up_to=useful + 1,
    )
    best = len(leaders[scores.index(max(scores))].members)
    beyond = f" More than {best:,} members add nothing." * (best < len(leaders[-1].members))
    yield wording.aside(f"Each is set against the best of all smaller coalitions.{beyond}")


def _members(result: Ranking, coalition: Coalition) -> Cell:
    first = result.coalitions[0].members
    remarks = _make_up(coalition), difference(result.table, coalition.members, [first])
    return Remarked(agents(*coalition.members), "; ".join(filter(None, remarks)))


def _make_up(coalition: Coalition) -> str:
    return ", ".join(f"{group}: {size:,}" for group, size in coalition.make_up)


def _figure_headings(result: Ranking) -> list[str]:
    further = (each.name[:1].upper() + each.name[1:] for each in result.chambers[1:])
    return [
        result.chambers[0].name.capitalize(),
        *further,
        result.measure.capitalize(),
        "On all issues",
    ]


def _figures(coalition: Coalition) -> list[Cell]:
    best, overall = (
        degree(at, _RANKING_PLACES) for at in (coalition.best.degree, coalition.overall)
    )
    flag = "" if coalition.feasible else "does not pass"
    return [*map(number, coalition.seats), Remarked(best, flag=flag), overall]


def _yielding(table: Situation, coalition: Coalition) -> str:
    """Those who give way most, whichever of its tied packages a coalition takes."""
    members = sorted(coalition.agreements, key=lambda at: at.gives_way_range[::-1], reverse=True)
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
