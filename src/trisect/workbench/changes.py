"""What the last change did to the answer, in words."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from trisect import Deal, Situation, Solution
from trisect.base import figures
from trisect.base.phrases import counted, listed, shortened
from trisect.questions.core.wording import named
from trisect.render.naming import issue_labels
from trisect.workbench.fields import CHOICES, LABELS
from trisect.workbench.query import ISSUE_LISTS, Query

_MOST_NAMED, _MOST_MOVES = 3, 2
_LONGEST_NAME, _LONGEST_LIST = 60, 110


class _Verbs(NamedTuple):
    """The words for adding names to a keyword's list, and for removing them."""

    adding: str
    removing: str


_VERBS = {
    "clique": _Verbs("Adding {}", "Dropping {}"),
    "veto": _Verbs("Giving {} a veto", "Taking the veto from {}"),
    "require": _Verbs("Requiring {}", "No longer requiring {}"),
    "exclude": _Verbs("Taking {} off the table", "Putting {} back"),
    "strategy": _Verbs("Adding {}", "Dropping {}"),
    "settle": _Verbs("Settling {}", "Reopening {}"),
    "essential": _Verbs("Making {} essential", "Letting {} refuse"),
}


def cause(before: Query, after: Query, table: Situation) -> str:
    """The change between two queries as a sentence's subject, such as ``Adding CDA``, or ""."""
    changed = [name for name in after.allowed if before.all(name) != after.all(name)]
    if changed == ["offer"]:
        return ""  # It is judged beside the deal, and moves nothing.
    if len(changed) != 1:
        return "This change" if changed else ""
    [name] = changed
    if name == "chamber":
        return "Changing the chambers"
    if name not in _VERBS:
        return _setting(name, ", ".join(after.all(name)))
    everyone = table.agents if name == "clique" else ()
    old, new = before.all(name) or everyone, after.all(name) or everyone
    added, removed = _missing_from(old, new), _missing_from(new, old)
    names = added or removed
    verb = _VERBS[name].adding if added else _VERBS[name].removing
    if name == "settle":
        if len(names) != 1:
            return "This change"
        issue, _, position = names[0].rpartition("=")
        return verb.format(_issues(table, [issue]) + (f" as “{position}”" if added else ""))
    if added and removed:
        if name == "clique":
            return f"Swapping {named(table, removed)} for {named(table, added)}"
        return "This change"
    if not names:
        return ""
    return verb.format(_issues(table, names) if name in ISSUE_LISTS else named(table, names))


def is_renaming(before: Solution | Deal, after: Solution | Deal) -> bool:
    """Whether an issue or option has a new name, which would read as one lost and one gained."""
    old, new = before.table, after.table
    if old.scores and new.scores:
        was = [(issue, option.name) for issue, option in old.scores.rows()]
        now = [(issue, option.name) for issue, option in new.scores.rows()]
        return was != now and len(was) == len(now)
    return old.issues != new.issues and np.array_equal(old.ratings.steps, new.ratings.steps)


def on_package(why: str, before: Solution, after: Solution) -> list[str]:
    """``Adding CDA loses 2 issues: …``, and what else has moved."""
    if after.package is None:
        return [f"{why} {'leaves' if before.package else 'still leaves'} no package."]
    was, were_tied = _held_and_tied(before)
    now, tied = _held_and_tied(after)
    gained = _missing_from(was, now)
    kept = _missing_from(gained, now)
    objected, had_objection = set(after.outline.opposed), set(before.outline.opposed)
    newly_objected, no_longer_objected = objected - had_objection, had_objection - objected
    changes = (
        ("loses {}", _missing_from([*now, *tied], was)),
        ("gains {}", gained),
        ("changes the position on {}", [i for i in kept if before.ratings[i] != after.ratings[i]]),
        ("brings an objection to {}", [i for i in kept if i in newly_objected]),
        ("ends the objection to {}", [i for i in kept if i in no_longer_objected]),
        ("leaves {} tied for a place", _missing_from(were_tied, tied)),
        ("rules out {} that had tied for a place", _missing_from([*now, *tied], were_tied)),
    )
    moves = [
        f"{verb.format(counted(len(issues), 'issue'))}: {_issues(after.table, issues)}."
        for verb, issues in changes
        if issues
    ]
    unmoved = "leaves the same issues in the package."
    if _size(before) != _size(after):
        unmoved = "changes how many of the tied issues the package takes."
    first, *others = moves[:_MOST_MOVES] or [unmoved]
    return [f"{why} {first}", *(f"It {move}" for move in others), *_figures(before, after)]


