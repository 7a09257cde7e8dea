"""What the user has chosen on the import screen, as its address holds it."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from trisect import InputError
from trisect.base.errors import Doubt, mention, quote
from trisect.base.names import folded, joined_line, split_line
from trisect.base.option import one_or_many, typed_text
from trisect.base.phrases import listed
from trisect.table.origin import Column
from trisect.table.rating_words import spelling
from trisect.workbench.fields import OF_A_READING
from trisect.workbench.query import Query

ROLES = {
    "issue": "Ratings",
    "names": "Names",
    "weights": "Weights",
    "chamber": "Seats of a further chamber",
    "attribute": "Background",
}
OF_ONE_COLUMN = {"names": "name_column", "weights": "weight_column"}
_COLUMN, _WORD, _CELL = "column:", "word:", "cell:"
_FILE, _MADE_ON = "file", "chosen_on"
NUMBER = re.compile(r"-?[0-9]{1,9}(\.[0-9]{1,9})?")
_PLACE = re.compile(r"([0-9]{1,9}):([0-9]{1,9})")


@dataclass(frozen=True)
class Choices:
    """The user's choices for reading one upload.

    ``stated`` has the fields under "More ways to read it", ``roles`` and ``meanings`` the changed
    drop-downs, and ``cells`` the corrections. ``file`` names the one to read among several.
    ``left_behind`` is true where the address held choices that were made on another sheet.
    """

    stated: Query
    roles: Mapping[str, str]
    meanings: Mapping[str, str]
    cells: Mapping[tuple[int, int], str]
    file: str = ""
    left_behind: bool = False

    @classmethod
    def of(cls, given: Mapping[str, Sequence[str]]) -> "Choices":
        """Parse the query of an import screen's address."""
        last = {key: texts[-1] for key, texts in given.items()}
        options = {
            key: texts
            for key, texts in given.items()
            if key not in (_FILE, _MADE_ON) and not key.startswith((_COLUMN, _WORD, _CELL))
        }
        stated = Query.of(options, OF_A_READING.keys())
        file, sheet = last.get(_FILE, ""), stated.one("sheet")
        if last.get(_MADE_ON, sheet) != sheet:
            return cls(stated, {}, {}, {}, file, left_behind=True)
        cells = {_place(key): text for key, text in _with_prefix(last, _CELL).items()}
        roles = _settled(_filled(_with_prefix(last, _COLUMN)))
        return cls(stated, roles, _filled(_with_prefix(last, _WORD)), cells, file)

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The choices as the names and values of an address."""
        own = [
            *((_COLUMN + number, role) for number, role in self.roles.items()),
            *((_WORD + word, meaning) for word, meaning in self.meanings.items()),
            *((f"{_CELL}{row}:{column}", text) for (row, column), text in self.cells.items()),
        ]
        file = [(_FILE, self.file)] if self.file else []
        made_on = [(_MADE_ON, self.stated.one("sheet"))] if own else []
        return [*file, *self.stated.pairs, *own, *made_on]

    def taking(self, doubt: Doubt, columns: Sequence[Column]) -> "Choices":
        """These choices with a doubt's options, and without any that would overrule those."""
        options = doubt.options
        added = {
            name: [*self.stated.all(name), *map(typed_text, one_or_many(value))]
            for name, value in options.items()
        }
        stated = Query.of({**dict(self.stated.entries), **added}, OF_A_READING.keys())
        if "sheet" in options:
            return Choices(stated, {}, {}, {}, self.file)
        roles, meanings = self._roles_left_by(doubt, columns), self._meanings_left_by(doubt)
        return replace(self, stated=stated, roles=roles, meanings=meanings)

    def _roles_left_by(self, doubt: Doubt, columns: Sequence[Column]) -> dict[str, str]:
        """The chosen roles, less those of the doubt's columns and those that it gives out."""
        named = named_columns(doubt, columns) if self.roles else set()
        given_out = {role for role, keyword in OF_ONE_COLUMN.items() if keyword in doubt.options}
        if "columns" in doubt.options:
            given_out |= {"issue", "attribute"}
        return {
            number: role
            for number, role in self.roles.items()
            if number not in named and role not in given_out
        }

    def _meanings_left_by(self, doubt: Doubt) -> dict[str, str]:
        """The chosen meanings, less those of the words that the doubt's codes or scale explain."""
        coded = _entries([typed_text(line) for line in one_or_many(doubt.options.get("codes", []))])

        def is_explained(word: str, meaning: str) -> bool:
            is_scaled = "scale" in doubt.options and NUMBER.fullmatch(word) and meaning != "missing"
            return bool(is_scaled) or spelling(word) in coded

        return {word: each for word, each in self.meanings.items() if not is_explained(word, each)}


def named_columns(doubt: Doubt, columns: Sequence[Column]) -> set[str]:
    """The numbers of the columns to which a doubt gives a role."""
    keywords = ("ignore", "columns", "label_column", "chamber", *OF_ONE_COLUMN.values())
    names = [str(each) for key in keywords for each in one_or_many(doubt.options.get(key) or [])]
    # A header goes before a number, and of two that are alike, the first.
    numbers = {str(column.number): column.number for column in columns}
    numbers |= {folded(column.name): column.number for column in reversed(columns)}
    found: set[int] = set()
    for part in (part for name in names for part in split_line(name, mention("columns"))):
        ends = [part] if folded(part) in numbers else part.split("..")
        if known := [numbers[folded(end)] for end in ends if folded(end) in numbers]:
            found.update(range(min(known), max(known) + 1))
    return set(map(str, found))


def without_codes(lines: Sequence[str], words: Collection[str]) -> list[str]:
    """Lines of ``codes``, less the entries for these words. The reader refuses two meanings."""
    entries, spelt = _entries(lines), set(map(spelling, words))
    if spelt.isdisjoint(entries):
        return list(lines)
    return [joined_line([entry]) for code, entry in entries.items() if code not in spelt]


def _entries(lines: Sequence[str]) -> dict[str, str]:
    """Each ``CODE=MEANING`` by its code's spelling. A code may hold a comma."""
    entries, start = {}, ""
    for part in (part for line in lines for part in split_line(line, mention("codes"))):
        entry = start + part
        code, equals, _ = entry.rpartition("=")
        start = "" if equals else f"{entry}, "
        if equals:
            entries[spelling(code)] = entry
    return entries


def _with_prefix(texts: Mapping[str, str], prefix: str) -> dict[str, str]:
    return {key.removeprefix(prefix): text for key, text in texts.items() if key.startswith(prefix)}


def _filled(chosen: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in chosen.items() if text}


def _place(key: str) -> tuple[int, int]:
    if not (numbers := _PLACE.fullmatch(key)):
        raise InputError(f"A cell is named by its row and column, as in 3:2, not {quote(key)}.")
    return int(numbers[1]), int(numbers[2])


def _settled(roles: Mapping[str, str]) -> dict[str, str]:
    """Of several columns that were chosen for the names or the weights, the last has them."""
    last = {role: number for number, role in roles.items()}
    if unknown := [quote(role) for role in last if role not in ROLES]:
        raise InputError(f"A column cannot be read as {listed(unknown, last='or')}.")
    return {
        number: "attribute" if role in OF_ONE_COLUMN and last[role] != number else role
        for number, role in roles.items()
    }
