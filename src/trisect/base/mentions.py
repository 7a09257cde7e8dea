"""How a message names an option: as a Python keyword, a terminal's flag or a page's field."""

import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from trisect.base.context import set_to

# A context variable belongs to one thread, so front ends side by side keep their own spelling.
_AS_FLAGS = ContextVar("as_flags", default=False)
_FIELDS: ContextVar[Mapping[str, str] | None] = ContextVar("fields", default=None)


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
    """The flag that has this keyword's name."""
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
