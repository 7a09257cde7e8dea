"""What is known of an option, and what follows from that: its checks and its help.

A set of options is a TypedDict whose fields are annotated with an ``Option``. Type checkers read
the types, and the front ends read the rest.
"""

import difflib
import inspect
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar, get_args

from trisect.base.arrays import array_items, is_array, is_keyed_series
from trisect.base.errors import InputError, mention, mentions_flags, quote
from trisect.base.exact import number_text, to_fraction_within, to_whole_number
from trisect.base.names import Directory
from trisect.base.phrases import listed
from trisect.base.rationals import Indices

_Choice = TypeVar("_Choice", bound=StrEnum)
_Function = TypeVar("_Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Option:
    """An option whose value is checked where it is used, since that needs the table.

    ``takes`` stands for the value in ``--help``. ``otherwise`` says in words what happens when an
    option without a ``default`` is not given. ``aliases`` are further flags. One that ``repeats``
    may be given several times.
    """

    section: str
    takes: str
    meaning: str
    default: Any = None
    otherwise: str = ""
    aliases: tuple[str, ...] = ()
    repeats: bool = False
    has_flag: bool = True
    name: str = ""

    @property
    def limits(self) -> str:
        """Its range or choices in words, for the help. Empty where it has none."""
        return ""

    @property
    def help(self) -> str:
        """Its meaning, range and default."""
        has_default = self.default is not None and self.default is not False
        default = typed_text(self.default) if has_default else self.otherwise
        facts = [self.limits, default and f"Default: {default}"]
        return " ".join([self.meaning, *(f"{fact}." for fact in facts if fact)])

    @property
    def label(self) -> str:
        """How an error names it. Someone at a command line may have typed an alias."""
        aliases = [alias for alias in self.aliases if alias.startswith("--") and mentions_flags()]
        return mention(self.name) + "".join(f" ({alias})" for alias in aliases)

    def read(self, value: Any) -> Any:
        """The value in the form that the library works with. Reading it again changes nothing."""
        if not is_array(value):
            return value
        return dict(value.items()) if is_keyed_series(value) else array_items(value)


@dataclass(frozen=True)
class ByRow(Option):
    """An option that keeps an array as it is, because its mask or index needs the table."""

    def read(self, value: Any) -> Any:
        return value


@dataclass(frozen=True)
class Names(ByRow):
    """An option that names agents or issues."""

    repeats: bool = True


@dataclass(frozen=True)
class Text(Option):
    """One piece of text. A number stands for its digits."""

    def read(self, value: Any) -> str:
        if not isinstance(value, str) and hasattr(value, "__iter__"):
            raise InputError(f"{self.label} takes one value, not {quote(value)}.")
        return str(value)


@dataclass(frozen=True)
class Switch(Option):
    """On or off. ``opposite`` is the flag for off, where that is not the default."""

    default: bool | None = False
    opposite: str = ""

    def read(self, value: Any) -> bool:
        return to_switch(value, self.label)


@dataclass(frozen=True)
class Within(Option):
    """An exact number from ``low`` to ``high``. ``symbol`` is the paper's."""

    low: Fraction = Fraction(0)
    high: Fraction = Fraction(1)
    symbol: str = ""

    @property
    def limits(self) -> str:
        return f"From {number_text(self.low)} to {number_text(self.high)}"

    def read(self, value: Any) -> Fraction:
        is_share = self.takes == "SHARE"
        what = f"{self.label} (such as 0.2 or 20%)" if is_share else self.label
        return to_fraction_within(value, what, self.low, self.high)


@dataclass(frozen=True)
class Whole(Option):
    """A whole number of at least ``least``."""

    least: int = 0

    def read(self, value: Any) -> int:
        return to_whole_number(value, self.label, self.least)


@dataclass(frozen=True)
class Parsed(Option):
    """A value that ``parse`` checks, given the option's label for its errors."""

    parse: Callable[[Any, str], Any] = lambda value, _: value

    def read(self, value: Any) -> Any:
        return self.parse(array_items(value) if is_array(value) else value, self.label)


@dataclass(frozen=True)
class Hook(Option):
    """An object of the user's, which must have the ``method`` that is called on it."""

    has_flag: bool = False
    method: str = "__call__"

    def read(self, value: Any) -> Any:
        if not hasattr(value, self.method):
            raise InputError(f"{self.label} takes {self.takes}, not {quote(value)}.")
        return value


class Given(dict[str, Any]):
    """The checked values of the options that a user gave. Any other has its default."""

    def __init__(self, kind: type, values: Mapping[str, Any]) -> None:
        super().__init__(values)
        self.kind = kind

    def __missing__(self, name: str) -> Any:
        option = options_of(self.kind)[name]
        return None if option.default is None else option.read(option.default)

    def indices(self, name: str, directory: Directory) -> Indices:
        """Where the names that an option holds stand in a directory."""
        with about(name):
            return directory.indices(self.get(name), mention(name))

    def among(self, kind: type) -> Any:
        """The given values that belong to another set of options, as keywords to pass on."""
        return {name: value for name, value in self.items() if name in options_of(kind)}


@cache
def options_of(kind: type) -> Mapping[str, Option]:
    """The entries of a set of options, by keyword."""
    return {
        name: replace(annotation.__metadata__[0], name=name)
        for name, annotation in kind.__annotations__.items()
    }


@contextmanager
def about(keyword: str) -> Iterator[None]:
    """Set the ``option`` of an ``InputError`` that is raised within the block and names none."""
    try:
        yield
    except InputError as error:
        error.option = error.option or keyword
        raise


def checked(keywords: Mapping[str, Any], kind: type) -> Given:
    """Check a user's keywords against a set of options. None means the default."""
    options, values = options_of(kind), {}
    for name, value in keywords.items():
        if name not in options:
            raise TypeError(f"Unexpected keyword argument {name!r}.{_hint(name, options)}")
        if value is None:
            continue
        with about(name):
            if isinstance(value, bytes):
                raise InputError(f"{mention(name)} takes text, not bytes.")
            values[name] = options[name].read(_reusable(value))
    return Given(kind, values)


def documented(function: _Function) -> _Function:
    """Show each of a function's ``**options`` in its signature and its docstring."""
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    options = options_of(get_args(rest.annotation)[0])
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=_as_typed(option.default))
        for name, option in options.items()
        if name not in signature.parameters
    ]
    function.__signature__ = signature.replace(parameters=[*own, *shared])  # type: ignore[attr-defined]
    entries = (
        f"{option.name}\n{textwrap.indent(textwrap.fill(option.help, 84), '    ')}"
        for section in by_section(options).values()
        for option in section
    )
    heading = "Keywords (None means the default)"
    function.__doc__ = "\n".join(
        [inspect.getdoc(function) or "", "", heading, "-" * len(heading), *entries]
    )
    return function


