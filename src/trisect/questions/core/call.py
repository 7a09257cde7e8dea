"""A call of the library as data, and the command line that makes the same call."""

import os
import re
import shlex
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from trisect.base.errors import InputError, flag_words, mention, printable
from trisect.base.names import joined_line
from trisect.base.option import (
    Given,
    Names,
    Option,
    Switch,
    checked,
    one_or_many,
    options_of,
    typed_text,
)
from trisect.base.progress import Progress
from trisect.questions import Question
from trisect.readers.options import PrepareOptions
from trisect.table.situation import Situation
from trisect.weighting import AHP

UNSAVED_TABLE = "TABLE"
# A chamber is named alike when the file is read and when it is asked about.
_PREPARING = options_of(PrepareOptions).keys() - {"chamber"}
_FILE_OPTIONS = {
    "agent_weights": "WEIGHTS.csv",
    "issue_weights": "WEIGHTS.csv",
    "priorities": "PRIORITIES.csv",
}


@dataclass(frozen=True)
class Call:
    """A question with its keywords. A page's answer, command and download all come from one."""

    question: Question
    table: Situation
    keywords: Mapping[str, Any]

    @classmethod
    def on_a_page(cls, question: Question, table: Situation, asked: Mapping[str, Any]) -> "Call":
        """The call with those of a page's keywords that bear on the question."""
        own = {name: asked[name] for name in question.takes if name in asked}
        return cls(question, table, question.usage.page_defaults(table, own) | own)

    def result(self, progress: Progress | None = None) -> Any:
        """Make the call."""
        for name in self.question.required:
            if name not in self.keywords:
                raise InputError(f"This needs {mention(name)}.")
        return self.question.function(self.table, **self.keywords, progress=progress)

    def command(self, named: Situation, *, with_folders: bool = False) -> str:
        """The call as a command. ``named`` has the agents and issues that the keywords name."""
        given = checked(self.keywords, self.question.usage.options)
        return command_line(self.question.name, self.table, named, given, with_folders=with_folders)


def command_line(
    name: str, source: object, table: Situation, given: Given, *, with_folders: bool = False
) -> str:
    """The shell command that asks the question ``name`` with these options.

    Files go by their names alone, unless ``with_folders``, so a mailed page gives away no path.
    A table or weights that no file holds go by a name in capitals, which the user must replace.
    """
    values = dict(given)
    if isinstance(source, Situation):
        # One command prepares a table once, and in one order.
        is_prepared_twice = all(
            _PREPARING & each.keys() for each in (values, source.origin.options)
        )
        if not is_prepared_twice:
            values = {**source.origin.options, **values}
        source = None if is_prepared_twice else source.origin.reads_from
    for keyword in values.keys() & _FILE_OPTIONS.keys():
        values[keyword] = _file_name(values[keyword], _FILE_OPTIONS[keyword], with_folders)
    options = options_of(given.kind)
    flags = [
        word
        for keyword, value in sorted(values.items())
        for each in _arguments(options[keyword], value, table)
        for word in flag_words(keyword, each)
    ]
    words = ["trisect", name, _file_name(source, UNSAVED_TABLE, with_folders), *flags]
    return " ".join(map(_quoted, words))


def _arguments(option: Option, value: Any, table: Situation) -> Iterator[str | bool]:
    """The value of each occurrence of the flag."""
    if not option.has_flag:
        return
    if isinstance(option, Switch):
        if value != option.default:
            yield value
    elif isinstance(option, Names) and option.takes in ("NAMES", "ISSUES"):
        yield from _name_lists(option, value, table)
    elif isinstance(value, Mapping):
        for key, values in value.items():
            for each in _in_order(values):
                yield f"{key}={'missing' if each is None else typed_text(each)}"
    elif option.repeats:
        for each in _in_order(value):
            yield joined_line(each) if isinstance(each, list | tuple) else typed_text(each)
    else:
        yield typed_text(value)


def _name_lists(option: Option, value: Any, table: Situation) -> list[str]:
    """One list of all the names, or else a flag for each, if a list would be read otherwise."""
    directory = table.agent_directory if option.takes == "NAMES" else table.issue_directory
    names = [directory.names[at] for at in directory.indices(value, option.name)]
    # A name is found whatever its spacing, so it can do without its line breaks.
    on_one_line = [" ".join(name.split()) for name in names]
    if list(map(directory.spelt, on_one_line)) == names:
        names = on_one_line
    line = ",".join(names)
    is_ambiguous = re.search('[,"\r\n]', "".join(names)) or directory.matches(line)
    if is_ambiguous:
        return names
    return [line] if line else []


def _quoted(word: str) -> str:
    """A word quoted for a shell. Unprintable characters are escaped as bash and zsh allow."""
    if printable(word) == word:
        return shlex.quote(word)
    spelt = (
        "".join(f"\\x{byte:02x}" for byte in os.fsencode(each))
        if each in "\\'" or printable(each) != each
        else each
        for each in word
    )
    return f"$'{''.join(spelt)}'"


def _in_order(values: Any) -> list[Any]:
    return sorted(values, key=str) if isinstance(values, Set) else one_or_many(values)


def _file_name(source: object, placeholder: str, with_folders: bool) -> str:
    if not isinstance(source, str | os.PathLike):
        return placeholder
    text = os.fspath(source)
    prefix = AHP if text.startswith(AHP) else ""
    return text if with_folders else prefix + (PurePath(text.removeprefix(prefix)).name or text)