def on_deal(why: str, before: Deal, after: Deal) -> list[str]:
    """``Settling … changes the deal on 2 issues: …``, and who gains and loses most by that."""
    if not after.positions:
        return [f"{why} leaves no valid deal."]
    was = {at.issue: at.option for at in before.positions}
    moved = [at.issue for at in after.positions if was.get(at.issue, at.option) != at.option]
    what = "changes no position of the deal"
    if moved:
        what = f"changes the deal on {counted(len(moved), 'issue')}: {_issues(after.table, moved)}"
    passing = "Now it passes." if after.passes else "Now no deal passes."
    had = {each.agent: each.degree for each in before.members}
    shifts = {
        each.agent: (start, each.degree)
        for each in after.members
        if (start := had.get(each.agent)) is not None and each.degree is not None
    }
    return [
        f"{why} {what}.",
        *([passing] if before.passes != after.passes else []),
        *_most_moved(after, shifts, is_up=False),
        *_most_moved(after, shifts, is_up=True),
    ]


def _most_moved(
    deal: Deal, shifts: Mapping[str, tuple[Fraction, Fraction]], *, is_up: bool
) -> Iterator[str]:
    """A sentence on those whose satisfaction rises most, or falls most, if anyone's does."""
    sign = 1 if is_up else -1
    moves = {agent: sign * (end - start) for agent, (start, end) in shifts.items()}
    most = max(moves.values(), default=Fraction(0))
    agents = [agent for agent, move in moves.items() if move == most]
    if most <= 0:
        return
    who = named(deal.table, agents)
    start, end = map(figures.percent, shifts[agents[0]])
    if len(agents) > 1:
        points = figures.percent(most).removesuffix("%")
        yield f"Satisfaction {_direction(is_up)} by {points} points each for {who}."
    elif start != end:
        yield f"{who} {_direction(is_up)} from {start} to {end}."


# By the place of the view.
EFFECTS: dict[str, Callable[[str, Any, Any], list[str]]] = {"package": on_package, "deal": on_deal}


def short_names(table: Situation, issues: Sequence[str]) -> list[str]:
    """Short texts for issues. A label that several share is left out."""
    labels, uses = issue_labels(table), Counter(table.issue_labels.values())

    def short(issue: str) -> str:
        says_more = issue.isdigit() or uses[table.issue_labels.get(issue, "")] < 2
        if says_more and issue in table.issues:
            return labels.preview(issue, _LONGEST_NAME)
        return shortened(issue, _LONGEST_NAME)

    return [short(issue) for issue in issues]


def _setting(name: str, value: str) -> str:
    label = f"“{LABELS[name]}”"
    if not value:
        return f"Resetting {label}"
    if name == "by":
        return f"Grouping by {value}"
    if value == "true":
        return f"Ticking {label}"
    return f"Setting {label} to {CHOICES.get(name, {}).get(value, value)}"


def _held_and_tied(result: Solution) -> tuple[Sequence[str], Sequence[str]]:
    """The issues of the package, and those that tie for its last places, as its view has them."""
    package = result.package
    if package is None:
        return (), ()
    _, most_chosen = package.choose
    all_fit = most_chosen == len(package.pool)
    return (package.issues, ()) if all_fit else (package.always, package.pool)


def _size(result: Solution) -> int:
    return len(result.package.issues) if result.package else 0


def _figures(before: Solution, after: Solution) -> Iterator[str]:
    """A sentence on the package's new size or, at the same size, its new degree."""
    old, new = before.package, after.package
    if _size(before) != _size(after):
        yield f"The package goes from {_size(before):,} to {counted(_size(after), 'issue')}."
    elif old and new and old.measure is new.measure:
        start, end = figures.decimal(old.degree), figures.decimal(new.degree)
        if start != end:
            direction = _direction(new.degree > old.degree)
            yield f"{new.measure.capitalize()} {direction} from {start} to {end}."


def _direction(is_up: bool) -> str:
    return "rises" if is_up else "falls"


def _missing_from(known: Iterable[str], names: Iterable[str]) -> list[str]:
    present = set(known)
    return [name for name in names if name not in present]


def _issues(table: Situation, issues: Sequence[str]) -> str:
    """As many of the issues as fit on a line, in quotes, and how many more there are."""
    texts = [f"“{text}”" for text in short_names(table, issues[:_MOST_NAMED])]
    while len(texts) > 1 and len("".join(texts)) > _LONGEST_LIST:
        texts.pop()
    rest = len(issues) - len(texts)
    return f"{', '.join(texts)} and {rest:,} more" if rest else listed(texts)
