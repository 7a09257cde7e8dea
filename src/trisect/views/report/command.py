"""The command line that remakes a report."""

import os
import shlex
from collections.abc import Iterable, Iterator, Mapping, Set
from pathlib import PurePath
from typing import Any

from trisect.base.phrases import flag_of
from trisect.table.situation import Situation
from trisect.weighting.choice import AHP

_JOINED = {"long": ",", "consistency_bands": ",", "conflict_bands": ",", "scale": ":"}


def remake_command(source: object, options: Mapping[str, Any], title: str | None) -> str:
    """Files go by their names alone, since the page is mailed and folders are private."""
    if isinstance(source, Situation):
        source = source.origin.source
    table = _file_name(source) if isinstance(source, str | os.PathLike) else "TABLE"
    flags = [
        word
        for name, value in sorted({**options, "title": title}.items())
        for word in _flag(name, value)
    ]
    return shlex.join(["trisect", "report", table, *flags, "-o", "report.html"])


def _flag(name: str, value: Any) -> Iterator[str]:
    if name == "progress" or value is None:
        return
    if isinstance(value, bool):
        yield from [flag_of(name)] if value else ["--no-header"] * (name == "header")
        return
    for text in _texts(name, value):
        yield from [f"{flag_of(name)}={text}"] if text.startswith("-") else [flag_of(name), text]


def _texts(name: str, value: Any) -> list[str]:
    if name.endswith("_weights"):
        return [_file_name(value) if isinstance(value, str | os.PathLike) else "WEIGHTS.csv"]
    if isinstance(value, Mapping):
        return [f"{key}={each}" for key, values in value.items() for each in _texts("", values)]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return ["missing" if value is None else str(value)]
    texts = sorted(map(str, value)) if isinstance(value, Set) else list(map(str, value))
    has_lines = any("," in text or '"' in text for text in texts) or name in ("where", "codes")
    return texts if has_lines else [_JOINED.get(name, ",").join(texts)]


def _file_name(source: str | os.PathLike[str]) -> str:
    text = os.fspath(source)
    prefix = AHP if text.startswith(AHP) else ""
    return prefix + (PurePath(text.removeprefix(prefix)).name or text)
