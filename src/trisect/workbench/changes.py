"""What the last change did to the answer, in words."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from trisect import Deal, Situation, Solution
from trisect.base import figures
from trisect.base.phrases import counted, listed, shortened
from trisect.views import formats, sentences, trades
from trisect.workbench.fields import CHOICES, LABELS
from trisect.workbench.question import ISSUE_LISTS, Question

_MOST_NAMED, _MOST_MOVES = 3, 2
_LONGEST_NAME, _LONGEST_LIST = 60, 110
# What it is to add a name to a list, and to take one from it.
_VERBS = {
    "clique": ("Adding {}", "Dropping {}"),
    "veto": ("Giving {} a veto", "Taking the veto from {}"),
    "require": ("Requiring {}", "No longer requiring {}"),
    "exclude": ("Taking {} off the table", "Putting {} back"),
    "settle": ("Settling {}", "Reopening {}"),
}


def cause(before: Question, after: Question, table: Situation) -> str:
    """``Adding CDA``. ``table`` has the agents that both questions name."""
    changed = [name for name in after.allowed if before.all(name) != after.all(name)]
    if len(changed) != 1:
        return "This change" if changed else ""
    [name] = changed
    if name not in _VERBS:
        return _setting(name, ", ".join(after.all(name)))
    everyone = table.agents if name == "clique" else ()
    old, new = before.all(name) or everyone, after.all(name) or everyone
    added, removed = _missing_from(old, new), _missing_from(new, old)
    show: Callable[[Sequence[str]], str] = partial(sentences.named, table)
    if name == "settle":
        issue, _, position = (added or removed or new)[0].rpartition("=")
        if len(added or removed) == 1:
            settled = _issues(table, [issue]) + (f" as “{position}”" if added else "")
            return _VERBS[name][not added].format(settled)
        return "This change"
    if name == "clique" and added and removed:
        return f"Swapping {show(removed)} for {show(added)}"
    if bool(added) == bool(removed):
        return "This change" if added else ""
    if name in ISSUE_LISTS:
        show = partial(_issues, table)
    return _VERBS[name][bool(removed)].format(show(added or removed))


def is_renaming(before: Solution | Deal, after: Solution | Deal) -> bool:
    """Whether an issue has a new name, which would read as one issue lost and another gained."""
    old, new = before.table, after.table
    return old.issues != new.issues and np.array_equal(old.ratings.steps, new.ratings.steps)


def on_package(why: str, before: Solution, after: Solution) -> list[str]:
    """``Adding CDA loses 2 issues: …``, and what else has moved."""
    if not _passes(after):
        still = "leaves" if _passes(before) else "still leaves"
        return [f"{why} {still} no package that they can settle."]
    was, now = _settled(before), _settled(after)
    were_tied = before.outline.optional if _passes(before) else ()
    tied, objected = after.outline.optional, set(after.outline.opposed)
    kept = [issue for issue in now if issue in was]
    changes = (
        ("loses {}", _missing_from([*now, *tied], was)),
        ("gains {}", _missing_from(was, now)),
        ("reverses the position on {}", [i for i in kept if before.ratings[i] != after.ratings[i]]),
        ("brings an objection to {}", [i for i in kept if i in objected and not was[i]]),
        ("ends the objection to {}", [i for i in kept if i not in objected and was[i]]),
        ("leaves {} tied for a place", _missing_from(were_tied, tied)),
        ("rules out {} that had tied for a place", _missing_from([*now, *tied], were_tied)),
    )
    moves = [
        f"{verb.format(counted(len(issues), 'issue'))}: {_issues(after.table, issues)}."
        for verb, issues in changes
        if issues
    ]
    first, *others = moves[:_MOST_MOVES] or ["leaves the same issues in the package."]
    return [f"{why} {first}", *(f"It {move}" for move in others), *_figures(before, after)]


def on_deal(why: str, before: Deal, after: Deal) -> list[str]:
    """``Settling … changes the deal on 2 issues: …``, and who gains and loses most by that."""
    was = {at.issue: at.rating for at in before.positions}
    moved = [at.issue for at in after.positions if was.get(at.issue, at.rating) != at.rating]
    what = "changes no position of the deal"
    if moved:
        what = f"changes the deal on {counted(len(moved), 'issue')}: {_issues(after.table, moved)}"
    had = {each.agent: each.degree for each in before.members}
    shifts = sorted(
        (each.degree - start, each.agent, trades.share(start), trades.share(each.degree))
        for each in after.members
        if (start := had.get(each.agent)) is not None and each.degree is not None
    )
    most = [each for each in shifts[:1] if each[0] < 0] + [e for e in shifts[-1:] if e[0] > 0]
    return [
        f"{why} {what}.",
        *(
            f"{sentences.named(after.table, [agent])} {_direction(gain > 0)} from {start} to {end}."
            for gain, agent, start, end in most
            if start != end
        ),
    ]


# By the name of the view.
EFFECTS: dict[str, Callable[[str, Any, Any], list[str]]] = {"package": on_package, "deal": on_deal}


def short_names(table: Situation, issues: Sequence[str]) -> list[str]:
    """For a place with little room. A label that several share tells none of them apart."""
    labels, uses = formats.issue_labels(table), Counter(table.issue_labels.values())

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


def _passes(result: Solution) -> bool:
    found, jointly = result.findings[0], result.joint and result.joint.optimal
    return result.clique.large_enough and bool(jointly or found.answer or found.largest)


def _settled(result: Solution) -> dict[str, bool]:
    """The issues that are in every best package, and whether someone objects."""
    if not _passes(result):
        return {}
    outline = result.outline
    return dict.fromkeys(outline.unopposed, False) | dict.fromkeys(outline.opposed, True)


def _figures(before: Solution, after: Solution) -> Iterator[str]:
    """The size if that has changed, or else the degree, which compares only at the same size."""
    had, has = before.outline.settles if _passes(before) else 0, after.outline.settles
    if had != has:
        yield f"The package goes from {had:,} to {counted(has, 'issue')}."
        return
    old, new = before.findings[0], after.findings[0]
    packages = [found.answer or found.largest for found in (old, new)]
    degrees = [package.degree for package in packages if package]
    if old.measure is not new.measure or len(degrees) < 2 or before.joint or after.joint:
        return
    start, end = map(figures.decimal, degrees)
    if start != end:
        direction = _direction(degrees[1] > degrees[0])
        yield f"{new.measure.capitalize()} {direction} from {start} to {end}."


def _direction(is_up: bool) -> str:
    return "rises" if is_up else "falls"


def _missing_from(known: Iterable[str], names: Iterable[str]) -> list[str]:
    present = set(known)
    return [name for name in names if name not in present]


def _issues(table: Situation, issues: Sequence[str]) -> str:
    """As many as fit on a line."""
    texts = [f"“{text}”" for text in short_names(table, issues[:_MOST_NAMED])]
    while len(texts) > 1 and len("".join(texts)) > _LONGEST_LIST:
        texts.pop()
    rest = len(issues) - len(texts)
    return f"{', '.join(texts)} and {rest:,} more" if rest else listed(texts)
