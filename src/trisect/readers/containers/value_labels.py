"""The text of each value of an SPSS or Stata variable: its label, or its number.

Labels are the default, since they say which end is for. Numbers are for the columns that the
user's scale or codes are about, and for scales on which only some steps have a label.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from trisect.base.errors import mention, quote
from trisect.base.phrases import listed
from trisect.readers.grid import Grid
from trisect.readers.options import Reading
from trisect.readers.profile import own_scales
from trisect.readers.scales import Scale
from trisect.readers.sheet import headed
from trisect.readers.vocabulary import Meaning, Vocabulary
from trisect.table.rating_words import known_word, spelling


@dataclass
class Variable:
    """A column, with its value labels and the values met so far. Value 0 is the missing one."""

    name: str
    labels: Mapping[object, str]
    values: dict[object, int] = field(default_factory=lambda: {None: 0})

    def indices(self, values: Iterable[object]) -> list[int]:
        """The index of each value, new ones being added."""
        return [self.values.setdefault(value, len(self.values)) for value in values]

    @property
    def numbers(self) -> list[float]:
        """The values that are numbers."""
        return [value for value in self.values if isinstance(value, int | float)]

    def label(self, value: object) -> str:
        """A value's label, or else the value."""
        return (self.labels.get(value) or "").strip() or _text(value)

    @cached_property
    def steps(self) -> list[float]:
        """The numbers that have a label, rising, less those such as "don't know"."""
        numbers = (value for value in self.labels if isinstance(value, int | float))
        return sorted(n for n in numbers if self.label(n) != _text(n) and not self.is_no_answer(n))

    @property
    def is_plain(self) -> bool:
        """Whether each label means what its number would mean as a rating."""
        return all(self.side(step) == step for step in self.steps)

    def is_no_answer(self, value: object) -> bool:
        """Whether the label is a word for missing."""
        word = known_word(spelling(self.label(value)))
        return word is not None and word.side is None

    def side(self, value: object) -> int | None:
        """1, 0 or -1, where the label is a known word."""
        word = known_word(spelling(self.label(value)))
        return word.side if word and self.label(value) != _text(value) else None

    def is_partly_labelled(self) -> bool:
        """Whether a number with no label occurs between two that have one."""
        steps = self.steps
        bare = (number for number in self.numbers if self.label(number) == _text(number))
        return bool(steps) and any(steps[0] < number < steps[-1] for number in bare)


def texts_of(variables: list[Variable], grid: Grid, reading: Reading) -> Iterator[list[str]]:
    """For each variable, the text of each of its values. The grid begins with the names."""
    sheet = headed(grid)
    vocabulary = Vocabulary.of(reading.options)
    codes, common, own = vocabulary.codes, vocabulary.scale, own_scales(sheet, vocabulary)
    named = set(sheet.find(reading.options.get("columns") or [], "columns"))
    partly_labelled, backwards = [], []
    for at, variable in enumerate(variables):
        scale = own.get(at, common)
        if scale and (at in own or at in named or _fits_scale(variable, scale)):
            yield _on_scale(variable, scale, codes)
            if _runs_against(variable, scale):
                backwards.append((variable, scale))
        elif variable.is_partly_labelled() and not _is_coded(variable, codes):
            yield _partly_labelled_texts(variable, codes)
            partly_labelled.append(variable)
        else:
            yield _with_unlabelled_marked(variable, _by_codes(variable, codes, at in named), codes)
    _note_partly_labelled(partly_labelled, reading)
    _note_reversed(backwards, reading)


def _text(value: object) -> str:
    if value is None:
        return ""
    return repr(value + 0.0).removesuffix(".0") if isinstance(value, float) else str(value)


def _fits_scale(variable: Variable, scale: Scale) -> bool:
    """Whether the scale can be this variable's.

    Labels that do not reach both ends, as those of a gender, belong to another question.
    """
    within = [step for step in variable.steps if min(scale) <= step <= max(scale)]
    return (
        len(within) < 2
        or variable.is_partly_labelled()
        or all(end in within for end in map(float, scale))
    )


