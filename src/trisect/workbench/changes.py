"""What the last change did to the answer, in words."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, auto
from functools import partial

from trisect import Situation, Solution
from trisect.base import figures
from trisect.base.phrases import counted, listed, shortened
from trisect.views import sentences
from trisect.workbench.fields import LABELS
from trisect.workbench.question import Question

_MOST_NAMED, _MOST_MOVES = 3, 2
_LONGEST_NAME = 70
# What it is to add a name to a list, and to take one from it.
_VERBS = {
    "clique": ("Adding {}", "Dropping {}"),
    "veto": ("Giving {} a veto", "Taking the veto from {}"),
    "require": ("Requiring {}", "No longer requiring {}"),
    "exclude": ("Taking {} off the table", "Putting {} back"),
}


class _Place(Enum):
    UNOPPOSED = auto()
    OPPOSED = auto()
    TIED = auto()


def cause(before: Question, after: Question, table: Situation) -> str:
    """``Adding CDA``. ``table`` has the agents that both questions name."""
    changed = [name for name in after.allowed if before.all(name) != after.all(name)]
    if len(changed) != 1:
        return "This change" if changed else ""
    [name] = changed
    if name not in _VERBS:
        value = ", ".join(after.all(name))
        return f"Setting “{LABELS[name]}” to {value}" if value else f"Resetting “{LABELS[name]}”"
    everyone = table.agents if name == "clique" else ()
    old, new = before.all(name) or everyone, after.all(name) or everyone
    added, removed = (_missing_from(*pair) for pair in ((old, new), (new, old)))
    if bool(added) == bool(removed):
        return "This change"
    show: Callable[[Sequence[str]], str] = partial(sentences.named, table)
    if name in ("require", "exclude"):
        show = partial(_issues, table)
    return _VERBS[name][bool(removed)].format(show(added or removed))


def effect(why: str, before: Solution, after: Solution) -> list[str]:
    """``Adding CDA loses 2 issues: …``, and what else has moved."""
    was, now = _places(before), _places(after)
    kept = [issue for issue in now if issue in was]
    turned = [issue for issue in kept if before.ratings[issue] != after.ratings[issue]]

    def moved_to(place: _Place) -> list[str]:
        return [issue for issue in kept if now[issue] is place and was[issue] is not place]

    changes = (
        ("loses", _missing_from(now, was)),
        ("gains", _missing_from(was, now)),
        ("changes the position on", turned),
        ("leaves an objection to", moved_to(_Place.OPPOSED)),
        ("settles without objection", moved_to(_Place.UNOPPOSED)),
        ("leaves a tie for the last places to", moved_to(_Place.TIED)),
    )
    moves = [
        f"{verb} {counted(len(issues), 'issue')}: {_issues(after.table, issues)}."
        for verb, issues in changes
        if issues
    ]
    first, *others = moves[:_MOST_MOVES] or ["leaves the package as it was."]
    return [f"{why} {first}", *(f"It {move}" for move in others), *_degrees(before, after)]


def _places(result: Solution) -> dict[str, _Place]:
    """The issues that are in some best package, if one passes."""
    found, outline = result.findings[0], result.outline
    if not (found.answer or found.largest):
        return {}
    return (
        dict.fromkeys(outline.unopposed, _Place.UNOPPOSED)
        | dict.fromkeys(outline.opposed, _Place.OPPOSED)
        | dict.fromkeys(outline.optional, _Place.TIED)
    )


def _degrees(before: Solution, after: Solution) -> Iterator[str]:
    old, new = before.findings[0], after.findings[0]
    if old.measure is not new.measure or not (old.package and new.package):
        return
    start, end = old.package.degree, new.package.degree
    if start != end:
        yield (
            f"{new.measure.capitalize()} {'rises' if end > start else 'falls'} from "
            f"{figures.decimal(start)} to {figures.decimal(end)}."
        )


def _missing_from(known: Iterable[str], names: Iterable[str]) -> list[str]:
    present = set(known)
    return [name for name in names if name not in present]


def _issues(table: Situation, issues: Sequence[str]) -> str:
    texts = (shortened(table.issue_labels.get(issue, issue), _LONGEST_NAME) for issue in issues)
    return listed([f"“{text}”" for text in texts], _MOST_NAMED)
