"""Timing, peak memory, and the row that each benchmark reports."""

import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from multiprocessing import get_context
from operator import eq, truediv
from pathlib import Path
from statistics import median
from time import perf_counter
from types import ModuleType
from typing import Any

MEGABYTE = 10**6
_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
# Shorter turns mostly time the first calls, which pay for the other side having used the memory.
_TURN_SECONDS = 0.3
_WARM_UP_SECONDS = 1
_MIN_ROUNDS, _MAX_ROUNDS = 3, 7
_ENOUGH_SECONDS = 6


class SkippedError(Exception):
    """The benchmark cannot run here, for the reason given."""


class MismatchError(Exception):
    """An answer is wrong, so its time means nothing."""


@dataclass(frozen=True)
class Run:
    """An answer, the median time, the most memory held by its first turn, and each turn's time."""

    answer: Any
    seconds: float
    peak_bytes: int
    times: tuple[float, ...] = ()


@dataclass(frozen=True)
class Row:
    """One result. ``met`` is None where a figure is only reported."""

    work: str
    seconds: float | None = None
    peak_bytes: int | None = None
    baseline: str = ""
    baseline_seconds: float | None = None
    figure: str = ""
    target: str = ""
    met: bool | None = None
    times: tuple[float, ...] = ()
    baseline_times: tuple[float, ...] = ()

    @classmethod
    def of(
        cls, work: str, run: Run, baseline: str = "", base: Run | None = None, **verdict: Any
    ) -> "Row":
        """The row of a run, with its spread. ``verdict`` is the figure, target and met."""
        return cls(
            work,
            run.seconds,
            run.peak_bytes,
            baseline,
            base.seconds if base else None,
            times=run.times,
            baseline_times=base.times if base else (),
            **verdict,
        )

    @property
    def ratios(self) -> list[float]:
        """How many times faster than the baseline, in each round."""
        return list(map(truediv, self.baseline_times, self.times))

    @property
    def ratio(self) -> float | None:
        """How many times faster than the baseline, by the medians."""
        return None if self.baseline_seconds is None else self.baseline_seconds / self.seconds


Benchmark = Callable[[], Row | list[Row]]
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


def turn(work: Callable[[], Any]) -> Run:
    """One turn. Short work is called until the turn is long enough to time, and has its median."""
    times: list[float] = []
    while sum(times) < _TURN_SECONDS:
        answer = None  # Or two answers would count toward the peak memory.
        start = perf_counter()
        answer = work()
        times.append(perf_counter() - start)
    return Run(answer, median(times), peak_bytes())


def by_turns(*works: Callable[[], Run], rounds: int | None = None) -> list[Run]:
    """Alternate works that time themselves, so that a slow spell of the machine hits all alike.

    Unless ``rounds`` is given, slow work gets fewer of them.
    """
    start = perf_counter()
    firsts = [work() for work in works]
    # A short first turn is mostly imports. Dropping a long one would only cost time.
    times = [[first.seconds] if first.seconds > _WARM_UP_SECONDS else [] for first in firsts]
    done = 0
    while done < (rounds or _rounds_by(perf_counter() - start)):
        done += 1
        for work, taken in zip(works, times, strict=True):
            if len(taken) < done:
                taken.append(work().seconds)
    return [
        Run(first.answer, median(taken), first.peak_bytes, tuple(taken))
        for first, taken in zip(firsts, times, strict=True)
    ]


def _rounds_by(elapsed: float) -> int:
    return _MAX_ROUNDS if elapsed < _ENOUGH_SECONDS else _MIN_ROUNDS


def alternate(*works: Callable[[], Any], rounds: int | None = None) -> list[Run]:
    """Time each work by turns. Only the first one's peak memory is its own."""
    return by_turns(*(partial(turn, work) for work in works), rounds=rounds)


def measure(work: Callable[[], Any], rounds: int | None = None) -> Run:
    """Time work that has no baseline."""
    return alternate(work, rounds=rounds)[0]


def race(
    work: str,
    ours: Callable[[], Any],
    baseline: str,
    theirs: Callable[[], Any],
    *,
    agree: Callable[[Any, Any], bool] = eq,
    min_ratio: float | None = None,
    max_ratio: float | None = None,
    rounds: int | None = None,
) -> Row:
    """Time two ways to one answer. Ours goes first, so that the peak memory is its own.

    Ours must be ``min_ratio`` times faster, or take at most ``max_ratio`` times as long.
    """
    our_run, their_run = alternate(ours, theirs, rounds=rounds)
    check(agree(our_run.answer, their_run.answer), f"the answer differs from that of {baseline}")
    if max_ratio is not None:
        return growth(work, our_run, baseline, their_run, max_ratio)
    return Row.of(
        work,
        our_run,
        baseline,
        their_run,
        target="" if min_ratio is None else _at_least(min_ratio),
        met=None if min_ratio is None else their_run.seconds >= min_ratio * our_run.seconds,
    )


def _at_least(ratio: float) -> str:
    return "no slower" if ratio == 1 else f"at least {ratio:,} times as fast"


def growth(
    work: str, run: Run, baseline: str, base: Run, max_time: float, max_memory: float | None = None
) -> Row:
    """A run that may take at most so many times the time, and the memory, of another."""
    memory = run.peak_bytes / base.peak_bytes
    limit = "no slower" if max_time == 1 else f"at most {max_time} times the time"
    return Row.of(
        work,
        run,
        baseline,
        base,
        figure="" if max_memory is None else f"{memory:.1f} times the memory",
        target=limit + ("" if max_memory is None else " and memory"),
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


def peer(module: str) -> ModuleType:
    """Another library, from the extra ``peers``."""
    try:
        return import_module(module)
    except ImportError as error:
        raise SkippedError(f"{module} is not installed") from error


def peak_bytes() -> int:
    # On Linux getrusage also counts what the parent held when it started this process.
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024
