"""The sentences that an answer opens with. None depends on which tied package is picked."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from trisect.base import figures
from trisect.base.errors import mention, quote
from trisect.base.exact import number_text
from trisect.base.phrases import counted, listed
from trisect.parameters import Measure
from trisect.questions.core import wording
from trisect.questions.core.camps import group_name, is_crowd, is_party
from trisect.questions.solve.findings import (
    JointFindings,
    Package,
    PackageKind,
    admitting_threshold,
    size_asked,
    verdict,
)
from trisect.questions.solve.result import Solution

_MOST_NAMED = 4
_MOST_OBSTACLES = 10


def paragraphs(result: Solution) -> list[str]:
    """How the issues stand, what the package is, who pays for it, and the constraints."""
    said = (_standing(result), _package(result), _cost(result), [wording.constraints(result)])
    return [" ".join(sentences) for sentences in said]


def warnings(result: Solution) -> Iterator[str]:
    """What a reader must know beside the package."""
    obstacles = result.findings[0].obstacles[:_MOST_OBSTACLES]
    yield from (f"Blocked: {obstacle.reason}" for obstacle in obstacles)
    yield from wording.doubts_about(result, list(result.places))
    if result.package and not result.outline.settles:
        yield (
            "The package rests on shared indifference: they take a position on none of its "
            "issues, so it settles nothing."
        )
    if result.table.origin.layout == "Pabulib":
        yield "trisect allocates no budget: it takes no account of what the projects cost."


class StandingList(NamedTuple):
    """The issues of one standing, under its title."""

    key: str
    title: str
    issues: list[str]


def standing_lists(result: Solution) -> list[StandingList]:
    """Each standing that occurs, with its title and its issues, the most agreed first."""
    outline, standing = result.outline, result.standing
    common, contested = "Nobody objects", "One side leads, but someone objects"
    if result.table.origin.groups:
        common = "No group's line objects"
    if outline.groups:
        every = f"every {_kind_of_group(result)}"
        common, contested = f"Backed by {every}", f"One side leads, but not in {every}"
    lists = [
        ("common", common, outline.strongest_first(standing.common)),
        ("contested", contested, outline.strongest_first(standing.contested)),
        ("open", "Left open: neither side leads by enough", outline.left_open),
    ]
    return [StandingList(key, title, list(names)) for key, title, names in lists if names]


def groups_split_on(result: Solution) -> dict[str, str]:
    """After a merge, ``divides group 1`` for each issue that splits a group of the clique."""
    split, members = defaultdict(list), set(result.clique.members)
    for group in result.table.origin.groups:
        for issue in group.split if group.name in members else ():
            split[issue].append(group_name(group.name))
    return {issue: f"divides {listed(names, _MOST_NAMED)}" for issue, names in split.items()}


def key(result: Solution) -> Iterator[str]:
    """What the words mean under these thresholds."""
    parameters, outline = result.parameters, result.outline
    margins = sorted({parameters.support_margin, -parameters.oppose_margin})
    lead = " or ".join(number_text(100 * margin) for margin in margins)
    measure = parameters.main_measure
    yield f"An issue is settled if one side leads by more than {lead} points, and else stays open."
    if outline.groups:
        kind = _kind_of_group(result)
        yield f"A {kind} backs a settled issue if it leans the same way, however slightly."
    yield "The package is the issues on which they are closest to one position, or to none."
    yield f"{measure.capitalize()} is {wording.MEANINGS[measure]}."
    if outline.groups:
        unplaced = len(result.clique.members) - sum(group.size for group in outline.groups)
        yield f"The groups go by {quote(outline.grouped_by)}."
        if unplaced:
            yield f"The {counted(unplaced, 'member')} without a group still count in the whole."


def hints(result: Solution) -> Iterator[str]:
    """What a newcomer would want to try next."""
    outline = result.outline
    if outline.groups and outline.opposed and result.package and not result.constraints.across:
        yield (
            f"For a package of only what every {_kind_of_group(result)} backs, "
            f"use {mention('across', outline.grouped_by)}."
        )
    if is_crowd(result.table) and not outline.groups and not result.table.origin.group_search:
        yield f"This is a crowd. {wording.TO_GROUPS}"
        yield f"{mention('find_groups', 'auto')} shows them here."
    found = result.findings[0]
    if result.package and not found.answer and found.nearest:
        lenient = admitting_threshold(found.nearest.degree, found.measure)
        yield (
            f"A package of {size_asked(result, found)} would pass with "
            f"{mention(found.measure.threshold_name)} {lenient}."
        )
    if result.package and (lopsided := outline.lopsided):
        yield (
            f"Hardly anyone contests {lopsided:,} of the settled issues. "
            f"{mention('min_dissent', '2.5%')} leaves those out."
        )


def joint_verdict(result: Solution, joint: JointFindings) -> str:
    """The best package under both measures, and whether that is proven."""
    best = joint.optimal
    if best is None and joint.proven:
        return "No package of the required size passes both measures."
    if best is None:
        return "No package that passes both was found in time. It is not proven that none exists."
    degrees = (
        wording.reached(result.parameters, measure, getattr(best, measure.key), exact=True)
        for measure in Measure
    )
    return (
        f"The best package {'' if joint.proven else 'found in time (not proven best) '}has "
        f"{counted(len(best.issues), 'issue')}, {' and '.join(degrees)}."
    )


def _kind_of_group(result: Solution) -> str:
    return "party" if is_party(result.outline.grouped_by or "") else "group"


def _standing(result: Solution) -> Iterator[str]:
    common, contested, left_open = map(len, result.standing)
    outline, issues = result.outline, counted(len(result.ratings), "issue")
    is_all = common == len(result.ratings) > 1
    those = f"all {issues}" if is_all else f"{_some(common)} of the {issues}"
    if outline.groups:
        every = f"every {_kind_of_group(result)}"
        if common:
            yield f"{every.capitalize()} backs the same side on {those}."
        else:
            yield f"On {those} does {every} back the same side."
        but = f"but not in {every}"
    else:
        nobody = "no group's line" if result.table.origin.groups else "nobody"
        they_take = "they take" if common else "do they take"
        yield f"On {those} {they_take} a side to which {nobody} objects."
        but = "and someone is outvoted"
    if contested:
        more = " more" if common else ""
        yield f"On {contested:,}{more} one side leads, {but}."
    if left_open:
        divided = ""
        if outline.groups and outline.polarised:
            kinds = "parties" if _kind_of_group(result) == "party" else "groups"
            divided = f"; on {outline.polarised:,} the {kinds} take opposite sides"
        yield f"{left_open:,} {'stays' if left_open == 1 else 'stay'} open{divided}."


def _some(count: int) -> str:
    return f"{count:,}" if count else "none"


def _package(result: Solution) -> Iterator[str]:
    package, found = result.package, result.findings[0]
    if result.joint and not result.joint.optimal:
        yield f"{joint_verdict(result, result.joint)} This goes by {found.measure} alone."
    if package is None:
        yield f"There is no package. {verdict(result, found, exact=False)}"
        return
    yield f"The package has {counted(len(package.issues), 'issue')}{_make_up(result, package)}."
    side = "at least" if package.measure.sign > 0 else "at most"
    needed = f"where {side} {number_text(found.threshold)} is asked"
    degree = figures.degree(package.degree, found.threshold, fraction=False)
    yield f"Its {package.measure} is {degree}, {needed}."
    if package.kind is PackageKind.LARGEST:
        yield f"It is the largest that passes; none with {_size_rule(result)} does."
    elif package.kind is PackageKind.BEST:
        yield f"No package with {_size_rule(result)} does better."
    else:
        is_proven = result.joint and result.joint.proven
        best = "best" if is_proven else "best found (not proven)"
        yield f"It is the {best} that passes both measures."
    if package.pool and package.choose[1] == len(package.pool):
        yield "It would be as good without some of the issues that tie for a place."
    if favoured := result.outline.favoured_by_weight:
        yield (
            f"The issues' weights put {wording.quoted_issues(result.table, favoured)} in it, "
            "ahead of issues with more agreement."
        )


def _size_rule(result: Solution) -> str:
    """``at least half of the 142 issues allowed``: the size that was asked for."""
    found, unbacked = result.findings[0], len(result.constraints.unbacked)
    allowed = len(result.ratings) - unbacked
    if result.parameters.order or found.min_order != (allowed + 1) // 2:
        return size_asked(result, found)
    return f"at least half of the {counted(allowed, 'issue')}{' allowed' if unbacked else ''}"


def _make_up(result: Solution, package: Package) -> str:
    """``: 3 settled, and 2 that they would leave open``, whichever tied issues are chosen."""
    places, are_settled = package.choose[1], {bool(result.ratings[each]) for each in package.pool}
    is_undetermined = len(are_settled) > 1 and places < len(package.pool)
    counted_issues = package.always if is_undetermined else package.issues
    settled = sum(bool(result.ratings[issue]) for issue in counted_issues)
    if settled == len(package.issues):
        return ", all settled" if settled > 1 else ", which is settled"
    if not settled and not is_undetermined:
        which = "all of which" if len(package.issues) > 1 else "which"
        return f", {which} they would leave open"
    parts = {
        "settled": settled,
        "that they would leave open": len(counted_issues) - settled,
        "to choose from equally good ones": places if is_undetermined else 0,
    }
    *first, last = (f"{count:,} {part}" for part, count in parts.items() if count)
    return f": {', '.join([*first, f'and {last}'])}" if first else f": {last}"


def _cost(result: Solution) -> Iterator[str]:
    outline = result.outline
    if not result.package or not outline.settles:
        return
    if not outline.costs:
        members = counted(len(result.clique.members), "member")
        yielding = wording.span_text(outline.yielding)
        yield f"Of the {members}, {yielding} give way on at least one of its issues."
    elif yielding := wording.who_gives_way([(cost.name, cost.span) for cost in outline.costs]):
        yield f"Outvoted in it, and so giving way: {yielding}."
        if any(cost.span.fewest < cost.span.most for cost in outline.costs):
            yield "That depends on which of the equally good issues are chosen."
        unhurt = [cost.name for cost in outline.costs if not cost.span.most]
        if outline.camps and unhurt:
            yield f"Never outvoted: {listed(unhurt, _MOST_NAMED)}."
        if outline.groups and outline.opposed and outline.common_ground:
            kind, common = _kind_of_group(result), counted(len(outline.common_ground), "issue")
            yield (
                f"The package goes by all the members together, and not {kind} by {kind}: "
                f"it leaves out {common} that every {kind} backs."
            )
    else:
        is_of_groups = outline.groups or result.table.origin.groups
        yield f"{'No group' if is_of_groups else 'Nobody'} is outvoted in it."
