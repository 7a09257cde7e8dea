"""The report."""

import trisect
from benchmarks.harness import Row, benchmark, data_file, race


@benchmark
def bowling_green() -> Row:
    path = data_file("polis/american-assembly.bowling-green")
    return race(
        "the report of Bowling Green (2,031 × 607), from the file",
        lambda: trisect.report(path),
        "its solve",
        lambda: trisect.solve(path),
        agree=lambda ours, theirs: ours.findings == theirs.findings,
        max_ratio=10,
    )
