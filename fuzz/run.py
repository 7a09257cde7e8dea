"""Fuzz one parser. It must give a value or an InputError with a printable message, and quickly.

Atheris is not a dependency of the project, so install it by hand:

    pip install atheris
    python fuzz/run.py TARGET FOLDER -max_total_time=120

TARGET is a name in ``targets.TARGETS``. FOLDER holds the corpus, and belongs outside the
repository. Further flags go to libFuzzer. Each kind of failure is printed once, its input is saved
in FOLDER, and the run goes on; a hang or too much memory ends it. To replay a saved input, name it
in place of FOLDER.
"""

import sys
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["trisect"]):
    from targets import SEEDS, TARGETS, check_printable

    from trisect import InputError

_LIMITS = ["-timeout=10", "-rss_limit_mb=1000", "-max_len=1200", "-print_final_stats=1"]


def attempt(target: Callable[[bytes], None], data: bytes) -> None:
    """Run a target on one input, and raise if the property fails."""
    try:
        target(data)
    except InputError as error:
        for line in str(error).split("\nTry: ", 1):
            check_printable(line)


def fuzz(name: str, folder: Path, flags: list[str]) -> None:
    """Run until libFuzzer ends the process."""
    corpus = folder / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[name]):
        (corpus / f"seed{number}").write_bytes(seed)
    kinds: set[tuple[object, ...]] = set()

    def one_input(data: bytes) -> None:
        try:
            attempt(TARGETS[name], data)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)[-2:]
            kind = (type(error), *((frame.filename, frame.lineno) for frame in frames))
            if kind not in kinds:
                kinds.add(kind)
                saved = folder / f"{name}-failure{len(kinds)}"
                saved.write_bytes(data)
                print(f"FAILURE {saved}: {data!r}\n{traceback.format_exc(-3)}", flush=True)

    artifacts = f"-artifact_prefix={folder / name}-"
    atheris.Setup([sys.argv[0], str(corpus), artifacts, *_LIMITS, *flags], one_input)
    atheris.Fuzz()


if __name__ == "__main__":
    warnings.simplefilter("error")
    name, path, *flags = sys.argv[1:]
    if Path(path).is_file():
        attempt(TARGETS[name], Path(path).read_bytes())
    else:
        fuzz(name, Path(path), flags)
