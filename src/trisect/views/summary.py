"""The first screen of an answer, in plain words, for the text and the pages alike."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trisect.base.errors import quote
from trisect.base.exact import number_text
from trisect.base.mentions import mention
from trisect.base.phrases import counted, listed
from trisect.questions.coalitions.result import Coalition
from trisect.questions.core.camps import spoken_name
from trisect.questions.core.results import POSITIONS
from trisect.questions.solve.findings import Findings, size_asked, too_small, verdict
from trisect.questions.solve.function import Solution
from trisect.questions.solve.outline import Lead, Outline
from trisect.table.situation import Situation
from trisect.views import sentences

_MOST_NAMED = 4


class Part(NamedTuple):
    """Some issues under a title."""

    key: str
    title: str
    issues: tuple[str, ...]

    def position(self, rating: int) -> str:
        """Outside the package, a position must not read as agreed."""
        is_outside = self.key in ("common", "outside")
        return f"leans {POSITIONS[rating]}" if is_outside else POSITIONS[rating]


def heading(result: Solution) -> str:
    """``What D66, VVD and CDA can agree on``."""
    return f"What {sentences.who(result)} can agree on"


def summary(result: Solution) -> list[str]:
    """What is settled, what stays open, and who pays: a short paragraph for each."""
    if not result.clique.large_enough:
        return [too_small(result)]
    paragraphs = (_settled(result), _unsettled(result), _cost(result))
    return [text for paragraph in paragraphs if (text := " ".join(paragraph))]


def parts(result: Solution) -> list[Part]:
    """Every issue, in the part that says what became of it."""
    outline = result.outline
    settled = "Closest to agreement" if outline.lead is Lead.NEAREST else "Settled"
    nobody, somebody = ("no group", "a group") if outline.groups else ("nobody", "someone")
    everybody = "every group" if outline.groups else "everybody"
    picks = outline.settles - len(outline.unopposed) - len(outline.opposed)
    found = (
        Part(
            "unopposed",
            f"{settled}, and {nobody} objects" if outline.camps else settled,
            outline.unopposed,
        ),
        Part("opposed", f"{settled}, although {somebody} objects", outline.opposed),
        Part(
            "optional",
            f"Equally good for the last {counted(picks, 'place')} in the package",
            outline.optional,
        ),
        Part(
            "common",
            f"Outside the package, though {everybody} leans the same way",
            outline.common_ground,
        ),
        Part("open", "Not agreed: neither side leads by enough", outline.left_open),
        Part("outside", "Outside the package, though one side leads", outline.outside),
    )
    return [part for part in found if part.issues and result.clique.large_enough]


def key(result: Solution) -> str:
    """What the summary's words mean, under these thresholds."""
    parameters, outline = result.parameters, result.outline
    margins = sorted({parameters.support_margin, -parameters.oppose_margin})
    lead = " or ".join(number_text(100 * margin) for margin in margins)
    text = (
        "A package is the issues with the most agreement, taken together. An issue stays open "
        f"unless one side leads by more than {lead} points."
    )
    if not outline.groups:
        return text
    unplaced = len(result.clique.members) - sum(group.size for group in outline.groups)
    outside = f"; {unplaced:,} are in none, but count in the whole" if unplaced else ""
    return f"{text} The groups go by {quote(outline.grouped_by)}{outside}."


def objection(result: Solution, issue: str) -> str:
    """``opposed by CDA``, or nothing."""
    objectors = result.outline.objectors(issue)
    verb = "opposed" if result.ratings[issue] > 0 else "wanted"
    return f"{verb} by {listed(objectors, _MOST_NAMED)}" if objectors else ""


def span_text(span: tuple[int, int]) -> str:
    """``2 to 5``."""
    fewest, most = span
    return f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"


def who_gives_way(costs: Sequence[tuple[str, tuple[int, int]]], most: int = _MOST_NAMED) -> str:
    """``VVD on 0 to 3 issues, CDA on 2``, from names and spans with the most first."""
    yielding = [(name, span) for name, span in costs if span[1]]
    each = [f"{name} on {span_text(span)}" for name, span in yielding[:most]]
    if each:
        each[0] += " issue" if tuple(yielding[0][1]) == (1, 1) else " issues"
    if rest := yielding[most:]:
        each.append(f"{len(rest):,} more on at most {rest[0][1][1]:,}")
    return "; ".join(each)


def yielding_in(table: Situation, coalition: Coalition) -> str:
    """Those who give way most in a coalition, whichever of its tied packages it takes."""
    costs = [
        (spoken_name(table, each.agent), each.gives_way_range) for each in coalition.agreements
    ]
    costs.sort(key=lambda cost: (-cost[1][1], -cost[1][0]))
    return who_gives_way(costs, most=2) or "nobody"


