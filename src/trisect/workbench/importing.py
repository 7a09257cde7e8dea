"""The import screen: from its drop-downs to the options of a reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from trisect import Preview
from trisect.base.exact import number_text
from trisect.base.option import one_or_many, typed_text
from trisect.table.origin import Column, Role
from trisect.workbench.fields import OF_A_READING
from trisect.workbench.question import Question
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
_COLUMN, _WORD = "column:", "word:"


@dataclass(frozen=True)
class Import:
    """``stated`` has the folded options, and ``roles`` and ``meanings`` the changed drop-downs."""

    upload: Upload
    stated: Question
    roles: Mapping[str, str]
    meanings: Mapping[str, str]

    @classmethod
    def of(cls, upload: Upload, given: Mapping[str, Sequence[str]]) -> "Import":
        """From an address."""
        roles, meanings = (
            {
                key.removeprefix(mark): texts[-1]
                for key, texts in given.items()
                if key.startswith(mark)
            }
            for mark in (_COLUMN, _WORD)
        )
        rest = {key: texts for key, texts in given.items() if not key.startswith((_COLUMN, _WORD))}
        return cls(upload, Question.of(rest, OF_A_READING.keys()), roles, meanings)

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """What the address holds."""
        return [
            *self.stated.pairs,
            *((_COLUMN + number, role) for number, role in self.roles.items()),
            *((_WORD + word, meaning) for word, meaning in self.meanings.items()),
        ]

    @property
    def preview(self) -> Preview:
        """The reading with all that the user chose."""
        return self.upload.preview(self._with_meanings(self._with_roles(self._with_meanings())))

    def role(self, column: Column) -> str | None:
        """What its drop-down shows. None for a column that a publisher's rules decide."""
        return self.roles.get(str(column.number)) or _ROLE_OF.get(column.role)

    @property
    def words(self) -> dict[str, str]:
        """Each word's meaning, or nothing where it has none. Those come first."""
        preview = self.preview
        known = sorted(preview.words.items(), key=lambda each: (each[1] is None, -(each[1] or 0)))
        words = dict.fromkeys(preview.unknown, "") | {word: _text(each) for word, each in known}
        return {word: meaning for word, meaning in (words | dict(self.meanings)).items() if word}

    @property
    def advised(self) -> list[tuple[str, str]] | None:
        """What the address would hold with the reader's advice taken, if it has any."""
        refusal = self.preview.refusal
        if refusal is None or not refusal.advice or refusal.advice.keys() - OF_A_READING.keys():
            return None
        advice = refusal.advice.items()
        added = [(name, typed_text(each)) for name, value in advice for each in one_or_many(value)]
        return [*self.pairs, *added]

    def _with_roles(self, reading: Question) -> Question:
        """Columns that the user did not touch keep the role that they have in ``reading``."""
        if not self.roles:
            return self.stated
        preview = self.upload.preview(reading)
        names = {column.name for column in preview.columns}
        chosen: dict[str | None, list[str]] = {}
        for column in sorted(preview.columns, key=lambda each: str(each.number) not in self.roles):
            # A number names a column unless it is some column's header.
            reference = _quoted(column.name) if str(column.number) in names else str(column.number)
            chosen.setdefault(self.role(column), []).append(reference)
        changes: dict[str, Sequence[str] | None] = {}
        for role, keyword in (("names", "name_column"), ("weights", "weight_column")):
            had = any(_ROLE_OF.get(column.role) == role for column in preview.columns)
            if role in chosen or had:
                changes[keyword] = chosen.get(role, ["none"])[:1]
        if "issue" in self.roles.values() or preview.table:
            changes["columns"] = [",".join(chosen.get("issue", []))] if "issue" in chosen else None
        touched = [each for each in chosen.get("attribute", []) if each in self.roles]
        return self.stated.having(**changes, ignore=[*self.stated.all("ignore"), *touched] or None)

    def _with_meanings(self, reading: Question | None = None) -> Question:
        """Once a code means "for", the usual words lose their meaning unless they are codes too."""
        reading = self.stated if reading is None else reading
        meanings = dict(self.meanings)
        if "1" in meanings.values():
            usual = self.upload.preview(reading).words
            meanings = {word: _text(each) for word, each in usual.items() if word} | meanings
        codes = [_quoted(f"{word}={meaning}") for word, meaning in meanings.items() if meaning]
        return reading.having(codes=[*reading.all("codes"), *codes] or None)


def _text(rating: Fraction | None) -> str:
    return "missing" if rating is None else number_text(rating)


def _quoted(text: str) -> str:
    """As one field of a line."""
    return '"' + text.replace('"', '""') + '"' if {",", '"'} & set(text) else text
