"""From a CSV file or a data frame to a Situation, and on to a workbook."""

import io
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import polars

import trisect
from benchmarks.harness import (
    Row,
    Run,
    alternate,
    benchmark,
    by_turns,
    check,
    growth,
    race,
    run_alone,
    turn,
)

_ISSUES = 100


def _write(folder: str, agents: int) -> Path:
    ratings = np.random.default_rng(0).integers(-1, 2, (agents, _ISSUES), dtype=np.int8)
    names = polars.Series("agent", [f"agent {number}" for number in range(agents)])
    path = Path(folder, f"{agents}.csv")
    polars.DataFrame(ratings).insert_column(0, names).write_csv(path)
    return path


@benchmark
def against_polars() -> Row:
    with TemporaryDirectory() as folder:
        path = _write(folder, 100_000)
        return race(
            "reading a CSV of 100,000 × 100",
            lambda: trisect.read(path),
            "polars.read_csv",
            lambda: polars.read_csv(path),
            agree=lambda ours, theirs: np.array_equal(ours.ratings.steps, theirs.drop("agent")),
            max_ratio=5,
        )


def _read(path: Path) -> Run:
    """The first reading is dropped, since its imports would pad the smaller file's time."""
    trisect.read(path)
    return turn(lambda: trisect.read(path).ratings.shape)


@benchmark
def ten_times_the_rows() -> Row:
    with TemporaryDirectory() as folder:
        paths = _write(folder, 10**6), _write(folder, 10**5)
        large, small = by_turns(*(partial(run_alone, partial(_read, path)) for path in paths))
    check(large.answer == (10**6, _ISSUES), "rows were lost")
    return growth("reading a CSV of 1,000,000 × 100", large, "the same at 100,000", small, 12, 12)


def _frames(path: Path) -> Iterator[tuple[str, polars.DataFrame]]:
    numbers, issues = polars.read_csv(path), polars.exclude("agent")
    words = numbers.with_columns(issues.replace_strict({1: "for", 0: "neutral", -1: "against"}))
    yield "integers", numbers
    yield "floats with gaps", numbers.with_columns(issues.cast(float).replace(0, np.nan))
    yield "strings", words
    yield "categories", words.with_columns(issues.cast(polars.Categorical))


def _in_pandas(frame: polars.DataFrame) -> Any:
    import pandas

    copy = pandas.DataFrame({column.name: column.to_numpy() for column in frame})
    return copy.astype(
        dict.fromkeys(frame.select(polars.col(polars.Categorical)).columns, "category")
    )


@benchmark
def data_frames() -> Row:
    """The slowest, beside its own CSV, of four kinds of columns in pandas and in Polars."""
    rows = []
    with TemporaryDirectory() as folder:
        path = _write(folder, 50_000)
        for kind, frame in _frames(path):
            frame.fill_nan(None).write_csv(path, float_precision=0)
            works = (partial(trisect.read, source) for source in (path, frame, _in_pandas(frame)))
            base, *runs = alternate(*works, rounds=3)
            for library, run in zip(("Polars", "pandas"), runs, strict=True):
                check(run.answer == base.answer, f"{kind} in {library} differ from their CSV")
                work = f"reading a data frame of 50,000 × 100 (slowest: {kind} in {library})"
                rows.append(growth(work, run, "its CSV", base, 1))
    return min(rows, key=lambda row: row.ratio or 0)


def _show(*arguments: str) -> Run:
    from trisect.cli import main

    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        return turn(lambda: main(["show", *arguments]))


@benchmark
def saving_a_workbook() -> Row:
    with TemporaryDirectory() as folder:
        path, saved = _write(folder, 50_000), Path(folder, "saved.xlsx")
        plain = run_alone(partial(_show, str(path)))
        saving = run_alone(partial(_show, str(path), "-o", str(saved)))
        check(trisect.read(saved) == trisect.read(path), "the workbook reads as another table")
    memory = saving.peak_bytes / plain.peak_bytes
    return Row(
        "`show -o x.xlsx` of 50,000 × 100",
        saving.seconds,
        saving.peak_bytes,
        figure=f"{memory:.1f} times the memory of plain `show`",
        target="at most 2 times the memory",
        met=memory <= 2,
    )
