"""From a CSV file to a Situation, and on to a workbook."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars

import trisect
from benchmarks.harness import (
    Row,
    Run,
    benchmark,
    by_turns,
    check,
    growth,
    measure,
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
        large, small = by_turns(
            *(partial(run_alone, partial(_read, path)) for path in paths), rounds=2
        )
    check(large.answer == (10**6, _ISSUES), "rows were lost")
    return growth("reading a CSV of 1,000,000 × 100", large, "the same at 100,000", small, 12, 12)


@benchmark
def saving_a_workbook() -> Row:
    with TemporaryDirectory() as folder:
        table, saved = trisect.read(_write(folder, 5_000)), Path(folder, "saved.xlsx")
        run = measure(lambda: trisect.write_table(table, saved), rounds=1)
        check(trisect.read(saved) == table, "the workbook reads as another table")
    return Row.of("saving 5,000 × 100 as a workbook", run)
