"""Finding the agents and issues that a user names."""

import csv
import difflib
import io
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from trisect.base.arrays import is_pandas_index
from trisect.base.errors import InputError, quote
from trisect.base.rationals import Indices, Mask

NameList: TypeAlias = str | Iterable[str]
"""Names, or CSV lines of names. A value that is itself a name is taken whole.

A boolean mask, or a part of a pandas frame's unnamed index of numbers, chooses by row.
"""

_MOST_SUGGESTIONS = 3
_MOST_NAMES_COMPARED = 20_000


def normal_form(name: str) -> str:
    """The form in which two spellings of one name are equal."""
    return unicodedata.normalize("NFC", name.strip())


def normal_forms(names: Iterable[str]) -> tuple[str, ...]:
    """The normal form of each name, with a short cut for the usual case."""
    stripped = tuple(map(str.strip, names))
    return stripped if "".join(stripped).isascii() else tuple(map(normal_form, stripped))


def folded(name: str) -> str:
    """The form in which names are equal whatever their letter case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def split_line(line: str, what: str) -> list[str]:
    """The filled fields of one CSV line.

    >>> split_line('"DOE, Jane", B', "--clique")
    ['DOE, Jane', 'B']
    """
    try:
        fields = next(csv.reader([line], skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"{what}: {quote(line)} is not one line of names.") from error
    return [field.strip() for field in fields if field.strip()]


def joined_line(fields: Iterable[str]) -> str:
    """The line that ``split_line`` takes apart.

    >>> joined_line(["DOE, Jane", "B"])
    '"DOE, Jane",B'
    """
    line = io.StringIO()
    csv.writer(line).writerow(fields)
    return line.getvalue().removesuffix("\r\n")


class Directory:
    """Looks names up: as written, then in any normal form, letter case, or by label.

    ``rows`` has each name's label in a pandas index, where the names stand for a frame's rows.
    """

    def __init__(
        self,
        names: Sequence[str],
        kind: str,
        labels: Mapping[str, str] | None = None,
        rows: Sequence[object] | None = None,
    ) -> None:
        self.names = names
        self.kind = kind
        self._labels = labels or {}
        self._rows = rows

    @cached_property
    def _exact(self) -> dict[str, int]:
        return {normal_form(name): at for at, name in enumerate(self.names)}

    @cached_property
    def _loose(self) -> dict[str, list[int]]:
        by_name: dict[str, list[int]] = {}
        by_label: dict[str, list[int]] = {}
        for at, name in enumerate(self.names):
            by_name.setdefault(folded(name), []).append(at)
            if name in self._labels:
                by_label.setdefault(folded(self._labels[name]), []).append(at)
        return by_label | by_name

    def matches(self, name: str) -> list[int]:
        """The indices of all that ``name`` could mean."""
        exact = self._exact.get(normal_form(name))
        return self._loose.get(folded(name), []) if exact is None else [exact]

    def spelt(self, name: str) -> str:
        """The one name that ``name`` means, or ``name`` itself if it means none or several."""
        found = self.matches(name)
        return self.names[found[0]] if len(found) == 1 else name

    def index(self, name: str, what: str) -> int:
        """The index of one name. ``what`` names the flag or file, for the error."""
        found = self.matches(str(name))
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"{what}: {quote(name)} could be {self._listed(found, ' or ')}.")
        raise InputError(f"{what}: there is no {self.kind} {quote(name)}. {self._hint(str(name))}")

    def indices(self, names: NameList | None, what: str) -> Indices:
        """The indices of a list of names, each once, in table order."""
        values = _values(names)
        found: set[int] = set()
        if values and all(isinstance(value, bool | np.bool_) for value in values):
            found.update(self._masked(names, np.array(values), what))
        elif is_pandas_index(names):
            found.update(self.keyed(names, what))
        else:
            for text in map(str, values):
                parts = [text] if self.matches(text) else split_line(text, what)
                found.update(self.index(part, what) for part in parts)
        return np.array(sorted(found), dtype=np.intp)

    # The names that these two had in the first release.
    position = index
    positions = indices

    def keyed(self, keys: Any, what: str) -> list[int]:
        """The index that each key of a mapping, or each label of a pandas index, stands for."""
        counts_rows = is_pandas_index(keys) and keys.name is None and keys.dtype.kind in "iu"
        if self._rows is None or not counts_rows:
            return [self.index(key, what) for key in keys]
        row_of = {label: at for at, label in enumerate(self._rows)}
        if len(row_of) < len(self._rows):
            raise InputError(f"{what}: the frame's index repeats labels. Use reset_index().")
        for label in keys:
            if label not in row_of:
                raise InputError(f"{what}: no {self.kind} has the row label {label}.")
        return [row_of[label] for label in keys]

    def _masked(self, given: Any, mask: Mask, what: str) -> list[int]:
        """The indices that a boolean mask chooses: by its pandas index, or else by position."""
        labels: Any = getattr(given, "index", None)
        if is_pandas_index(labels) and not labels.has_duplicates:
            return self.keyed(labels[mask], what)
        if len(mask) != len(self.names):
            raise InputError(
                f"{what}: the mask has {len(mask):,} values for {len(self.names):,} {self.kind}s."
            )
        return [int(at) for at in np.flatnonzero(mask)]

    def _hint(self, name: str) -> str:
        wanted = folded(name)[:200]
        known = list(self._loose)[:_MOST_NAMES_COMPARED]
        close = [key for key in known if len(wanted) > 2 and wanted in key]
        close += difflib.get_close_matches(wanted, known, _MOST_SUGGESTIONS, cutoff=0.5)
        if close:
            found = list(dict.fromkeys(self._loose[key][0] for key in close))
            return f"Closest: {self._listed(found, ', ')}."
        return f"The {self.kind}s begin with {self._listed(range(len(self.names)), ', ')}."

    def _listed(self, indices: Sequence[int], separator: str) -> str:
        return separator.join(quote(self.names[at]) for at in indices[:_MOST_SUGGESTIONS])


def _values(names: object) -> list[object]:
    if isinstance(names, Iterable) and not isinstance(names, str):
        return list(names)
    return [] if names is None else [str(names)]
