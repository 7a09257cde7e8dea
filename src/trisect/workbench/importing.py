"""The import screen: from its drop-downs to the options of a reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from trisect import InputError, Preview
from trisect.base.errors import quote
from trisect.base.exact import number_text
from trisect.base.names import joined_line
from trisect.base.option import one_or_many, typed_text
from trisect.base.phrases import listed
from trisect.table.origin import Column, Role
from trisect.table.rating_words import spelling
from trisect.workbench.fields import OF_A_READING
from trisect.workbench.query import Query
from trisect.workbench.uploads import Upload

ROLES = {
    "issue": "Ratings",
    "names": "Names",
    "weights": "Weights",
    "attribute": "Background",
}
MEANINGS = {
    "1": "for",
    "0.5": "partly for",
    "0": "neutral",
    "-0.5": "partly against",
    "-1": "against",
    "missing": "no answer",
}
_ROLE_OF = {
    Role.ISSUE: "issue",
    Role.AGENT: "issue",
    Role.NAMES: "names",
    Role.WEIGHTS: "weights",
    Role.ATTRIBUTE: "attribute",
    Role.ISSUE_ATTRIBUTE: "attribute",
}
_OF_ONE_COLUMN = {"names": "name_column", "weights": "weight_column"}
_COLUMN, _WORD = "column:", "word:"


@dataclass(frozen=True)
class Import:
    """``stated`` has the folded options, and ``roles`` and ``meanings`` the changed drop-downs."""

    upload: Upload
    stated: Query
    roles: Mapping[str, str]
    meanings: Mapping[str, str]

    @classmethod
    def of(cls, upload: Upload, given: Mapping[str, Sequence[str]]) -> "Import":
        """From an address."""
        rest = {key: texts for key, texts in given.items() if not key.startswith((_COLUMN, _WORD))}
        stated = Query.of(rest, OF_A_READING.keys())
        return cls(upload, stated, _settled(_marked(given, _COLUMN)), _marked(given, _WORD))

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """What the address holds."""
        return [
            *self.stated.pairs,
            *((_COLUMN + number, role) for number, role in self.roles.items()),
            *((_WORD + word, meaning) for word, meaning in self.meanings.items()),
        ]

    @cached_property
    def preview(self) -> Preview:
        """The reading with all that the user chose."""
        before = self.upload.preview(self.stated)
        worded = self.upload.preview(self._with_meanings(self.stated))
        if before.table is None:
            before = worded
        # New codes may make ratings of other columns, which a table that read well must not get.
        if not self.roles and _roles_in(worded) == _roles_in(before):
            return worded
        return self.upload.preview(self._with_meanings(self._with_roles(before)))

    def role(self, column: Column) -> str | None:
        """What its drop-down shows. None for a column that a publisher's rules decide."""
        return self.roles.get(str(column.number)) or _ROLE_OF.get(column.role)

    @property
    def words(self) -> dict[str, str]:
        """Each word's meaning, or nothing where it has none. Those come first."""
        preview = self.preview
        known = sorted(preview.words.items(), key=lambda each: (each[1] is None, -(each[1] or 0)))
        words = dict.fromkeys(preview.unknown, "") | {word: _text(each) for word, each in known}
        return _one_of_each_spelling(words, self.meanings)

    @property
    def advised(self) -> list[tuple[str, str]] | None:
        """What the address would hold with the reader's advice taken, if it has any."""
        refusal = self.preview.refusal
        if refusal is None or not refusal.advice or refusal.advice.keys() - OF_A_READING.keys():
            return None
        advice = refusal.advice.items()
        added = [(name, typed_text(each)) for name, value in advice for each in one_or_many(value)]
        return [*self.pairs, *added]

    def _with_roles(self, before: Preview) -> Query:
        """Columns that the user did not touch keep the role that they had ``before``."""
        references = _references(before.columns)
        touched = _by_role(self.roles, references)
        roles = _roles_in(before)
        kept = {number: role for number, role in roles.items() if number not in self.roles}
        untouched = _by_role(kept, references)
        changes: dict[str, Sequence[str]] = {}
        for role, keyword in _OF_ONE_COLUMN.items():
            if touched[role] or (role in roles.values() and not untouched[role]):
                changes[keyword] = touched[role] or ["none"]
        # After a refusal the roles are guesses, which only the user's choice of an issue confirms.
        if touched["issue"] or (before.table and untouched["issue"]):
            changes["columns"] = [",".join(untouched["issue"] + touched["issue"])]
            changes.setdefault("name_column", untouched["names"] or ["none"])
            return self.stated.having(**changes, ignore=None)
        ignored = [*self.stated.all("ignore"), *touched["attribute"]]
        return self.stated.having(**changes, ignore=ignored or None)

    def _with_meanings(self, reading: Query) -> Query:
        """Once a code means "for", the usual words lose their meaning unless they are codes too."""
        known = self.upload.preview(reading).words if "1" in self.meanings.values() else {}
        usual = {word: _text(rating) for word, rating in known.items() if rating is not None}
        entries = _one_of_each_spelling(usual, self.meanings).items()
        codes = [joined_line([f"{word}={meaning}"]) for word, meaning in entries]
        return reading.having(codes=[*reading.all("codes"), *codes] or None)


def _marked(given: Mapping[str, Sequence[str]], mark: str) -> dict[str, str]:
    return {
        key.removeprefix(mark): texts[-1]
        for key, texts in given.items()
        if key.startswith(mark) and texts[-1]
    }


def _settled(roles: Mapping[str, str]) -> dict[str, str]:
    """Of several columns that were chosen for the names or the weights, the last has them."""
    last = {role: number for number, role in roles.items()}
    if unknown := [quote(role) for role in last if role not in ROLES]:
        raise InputError(f"A column cannot be read as {listed(unknown, last='or')}.")
    return {
        number: "attribute" if role in _OF_ONE_COLUMN and last[role] != number else role
        for number, role in roles.items()
    }


def _roles_in(preview: Preview) -> dict[str, str]:
    """By number, for the columns that have a drop-down."""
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
    """To the reader, 2 and 2.0 are one code, as are Agree and agree."""
    entries: dict[str, tuple[str, str]] = {}
    for word, meaning in usual.items():
        entries.setdefault(spelling(word), (word, meaning))
    entries |= {spelling(word): (word, meaning) for word, meaning in chosen.items()}
    return {word: meaning for word, meaning in entries.values() if word}


def _text(rating: Fraction | None) -> str:
    return "missing" if rating is None else number_text(rating)
