"""The import screen: from its drop-downs to the options of a reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from trisect import Preview, Situation
from trisect.base.errors import Doubt
from trisect.base.exact import number_text
from trisect.base.names import folded, joined_line
from trisect.table.marks import attribute_name
from trisect.table.origin import Column, Role
from trisect.table.quota import quotas_by_column
from trisect.table.rating_words import spelling
from trisect.workbench.choices import (
    NUMBER,
    OF_ONE_COLUMN,
    ROLES,
    Choices,
    named_columns,
    without_codes,
)
from trisect.workbench.fields import OF_A_READING
from trisect.workbench.query import Query
from trisect.workbench.uploads import Upload

_ROLE_OF = {
    Role.ISSUE: "issue",
    Role.AGENT: "issue",
    Role.NAMES: "names",
    Role.WEIGHTS: "weights",
    Role.ATTRIBUTE: "attribute",
    Role.ISSUE_ATTRIBUTE: "attribute",
}
_OF_A_LAYOUT = (Role.RATINGS, Role.LAYOUT, Role.SET_ASIDE)


class Suggestion(NamedTuple):
    """A doubt, and the address that takes it up. That is None where no field of the page would."""

    doubt: Doubt
    pairs: list[tuple[str, str]] | None
    is_advice: bool


@dataclass(frozen=True)
class Import:
    """An upload, read as the user has chosen. What a drop-down shows is what is read."""

    upload: Upload
    choices: Choices

    @classmethod
    def of(cls, upload: Upload, given: Mapping[str, Sequence[str]]) -> "Import":
        """An upload with the choices that an address holds."""
        choices = Choices.of(given)
        return cls(upload.part(choices.file) if choices.file else upload, choices)

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The choices as the names and values of an address."""
        return self.choices.pairs

    @property
    def stated(self) -> Query:
        """The options under "More ways to read it"."""
        return self.choices.stated

    @cached_property
    def preview(self) -> Preview:
        """The reading with all that the user chose."""
        if not self.has_roles:
            return self._read(self._with_meanings(self.stated))
        if self._roles == self._baseline_roles and not self.choices.meanings:
            return self._baseline
        loose = self._read(self._with_meanings(self._with_roles(pinned=False)))
        # A list of the columns would silence the reader's doubts about them, so it comes last.
        as_read = {at: role.replace("chamber", "attribute") for at, role in self._roles.items()}
        if _roles_in(loose) == as_read:
            return loose
        return self._read(self._with_meanings(self._with_roles(pinned=True)))

    @property
    def table(self) -> Situation | None:
        """The table, once no word is left to choose. The reader alone would take a 1 as "for"."""
        return self.preview.table if all(self.words.values()) else None

    @cached_property
    def drafted_sheet(self) -> Situation | None:
        """The score sheet that it gives as a table of demands, if that reads more of it."""
        unknown = sum(not meaning for meaning in self.words.values())
        # A stray word among ratings is a typo, and whoever gives words a meaning wants ratings.
        if 0 < unknown < len(self.words) / 2 or self.choices.meanings:
            return None
        if self.preview.refusal and "chamber" in self.preview.refusal.advice:
            return None
        sheet = self.upload.drafted_sheet(self.stated, tuple(self.choices.cells.items()))
        adds_no_issue = sheet and self.table and set(sheet.issues) <= set(self.table.issues)
        return None if adds_no_issue else sheet

    @property
    def silent_parties(self) -> list[str]:
        """The parties of a score sheet who have given no score."""
        if not self.table or not (scores := self.table.scores):
            return []
        return [party for party in self.table.agents if not scores.has_answered(party)]

    @cached_property
    def has_roles(self) -> bool:
        """Whether the columns get drop-downs. A publisher's rules, or ``long``, leave no choice."""
        before = self._baseline
        # A Polis matrix may have only columns that look like any other table's.
        is_polis = before.table and (before.table.origin.layout or "").startswith("Polis")
        is_fixed = is_polis or any(column.role in _OF_A_LAYOUT for column in before.columns)
        return bool(before.columns) and not is_fixed

    def role(self, column: Column) -> str | None:
        """The role that a column's drop-down shows, or None if it has none."""
        return self._roles.get(str(column.number)) if self.has_roles else None

    @cached_property
    def words(self) -> dict[str, str]:
        """Each word's meaning, or "" if unknown, in an order that no choice changes."""
        before, preview = self._baseline, self.preview
        unknown = {*map(spelling, before.unknown)}
        shown = {
            word: "" if spelling(word) in unknown else _text(rating)
            for word, rating in preview.words.items()
        }
        words = _one_of_each_spelling(
            dict.fromkeys(preview.unknown, "") | shown, self.choices.meanings
        )
        usual = {spelling(word): rating for word, rating in before.words.items()}

        def place(word: str) -> tuple[int, Fraction, str]:
            """Unknown words first, then the others from for to against, then "no answer"."""
            if spelling(word) not in usual:
                return 0, Fraction(word if NUMBER.fullmatch(word) else 0), spelling(word)
            rating = usual[spelling(word)]
            if rating is None:
                return 2, Fraction(0), spelling(word)
            return 1, -rating, spelling(word)

        return {word: words[word] for word in sorted(words, key=place)}

    @cached_property
    def suggestions(self) -> list[Suggestion]:
        """The reader's advice and doubts, without any that the user has settled."""
        refusal, columns = self.preview.refusal, self.preview.columns
        doubts = [*_doubts_of(self.preview)]
        if self.preview.table and self._baseline.table:
            doubts += [each for each in _doubts_of(self._baseline) if "ignore" in each.options]
            doubts = [each for each in doubts if not self._is_settled(each)]
        advice = refusal.advice if refusal else {}
        if advice and all(each.options != advice for each in doubts):
            doubts.insert(0, Doubt("It may need other options.", advice))
        suggestions = []
        for doubt in dict.fromkeys(doubts):
            has_fields = doubt.options and doubt.options.keys() <= OF_A_READING.keys()
            pairs = self.choices.taking(doubt, columns).pairs if has_fields else None
            suggestions.append(Suggestion(doubt, pairs, doubt.options == advice))
        return suggestions

    @property
    def notes(self) -> list[str]:
        """The reader's notes, without the doubts, which the screen shows apart."""
        table, shown = self.preview.table, set(map(str, _doubts_of(self.preview)))
        return [note for note in table.origin.notes if note not in shown] if table else []

    def _is_settled(self, doubt: Doubt) -> bool:
        """Whether the user has chosen a role for each column that the doubt names."""
        if not self.choices.roles:
            return False
        named = named_columns(doubt, self.preview.columns)
        return bool(named) and named <= self.choices.roles.keys()

    def _read(self, reading: Query) -> Preview:
        return self.upload.preview(reading, tuple(self.choices.cells.items()))

    @cached_property
    def _baseline(self) -> Preview:
        """The reading before any drop-down was changed."""
        return self._read(self.stated)

    @cached_property
    def _stated_chambers(self) -> dict[str, str]:
        """The stated ``chamber`` entry of each column that has one, by its number."""
        entries = self.stated.all("chamber")
        by_name = {folded(name): each for each in entries for name in quotas_by_column([each])}
        names = ((each.number, folded(_unmarked(each.name))) for each in self._baseline.columns)
        return {str(number): by_name[name] for number, name in names if name in by_name}

    @cached_property
    def _baseline_roles(self) -> dict[str, str]:
        """The roles before any drop-down was changed. The reader calls a chamber an attribute."""
        roles = _roles_in(self._baseline).items()
        return {at: "chamber" if at in self._stated_chambers else role for at, role in roles}

    def _chambers(self) -> list[str]:
        """The entries of the columns whose role is a chamber, with any stated quota."""
        return [
            self._stated_chambers.get(str(column.number), _unmarked(column.name))
            for column in self._baseline.columns
            if self._roles.get(str(column.number)) == "chamber"
        ]

    @cached_property
    def _roles(self) -> dict[str, str]:
        """Each column keeps the role that it had, unless the user gave it or its role away."""
        before = self._baseline_roles
        chosen = {at: role for at, role in self.choices.roles.items() if at in before}
        taken = OF_ONE_COLUMN.keys() & chosen.values()
        return {at: "attribute" if role in taken else role for at, role in before.items()} | chosen

    def _with_roles(self, *, pinned: bool) -> Query:
        """The options for the roles that the user changed, or if ``pinned``, for all of them."""
        references = _references(self._baseline.columns)
        wanted, before = (
            _by_role(each, references) for each in (self._roles, self._baseline_roles)
        )
        changes: dict[str, Sequence[str] | None] = {
            keyword: wanted[role] or ["none"]
            for role, keyword in OF_ONE_COLUMN.items()
            if wanted[role] != before[role] or (pinned and role == "names")
        }
        if wanted["chamber"] != before["chamber"]:
            changes["chamber"] = self._chambers() or None
        if pinned and wanted["issue"]:
            return self.stated.having(**changes, columns=[",".join(wanted["issue"])], ignore=None)
        background = _by_role(self.choices.roles, references)["attribute"]
        return self.stated.having(
            **changes, ignore=[*self.stated.all("ignore"), *background] or None
        )

    def _with_meanings(self, reading: Query) -> Query:
        """The reading with the chosen meanings as ``codes``.

        Once a code means "for", the usual words lose their meaning, so they become codes too.
        """
        meanings, lines = self.choices.meanings, reading.all("codes")
        known = self._read(reading).words if "1" in meanings.values() else {}
        unknown = set(map(spelling, self._baseline.unknown))
        usual = {
            word: _text(rating)
            for word, rating in known.items()
            if rating is not None and spelling(word) not in unknown
        }
        entries = _one_of_each_spelling(usual, meanings)
        codes = [joined_line([f"{word}={meaning}"]) for word, meaning in entries.items()]
        return reading.having(codes=[*without_codes(lines, entries), *codes] or None)


