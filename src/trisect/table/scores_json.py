"""A score sheet's scores as JSON, and back. Every number is exact text."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from trisect.base.errors import InputError, quote
from trisect.base.exact import number_text, to_fraction
from trisect.base.names import normal_form
from trisect.table.scores import Pick, RedLine, Score, Scores, SheetOption, WalkAway


def scores_dict(scores: Scores, parties: Sequence[str]) -> dict[str, Any]:
    """The scores as JSON data, with ``points`` and ``walk_aways`` in the order of the parties."""
    return {
        "options": [
            {
                "issue": issue,
                "option": option.name,
                "cost": _text(option.cost),
                "needs": [pick._asdict() for pick in option.needs],
                "excludes": [pick._asdict() for pick in option.excludes],
                "points": [_text(option.scores.get(party)) for party in parties],
            }
            for issue, option in scores.rows()
        ],
        "walk_aways": [_text(scores.walk_aways.get(party)) for party in parties],
        "budget": _text(scores.budget),
    }


def scores_from(document: dict[str, Any], parties: Sequence[str]) -> Scores:
    """Undo ``scores_dict``."""
    options: dict[str, list[SheetOption]] = {}
    for entry in _list(document, "options"):
        pick = _pick(entry)
        what = f"the option {quote(pick)}"
        points = {party: _score(cell, what) for party, cell in _filled(entry, "points", parties)}
        needs, excludes = (tuple(map(_pick, _list(entry, key))) for key in ("needs", "excludes"))
        cost = _number(entry.get("cost"), what)
        option = SheetOption(pick.option, points, cost, needs, excludes)
        options.setdefault(pick.issue, []).append(option)
    return Scores(
        {issue: tuple(its) for issue, its in options.items()},
        {
            party: WalkAway.of(cell, f"the walk-away point of {quote(party)}")
            for party, cell in _filled(document, "walk_aways", parties)
        },
        _number(document.get("budget"), "the budget"),
    )


def _text(value: Score | WalkAway | None) -> str | None:
    if value is None:
        return None
    return number_text(value) if isinstance(value, Fraction) else str(value)


def _number(value: object, what: str) -> Fraction | None:
    return None if value is None else to_fraction(value, what)


def _score(value: object, what: str) -> Score:
    return RedLine.NEVER if value == RedLine.NEVER else to_fraction(value, what)


def _list(holder: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(found := holder.get(key), list | None):
        raise InputError(f"{quote(key)} must be a list.")
    return found or []


def _filled(holder: dict[str, Any], key: str, parties: Sequence[str]) -> Iterator[tuple[str, Any]]:
    cells = _list(holder, key) or [None] * len(parties)
    if len(cells) != len(parties):
        raise InputError(f"{quote(key)} must have an entry for each party.")
    return ((party, cell) for party, cell in zip(parties, cells, strict=True) if cell is not None)


def _pick(entry: object) -> Pick:
    match entry:
        case {"issue": str(issue), "option": str(option)}:
            return Pick(normal_form(issue), normal_form(option))
    raise InputError("each option and each rule must name an 'issue' and an 'option'.")
