"""Timing, peak memory, and the row that each benchmark reports."""

import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from operator import eq
from pathlib import Path
from time import perf_counter
from typing import Any

MEGABYTE = 10**6
_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
_ENOUGH_SECONDS = 0.5
_LONG_SECONDS = 15


class SkippedError(Exception):
    """The benchmark cannot run here, for the reason given."""


class MismatchError(Exception):
    """An answer is wrong, so its time means nothing."""


@dataclass(frozen=True)
class Run:
    """An answer, its best time, and the most memory that the process had held by then."""

    answer: Any
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Row:
    """One result. ``met`` is None where a figure is only reported."""

    work: str
    seconds: float
    peak_bytes: int
    baseline: str = ""
    baseline_seconds: float | None = None
    figure: str = ""
    target: str = ""
    met: bool | None = None

    @property
    def ratio(self) -> float | None:
        """How many times faster than the baseline."""
        return None if self.baseline_seconds is None else self.baseline_seconds / self.seconds


Benchmark = Callable[[], Row]
BENCHMARKS: dict[str, Benchmark] = {}


def benchmark(function: Benchmark) -> Benchmark:
    """Register a function as ``topic.function``."""
    topic = function.__module__.rpartition(".")[2]
    BENCHMARKS[f"{topic}.{function.__name__}"] = function
    return function


def run_alone(function: Callable[[], Any]) -> Any:
    """Run in a fresh process, so that no other benchmark's memory or caches count."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as process:
        return process.submit(function).result()


def measure(work: Callable[[], Any]) -> Run:
    """Time the work. Short work is repeated, since noise only ever adds to a time."""
    times: list[float] = []
    while sum(times) < _ENOUGH_SECONDS or (len(times) < 3 and sum(times) < _LONG_SECONDS):
        start = perf_counter()
        answer = work()
        times.append(perf_counter() - start)
    return Run(answer, min(times), _peak_bytes())


def by_turns(*works: Callable[[], Run], rounds: int = 4) -> list[Run]:
    """The best run of each. Taking turns lets a slow spell of the machine hit all alike."""
    runs = [[work() for work in works] for _ in range(rounds)]
    return [min(each, key=lambda run: run.seconds) for each in zip(*runs, strict=True)]


def race(
    work: str,
    ours: Callable[[], Any],
    baseline: str,
    theirs: Callable[[], Any],
    *,
    agree: Callable[[Any, Any], bool] = eq,
    min_ratio: float | None = None,
    max_ratio: float | None = None,
) -> Row:
    """Time two ways to one answer. Ours goes first, so that the peak memory is its own.

    Ours must be ``min_ratio`` times faster, or take at most ``max_ratio`` times as long.
    """
    our_run, their_run = measure(ours), measure(theirs)
    check(agree(our_run.answer, their_run.answer), f"the answer differs from that of {baseline}")
    if max_ratio is not None:
        return growth(work, our_run, baseline, their_run, max_ratio)
    return Row(
        work,
        our_run.seconds,
        our_run.peak_bytes,
        baseline,
        their_run.seconds,
        target="" if min_ratio is None else f"at least {min_ratio:,} times faster",
        met=None if min_ratio is None else their_run.seconds >= min_ratio * our_run.seconds,
    )


def growth(
    work: str, run: Run, baseline: str, base: Run, max_time: float, max_memory: float | None = None
) -> Row:
    """A run that may take at most so many times the time, and the memory, of another."""
    memory = run.peak_bytes / base.peak_bytes
    return Row(
        work,
        run.seconds,
        run.peak_bytes,
        baseline,
        base.seconds,
        figure="" if max_memory is None else f"{memory:.1f} times the memory",
        target=f"at most {max_time} times the time" + ("" if max_memory is None else " and memory"),
        met=run.seconds <= max_time * base.seconds and memory <= (max_memory or memory),
    )


def check(holds: bool, complaint: str) -> None:
    """Fail the benchmark unless something holds of its answer."""
    if not holds:
        raise MismatchError(complaint)


def data_file(name: str) -> Path:
    """A real table, which is kept beside the repository and not in it."""
    if not (_DATA / name).exists():
        raise SkippedError(f"../shared/data/{name} is absent")
    return _DATA / name


def _peak_bytes() -> int:
    # On Linux getrusage also counts what the parent held when it started this process.
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024
