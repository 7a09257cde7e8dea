"""The changes that the page can make to a score sheet. Each says what it did."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import Any

from trisect import InputError, Origin, Situation
from trisect.base.errors import quote
from trisect.base.exact import number_text, to_fraction
from trisect.base.names import Directory, folded, normal_form
from trisect.base.phrases import counted
from trisect.table.roster import to_weight
from trisect.table.rule_text import OptionFinder
from trisect.table.scores import Pick, RedLine, Score, Scores, SheetOption, WalkAway

_NOUNS = {"agent": "party", "issue": "issue", "option": "option"}
_RULES = ("needs", "excludes")


def edited_sheet(
    table: Situation, scores: Scores, edit: Mapping[str, str]
) -> tuple[Situation, str]:
    """The sheet after an edit, and its description. ``edit`` may name an ``option`` too."""
    name, kind = edit.get("action", ""), edit.get("kind", "agent")
    action = _ACTIONS.get(name) or _ACTIONS.get(f"{name} {kind}")
    if action is None:
        raise InputError("The workbench knows no such edit of a score sheet.")
    editor = _SheetEditor(table, scores, edit)
    description = action(editor, edit.get("value", "").strip())
    return editor.finished(), description


def cell_text(value: Score | WalkAway | tuple[Pick, ...] | None) -> str:
    """A value as its cell shows it, in a form that an edit accepts."""
    if isinstance(value, tuple) and not isinstance(value, WalkAway):
        return "; ".join(map(str, value))
    return number_text(value) if isinstance(value, Fraction) else str(value or "")


class _SheetEditor:
    """A mutable copy of a sheet, and the party, issue and option that an edit names."""

    def __init__(self, table: Situation, scores: Scores, edit: Mapping[str, str]) -> None:
        self._edit, self._source = edit, table.origin.source
        self.weights = dict(zip(table.agents, table.agent_weights, strict=True))
        self.walk_aways, self.budget = dict(scores.walk_aways), scores.budget
        # The rows of the file are no longer those of the sheet.
        self.options = {
            issue: {each.name: replace(each, place="") for each in its}
            for issue, its in scores.options.items()
        }

    @property
    def party(self) -> str:
        return self._named("agent", self.weights)

    @property
    def issue(self) -> str:
        return self._named("issue", self.options)

    @property
    def pick(self) -> Pick:
        return Pick(self.issue, self._named("option", self.options[self.issue]))

    def change(self, pick: Pick, **fields: Any) -> None:
        options = self.options[pick.issue]
        options[pick.option] = replace(options[pick.option], **fields)

    def rows(self) -> list[tuple[Pick, SheetOption]]:
        return [
            (Pick(issue, name), option)
            for issue, options in self.options.items()
            for name, option in options.items()
        ]

    def follow_party(self, old: str, new: str | None) -> None:
        """Give a party another name, or with None remove it."""
        self.weights = _rekeyed(self.weights, old, new)
        self.walk_aways = _rekeyed(self.walk_aways, old, new)
        for pick, option in self.rows():
            self.change(pick, scores=_rekeyed(option.scores, old, new))

    def follow_in_rules(self, successors: Mapping[Pick, Pick | None]) -> str:
        """Rename or drop options in the rules. Gives a phrase that counts those dropped."""
        dropped = 0
        for pick, option in self.rows():
            for rule in _RULES:
                followed = [successors.get(each, each) for each in getattr(option, rule)]
                dropped += followed.count(None)
                self.change(pick, **{rule: tuple(filter(None, followed))})
        return f" and {counted(dropped, 'rule')} about it" if dropped else ""

    def finished(self) -> Situation:
        options = {issue: tuple(its.values()) for issue, its in self.options.items()}
        scores, weights = Scores(options, self.walk_aways, self.budget), self.weights
        return Situation.of_scores(scores, weights, [*weights.values()], Origin(self._source))

    def _named(self, kind: str, known: Collection[str]) -> str:
        names = list(known)
        return names[Directory(names, _NOUNS[kind]).index(self._edit.get(kind, ""), "The edit")]


def _rekeyed(entries: Mapping[str, Any], old: str, new: str | None) -> dict[str, Any]:
    moved = ((new if key == old else key, value) for key, value in entries.items())
    return {key: value for key, value in moved if key is not None}


def _new_name(text: str, noun: str, taken: Iterable[str], old: str = "") -> str:
    """Check a name. A saved sheet is read in any letter case, so it must differ in more."""
    name = normal_form(text)
    if not name:
        raise InputError(f"The {noun} {quote(old)} needs a name.")
    if folded(name) in (folded(each) for each in taken if each != old):
        raise InputError(f"Another {noun} is called {quote(name)} already.")
    return name


def _added_name(text: str, noun: str, taken: Collection[str]) -> str:
    numbered = (f"{noun.capitalize()} {number}" for number in count(len(taken) + 1))
    unused = (name for name in numbered if folded(name) not in map(folded, taken))
    return _new_name(text, noun, taken) if text else next(unused)


def _keep_one(names: Collection[str], whole: str, noun: str) -> None:
    if len(names) == 1:
        raise InputError(f"{whole} needs at least one {noun}.")


def _score(editor: _SheetEditor, value: str) -> str:
    party, pick = editor.party, editor.pick
    what = f"score of {party} for {pick.quoted}"
    scores = _rekeyed(editor.options[pick.issue][pick.option].scores, party, None)
    if folded(value) == RedLine.NEVER:
        scores[party] = RedLine.NEVER
    elif any(map(str.isdigit, value)):
        scores[party] = to_fraction(value, f"The {what}")
    elif value:
        raise InputError(f"The {what} must be points or 'never', not {quote(value)}.")
    editor.change(pick, scores=scores)
    return f"Changing the {what}"


def _cost(editor: _SheetEditor, value: str) -> str:
    what = f"cost of {editor.pick.quoted}"
    editor.change(editor.pick, cost=to_fraction(value, f"The {what}") if value else None)
    return f"Changing the {what}"


def _rule(rule: str) -> Callable[[_SheetEditor, str], str]:
    def set_rule(editor: _SheetEditor, value: str) -> str:
        own = editor.pick
        finder = OptionFinder({issue: list(options) for issue, options in editor.options.items()})
        place = f"What {own.quoted} {rule}"
        editor.change(own, **{rule: finder.picks(value, place)})
        return f"Changing what {own.quoted} {rule}"

    return set_rule


def _weigh(editor: _SheetEditor, value: str) -> str:
    party = editor.party
    editor.weights[party] = to_weight(value, f"The weight of {quote(party)}")
    return f"Giving {quote(party)} a weight of {number_text(editor.weights[party])}"


def _walk_away(editor: _SheetEditor, value: str) -> str:
    party = editor.party
    editor.walk_aways.pop(party, None)
    if value:
        editor.walk_aways[party] = WalkAway.of(value, f"The walk-away point of {quote(party)}")
    return f"Changing the walk-away point of {party}"


def _budget(editor: _SheetEditor, value: str) -> str:
    editor.budget = to_fraction(value, "The budget") if value else None
    return "Changing the budget"


def _add_party(editor: _SheetEditor, value: str) -> str:
    name = _added_name(value, "party", editor.weights)
    editor.weights[name] = Fraction(1)
    return f"Adding {quote(name)}"


def _add_issue(editor: _SheetEditor, value: str) -> str:
    name = _added_name(value, "issue", editor.options)
    editor.options[name] = {each: SheetOption(each) for each in ("Option 1", "Option 2")}
    return f"Adding {quote(name)}"


def _add_option(editor: _SheetEditor, value: str) -> str:
    options = editor.options[editor.issue]
    name = _added_name(value, "option", options)
    options[name] = SheetOption(name)
    return f"Adding {Pick(editor.issue, name).quoted}"


def _rename_party(editor: _SheetEditor, value: str) -> str:
    old = editor.party
    new = _new_name(value, "party", editor.weights, old)
    editor.follow_party(old, new)
    return f"Renaming {quote(old)} to {quote(new)}"


def _rename_issue(editor: _SheetEditor, value: str) -> str:
    old = editor.issue
    new = _new_name(value, "issue", editor.options, old)
    editor.follow_in_rules({Pick(old, name): Pick(new, name) for name in editor.options[old]})
    editor.options = _rekeyed(editor.options, old, new)
    return f"Renaming {quote(old)} to {quote(new)}"


def _rename_option(editor: _SheetEditor, value: str) -> str:
    pick = editor.pick
    issue, old = pick.issue, pick.option
    new = _new_name(value, "option", editor.options[issue], old)
    editor.change(pick, name=new)
    editor.options[issue] = _rekeyed(editor.options[issue], old, new)
    editor.follow_in_rules({pick: Pick(issue, new)})
    return f"Renaming {pick.quoted} to {quote(new)}"


def _remove_party(editor: _SheetEditor, _value: str) -> str:
    party = editor.party
    _keep_one(editor.weights, "A score sheet", "party")
    editor.follow_party(party, None)
    return f"Removing {quote(party)}"


def _remove_issue(editor: _SheetEditor, _value: str) -> str:
    issue = editor.issue
    _keep_one(editor.options, "A score sheet", "issue")
    rules = editor.follow_in_rules({Pick(issue, name): None for name in editor.options.pop(issue)})
    return f"Removing {quote(issue)}{rules}"


def _remove_option(editor: _SheetEditor, _value: str) -> str:
    pick = editor.pick
    _keep_one(editor.options[pick.issue], "An issue", "option")
    del editor.options[pick.issue][pick.option]
    return f"Removing {pick.quoted}{editor.follow_in_rules({pick: None})}"


_ACTIONS: dict[str, Callable[[_SheetEditor, str], str]] = {
    "score": _score,
    "cost": _cost,
    **{rule: _rule(rule) for rule in _RULES},
    "weigh agent": _weigh,
    "walk-away": _walk_away,
    "budget": _budget,
    "add agent": _add_party,
    "add issue": _add_issue,
    "add option": _add_option,
    "rename agent": _rename_party,
    "rename issue": _rename_issue,
    "rename option": _rename_option,
    "remove agent": _remove_party,
    "remove issue": _remove_issue,
    "remove option": _remove_option,
}
