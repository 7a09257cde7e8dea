"""The phrases and blocks that several views share, for someone who has not read the paper."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from trisect.base import figures
from trisect.base.errors import mention, quote
from trisect.base.exact import Degree, number_text
from trisect.base.phrases import counted, listed, shortened
from trisect.parameters import Measure, Parameters
from trisect.questions.core.camps import is_anonymous, spoken_name
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.core.results import POSITIONS, CliqueResult, Optimum
from trisect.render.blocks import Block, Entry, Headline, Paragraph, Side, Tone, issues
from trisect.table.situation import Situation

MEANINGS = {
    Measure.CONSISTENCY: "closeness to the common position (1 = united, 0.5 = split)",
    Measure.NON_CONSISTENCY: "distance between the members (0 = united, 0.5 = split)",
}
THRESHOLD_NAMES = {
    "support_margin": "Lead needed for",
    "oppose_margin": "Lead needed against",
    "min_consistency": "Agreement needed",
    "max_conflict": "Conflict allowed",
    "min_agent_share": "Least share of the agents",
    "min_issue_share": "Least share of the issues",
}
TO_GROUPS = "For its opinion groups, and what unites and divides them, see trisect groups."
_MOST_NAMED = 5
_LONGEST_NAME = 60
_CODE = re.compile(r"[A-Za-z]?\d+")
_MOST_TIED_LISTED = 6
_WHOLE_PACKAGE, _FEW_OF_A_PACKAGE = 30, 3
_ONE_VOICE = (
    "Each group now counts as one voice, with the line that most of its weight holds. Those within "
    "it who disagree are not heard."
)


def headline(
    table: Situation, title: str, said: Iterable[str], warnings: Iterable[str] = (), key: str = ""
) -> Headline:
    """What every view opens with. After a merge, it says so. ``key`` explains its words."""
    cautions = [*([_ONE_VOICE] if table.origin.groups else []), *warnings]
    paragraphs = [Paragraph(text) for text in said if text]
    paragraphs += [Paragraph(text, Tone.WARNING) for text in cautions]
    if read_as := table.origin.read_as:
        doubted = " It may be meant otherwise: see the notes." if table.origin.doubts else ""
        paragraphs.append(Paragraph(read_as + doubted, Tone.WARNING if doubted else Tone.ASIDE))
    return Headline(title, [*paragraphs, aside(key)] if key else paragraphs)


def aside(text: str) -> Paragraph:
    """What explains an answer, and is no part of it."""
    return Paragraph(text, Tone.ASIDE)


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


def quoted_issues(
    table: Situation, names: Sequence[str], most: int = 3, longest: int = _LONGEST_NAME
) -> str:
    """A few issues for a sentence. One that goes by a code, such as t3, needs its text."""

    def text(name: str) -> str:
        label = " ".join(table.issue_labels.get(name, "").split())
        return f"{name}: {label}" if label and _CODE.fullmatch(name) else name

    return listed([f"“{shortened(text(name), longest)}”" for name in names], most)


def threshold_name(keyword: str) -> str:
    """A parameter in plain words, and by its symbol."""
    return f"{THRESHOLD_NAMES[keyword]} ({THRESHOLDS[keyword].symbol})"


def requirement(parameters: Parameters, measure: Measure) -> str:
    """``consistency of at least 0.75``."""
    side = "least" if measure is Measure.CONSISTENCY else "most"
    return f"{measure} of at {side} {number_text(parameters.threshold(measure))}"


def reached(
    parameters: Parameters, measure: Measure, degree: Degree, *, exact: bool = False
) -> str:
    """``consistency 0.843``, and if ``exact`` also ``(544/645)``."""
    return f"{measure} {figures.degree(degree, parameters.threshold(measure), fraction=exact)}"


def too_small(result: CliqueResult) -> str:
    """Why a clique that fails γ_P has no strategy."""
    members, agents = len(result.clique.members), len(result.table.agents)
    least, enough = result.parameters.min_agent_share, f"{members}/{agents}"
    return (
        f"No package can pass: the clique has {members:,} of the {agents:,} agents, and "
        f"{mention('min_agent_share')} asks for {number_text(least)} of them. "
        f"Add members, or use {mention('min_agent_share', enough)}."
    )


def constraints(result: CliqueResult) -> str:
    """The constraints in force, or nothing."""
    found = result.constraints
    parts = [
        f"{word} {quoted_issues(result.table, names)}."
        for word, names in (("Required:", found.required), ("Excluded:", found.excluded))
        if names
    ]
    vetoes = [f"{agent} bars {counted(len(bars), 'issue')}" for agent, bars in found.vetoes.items()]
    if vetoes:
        parts.append(f"Vetoes: {listed(vetoes, 4)}.")
    if found.across:
        parts.append(f"Only issues that every group by {quote(found.across)} backs are allowed.")
    elif found.decided:
        parts.append("Only issues with a position are allowed.")
    return " ".join(parts)


def doubts_about(result: CliqueResult, package: Sequence[str]) -> Iterator[str]:
    """What a reader must know of a package's issues: required but open, or of weight 0."""
    table, in_force = result.table, result.constraints
    if required := [issue for issue in in_force.required if result.ratings.get(issue) == 0]:
        vetoes = ", and no veto applies" if in_force.vetoes else ""
        names = quoted_issues(table, required)
        yield f"Required, but left open: {names}. The clique takes no side{vetoes}."
    zero = {table.issues[at] for at in (table.issue_weights.numerators == 0).nonzero()[0]}
    if weightless := [issue for issue in package if issue in zero]:
        yield (
            f"Weight 0: {quoted_issues(table, weightless)}. Such an issue adds to a package's "
            "size, but not to its degree, however much the members differ on it."
        )


