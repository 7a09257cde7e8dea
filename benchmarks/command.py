"""The whole process, from the shell to the last line of text."""

import compileall
import resource
import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

import trisect
from benchmarks.harness import Row, Run, benchmark, by_turns, check, data_file, growth, turn

_SOLVE = [str(Path(sys.executable).with_name("trisect")), "solve"]


def _timed(*command: object) -> Run:
    """One turn, and the peak memory of the largest child so far."""
    words = list(map(str, command))
    run = turn(lambda: subprocess.run(words, capture_output=True, check=True).stdout)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return replace(run, peak_bytes=peak * (1 if sys.platform == "darwin" else 1024))


def _against(arguments: list[object], baseline: str, command: list[str], max_time: int) -> Row:
    # An installed package has its bytecode, as NumPy does. A checkout may not.
    compileall.compile_dir(Path(trisect.__file__).parent, quiet=1)
    ours, theirs = by_turns(partial(_timed, *_SOLVE, *arguments), partial(_timed, *command))
    check(b"package of" in b" ".join(ours.answer.split()), "the verdict is missing")
    work = f"`trisect solve {Path(str(arguments[0])).name}`, the whole process"
    return growth(work, ours, f"`{baseline}`", theirs, max_time)


@benchmark
def start_up() -> Row:
    numpy = [sys.executable, "-c", "import numpy"]
    return _against(["example:nba"], 'python -c "import numpy"', numpy, 5)


def _against_example(name: str, *flags: str) -> Row:
    small = [*_SOLVE, "example:nba"]
    return _against([data_file(name), *flags], "trisect solve example:nba", small, 10)


@benchmark
def united_nations() -> Row:
    codes = "1=for,2=neutral,3=against,8=missing,9=missing"
    return _against_example("ungaVoting_003.csv", "--transpose", "--codes", codes)


@benchmark
def bowling_green() -> Row:
    return _against_example("polis/american-assembly.bowling-green")
