"""Weights as they are typed, with either decimal mark and with thousands separators."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction

from trisect.base.errors import InputError, mention, quote
from trisect.readers.grid import Grid, Place
from trisect.readers.options import Reading
from trisect.table.roster import to_weight

_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_SPACES = "'’ \xa0\u202f\u2009"
_FORMS = {
    mark: re.compile(
        # Groups are of three, or of two before the last as in India.
        rf"(?P<whole>[+-]?(?:[1-9][0-9]{{0,2}}(?:(?:[{group}][0-9]{{3}})+|(?:[{group}][0-9]{{2}})+"
        rf"[{group}][0-9]{{3}})|[0-9]*))(?:[{mark}](?P<part>[0-9]*))?"
        r"(?P<rest>(?:[eE][+-]?[0-9]+)?\s*%?)"
    )
    for mark, group in ((".", "," + _SPACES), (",", "." + _SPACES))
}


def decimal_mark(given: str | None) -> str | None:
    """The mark that ``--decimal`` names."""
    if given is not None and given not in _MARKS:
        raise InputError(f"{mention('decimal')} must be a point or a comma, not {quote(given)}.")
    return given and _MARKS[given]


def readings(text: str) -> dict[str, str]:
    """For each decimal mark under which the text is a number, that number written plainly.

    >>> readings("1.250"), readings("1.250,5")
    ({'.': '1.250', ',': '1250'}, {',': '1250.5'})
    """
    found = {}
    for mark, form in _FORMS.items():
        if match := form.fullmatch(text):
            whole = re.sub("[^0-9+-]", "", match["whole"])
            found[mark] = whole + (f".{match['part']}" if match["part"] else "") + match["rest"]
    return found


@dataclass(frozen=True)
class NumberStyle:
    """One file's decimal mark: as the user has ``given`` it, or as its numbers have ``shown``."""

    grid: Grid
    given: str | None
    shown: frozenset[str]

    @classmethod
    def of(cls, grid: Grid, texts: Collection[str], reading: Reading) -> "NumberStyle":
        """The style of a file that holds these numbers."""
        marked = (text for text in set(texts) - grid.numeric if not text.isdigit())
        shown = {next(iter(found)) for found in map(readings, marked) if len(found) == 1}
        return cls(grid, decimal_mark(reading.options.get("decimal")), frozenset(shown))

    def weights(self, texts: Sequence[str], place: Callable[[int], str]) -> list[Fraction]:
        """The weights in these cells. ``place`` describes one by its position, for errors."""
        values: dict[str, Fraction] = {}
        for at, text in enumerate(texts):
            if text not in values:
                try:
                    values[text] = to_weight(self.plain(text, ""), "")
                except InputError:
                    # Describing a place is slow, so only a failure is repeated with it.
                    self._refuse(text, place(at))
        return [values[text] for text in texts]

    def _refuse(self, text: str, place: str) -> None:
        try:
            to_weight(self.plain(text, place), place)
        except InputError as error:
            cell = place.cell if isinstance(place, Place) else None
            raise InputError(error.reason, cell=cell) from None

    def plain(self, text: str, place: str) -> str:
        """A number with a decimal point and no separators. Any other text stays as it is."""
        found = {} if text.isdigit() or text in self.grid.numeric else readings(text)
        if not found:
            return text
        if self.given:
            if self.given not in found:
                raise InputError(
                    f"{place}: {quote(text)} does not fit {mention('decimal', self.given)}"
                )
            return found[self.given]
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        if self.grid.delimiter == "," and ("." in text or "," not in self.shown):
            return found["."]
        if len(self.shown) == 1:
            return found[next(iter(self.shown))]
        raise InputError(
            f"{place}: {quote(text)} could be {found['.']} or {found[',']}. "
            f"Name the decimal mark with {mention('decimal', '.')} or {mention('decimal', ',')}"
        )
