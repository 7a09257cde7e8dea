"""The whole process, from the shell to the last line of text."""

import compileall
import resource
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import trisect
from benchmarks.harness import Row, Run, benchmark, check, data_file, growth, measure

_SOLVE = [str(Path(sys.executable).with_name("trisect")), "solve"]
_REPEATS = 2


def _timed(*command: object) -> Run:
    """The best of several runs, and the peak memory of the largest child so far."""
    words = list(map(str, command))
    runs = (
        measure(lambda: subprocess.run(words, capture_output=True, check=True).stdout)
        for _ in range(_REPEATS)
    )
    run = min(runs, key=lambda each: each.seconds)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return replace(run, peak_bytes=peak * (1 if sys.platform == "darwin" else 1024))


def _solved(*arguments: object) -> Run:
    # An installed package has its bytecode, as NumPy does. A checkout may not.
    compileall.compile_dir(Path(trisect.__file__).parent, quiet=1)
    run = _timed(*_SOLVE, *arguments)
    check(run.answer.count(b"Packages that pass") == 2, "both measures must be answered")
    return run


@benchmark
def start_up() -> Row:
    ours, numpy = _solved("example:nba"), _timed(sys.executable, "-c", "import numpy")
    return growth("trisect solve example:nba", ours, 'python -c "import numpy"', numpy, 5)


def _against_example(name: str, *flags: str) -> Row:
    ours, small = _solved(data_file(name), *flags), _solved("example:nba")
    return growth(f"trisect solve {name}", ours, "trisect solve example:nba", small, 10)


@benchmark
def united_nations() -> Row:
    codes = "1=for,2=neutral,3=against,8=missing,9=missing"
    return _against_example("ungaVoting_003.csv", "--transpose", "--codes", codes)


@benchmark
def bowling_green() -> Row:
    return _against_example("polis/american-assembly.bowling-green")