def figures_of(result: Solution) -> Iterator[str]:
    """What stands behind the summary, and the second measure where it says something else."""
    found, *others = result.findings
    if result.joint:
        yield f"By both measures at once: {sentences.joint_verdict(result, result.joint)}"
    yield (
        f"{found.measure.capitalize()} is {sentences.MEANINGS[found.measure]}. "
        f"{verdict(result, found)}"
    )
    if found.answer and found.largest and len(found.largest.issues) > len(found.answer.issues):
        yield (
            f"A package of up to {len(found.largest.issues):,} issues still passes, with less "
            f"agreement (see {mention('order')})."
        )
    for other in others:
        if difference := _difference(result, found, other):
            yield (
                f"By the other measure, {difference} (see "
                f"{mention('measure', other.measure.value)})."
            )


def hints(result: Solution) -> Iterator[str]:
    """What a newcomer would want to try next."""
    outline, in_force = result.outline, result.constraints
    if lopsided := outline.lopsided:
        yield (
            f"Next to nobody contests {lopsided:,} of the settled issues. "
            f"{mention('min_dissent', '2.5%')} leaves those out."
        )
    if outline.groups and outline.opposed and not in_force.across:
        yield f"{mention('across', outline.grouped_by)} keeps to what every group backs."


def _settled(result: Solution) -> Iterator[str]:
    outline, found = result.outline, result.findings[0]
    if result.joint and outline.lead is not Lead.JOINT:
        yield f"{sentences.joint_verdict(result, result.joint)} This goes by {found.measure} alone."
    if outline.lead is Lead.NONE:
        yield "No package is allowed, so nothing can be settled."
        return
    if outline.lead is Lead.NEAREST:
        yield "They are not united enough to settle any package. The nearest is shown."
        return
    settles = f"{outline.settles:,}" if outline.settles else "none"
    yield f"They can settle {settles} of the {counted(len(result.ratings), 'issue')} as a package."
    if outline.camps and outline.settles:
        yield _objections(outline)
    if outline.lead is Lead.LARGEST:
        fault = "would have too little agreement" if found.nearest else "is not allowed"
        yield f"A package of {size_asked(result, found)} {fault}."


def _objections(outline: Outline) -> str:
    nobody, somebody = ("No group", "A group") if outline.groups else ("Nobody", "Someone")
    if not any(cost.span.most for cost in outline.costs):
        return f"{nobody} is outvoted."
    if not all(map(outline.objectors, outline.optional)):
        return "Who objects depends on which are chosen."
    if not outline.unopposed:
        return f"{somebody} objects to {'it' if outline.settles == 1 else 'each'}."
    return (
        f"There is no objection{' from any group' * bool(outline.groups)} to "
        f"{len(outline.unopposed):,} of them."
    )


def _unsettled(result: Solution) -> Iterator[str]:
    outline = result.outline
    if count := len(outline.left_open):
        divided = ""
        if outline.groups and outline.polarised:
            divided = f"; on {outline.polarised:,} the groups take opposite sides"
        yield f"{counted(count, 'issue')} {'stays' if count == 1 else 'stay'} open{divided}."
    if count := len(result.ratings) - len(outline.left_open) - outline.settles:
        backed = ""
        if outline.common_ground:
            who = "every group" if outline.groups else "everybody"
            backed = f", though on {len(outline.common_ground):,} {who} leans the same way"
        issues = "1 issue has" if count == 1 else f"{count:,} issues have"
        yield f"{issues} a leading side but no place in the package{backed}."


def _cost(result: Solution) -> Iterator[str]:
    outline = result.outline
    if not outline.settles:
        return
    if not outline.costs:
        members = counted(len(result.clique.members), "member")
        yield f"Of the {members}, {span_text(outline.yielding)} give way on at least one issue."
        return
    costs = outline.costs
    if yielding_text := who_gives_way([(cost.name, cost.span) for cost in costs]):
        yield f"Outvoted, and so giving way: {yielding_text}."
        if any(cost.span.fewest < cost.span.most for cost in costs):
            yield "It depends on which of the equally good packages is chosen."
        if outline.camps and (unhurt := [cost.name for cost in costs if not cost.span.most]):
            yield f"Never outvoted: {listed(unhurt, _MOST_NAMED)}."
    elif not outline.camps:
        yield "Nobody has to give way."


def _difference(result: Solution, found: Findings, other: Findings) -> str:
    """Nothing where both pass or both fail, with the same issues of a position."""

    def with_position(each: Findings) -> set[str]:
        best = each.answer or each.largest
        return (
            {issue for issue in best.always + best.pool if result.ratings[issue]} if best else set()
        )

    if bool(found.answer) != bool(other.answer):
        return f"{'a' if other.answer else 'no'} package of that size passes"
    differing = with_position(found) ^ with_position(other)
    return f"the package differs on {counted(len(differing), 'issue')}" if differing else ""
