"""What a result means, for someone who has not read the paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from trisect.base import figures
from trisect.base.errors import quote
from trisect.base.exact import Degree, number_text
from trisect.base.phrases import counted, listed
from trisect.measures.trisection import State
from trisect.parameters import Measure
from trisect.questions.core.camps import is_anonymous, spoken_name
from trisect.questions.solve.findings import requirement
from trisect.table.situation import Situation

if TYPE_CHECKING:
    from trisect.questions.coalitions.result import Ranking
    from trisect.questions.core.results import CliqueResult, Optimum
    from trisect.questions.relations.function import Relations
    from trisect.questions.solve.findings import Findings
    from trisect.questions.solve.function import Solution
    from trisect.questions.solve.joint import JointFindings
    from trisect.questions.sweep.intervals import Stability
    from trisect.questions.sweep.jitter import Jitter

_MOST_NAMED = 5
MEANINGS = {
    Measure.CONSISTENCY: "closeness to the common position (1 = united, 0.5 = split)",
    Measure.NON_CONSISTENCY: "distance between the members (0 = united, 0.5 = split)",
}


def who(result: CliqueResult) -> str:
    """The clique, by name where it is small."""
    return named(result.table, result.clique.members)


def named(table: Situation, members: Sequence[str]) -> str:
    """Some agents, by name where they are few."""
    kind = "groups" if table.origin.groups else "participants" if is_anonymous(table) else "members"
    names = [spoken_name(table, member) for member in members[:_MOST_NAMED]]
    if len(members) == len(table.agents) > len(names):
        return f"the {len(members):,} {kind}"
    if len(members) > len(names):
        return f"{len(members):,} of the {len(table.agents):,} {kind}"
    return "; ".join(names) if any("," in name for name in names) else listed(names)


def reached(result: CliqueResult | Ranking, measure: Measure, degree: Degree) -> str:
    """``consistency 0.843 (544/645)``."""
    return f"{measure} {figures.degree(degree, result.parameters.threshold(measure))}"


def joint_verdict(result: Solution, joint: JointFindings) -> str:
    """The best package under both measures, and whether that is proven."""
    best = joint.optimal
    if best is None and joint.proven:
        return "No package of the required size passes both."
    if best is None:
        return "No package that passes both was found in time. It is not proven that none exists."
    return (
        f"The best package {'' if joint.proven else 'found in time (not proven best) '}has "
        f"{counted(len(best.issues), 'issue')}, "
        f"{reached(result, Measure.CONSISTENCY, best.consistency)} and "
        f"{reached(result, Measure.NON_CONSISTENCY, best.non_consistency)}."
    )


def _reach(result: Ranking) -> str:
    kind = f"{'' if result.oversized else 'minimal '}winning coalition"
    tried = counted(result.examined, kind)
    if result.exhaustive:
        return f"Proven the best of {'all ' + tried if result.covers_all else f'all {kind}s'}."
    if result.seed is None:
        return f"Tried {tried} so far."
    if result.bound is None:
        how = f"A heuristic local search (seed {result.seed})"
        return f"{how} tried {tried}, so better ones may exist."
    found = f"Not proven: these are the best {kind}s that a heuristic search found."
    if result.order_remark:  # The bound says nothing of the sizes that were missed.
        return f"{found} Smaller or better ones may exist."
    if any(each.best.degree == result.bound for each in result.coalitions):
        return f"{found} None has a better {result.measure}, but others may tie."
    if result.bound == (1 if result.measure is Measure.CONSISTENCY else 0):
        return f"{found} Even a unanimous one could have been missed."
    bound = figures.decimal(result.bound)
    return f"{found} Any that it missed has a {result.measure} no better than {bound}."


def search(result: Ranking) -> str:
    """Which coalitions were tried, and what ranks them."""
    size = f"{result.min_order:,}{'' if result.parameters.order else ' or more'} issues"
    first = "its number of members, the fewest first, and then by " if result.order_remark else ""
    return (
        f"{'PARTIAL: the search was interrupted. ' if result.partial else ''}{_reach(result)} "
        f"Each has a weight of at least {figures.weight(result.quota)}, and is ranked by "
        f"{first}its best package of {size}. "
        f"To pass, that needs {requirement(result.parameters, result.measure)}."
    )


def pair_states(result: Relations) -> str:
    """How pairs are split, and how many fall where."""
    low, high = map(number_text, result.bands)
    below, above = ("below", "above") if low == high else ("up to", "from")
    allied, neutral, opposed = (result.tally[state] for state in State)
    return (
        f"By the {result.distance} distance, from 0 (the same views) to 1 (opposite ones), two "
        f"agents are allied {below} {low} and in conflict {above} {high}. "
        f"Pairs: {allied:,} allied, {neutral:,} neutral, {opposed:,} in conflict."
    )


def stability(interval: Stability) -> str:
    """What stays the same over an interval."""
    package = "No package passes. The nearest" if interval.of_nearest else "The best"
    return (
        f"{package} package, and the position on each of its issues, stay the same while any one "
        "threshold moves within its interval."
    )


def jitter(sample: Jitter) -> str:
    """How often the answer survived."""
    return (
        f"With every weight changed at random by up to {number_text(100 * sample.spread)}%, the "
        f"{'nearest' if sample.of_nearest else 'best'} package survived in "
        f"{sample.surviving_trials:,} of {counted(sample.trials, 'draw')}, "
        f"and some package passed in {sample.feasible_trials:,}."
    )


def constraints(result: CliqueResult) -> str:
    """The constraints in force, or nothing."""
    found = result.constraints
    parts = [
        f"{word} {listed(issues, 4)}."
        for word, issues in (("Required:", found.required), ("Excluded:", found.excluded))
        if issues
    ]
    vetoes = [f"{agent} bars {counted(len(bars), 'issue')}" for agent, bars in found.vetoes.items()]
    if vetoes:
        parts.append(f"Vetoes: {listed(vetoes, 4)}.")
    if found.across:
        parts.append(f"Only issues that every group by {quote(found.across)} backs are allowed.")
    elif found.decided:
        parts.append("Only issues with a position are allowed.")
    return " ".join(parts)


def choice(best: Optimum) -> str:
    """``any 3 of these 10``."""
    fewest, most = best.choose
    pool = len(best.pool)
    if (fewest, most) == (0, pool):
        return "this one, or not" if pool == 1 else f"any of these {pool:,}, or none"
    how_many = f"{fewest:,}" if fewest == most else f"{fewest:,} or more"
    return f"any {how_many} of these {pool:,}"


def ties(best: Optimum) -> str:
    """``120 packages tie: these 12, plus any 3 of these 10.``"""
    shared = "this issue" if len(best.always) == 1 else f"these {len(best.always):,}"
    each = f"{shared}, plus {choice(best)}" if best.always else choice(best)
    return f"{figures.whole_number(best.ties, rounded='About ')} packages tie: {each}."


def representative(best: Optimum) -> str:
    """Which of the tied packages stands for them."""
    most = best.choose[1]
    taken = "all" if most == len(best.pool) else f"the first {most:,}" if most > 1 else "the first"
    return f"What follows is for the package with {taken} of the tied issues."


def required_but_open(result: CliqueResult) -> Iterator[str]:
    """What it does to a demand that its issue is left open."""
    if required := [
        issue for issue in result.constraints.required if result.ratings.get(issue) == 0
    ]:
        vetoes = ", and no veto applies" if result.constraints.vetoes else ""
        yield f"Required, but left open: {listed(required)}. The clique takes no side{vetoes}."


def weightless(result: CliqueResult, issues: tuple[str, ...]) -> Iterator[str]:
    """A warning about issues that fill a package without counting."""
    table = result.table
    zero = {table.issues[at] for at in (table.issue_weights.numerators == 0).nonzero()[0]}
    names = [issue for issue in issues if issue in zero]
    if names:
        yield (
            f"Weight 0: {listed(names)}. Such an issue adds to a package's size, but not to "
            "its degree, however much the members differ on it."
        )


def counts(result: Solution, found: Findings | JointFindings) -> str:
    """How many packages pass."""
    text = f"Packages that pass: {figures.count(found.feasible)}"
    if found.feasible_of_order is None or result.parameters.order is None:
        return f"{text}, of any size."
    size = counted(result.parameters.order, "issue")
    return f"{text}, of any size; {figures.count(found.feasible_of_order)} with {size}."


def warnings(result: Solution) -> Iterator[str]:
    """What a reader must know beside the first screen's package."""
    found = result.findings[0]
    yield from (f"Blocked: {obstacle.reason}" for obstacle in found.obstacles[:10])
    yield from required_but_open(result)
    if best := found.answer or found.largest or found.nearest:
        yield from weightless(result, best.always + best.pool)
