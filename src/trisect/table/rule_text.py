"""The options that a cell of ``needs`` or ``excludes`` names."""

import re
from collections.abc import Iterator, Mapping, Sequence

from trisect.base.names import Directory
from trisect.table.marks import unescaped
from trisect.table.scores import Pick, split_pick

_NUMBER = re.compile(r"(-?\d+)(?:[.,](\d*?)0*)?\s*(%?)")


class OptionFinder:
    """Finds a score sheet's options by ``ISSUE=OPTION``, in any letter case."""

    def __init__(self, options: Mapping[str, Sequence[str]]) -> None:
        self._issues = Directory(list(options), "issue")
        self._options = {issue: Directory(names, "option") for issue, names in options.items()}
        names = (f"{issue}={name}" for issue, its in options.items() for name in its)
        self._most_parts = 1 + max(name.count(";") for name in names)

    def picks(self, text: str, place: str) -> tuple[Pick, ...]:
        """The options that a cell lists between semicolons, each once. ``place`` names the cell."""
        return tuple(dict.fromkeys(self._picks(unescaped(text).split(";"), place)))

    def _picks(self, parts: list[str], place: str) -> Iterator[Pick]:
        start = 0
        while start < len(parts):
            # A name may hold a semicolon, so the longest run of parts that is known is taken.
            end = min(start + self._most_parts, len(parts))
            while end > start + 1 and not self._knows(";".join(parts[start:end])):
                end -= 1
            if text := ";".join(parts[start:end]).strip():
                yield self._pick(text, place)
            start = end

    def _knows(self, text: str) -> bool:
        halves = ((text[:at], text[at + 1 :]) for at, sign in enumerate(text) if sign == "=")
        return any(
            self._options[self._issues.names[found]].matches(option)
            for issue, option in halves
            for found in self._issues.matches(issue)
        )

    def _pick(self, text: str, place: str) -> Pick:
        what = place if "=" in text else f"{place}: a rule"
        issue, option = split_pick(text, self._issues, what)
        options = self._options[issue]
        if not options.matches(option):
            # A workbook keeps 2.5%, where its user typed 2,5% or sees 2.50%.
            alike = [name for name in options.names if _as_number(name) == _as_number(option)]
            option = alike[0] if len(alike) == 1 else option
        return Pick(issue, options.names[options.index(option, place)])


def _as_number(text: str) -> tuple[str, ...]:
    """A key that is equal for two ways to write one number."""
    number = _NUMBER.fullmatch(text)
    return number.groups("") if number else (text,)
