"""Write api.md from the docstrings: ``make api``. A test holds the page to them."""

import dataclasses
import enum
import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import trisect

PAGE = Path(__file__).with_suffix(".md")
_OPENING = """# API reference

This page is made from the docstrings by `make api`. [Python](python.md) shows how the parts go
together. `**keywords` are the [flags](commands.md) of the command, and `help()` explains each.
"""


def page() -> str:
    """The functions, the charts, and then the classes, each by name."""
    public = {name: getattr(trisect, name) for name in sorted(trisect.__all__)}
    charts = {f"plot.{name}": getattr(trisect.plot, name) for name in sorted(trisect.plot.__all__)}
    parts = [_OPENING]
    for title, functions in (("Functions", public), ("Charts", charts)):
        parts.append(f"## {title}\n")
        for name, function in functions.items():
            if inspect.isfunction(function):
                parts.append(
                    f"### {name}\n\n`{name}{_parameters(function)}`\n\n{_prose(function)}\n"
                )
    parts.append("## Classes\n")
    for name, kind in public.items():
        if inspect.isclass(kind):
            parts += [f"### {name}\n\n{_prose(kind)}\n", *_contents(kind)]
    return "\n".join(parts)


def _prose(item: object) -> str:
    """A docstring without its examples and its list of keywords."""
    text = re.split(r"\n\n(?:>>>|Keywords \()", inspect.getdoc(item) or "")[0]
    return text.replace("``", "`")


def _parameters(function: object) -> str:
    """The signature without types, and with the keywords folded that ``documented`` spelt out."""
    code = function.__code__
    own = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    parameters = inspect.signature(function).parameters
    shown = [parameters[name].replace(annotation=inspect.Parameter.empty) for name in own]
    shown = [parameter for parameter in shown if parameter.name not in ("self", "cls")]
    if code.co_flags & inspect.CO_VARKEYWORDS:
        shown.append(inspect.Parameter("keywords", inspect.Parameter.VAR_KEYWORD))
    return str(inspect.Signature(shown))


def _contents(kind: type) -> Iterator[str]:
    if issubclass(kind, enum.Enum):
        yield f"Values: {', '.join(f'`{each.value}`' for each in kind)}.\n"
        return
    fields = getattr(kind, "_fields", ())
    if dataclasses.is_dataclass(kind):
        fields = [field.name for field in dataclasses.fields(kind) if field.name[0] != "_"]
    if fields:
        yield f"Fields: {', '.join(f'`{name}`' for name in fields)}.\n"
    members = [line for name, member in _members(kind).items() if (line := _member(name, member))]
    if members:
        yield "\n".join(members) + "\n"


def _members(kind: type) -> dict[str, object]:
    """Its own, and those of its bases that have no entry on the page."""
    members = dict(vars(kind))
    for base in kind.__bases__:
        if base.__module__.startswith("trisect.") and base.__name__ not in trisect.__all__:
            members |= {name: each for name, each in _members(base).items() if name not in members}
    return members


def _member(name: str, member: object) -> str:
    member = getattr(member, "__func__", member)
    is_property = isinstance(member, property | cached_property)
    if (
        name.startswith("_")
        or not (is_property or inspect.isfunction(member))
        or not member.__doc__
    ):
        return ""
    summary = _prose(member).partition("\n\n")[0].replace("\n", " ")
    return f"- `{name}{'' if is_property else _parameters(member)}`: {summary}"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
