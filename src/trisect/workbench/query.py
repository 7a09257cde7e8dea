"""The query of an address: the keywords of all the questions, as text."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from trisect import InputError, Situation
from trisect.base.errors import mention, quote
from trisect.base.names import Directory, joined_line, split_line
from trisect.base.option import Switch, options_of
from trisect.base.phrases import listed
from trisect.workbench import ruling_out
from trisect.workbench.fields import OF_A_QUESTION, OPTIONS, REPEATING

AGENT_LISTS = ("clique", "veto", "with_", "without", "essential")
ISSUE_LISTS = ("require", "exclude", "strategy")
_NAME_LISTS = AGENT_LISTS + ISSUE_LISTS
# Left out, these mean everyone and the table's own chambers. Empty, they mean none.
_KEPT_EMPTY = ("clique", "chamber")
_SWITCHES = {"true": True, "1": True, "false": False, "0": False}


@dataclass(frozen=True)
class Query:
    """The texts of each keyword, in the order of the fields. A list of names has one per name."""

    entries: tuple[tuple[str, tuple[str, ...]], ...] = ()
    allowed: Collection[str] = field(default=tuple(OF_A_QUESTION), compare=False)

    @classmethod
    def of(
        cls, given: Mapping[str, Sequence[str]], allowed: Collection[str] = OF_A_QUESTION.keys()
    ) -> "Query":
        """Parse an address's parameters. A keyword that is not allowed is refused."""
        if unknown := [quote(name) for name in given if name not in allowed]:
            raise InputError(
                f"The address holds {listed(unknown)}, which the workbench does not take."
            )
        entries = ((name, _texts(name, given[name])) for name in allowed if name in given)
        kept = tuple((name, texts) for name, texts in entries if texts or name in _KEPT_EMPTY)
        return cls(kept, allowed)

    def __contains__(self, name: str) -> bool:
        return name in dict(self.entries)

    def all(self, name: str) -> tuple[str, ...]:
        """Every text of a keyword."""
        return dict(self.entries).get(name, ())

    def one(self, name: str) -> str:
        """A keyword's text, or nothing."""
        return next(iter(self.all(name)), "")

    def value_for(self, name: str, key: str) -> str:
        """What follows ``key=`` in a keyword's texts, or nothing."""
        found = (text for text in self.all(name) if text.startswith(f"{key}="))
        return next(found, "").removeprefix(f"{key}=")

    def is_on(self, name: str) -> bool:
        """Whether a switch is set."""
        return _SWITCHES.get(self.one(name).lower(), False)

    def having(self, **changes: Sequence[str] | None) -> "Query":
        """The same with other texts for some keywords. None takes one away."""
        entries = {**dict(self.entries), **changes}
        kept = ((name, entries.get(name)) for name in self.allowed)
        return Query(
            tuple((name, tuple(texts)) for name, texts in kept if texts is not None), self.allowed
        )

    def only(self, names: Collection[str]) -> "Query":
        """The part that has these keywords."""
        return self.having(**dict.fromkeys(set(self.allowed) - set(names)))

    def keywords(self, kind: type) -> dict[str, Any]:
        """The values of the keywords that the ``TypedDict`` has, for a function of the library."""
        return {
            name: _value(name, texts) for name, texts in self.entries if name in options_of(kind)
        }

    def check(self, *, but: Collection[str]) -> None:
        """Refuse a value that is wrong for any table."""
        for name, texts in self.entries:
            if name not in but:
                OPTIONS[name].read(_value(name, texts))

    @property
    def text(self) -> str:
        """The part of an address after the question mark."""
        pairs: list[tuple[str, str]] = []
        for name, texts in self.entries:
            if name in _NAME_LISTS:
                pairs.append((name, joined_line(texts)))
            else:
                pairs += [(name, text) for text in texts or [""]]
        return urlencode(pairs, safe=",/")

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """A name and a value for each text, as the script adds and removes one at a time."""
        return [(name, item(name, text)) for name, texts in self.entries for text in texts or [""]]

    def spelt_as_in(self, table: Situation) -> "Query":
        """The query with names in the table's own spelling, so that their boxes are ticked."""
        spelt = {
            name: _spelt(self.all(name), directory)
            for name, directory in _directories(table).items()
            if name in self
        }
        return self.having(**spelt, rules_out=self._refusals(table, {}) or None)

    def _refusals(self, table: Situation, successors: Mapping[str, str | None]) -> list[str]:
        if "rules_out" not in self:
            return []
        texts = ruling_out.one_by_one(self.all("rules_out"), table.agent_directory, successors)
        return list(dict.fromkeys(texts))

    def carried(self, before: Situation, after: Situation) -> "Query":
        """The same question after an edit. It follows a new name, and forgets a removed one."""
        issues = _successors(before.issues, after.issues)
        agents = {} if "by" in self else _successors(before.agents, after.agents)
        changes = {name: _followed(self.all(name), agents) for name in AGENT_LISTS}
        changes |= {name: _followed(self.all(name), issues) for name in ISSUE_LISTS}
        options = _option_successors(before, after)
        for name in ("settle", "offer"):
            changes[name] = _rekeyed(_followed(self.all(name), options), before.issues, issues)
        changes["walk_away"] = _rekeyed(self.all("walk_away"), before.agents, agents)
        rivals = (split_line(line, mention("apart")) for line in self.all("apart"))
        remaining = (_followed(names, agents) for names in rivals)
        changes["apart"] = [joined_line(names) for names in remaining if len(names) > 1]
        changes["rules_out"] = self._refusals(before, agents)
        # With no clique everybody is a member, so one that lost its last member stays, empty.
        return self.having(
            **{
                name: texts if texts or name == "clique" else None
                for name, texts in changes.items()
                if name in self
            }
        )

    def with_dropped(self, earlier: "Query", trimmed: "Query") -> "Query":
        """The query after undoing a removal, which had cut ``earlier`` down to ``trimmed``."""
        changes = {}
        for name, texts in earlier.entries:
            if name == "clique" and name not in self:
                continue  # Everyone is a member already.
            dropped = [text for text in texts if text not in trimmed.all(name)]
            if self.all(name) == trimmed.all(name):
                changes[name] = texts
            elif dropped:
                changes[name] = tuple(dict.fromkeys([*self.all(name), *dropped]))
        return self.having(**changes)


