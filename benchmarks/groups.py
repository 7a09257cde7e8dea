"""Merging and filtering."""

import trisect
from benchmarks.harness import Row, benchmark, data_file, race


def _added_to_solve(work: str, **options: object) -> Row:
    path = data_file("polis/american-assembly.bowling-green")
    table = trisect.read(path)
    return race(
        f"{work} on Bowling Green (2,031 × 607)",
        lambda: trisect.read(table, **options),
        "its solve, with the counts and the advice",
        lambda: trisect.solve(table).to_dict(),
        agree=lambda prepared, _: len(prepared.agents) < len(table.agents),
        min_ratio=3,
    )


@benchmark
def merge_and_filters() -> Row:
    return _added_to_solve(
        "both filters, then a merge", min_rated=7, min_dissent="2.5%", by="group-id"
    )
