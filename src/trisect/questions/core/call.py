"""The command line that remakes a result."""

import os
import shlex
from collections.abc import Iterator, Mapping, Set
from pathlib import PurePath
from typing import Any

from trisect.base.mentions import flag_words
from trisect.base.option import Given, Names, Option, Switch, one_or_many, options_of, typed_text
from trisect.readers.options import PrepareOptions
from trisect.table.situation import Situation
from trisect.weighting.choice import AHP


def remake_command(name: str, source: object, table: Situation, given: Given) -> str:
    """Files go by their names alone, since the page is mailed and folders are private.

    A table or weights that no file holds go by a name in capitals, which the user must replace.
    """
    values = dict(given)
    if isinstance(source, Situation):
        # One command prepares a table once, and in one order.
        is_prepared_twice = all(
            options_of(PrepareOptions).keys() & each for each in (values, source.origin.options)
        )
        if not is_prepared_twice:
            values = {**source.origin.options, **values}
        source = None if is_prepared_twice else source.origin.reads_from
    options = options_of(given.kind)
    flags = [
        word
        for keyword, value in sorted(values.items())
        for each in _arguments(options[keyword], value, table)
        for word in flag_words(keyword, each)
    ]
    return shlex.join(["trisect", name, _file_name(source, "TABLE"), *flags])


def _arguments(option: Option, value: Any, table: Situation) -> Iterator[str | bool]:
    """The value of each occurrence of the flag."""
    if not option.has_flag:
        return
    if isinstance(option, Switch):
        yield from [value] if value != option.default else []
    elif option.name.endswith("_weights"):
        yield _file_name(value, "WEIGHTS.csv")
    elif isinstance(option, Names) and option.takes in ("NAMES", "ISSUES"):
        directory = table.agent_directory if option.takes == "NAMES" else table.issue_directory
        names = [directory.names[at] for at in directory.indices(value, option.name)]
        needs_quotes = any("," in name or '"' in name for name in names)
        line = ",".join(names)
        yield from names if needs_quotes or directory.matches(line) else filter(None, [line])
    elif isinstance(value, Mapping):
        for key, values in value.items():
            for each in _in_order(values):
                yield f"{key}={'missing' if each is None else typed_text(each)}"
    elif option.repeats:
        yield from map(typed_text, _in_order(value))
    else:
        yield typed_text(value)


def _in_order(values: Any) -> list[Any]:
    return sorted(values, key=str) if isinstance(values, Set) else one_or_many(values)


def _file_name(source: object, placeholder: str) -> str:
    if not isinstance(source, str | os.PathLike):
        return placeholder
    text = os.fspath(source)
    prefix = AHP if text.startswith(AHP) else ""
    return prefix + (PurePath(text.removeprefix(prefix)).name or text)
