"""A crowd in a write-up's words: its groups, what sets each apart, what unites and what divides."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from trisect.base import figures
from trisect.base.errors import quote
from trisect.base.phrases import counted, listed
from trisect.questions.core.camps import group_name, is_anonymous
from trisect.questions.core.wording import aside, headline, named, quoted_issues
from trisect.questions.groups.result import (
    CAVEAT,
    FEWEST_TO_UNITE,
    Group,
    Groups,
    GroupShares,
    IssueShares,
    Trait,
)
from trisect.render.blocks import (
    Bar,
    Block,
    Entry,
    Fold,
    Interval,
    Row,
    Scatter,
    Section,
    Side,
    Table,
    agents,
    issues,
)
from trisect.table.groups import GroupSearch

_MOST_SHOWN = 6
_FEW = 3
_TRAITS_IN_THE_HEADLINE = 6
_LONGEST_STATEMENT = 160
_MOST_POINTS = 2000
_SIGNS = {"for": 1, "against": -1}
_STABILITY = {
    0.9: "very stable: hardly anyone changes group",
    0.75: "fairly stable: a few change group",
    0.5: "loose: many change group",
    -1: "unstable, so do not rely on them: they come out quite differently",
}
_KEY = (
    "“83% of 46 for (70–91%)” is the share of a group's 46 raters, with its interval. An issue "
    "unites if every group's interval lies above half on one side, and else divides if two lie "
    "apart."
)
_MAP = (
    "Each mark is a member, and those who rate alike lie close together. Where no gap parts the "
    "colours, the groups are stretches of one range of opinion, and not separate camps."
)


def title(result: Groups) -> str:
    """The headline's title. For a whole table it counts the agents in no group too."""
    members = [agent for group in result.groups for agent in group.members]
    who = named(result.table, result.table.agents if _is_of_everyone(result) else members)
    return f"What unites and what divides {who}"


def view(result: Groups) -> Iterator[Block]:
    """The headline is the whole answer in brief. The sections give its evidence."""
    said = [" ".join(_sizes(result)), *_portraits(result), " ".join(_verdicts(result))]
    if result.search and result.search.groups > 1:
        said.append(_stability(result.search))
    yield headline(result.table, title(result), said, _warnings(result))
    yield from _map(result)
    for at, group in enumerate(_portrayed(result)):
        heading = f"What sets {group_name(group.name)} apart ({len(group.profile):,})"
        if group.profile:
            yield Section(f"profile-{at}", heading, [_profile(f"traits-{at}", group)])
    if result.unites:
        heading = f"What unites them ({len(result.unites):,})"
        yield Section("unites", heading, [_issues(result, "uniting", result.unites)])
    if result.divides:
        heading = f"What divides them most ({len(result.divides):,})"
        yield Section("divides", heading, [_issues(result, "dividing", result.divides)])
    yield Section("group-intervals", "How to read the figures", [aside(_KEY), aside(CAVEAT)])
    if result.unclear:
        heading = f"What is unclear ({len(result.unclear):,})"
        yield Fold("unclear", heading, [_issues(result, "unclear-issues", result.unclear)])
    if not is_anonymous(result.table):
        members = (Entry(f"{_name(each)}:", agents(*each.members)) for each in result.groups)
        yield Fold("group-members", "Who is in each group", members)


def _portrayed(result: Groups) -> Sequence[Group]:
    """The groups whose profiles are shown. A single group has no others to differ from."""
    return result.groups[:_MOST_SHOWN] if len(result.groups) > 1 else ()


def _is_of_everyone(result: Groups) -> bool:
    grouped = sum(len(group.members) for group in result.groups)
    return grouped + result.unplaced == len(result.table.agents)


def _name(group: Group) -> str:
    return f"Group {group.name}" if group.name.isdigit() else group.name


def _sizes(result: Groups) -> Iterator[str]:
    search, sizes = result.search, [f"{len(group.members):,}" for group in result.groups]
    some = f"{counted(len(sizes), 'group')}, of {listed(sizes, _MOST_SHOWN)}"
    if search is None:
        yield f"By {quote(result.by)} they are in {some}."
    elif search.groups == 1 and search.was_told:
        yield "They are taken as one group, as asked."
    elif search.groups == 1:
        yield "They are taken as one group: the ratings were not found to set any camps apart."
    elif not _is_of_everyone(result):
        whole = f"{counted(search.groups, 'group')} among all {len(result.table.agents):,}"
        yield f"The ratings give {whole}. Those chosen are in {some}, and were not divided anew."
    else:
        yield f"By their ratings they fall into {some}."
    if result.unplaced:
        why = f", having fewer than {counted(search.fewest_ratings, 'rating')}" if search else ""
        verb = "is" if result.unplaced == 1 else "are"
        yield f"Another {result.unplaced:,} {verb} in no group{why}."


def _stability(search: GroupSearch) -> str:
    words = next(words for least, words in _STABILITY.items() if search.stability >= least)
    return (
        f"The groups come from a heuristic search, and are {words} if a tenth of the ratings is "
        f"left out (stability {search.stability:.2f}, where 1 is no change)."
    )


