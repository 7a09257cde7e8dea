"""Run the benchmarks whose names contain any of the arguments, or all of them.

The exit status is 1 if a target is missed or an answer is wrong.
"""

import importlib
import os
import pkgutil
import platform
import sys

import benchmarks
from benchmarks.harness import BENCHMARKS, MEGABYTE, MismatchError, Row, SkippedError, run_alone


def main(filters: list[str]) -> int:
    for topic in pkgutil.iter_modules(benchmarks.__path__):
        if not topic.name.startswith("_"):
            importlib.import_module(f"benchmarks.{topic.name}")
    names = [name for name in BENCHMARKS if any(part in name for part in filters or [""])]
    if not names:
        print("No benchmark matches. There are:", *BENCHMARKS, sep="\n  ", file=sys.stderr)
        return 2
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    failed = [name for name in names if not _report(name)]
    if failed:
        print("\nFailed:", ", ".join(failed))
    return 1 if failed else 0


def _report(name: str) -> bool:
    print(f"\n{name}", flush=True)
    try:
        row = run_alone(BENCHMARKS[name])
    except SkippedError as reason:
        _print_fields({"skipped": str(reason)})
        return True
    except MismatchError as complaint:
        _print_fields({"WRONG": str(complaint)})
        return False
    _print_fields(_fields(row))
    return row.met is not False


def _fields(row: Row) -> dict[str, str]:
    fields = {
        "work": row.work,
        "trisect": f"{_duration(row.seconds)}, peak memory {row.peak_bytes / MEGABYTE:,.0f} MB",
    }
    if row.baseline_seconds is not None:
        fields["baseline"] = f"{_duration(row.baseline_seconds)}, {row.baseline}"
        fields["ratio"] = (
            f"{row.ratio:,.1f} times faster"
            if row.ratio >= 1
            else f"{1 / row.ratio:.2f} times the time"
        )
    if row.figure:
        fields["result"] = row.figure
    if row.target:
        fields["target"] = f"{row.target}: {'met' if row.met else 'NOT MET'}"
    return fields


def _print_fields(fields: dict[str, str]) -> None:
    for label, text in fields.items():
        print(f"  {label:<9} {text}", flush=True)


def _duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{seconds * 1000:.3g} ms"


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
