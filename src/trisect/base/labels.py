"""Names with their labels, shortened together so that what differs stays."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

from trisect.base.errors import printable
from trisect.base.phrases import lead_and_label, shortened

_GRID_ROWS = (
    re.compile(r"(?P<stem>[^\[]{8,}) ?\[(?P<part>.+)\]"),
    re.compile(r"\[(?P<part>[^\]]+)\] (?P<stem>.{8,})"),
    re.compile(r"(?P<stem>.{16,}?) [-–—] (?P<part>.+)"),
)
_UP_TO_LAST_BREAK = re.compile(r".*[\s、。，：？]")
_SHORTEST_OPENING = 30
_SHORT_TEXT = 40
_LONGEST_STEM = 300
_LEAST_ROOM = 6
_FAMILY_WORTH_A_LETTER = 20
_MOST_GRIDS_WITH_A_ROW = 12


class _Parts(NamedTuple):
    """A label as the ``stem`` that it shares with its family, and its ``own`` part."""

    stem: str
    own: str


class Labels:
    """The texts of all a table's issues, or of all its agents. No two are ever the same.

    With ``stems``, the question that a family of long texts shares gives way to a letter, and
    ``legend`` spells out the letters that were handed out. The work is done once per length.

    >>> rows = [f"What is your view of the village plan? [{row}]" for row in ("Roads", "Rail")]
    >>> labels = Labels(rows, {}, stems=True)
    >>> labels.text(rows[1], 20), labels.legend()
    ('[A] Rail', [('[A]', 'What is your view of the village plan?')])
    """

    def __init__(self, names: Sequence[str], labels: Mapping[str, str], *, stems: bool = False):
        self._places = {name: at for at, name in enumerate(names)}
        pairs = (lead_and_label(name, labels) for name in names)
        self._wholes = [(printable(lead), _as_seen(label)) for lead, label in pairs]
        self._splits = _families(self._wholes) if stems else {}
        in_order = (self._splits[label].stem for _, label in self._wholes if label in self._splits)
        self._letters = dict(zip(dict.fromkeys(in_order), _letters(), strict=False))
        self._stems_used: set[str] = set()
        self._by_length: dict[int | None, list[str]] = {}

    def text(self, name: str, longest: int | None) -> str:
        """A name and its label in at most ``longest`` characters, or whole with None."""
        _, label = self._wholes[self._places[name]]
        if longest is not None and label in self._splits:
            self._stems_used.add(self._splits[label].stem)
        return self.preview(name, longest)

    def preview(self, name: str, longest: int | None) -> str:
        """The same as ``text``, but adds nothing to the legend, since it may not be shown."""
        if longest not in self._by_length:
            self._by_length[longest] = _numbered_where_alike(self._texts(longest), longest)
        return self._by_length[longest][self._places[name]]

    def legend(self) -> list[tuple[str, str]]:
        """Each letter in the texts given so far, with the stem that it stands for."""
        cuts = _cut_apart(self._stems_used, _LONGEST_STEM)
        return [(letter, cuts[stem]) for stem, letter in self._letters.items() if stem in cuts]

    def _texts(self, longest: int | None) -> list[str]:
        if longest is None:
            return [lead + label for lead, label in self._wholes]
        pairs = [self._without_stem(lead, label) for lead, label in self._wholes]
        if all(len(lead) + len(label) <= longest for lead, label in pairs):
            return [lead + label for lead, label in pairs]
        # Labels are compared without their short names, since Q1 and Q2 tell a reader nothing.
        # A name too long to keep whole is cut along with its label.
        pairs = [
            (lead, label) if len(lead) <= longest // 2 else ("", lead + label)
            for lead, label in pairs
        ]
        room = longest - max(len(lead) for lead, _ in pairs)
        after_lead = _cut_apart({label for lead, label in pairs if lead}, room)
        alone = _cut_apart({label for lead, label in pairs if not lead}, longest)
        texts = []
        for lead, label in pairs:
            fits = len(lead) + len(label) <= longest
            cuts = after_lead if lead else alone
            texts.append(lead + (label if fits else cuts[label]))
        return texts

    def _without_stem(self, lead: str, label: str) -> tuple[str, str]:
        if label not in self._splits:
            return lead, label
        stem, part = self._splits[label]
        return f"{lead}{self._letters[stem]} ", part


def _as_seen(text: str) -> str:
    """Control characters are spelled out, and a browser shows a run of spaces as one."""
    return " ".join(printable(text).split())


def _letters() -> Iterator[str]:
    for size in count(1):
        yield from (f"[{''.join(each)}]" for each in product(ascii_uppercase, repeat=size))


def _families(wholes: Iterable[tuple[str, str]]) -> dict[str, _Parts]:
    """The parts of each label that has a family with a long text in it."""
    is_long = {label: len(lead) + len(label) > _SHORT_TEXT for lead, label in wholes}
    splits: dict[str, _Parts] = {}
    if not any(is_long.values()):
        return splits
    others = list(is_long)
    for grid_row in _GRID_ROWS:
        matches = filter(None, map(grid_row.fullmatch, others))
        rows = {match[0]: _Parts(match["stem"].strip(), match["part"].strip()) for match in matches}
        shared = _worth_a_letter(rows, is_long)
        splits |= _without_records(shared)
        others = [label for label in others if label not in shared]
    return splits | _worth_a_letter(_openings(others), is_long)


def _without_records(splits: Mapping[str, _Parts]) -> dict[str, _Parts]:
    """Leave out labels like "Bill 12 - On passage", whose stem is what tells issues apart."""
    sizes = Counter(parts.stem for parts in splits.values())
    uses = Counter(parts.own for parts in splits.values())
    subjects = {
        stem
        for stem, own in splits.values()
        if uses[own] > max(sizes[stem], _MOST_GRIDS_WITH_A_ROW)
    }
    return {label: parts for label, parts in splits.items() if parts.stem not in subjects}


def _worth_a_letter(splits: Mapping[str, _Parts], is_long: Mapping[str, bool]) -> dict[str, _Parts]:
    """Keep the families that are large enough, and have a long text."""
    sizes = Counter(parts.stem for parts in splits.values())
    # Among many issues a small family is seldom seen together, and its letter would be a riddle.
    fewest = min(max(2, len(is_long) // 50), _FAMILY_WORTH_A_LETTER)
    worthwhile = {
        stem for label, (stem, _) in splits.items() if is_long[label] and sizes[stem] >= fewest
    }
    return {label: parts for label, parts in splits.items() if parts.stem in worthwhile}


def _openings(labels: Iterable[str]) -> dict[str, _Parts]:
    """Split the labels that are no rows of a grid, but share a long opening, after that opening."""
    groups = defaultdict(list)
    for label in labels:
        groups[label[:_SHORTEST_OPENING]].append(label)
    splits: dict[str, _Parts] = {}
    for group in groups.values():
        start = _start_of_difference(group, reach=_SHORTEST_OPENING) if len(group) > 1 else 0
        if start >= _SHORTEST_OPENING:
            for label in group:
                splits[label] = _Parts(f"{label[:start].strip()} …", label[start:])
    return splits


def _start_of_difference(texts: Sequence[str], reach: int) -> int:
    """Where the first word that differs starts, or the character if that is beyond ``reach``."""
    # What the first and the last in order share, all share.
    pairs = enumerate(zip(min(texts), max(texts), strict=False))
    # A text that the others only continue keeps something of its own.
    shared = next((at for at, (one, other) in pairs if one != other), len(min(texts)) - 1)
    words = _UP_TO_LAST_BREAK.match(texts[0], max(shared - reach, 0), shared)
    return words.end() if words else shared


def _cut_apart(texts: Collection[str], room: int) -> dict[str, str]:
    """Cut each text to fit. Those that would look alike skip ahead to where they differ.

    Each skip uses up a part of the room, so a text is looked at only a few times.
    """
    cuts = {text: shortened(text, room) for text in texts}
    groups = defaultdict(list)
    for text, cut in cuts.items():
        groups[cut].append(text)
    for group in groups.values():
        if len(group) == 1 or room < _LEAST_ROOM:
            continue
        least_opening = room // 3
        start = _start_of_difference(group, reach=least_opening)
        if start > least_opening:
            rests = _cut_apart([text[start:] for text in group], room - least_opening - 1)
            spare = room - max(map(len, rests.values()))
            opening = shortened(group[0][:start], spare)
            cuts |= {text: opening + rests[text[start:]] for text in group}
    return cuts


def _numbered_where_alike(texts: list[str], longest: int | None) -> list[str]:
    """The last resort: texts that are still the same end with their place in the table."""
    if len(set(texts)) == len(texts):
        return texts
    uses = Counter(texts)
    unique = {text: at for at, text in enumerate(texts) if uses[text] == 1}
    alike = [at for at, text in enumerate(texts) if uses[text] > 1]
    numbered = list(texts)
    while alike:
        at = alike.pop()
        number = f"#{at + 1}"
        room = None if longest is None else longest - len(number) - 1
        numbered[at] = (
            f"{shortened(texts[at], room)} {number}" if room is None or room > 1 else number
        )
        # Another text may happen to read just like that.
        if numbered[at] in unique:
            alike.append(unique.pop(numbered[at]))
    return numbered