def _portraits(result: Groups) -> Iterator[str]:
    shown = _portrayed(result)
    for group in shown:
        traits = group.profile[: _TRAITS_IN_THE_HEADLINE // len(shown)]
        said = "; ".join(_trait(result, each) for each in traits) or "nothing clearly sets it apart"
        lead = ", of those who rated each" if traits else ""
        yield f"{_name(group)} ({len(group.members):,}){lead}: {said}."


def _trait(result: Groups, trait: Trait) -> str:
    own, others = (
        figures.percent(its.on(trait.side).share or 0) for its in (trait.own, trait.others)
    )
    return f"{own} are {trait.side} {_quoted(result, trait.issue)} ({others} of the others are)"


def _verdicts(result: Groups) -> Iterator[str]:
    total = len(result.unites) + len(result.divides) + len(result.unclear)
    whole = counted(total, "statement" if is_anonymous(result.table) else "issue")
    unite = _how_many(result.unites, "unites", "unite")
    divide = _how_many(result.divides, "divides", "divide")
    unclear = _how_many(result.unclear, "is", "are")
    dividing = f", {divide} them," if len(result.groups) > 1 else ""
    counting = [each.name for each in result.groups if each not in result.too_small]
    united = listed(list(map(group_name, counting)), _MOST_SHOWN) if result.too_small else "them"
    yield f"Of the {whole}, {unite} {united}{dividing} and {unclear} unclear."
    if result.unites:
        first = result.unites[0]
        shares = [
            f"{figures.percent(its.on(first.telling_side).share or 0)} of {group_name(its.name)}"
            for its in first.groups[:_MOST_SHOWN]
        ]
        yield (
            f"{'Those' if result.too_small else 'They'} are most clearly united {first.side} "
            f"{_quoted(result, first.issue)} ({', '.join(shares)})."
        )
    if result.divides:
        quoted = _quoted(result, result.divides[0].issue)
        ends_a_sentence = quoted[-2] in ".?!"  # The last character is the quotation mark.
        yield f"They differ most on {quoted}{'' if ends_a_sentence else '.'}"


def _how_many(entries: Sequence[IssueShares], singular: str, plural: str) -> str:
    """``none unites``, ``1 unites``, ``2 unite``."""
    if not entries:
        return f"none {singular}"
    return counted(len(entries), singular, plural)


def _quoted(result: Groups, issue: str) -> str:
    return quoted_issues(result.table, [issue], longest=_LONGEST_STATEMENT)


def _warnings(result: Groups) -> Iterator[str]:
    if result.search and result.search.groups > 1 and not result.search.are_real:
        yield "These groups may not be real: they predict held-out ratings no better than one does."
    if small := [group_name(each.name) for each in result.too_small]:
        yield (
            f"With fewer than {FEWEST_TO_UNITE} members, shown but not counted in what unites: "
            f"{listed(small, _MOST_SHOWN)}."
        )
    if all(len(each.members) < FEWEST_TO_UNITE for each in result.groups):
        yield (
            "With so few members the intervals are wide, and most issues stay unclear. If these "
            "are all who count, and no sample, trisect solve says exactly what they agree on."
        )
    if len(result.groups) > _MOST_SHOWN:
        yield f"Only the {_MOST_SHOWN} largest groups are shown. The saved tables have all."
    if len(set(result.table.agent_weights.numerators.tolist())) > 1:
        yield "Shares go by weight. Sizes and raters are counted by heads."


def _map(result: Groups) -> Iterator[Block]:
    shown = {name: np.array(its) for name, its in list(result.map.items())[:_MOST_SHOWN] if its}
    if not shown:
        return
    points = np.vstack(list(shown.values()))
    lowest, extent = points.min(axis=0), np.ptp(points, axis=0)
    step = math.ceil(len(points) / _MOST_POINTS)
    marks = {
        group_name(name): ((its[::step] - lowest) / np.where(extent, extent, 1)).tolist()
        for name, its in shown.items()
    }
    yield Scatter(marks, f"{_MAP} One in {step:,} is shown." if step > 1 else _MAP)


def _bar(shares: GroupShares, side: str) -> Bar:
    positive, negative, told = shares.for_.share, shares.against.share, shares.on(side)
    if positive is None or negative is None:
        return Bar(())
    interval = Interval(_SIGNS[side], told.low, told.high, shares.raters)
    return Bar((positive, max(1 - positive - negative, 0), negative), interval)


def _profile(key: str, group: Group) -> Table:
    def row(at: Trait) -> Row:
        bars = _bar(at.own, at.side), _bar(at.others, at.side)
        return Row([Side(at.side, _SIGNS[at.side]), issues(at.issue), *bars])

    headings = ["More often", "Issue", _name(group), "The others"]
    return Table(key, headings, group.profile, row, saved_as="Profiles", few=_FEW, whole_up_to=_FEW)


def _issues(result: Groups, key: str, entries: Sequence[IssueShares]) -> Table:
    def row(at: IssueShares) -> Row:
        bars = [_bar(shares, at.telling_side) for shares in at.groups[:_MOST_SHOWN]]
        side = [Side(at.side, _SIGNS[at.side])] if at.side else []
        return Row([*side, issues(at.issue), *bars])

    headings = [*(["All are"] if entries[0].side else []), "Issue"]
    headings += map(_name, result.groups[:_MOST_SHOWN])
    return Table(key, headings, entries, row, saved_as="Issues", few=_FEW, whole_up_to=_FEW)
