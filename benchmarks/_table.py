"""Rows as lines of a Markdown table."""

from collections.abc import Sequence

from benchmarks.harness import MEGABYTE, Row

HEADER = "| Work | Time | Peak memory | Against | Result | Target |\n|---|---|---|---|---|---|"


def line(row: Row) -> str:
    """Each time and ratio is the median, followed by the lowest and the highest round."""
    against, comparison = row.baseline, ""
    if row.baseline_seconds is not None:
        against += f": {_duration(row.baseline_seconds, row.baseline_times)}"
        comparison = _comparison(row.ratio, row.ratios)
    return _joined(
        row.work,
        _duration(row.seconds, row.times) if row.seconds else "",
        f"{row.peak_bytes / MEGABYTE:,.0f} MB" if row.peak_bytes else "",
        against,
        "; ".join(filter(None, [comparison, row.figure])),
        row.target and f"{row.target}: {'met' if row.met else '**NOT MET**'}",
    )


def remark(name: str, text: str) -> str:
    """The line of a benchmark that has no figures."""
    return _joined(f"`{name}`", "", "", "", text, "")


def _joined(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def _comparison(ratio: float, ratios: Sequence[float]) -> str:
    if ratio >= 1:
        return f"{_number(ratio)} times as fast{_spread(ratios)}"
    return f"{_number(1 / ratio)} times the time{_spread([1 / each for each in ratios])}"


def _duration(seconds: float, times: Sequence[float]) -> str:
    unit, factor = ("s", 1) if seconds >= 1 else ("ms", 1000)
    return f"{_number(seconds * factor)} {unit}{_spread([each * factor for each in times])}"


def _spread(values: Sequence[float]) -> str:
    if len(values) < 2:
        return ""
    return f" ({_number(min(values))}\N{EN DASH}{_number(max(values))})"


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:#.2g}".rstrip(".")
