"""The one error that bad input raises, and how messages quote that input and name options.

An option is named as its reader would give it: as a Python keyword, a flag or a form's field.
"""

import re
import shlex
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from trisect.base.progress import set_to

OTHER_READING = "Or: "
_CONTROLS = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_LONGEST_QUOTE = 60
# A context variable belongs to one thread, so front ends side by side keep their own spelling.
_AS_FLAGS = ContextVar("as_flags", default=False)
_FIELDS: ContextVar[Mapping[str, str] | None] = ContextVar("fields", default=None)


@dataclass(frozen=True)
class Doubt:
    """Another way to read a file: a sentence ``about`` it, and the ``options`` to add for it.

    The options are empty where only the user knows their values, or no option would do.
    """

    about: str
    options: Mapping[str, object] = field(default_factory=dict, hash=False)

    @property
    def flags(self) -> list[str]:
        """The options as arguments of a command."""
        return [word for option in self.options.items() for word in flag_words(*option)]

    def to_dict(self) -> dict[str, object]:
        return {"about": self.about, "flags": self.flags}

    def __str__(self) -> str:
        remedy = f" If so, use {mention_all(self.options)}" if self.options else ""
        return f"{OTHER_READING}{self.about}{remedy}"


class InputError(ValueError):
    """A table, name or parameter that cannot be used. The message names the cause.

    ``option`` is the keyword whose value was refused, if the error is about one. ``advice`` has
    the keywords that would mend it, which follow the ``reason`` in a last line of the message.
    The refusal of a file may have the ``cell`` at fault, as its row and column counted from 1, and
    ``doubts`` about how it was read.
    """

    def __init__(
        self,
        message: str = "",
        *,
        option: str | None = None,
        advice: Mapping[str, object] | None = None,
        cell: tuple[int, int] | None = None,
        doubts: Iterable[Doubt] = (),
    ) -> None:
        self.doubts = tuple(doubts)
        others = [str(doubt) for doubt in self.doubts if not advice or doubt.options != advice]
        told = " ".join([message, *others])
        super().__init__(f"{told}\nTry: {mention_all(advice)}" if advice else told)
        self.reason = message
        self.option = option
        self.advice = dict(advice or {})
        self.cell = cell


def printable(text: str) -> str:
    """Spell out the characters that could move a cursor or reorder a line, or that XML forbids."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def quote(value: object) -> str:
    """Quote a user's value for a message, short and on one line."""
    try:
        text = str(value)
    except ValueError:  # Python refuses to print very long integers.
        return "a very long number"
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 1] + "…"
    return f"'{printable(text)}'"


def check_kind(given: object, kind: type | tuple[type, ...], wanted: str) -> None:
    """Refuse an argument of another type. ``wanted`` describes the right one."""
    if not isinstance(given, kind):
        raise InputError(f"This takes {wanted}, not a value of type {type(given).__name__}.")


@contextmanager
def options_as_flags() -> Iterator[None]:
    """Within this block, messages are for someone at a command line."""
    with set_to(_AS_FLAGS, True):
        yield


@contextmanager
def options_as_fields(labels: Mapping[str, str]) -> Iterator[None]:
    """Within this block, messages are for someone at a form whose fields have these labels."""
    with set_to(_FIELDS, labels):
        yield


def mentions_flags() -> bool:
    """Whether messages are for someone at a command line."""
    return _AS_FLAGS.get()


def flag_of(keyword: str) -> str:
    """The flag for a keyword: ``min_coverage`` gives ``--min-coverage``."""
    return "--" + keyword.rstrip("_").replace("_", "-")


def flag_words(keyword: str, value: object) -> list[str]:
    """The arguments that set an option on the command line."""
    if isinstance(value, bool):
        return [flag_of(keyword if value else f"no_{keyword}")]
    text = str(value)
    return [f"{flag_of(keyword)}={text}"] if text.startswith("-") else [flag_of(keyword), text]


def mention(keyword: str, value: object = None) -> str:
    """An option, alone or with a value, as the reader of the message would type it.

    >>> mention("min_coverage"), mention("missing", "skip"), mention("header", False)
    ('`min_coverage`', "missing='skip'", 'header=False')
    >>> with options_as_flags():
    ...     mention("min_coverage"), mention("missing", "skip"), mention("header", False)
    ('--min-coverage', '--missing skip', '--no-header')
    """
    if mentions_flags():
        return flag_of(keyword) if value is None else shlex.join(flag_words(keyword, value))
    if (labels := _FIELDS.get()) is not None:
        label = labels.get(keyword) or keyword.rstrip("_").replace("_", " ").capitalize()
        setting = "off" if value is False else value
        return f"“{label}”" if value is None or value is True else f"“{label}: {setting}”"
    return f"`{keyword}`" if value is None else f"{keyword}={value!r}"


def mention_all(options: Mapping[str, object]) -> str:
    """Several options with their values, ready to be pasted.

    >>> mention_all({"transpose": True, "ignore": "a b"})
    "transpose=True, ignore='a b'"
    """
    return (" " if mentions_flags() else ", ").join(map(mention, options, options.values()))
