"""The sentences that a ranking opens with: the answer, its conditions, and any doubt."""

from collections.abc import Iterator

from trisect.base import figures
from trisect.base.errors import mention, quote
from trisect.base.phrases import counted, listed
from trisect.games.coalitions.contest import RankBy
from trisect.parameters import Measure, Missing
from trisect.questions.coalitions.result import Coalition, Ranking
from trisect.questions.core import wording
from trisect.questions.core.camps import spoken_name
from trisect.questions.core.lookalikes import names_text
from trisect.questions.core.seats import quotas_text
from trisect.render.blocks import (
    Block,
)

_MOST_NAMED = 9


def headline(result: Ranking) -> Block:
    """The answer with every condition in force, and a warning if the search proves nothing."""
    kind = "smallest coalitions" if result.rank_by is RankBy.MEMBERS else "coalitions"
    said = [
        _fewest(result),
        _answer(result) if result.coalitions else _why_none(result),
        _terms(result),
        " ".join([*_conditions(result), *_agenda(result)]),
    ]
    warnings = [] if result.exhaustive else [_doubt(result)]
    return wording.headline(result.table, f"The {kind} that can agree most", said, warnings)


def make_up(coalition: Coalition) -> str:
    """``Red: 15, Blue: 1``."""
    return ", ".join(f"{group}: {size:,}" for group, size in coalition.make_up)


def _fewest(result: Ranking) -> str:
    if not result.shortlist:
        return ""
    first = result.shortlist[0]
    members = counted(len(first.members), "member")
    found = "" if result.sizes_are_proven else " found"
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
    if len(coalition.members) > _MOST_NAMED:
        who = f"a coalition of {len(coalition.members):,} members"
        who += f" ({make_up(coalition)})" if coalition.make_up else ""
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
    package = _size(result)
    if "require" in result.conditions:
        barring.append("require")
        package += " with those required"
    remedies += [f"do without {mention(name)}" for name in barring]
    none = "No coalition" if result.exhaustive else "No coalition that was tried"
    why = "; ".join(reasons) or "too many issues weigh 0, or do not count"
    advice = f" To get a ranking, {listed(remedies, last='or')}." if remedies else ""
    return f"{none} has a package of {package}: {why}.{advice}"


def _size(result: Ranking) -> str:
    return counted(result.min_order, "issue") + ("" if result.parameters.order else " or more")


def _terms(result: Ranking) -> str:
    """What counts as a coalition, and what ranks it."""
    spare = "may have members to spare" if result.oversized else "has no member to spare"
    by_size = result.rank_by is RankBy.MEMBERS
    first = "by its number of members, the fewest first, and then " if by_size else ""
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
    if result.rank_by is RankBy.MEMBERS:  # The bound says nothing of the sizes that were missed.
        return f"{found} Smaller or better ones may exist."
    if any(each.best.degree == result.bound for each in result.coalitions):
        return f"{found} None has a better {result.measure}, but others may tie."
    if result.bound == (1 if result.measure is Measure.CONSISTENCY else 0):
        return f"{found} Even a unanimous one could have been missed."
    bound = figures.decimal(result.bound)
    return f"{found} Any that it missed has a {result.measure} no better than {bound}."
