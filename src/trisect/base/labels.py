"""Names with their labels, shortened together so that what differs stays."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count, product
from string import ascii_uppercase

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
        in_order = (self._splits[label][0] for _, label in self._wholes if label in self._splits)
        self._letters = dict(zip(dict.fromkeys(in_order), _letters(), strict=False))
        self._stems_used: set[str] = set()
        self._by_length: dict[int | None, list[str]] = {}

    def text(self, name: str, longest: int | None) -> str:
        """A name and its label in at most ``longest`` characters, or whole with None."""
        _, label = self._wholes[self._places[name]]
        if longest is not None and label in self._splits:
            self._stems_used.add(self._splits[label][0])
        return self.preview(name, longest)

    def preview(self, name: str, longest: int | None) -> str:
        """``text``, for one that may not be shown, and so adds nothing to the legend."""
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
        pairs = [pair if len(pair[0]) <= longest // 2 else ("", "".join(pair)) for pair in pairs]
        room = longest - max(len(lead) for lead, _ in pairs)
        after_lead = _cut_apart({label for lead, label in pairs if lead}, room)
        alone = _cut_apart({label for lead, label in pairs if not lead}, longest)
        texts = []
        for lead, label in pairs:
            fits, cuts = len(lead) + len(label) <= longest, after_lead if lead else alone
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


def _families(wholes: Iterable[tuple[str, str]]) -> dict[str, tuple[str, str]]:
    """The stem and the own part of each label that has a family with a long text in it."""
    long = {label: len(lead) + len(label) > _SHORT_TEXT for lead, label in wholes}
    splits: dict[str, tuple[str, str]] = {}
    if not any(long.values()):
        return splits
    others = dict.fromkeys(long)
    for grid_row in _GRID_ROWS:
        matches = filter(None, map(grid_row.fullmatch, others))
        rows = {match[0]: (match["stem"].strip(), match["part"].strip()) for match in matches}
        shared = _shared(rows, long)
        splits |= _without_records(shared)
        others = dict.fromkeys(label for label in others if label not in shared)
    return splits | _shared(_openings(others), long)


def _without_records(splits: Mapping[str, tuple[str, str]]) -> dict[str, tuple[str, str]]:
    """In "Bill 12 - On passage" the stem is what tells issues apart, and the part is routine."""
    sizes = Counter(stem for stem, _ in splits.values())
    uses = Counter(part for _, part in splits.values())
    subjects = {
        stem
        for stem, part in splits.values()
        if uses[part] > max(sizes[stem], _MOST_GRIDS_WITH_A_ROW)
    }
    return {label: split for label, split in splits.items() if split[0] not in subjects}


def _shared(
    splits: Mapping[str, tuple[str, str]], long: Mapping[str, bool]
) -> dict[str, tuple[str, str]]:
    sizes = Counter(stem for stem, _ in splits.values())
    # Among many issues a small family is seldom seen together, and its letter would be a riddle.
    fewest = min(max(2, len(long) // 50), _FAMILY_WORTH_A_LETTER)
    worthwhile = {
        stem for label, (stem, _) in splits.items() if long[label] and sizes[stem] >= fewest
    }
    return {label: split for label, split in splits.items() if split[0] in worthwhile}


def _openings(labels: Iterable[str]) -> dict[str, tuple[str, str]]:
    """Labels that are no rows of a grid may still open with the same many words."""
    groups = defaultdict(list)
    for label in labels:
        groups[label[:_SHORTEST_OPENING]].append(label)
    splits: dict[str, tuple[str, str]] = {}
    for group in groups.values():
        start = _start_of_difference(group, reach=_SHORTEST_OPENING) if group[1:] else 0
        if start >= _SHORTEST_OPENING:
            splits |= {label: (f"{label[:start].strip()} …", label[start:]) for label in group}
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
    places = defaultdict(list)
    for at, text in enumerate(texts):
        places[text].append(at)
    alike = [at for text in list(places) if places[text][1:] for at in places.pop(text)]
    numbered = list(texts)
    while alike:
        at = alike.pop()
        number = f"#{at + 1}"
        room = None if longest is None else longest - len(number) - 1
        numbered[at] = (
            f"{shortened(texts[at], room)} {number}" if room is None or room > 1 else number
        )
        # Another text may happen to read just like that.
        alike += places.pop(numbered[at], ())
    return numbered
