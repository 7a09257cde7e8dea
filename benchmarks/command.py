"""The whole process, from the shell to the last line of text."""

import compileall
import resource
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import trisect
from benchmarks.harness import Row, benchmark, check, data_file, measure

_PROGRAM = Path(sys.executable).with_name("trisect")


def _wait_for(command: str, table: object, *flags: str, says: bytes) -> Row:
    # An installed package has its bytecode. A checkout may not.
    compileall.compile_dir(Path(trisect.__file__).parent, quiet=1)
    words = [_PROGRAM, command, str(table), *flags]
    run = measure(lambda: subprocess.run(words, capture_output=True, check=True).stdout, rounds=3)
    check(says in b" ".join(run.answer.split()), "the answer is missing")
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    run = replace(run, peak_bytes=peak * (1 if sys.platform == "darwin" else 1024))
    return Row.of(f"`trisect {command} {Path(str(table)).name}`, the whole process", run)


@benchmark
def start_up() -> Row:
    return _wait_for("solve", "example:nba", says=b"can agree on")


@benchmark
def united_nations() -> Row:
    flags = "--transpose", "--codes", "1=for,2=neutral,3=against,8=missing,9=missing"
    return _wait_for("solve", data_file("ungaVoting_003.csv"), *flags, says=b"can agree on")


@benchmark
def bowling_green() -> Row:
    return _wait_for("groups", data_file("polis/american-assembly.bowling-green"), says=b"unite")
