"""SPSS and Stata files, which ReadStat parses in a child process."""

import codecs
import re
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any, cast

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.names import normal_form
from trisect.base.phrases import counted
from trisect.readers.containers.child import Child, ChildError
from trisect.readers.containers.stream import chunks, start_of
from trisect.readers.containers.value_labels import Variable, texts_of
from trisect.readers.grid import Grid, GridBuilder, IsLong
from trisect.readers.limits import check_bytes, check_grid
from trisect.readers.options import Reading

_BASE_MEMORY = 1_000_000_000
_SIGNATURES = {
    "SPSS": rb"\$FL[23](@\(#\)|.{60}([\x02\x03]\0\0\0|\0\0\0[\x02\x03]))",
    # Before Stata 13, a file begins with its version and its byte order.
    "Stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0",
}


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
