"""SPSS and Stata files, whose cells are numbers that labels explain.

Labels are the default, since they say which end is for. Numbers are for the columns that the
user's scale or codes are about, and for scales on which only some steps have a label.
"""

import codecs
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any, cast

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.names import normal_form
from trisect.base.phrases import counted, listed
from trisect.readers.containers.child import Child, ChildError
from trisect.readers.containers.stream import chunks, start_of
from trisect.readers.grid import Grid, GridBuilder, IsLong
from trisect.readers.limits import check_bytes, check_grid
from trisect.readers.options import Reading
from trisect.readers.profile import own_scales
from trisect.readers.scales import Scale
from trisect.readers.sheet import headed
from trisect.readers.vocabulary import Meaning, Vocabulary
from trisect.table.rating_words import known_word, spelling

_BASE_MEMORY = 1_000_000_000
_SIGNATURES = {
    "SPSS": rb"\$FL[23](@\(#\)|.{60}([\x02\x03]\0\0\0|\0\0\0[\x02\x03]))",
    # Before Stata 13, a file begins with its version and its byte order.
    "Stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0",
}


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

    def has_gaps(self) -> bool:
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
    partly_labelled, turned = [], []
    for at, variable in enumerate(variables):
        scale = own.get(at, common)
        if scale and (at in own or at in named or _fits_scale(variable, scale)):
            yield _on_scale(variable, scale, codes)
            if _runs_against(variable, scale):
                turned.append((variable, scale))
        elif variable.has_gaps() and not _is_coded(variable, codes):
            yield _with_gaps(variable, codes)
            partly_labelled.append(variable)
        else:
            yield _bare_marked(variable, _by_codes(variable, codes, at in named), codes)
    _note_gaps(partly_labelled, reading)
    _note_turned(turned, reading)


def _text(value: object) -> str:
    if value is None:
        return ""
    return repr(value + 0.0).removesuffix(".0") if isinstance(value, float) else str(value)


def _fits_scale(variable: Variable, scale: Scale) -> bool:
    """Labels that do not reach both ends, as those of a gender, belong to another question."""
    within = [step for step in variable.steps if min(scale) <= step <= max(scale)]
    return len(within) < 2 or variable.has_gaps() or all(end in within for end in map(float, scale))


def _on_scale(variable: Variable, scale: Scale, codes: Mapping[str, Meaning]) -> list[str]:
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
        or variable.has_gaps()
        or any(variable.side(step) is not None for step in variable.steps)
    )
    used = codes.keys() if applies else codes.keys() - rated
    return [
        _text(value) if spelling(_text(value)) in used else variable.label(value)
        for value in variable.values
    ]


def _with_gaps(variable: Variable, codes: Mapping[str, Meaning]) -> list[str]:
    """The numbers of a scale, unless they could pass for ratings that the labels do not mean."""
    steps = variable.steps
    inside = {number for number in variable.numbers if steps[0] <= number <= steps[-1]}
    inside -= set(filter(variable.is_no_answer, inside))
    if inside <= {-1, 0, 1} and not variable.is_plain:
        return _bare_marked(variable, list(map(variable.label, variable.values)), codes)
    return [_text(value) if value in inside else variable.label(value) for value in variable.values]


def _bare_marked(variable: Variable, texts: list[str], codes: Mapping[str, Meaning]) -> list[str]:
    """Among labelled answers, a number without a label must not pass for a rating."""
    steps = variable.steps
    is_answer = (
        variable.side(n) is not None or spelling(variable.label(n)) in codes for n in steps
    )
    if len(steps) < 2 or variable.is_plain or not (any(is_answer) or variable.has_gaps()):
        return texts
    bare = {_text(n) for n in variable.numbers if -1 <= n <= 1 and variable.label(n) == _text(n)}
    return [f"{text} (no label)" if text in bare and text not in codes else text for text in texts]


def _runs_against(variable: Variable, scale: Scale) -> bool:
    low, high = map(float, scale)
    return variable.side(low) == 1 or variable.side(high) == -1


def _note_gaps(variables: list[Variable], reading: Reading) -> None:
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


def _note_turned(turned: list[tuple[Variable, Scale]], reading: Reading) -> None:
    if not turned:
        return
    _, (low, high) = turned[0]
    reading.notes.append(
        f"The labels of {listed([quote(variable.name) for variable, _ in turned])} run the other "
        f"way than {mention('scale')}, so agreement is read as against. "
        f"To follow the labels, use {mention('scale', f'{high}:{low}')}."
    )