def _on_scale(variable: Variable, scale: Scale, codes: Mapping[str, Meaning]) -> list[str]:
    """Each value's number if it is a step of the scale or a code, and else its label."""

    def text(value: object) -> str:
        number, label = _text(value), variable.label(value)
        if spelling(number) in codes:
            return number
        is_step = isinstance(value, int | float) and min(scale) <= value <= max(scale)
        if is_step and not variable.is_no_answer(value) and spelling(label) not in codes:
            return number
        return label

    return list(map(text, variable.values))


def _is_coded(variable: Variable, codes: Mapping[str, Meaning]) -> bool:
    """Whether the codes give a rating to one of the variable's numbers."""
    meanings = (codes.get(_text(number)) for number in variable.numbers)
    return any(meaning and meaning.rating is not None for meaning in meanings)


def _by_codes(variable: Variable, codes: Mapping[str, Meaning], is_named: bool) -> list[str]:
    """Each value's label, or its number if the codes name that number.

    Codes for ratings are not meant for every variable. They leave one alone if none of its labels
    is a known word, and one of their numbers has no label in it.
    """
    if not codes or not variable.labels:
        return list(map(variable.label, variable.values))
    rated = {
        code
        for code, meaning in codes.items()
        if meaning.rating is not None and code.removeprefix("-").isdecimal()
    }
    applies = (
        is_named
        or rated <= set(map(_text, variable.labels))
        or variable.is_partly_labelled()
        or any(variable.side(step) is not None for step in variable.steps)
    )
    used = codes.keys() if applies else codes.keys() - rated
    return [
        _text(value) if spelling(_text(value)) in used else variable.label(value)
        for value in variable.values
    ]


def _partly_labelled_texts(variable: Variable, codes: Mapping[str, Meaning]) -> list[str]:
    """The numbers of a scale, unless they could pass for ratings that the labels do not mean."""
    steps = variable.steps
    inside = {number for number in variable.numbers if steps[0] <= number <= steps[-1]}
    inside -= set(filter(variable.is_no_answer, inside))
    if inside <= {-1, 0, 1} and not variable.is_plain:
        return _with_unlabelled_marked(variable, list(map(variable.label, variable.values)), codes)
    return [_text(value) if value in inside else variable.label(value) for value in variable.values]


def _with_unlabelled_marked(
    variable: Variable, texts: list[str], codes: Mapping[str, Meaning]
) -> list[str]:
    """The texts, with "(no label)" after a bare number that would pass for a rating."""
    steps = variable.steps
    is_answer = (
        variable.side(n) is not None or spelling(variable.label(n)) in codes for n in steps
    )
    if len(steps) < 2 or variable.is_plain or not (any(is_answer) or variable.is_partly_labelled()):
        return texts
    bare = {_text(n) for n in variable.numbers if -1 <= n <= 1 and variable.label(n) == _text(n)}
    return [f"{text} (no label)" if text in bare and text not in codes else text for text in texts]


def _runs_against(variable: Variable, scale: Scale) -> bool:
    """Whether the labels put agreement at the end that the scale calls against."""
    low, high = map(float, scale)
    return variable.side(low) == 1 or variable.side(high) == -1


def _note_partly_labelled(variables: list[Variable], reading: Reading) -> None:
    if not variables:
        return
    first = variables[0]
    # A step for "refused" that is not declared missing often lies far above the scale.
    steps = [step for step in first.steps if first.side(step)]
    low, *_, high = steps if len(steps) > 1 else first.steps
    if first.side(low) == 1 or first.side(high) == -1:
        low, high = high, low
    reading.notes.append(
        f"Only some numbers have a label in {listed([quote(each.name) for each in variables])}. "
        f"In {quote(first.name)}, {_text(low)} is {quote(first.label(low))} and {_text(high)} is "
        f"{quote(first.label(high))}. If these mean against and for, use "
        f"{mention('scale', f'{_text(low)}:{_text(high)}')}."
    )


def _note_reversed(backwards: list[tuple[Variable, Scale]], reading: Reading) -> None:
    if not backwards:
        return
    _, (low, high) = backwards[0]
    names = listed([quote(variable.name) for variable, _ in backwards])
    reading.notes.append(
        f"The labels of {names} run the other "
        f"way than {mention('scale')}, so agreement is read as against. "
        f"To follow the labels, use {mention('scale', f'{high}:{low}')}."
    )
