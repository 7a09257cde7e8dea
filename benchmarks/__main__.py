"""Run the benchmarks whose names contain any of the arguments, or all of them.

Those whose names begin with ``peers`` are slow, and run only when asked for by that word.

It prints a Markdown table per topic. The exit status is 1 if a target is missed or an answer
is wrong.
"""

import importlib
import os
import pkgutil
import platform
import sys
from dataclasses import replace
from itertools import groupby
from time import perf_counter

import benchmarks
from benchmarks._table import HEADER, line, remark
from benchmarks.harness import BENCHMARKS, MismatchError, SkippedError, run_alone

_PEERS = "peers"


def main(filters: list[str]) -> int:
    for topic in pkgutil.iter_modules(benchmarks.__path__):
        if not topic.name.startswith("_"):
            importlib.import_module(f"benchmarks.{topic.name}")
    names = [name for name in BENCHMARKS if _is_chosen(name, filters)]
    if not names:
        print("No benchmark matches. There are:", *BENCHMARKS, sep="\n  ", file=sys.stderr)
        return 2
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    start, failed = perf_counter(), []
    for topic, group in groupby(names, key=lambda name: name.partition(".")[0]):
        print(f"\n<!-- {topic} -->\n\n{HEADER}", flush=True)
        failed += [name for name in group if not _report(name)]
    print(f"\nThe run took {(perf_counter() - start) / 60:.1f} minutes.")
    if failed:
        print("Failed:", ", ".join(failed))
    return 1 if failed else 0


def _is_chosen(name: str, filters: list[str]) -> bool:
    if name.startswith(_PEERS):
        return any(part.startswith(_PEERS) and part in name for part in filters)
    return any(part in name for part in filters or [""])


def _report(name: str) -> bool:
    try:
        found = run_alone(BENCHMARKS[name])
    except SkippedError as reason:
        print(remark(name, f"skipped: {reason}"), flush=True)
        return True
    except MismatchError as complaint:
        print(remark(name, f"**WRONG**: {complaint}"), flush=True)
        return False
    first, *rest = found if isinstance(found, list) else [found]
    # The peak is the process's, so that of a later row would include the earlier baselines.
    rows = [first, *(replace(row, peak_bytes=None) for row in rest)]
    print(*map(line, rows), sep="\n", flush=True)
    return all(row.met or not row.target for row in rows)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