def statistics_program(stream: IO[bytes]) -> str | None:
    """SPSS or Stata, if the content is a data file of one of them."""
    start = start_of(stream, 68)
    return next((name for name, mark in _SIGNATURES.items() if re.match(mark, start, re.S)), None)


def read_statistical(stream: IO[bytes], reading: Reading, is_long: IsLong) -> Grid:
    """The variables' names, then the cases. Declared missing values are empty."""
    program = cast("str", statistics_program(stream))
    reading.refuse(["header_rows", "skip_rows"], f"{program} files")
    reading.refuse_no_header(f"{program} files")
    if find_spec("pyreadstat") is None:
        raise reading.error(
            f"{program} files need the package pyreadstat. "
            "Install it with: pip install 'trisect[spss]'"
        )
    encoding = _encoding(reading)
    with _child(stream, program, reading) as child:
        [(names, rows, questions, value_labels)] = child.ask("variables", program, encoding)
        if not names or not all(name and name.strip() and name.isprintable() for name in names):
            raise reading.error(f"the {program} file is damaged: its variables lack names.")
        # SPSS need not state the number of cases.
        rows = max(rows or 0, 0)
        long = is_long([names])
        check_grid(rows, len(names), reading.source, long=long, transposed=reading.transposed)
        builder = GridBuilder(reading.source, long, rows, reading.transposed)
        builder.add_rows([names])
        variables = [Variable(name, value_labels.get(name, {})) for name in names]
        _add_cases(child.ask("cases", program, encoding), variables, builder, reading)
    cases = builder.height - 1
    if cases < rows:
        raise reading.error(
            f"the {program} file is cut short: it has {cases:,} of {counted(rows, 'case')}."
        )
    grid = builder.build()
    for at, texts in enumerate(texts_of(variables, grid, reading)):
        grid.cells[1:, at] = builder.encoded(texts)[grid.cells[1:, at]]
    numeric = frozenset(
        text for each in variables for text in map(repr, each.numbers) if "." in text
    )
    labels = {
        normal_form(name): normal_form(question)
        for name, question in zip(names, questions, strict=True)
        if question and question != name
    }
    return replace(grid, texts=builder.codes.texts, numeric=numeric, labels=labels).trimmed()


def _add_cases(
    blocks: Iterator[Any], variables: list[Variable], builder: GridBuilder, reading: Reading
) -> None:
    """Add the cases, with each cell as an index into its variable's values.

    What a value is written as depends on the whole column, so the texts come afterwards.
    """
    size = 0
    for columns in blocks:
        block = builder.add_block(len(columns[0][1]), len(variables))
        for at, (variable, (values, cells)) in enumerate(zip(variables, columns, strict=True)):
            size += sum(len(value) for value in values if isinstance(value, str))
            check_bytes(size, reading.source)
            block[:, at] = np.array(variable.indices(values), dtype=np.int32)[np.asarray(cells)]
        done = builder.height - 1
        reading.progress(f"Reading {reading.source}", done, max(done, builder.expected_rows))


@contextmanager
def _child(stream: IO[bytes], program: str, reading: Reading) -> Iterator[Child]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "cases")
        with copy.open("wb") as file:
            file.writelines(chunks(stream, reading))
        try:
            with closing(Child(copy, copy.stat().st_size, _BASE_MEMORY)) as child:
                yield child
        except ChildError as error:
            raise reading.error(_problem(error, program)) from None


def _encoding(reading: Reading) -> str:
    """The given encoding by its usual name, since iconv lacks some of Python's other ones."""
    name = reading.options.get("encoding")
    try:
        return codecs.lookup(name).name if name else ""
    except (LookupError, ValueError):
        raise reading.error(
            f"{mention('encoding')}: {quote(name)} is not an encoding, such as utf-8 or cp1252."
        ) from None


def _problem(error: ChildError, program: str) -> str:
    if error.reason is None:
        return f"the {program} file is damaged, and cannot be read."
    is_of_text = re.search("encoding|codec|byte sequence|character set", error.reason)
    advice = f" Name its text's encoding with {mention('encoding')}." if is_of_text else ""
    return f"the {program} file cannot be read ({error.reason}).{advice}"