def by_section(options: Mapping[str, Option]) -> dict[str, list[Option]]:
    """The options under their titles, in the order of their declaration."""
    sections: dict[str, list[Option]] = {}
    for option in options.values():
        sections.setdefault(option.section, []).append(option)
    return sections


def typed_text(value: object, joiner: str = ",") -> str:
    """A checked value as a person would type it."""
    if isinstance(value, Sequence) and not isinstance(value, str):
        return joiner.join(map(typed_text, value))
    return number_text(value) if isinstance(value, Fraction) else str(value)


def to_choice(value: object, what: str, choices: type[_Choice]) -> _Choice:
    """One of an enumeration's values, whatever its letter case."""
    try:
        return choices(str(value).strip().lower().replace("_", "-"))
    except ValueError:
        known = listed(list(choices), last="or")
        raise InputError(f"{what} must be {known}, not {quote(value)}.") from None


def to_switch(value: object, what: str) -> bool:
    """True or False. Text such as "no" would otherwise count as true."""
    if is_array(value) or str(value) not in ("True", "False", "1", "0") or isinstance(value, str):
        raise InputError(f"{what} must be True or False, not {quote(value)}.")
    return bool(value)


def one_or_many(value: Any) -> list[Any]:
    """The items of a list or an array, or else a list of the one value."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _reusable(value: object) -> object:
    """A generator as a list, so that it can be read twice. An open file stays as it is."""
    return list(value) if isinstance(value, Iterator) and not hasattr(value, "read") else value


def _as_typed(default: object) -> object:
    """A default for a signature. A float means its shortest decimal form, so nothing is lost."""
    if isinstance(default, Fraction):
        return int(default) if default.denominator == 1 else float(default)
    return typed_text(default) if isinstance(default, Sequence) else default


def _hint(name: str, options: Mapping[str, Option]) -> str:
    by_alias = {
        alias.lstrip("-").replace("-", "_"): option.name
        for option in options.values()
        for alias in option.aliases
    }
    close = difflib.get_close_matches(by_alias.get(name.rstrip("_"), name), sorted(options))
    return f" Did you mean {close[0]!r}?" if close else ""