def _unmarked(header: str) -> str:
    return attribute_name(header) or header


def _doubts_of(preview: Preview) -> Sequence[Doubt]:
    if preview.table:
        return preview.table.origin.doubts
    return preview.refusal.doubts if preview.refusal else ()


def _roles_in(preview: Preview) -> dict[str, str]:
    """The role of each column that has a drop-down, by its number."""
    columns = (column for column in preview.columns if column.role in _ROLE_OF)
    return {str(column.number): _ROLE_OF[column.role] for column in columns}


def _references(columns: Sequence[Column]) -> dict[str, str]:
    """How an option names each column: by its number, unless that is some column's header."""
    headers = {column.name for column in columns}
    by_number = {str(column.number): column.name for column in columns}
    return {
        number: joined_line([name]) if number in headers else number
        for number, name in by_number.items()
    }


def _by_role(roles: Mapping[str, str], references: Mapping[str, str]) -> dict[str, list[str]]:
    return {
        role: [reference for number, reference in references.items() if roles.get(number) == role]
        for role in ROLES
    }


def _one_of_each_spelling(usual: Mapping[str, str], chosen: Mapping[str, str]) -> dict[str, str]:
    """The usual meanings overruled by the chosen. 2 and 2.0 are one word, as are No and no."""
    entries: dict[str, tuple[str, str]] = {}
    for word, meaning in usual.items():
        entries.setdefault(spelling(word), (word, meaning))
    entries |= {spelling(word): (word, meaning) for word, meaning in chosen.items()}
    return {word: meaning for word, meaning in entries.values() if word}


def _text(rating: Fraction | None) -> str:
    return "missing" if rating is None else number_text(rating)