def side(rating: int) -> Side:
    """The clique's position on an issue."""
    return Side(POSITIONS[rating], rating)


def by_position(
    ratings: Mapping[str, int], names: Sequence[str], most: int = _WHOLE_PACKAGE
) -> Iterator[Entry]:
    """A package: an entry for each position, with the issues on which the clique takes it.

    Up to ``most`` issues are in sight from the start.
    """
    few = len(names) if len(names) <= most else _FEW_OF_A_PACKAGE
    for rating, position in POSITIONS.items():
        if taken := [issue for issue in names if ratings[issue] == rating]:
            yield Entry(f"{position.capitalize()}:", issues(*taken), few)


def with_ties(ratings: Mapping[str, int], best: Optimum) -> Iterator[Block]:
    """A package, and the issues that tie for its last places. If all fit in, they belong to it."""
    places = best.choose[1]
    if places == len(best.pool):
        yield from by_position(ratings, best.issues)
        return
    yield from by_position(ratings, best.always)
    plus = "And any" if best.always else "Any"
    yield Paragraph(f"{plus} {places:,} of these {len(best.pool):,}, which are equally good:")
    yield from by_position(ratings, best.pool, most=_MOST_TIED_LISTED)


def span_text(span: tuple[int, int]) -> str:
    """The fewest and the most, as ``2 to 5``, or one number where they are equal."""
    fewest, most = span
    return f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"


def who_gives_way(costs: Sequence[tuple[str, tuple[int, int]]], most: int = 4) -> str:
    """``VVD on 0 to 3 issues; CDA on 2``, from names and spans with the most first."""
    yielding = [(name, (fewest, at_most)) for name, (fewest, at_most) in costs if at_most]
    each = [f"{name} on {span_text(span)}" for name, span in yielding[:most]]
    if each:
        _, first_span = yielding[0]
        each[0] += " issue" if first_span == (1, 1) else " issues"
    if rest := yielding[most:]:
        _, (_, at_most) = rest[0]
        each.append(f"{counted(len(rest), 'other')} on no more than {at_most:,}")
    return "; ".join(each)