def item(name: str, text: str) -> str:
    """One text of a keyword as an address holds it, where a name with a comma has quotes."""
    return joined_line([text]) if name in _NAME_LISTS and text else text


def _texts(name: str, given: Sequence[str]) -> tuple[str, ...]:
    if name in _NAME_LISTS:
        given = [part for line in given for part in split_line(line, mention(name))]
    texts = tuple(dict.fromkeys(text for text in given if text.strip()))
    return texts if name in REPEATING else texts[-1:]


def _value(name: str, texts: tuple[str, ...]) -> Any:
    option = OPTIONS[name]
    if isinstance(option, Switch):
        return _SWITCHES.get(texts[0].lower(), texts[0])
    if name == "rules_out":
        return ruling_out.gathered(texts)
    return list(texts) if name in REPEATING else texts[0]


def _directories(table: Situation) -> dict[str, Directory]:
    of_agents = dict.fromkeys(AGENT_LISTS, table.agent_directory)
    return of_agents | dict.fromkeys(ISSUE_LISTS, table.issue_directory)


def _spelt(names: Sequence[str], directory: Directory) -> list[str]:
    """The table's spellings. A name that was split at its commas is joined again."""
    whole = ", ".join(names)
    if len(names) > 1 and directory.matches(whole) and not all(map(directory.matches, names)):
        names = [whole]
    return list(map(directory.spelt, names))


def _successors(before: Sequence[str], after: Sequence[str]) -> dict[str, str | None]:
    """Each vanished name's new name, or None if removed. A renamed one has kept its place."""
    gone, new = set(before) - set(after), set(after) - set(before)
    successors: dict[str, str | None] = dict.fromkeys(gone)
    if len(before) == len(after):
        pairs = zip(before, after, strict=True)
        successors |= {old: name for old, name in pairs if old in gone and name in new}
    return successors


def _option_successors(before: Situation, after: Situation) -> dict[str, str | None]:
    """The successors of a score sheet's options, each as ``ISSUE=OPTION``."""
    if not before.scores or not after.scores:
        return {}
    successors: dict[str, str | None] = {}
    for issue in before.scores.options.keys() & after.scores.options.keys():
        old, new = (
            [f"{issue}={option.name}" for option in scores.options[issue]]
            for scores in (before.scores, after.scores)
        )
        successors |= _successors(old, new)
    return successors


def _rekeyed(
    texts: Iterable[str], names: Sequence[str], successors: Mapping[str, str | None]
) -> list[str]:
    """``NAME=VALUE`` texts after renames and removals. Either part may hold an equals sign."""
    kept = []
    for text in texts:
        old = max((name for name in names if text.startswith(f"{name}=")), key=len, default="")
        if (new := successors.get(old, old)) is not None:
            kept.append(new + text.removeprefix(old))
    return kept


def _followed(names: Iterable[str], successors: Mapping[str, str | None]) -> list[str]:
    return [new for old in names if (new := successors.get(old, old))]
