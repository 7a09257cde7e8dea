"""Declaring flags, in the sections under which ``--help`` lists them."""

from typing import Any

import click


class Flag(click.Option):
    """An option that knows its section."""

    section = "Options"


class Command(click.Command):
    """A command whose help lists its flags by section."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                title = parameter.section if isinstance(parameter, Flag) else "Output"
                sections.setdefault(title, []).append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records, col_max=22)


def value(names: str, takes: str, explanation: str, **settings: Any) -> Flag:
    """A flag with one value. Its first name is also its keyword."""
    return Flag(names.split(), metavar=takes, help=explanation, **settings)


def values(names: str, takes: str, explanation: str, **settings: Any) -> Flag:
    """A flag that may be repeated."""
    return value(names, takes, explanation, multiple=True, **settings)


def switch(names: str, explanation: str) -> Flag:
    """A flag without a value, or a pair such as ``--header/--no-header``."""
    return Flag(names.split(), is_flag=True, default=None, help=explanation)


def section(title: str, *flags: Flag) -> list[Flag]:
    """These flags, under a title."""
    for flag in flags:
        flag.section = title
    return list(flags)


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The flags that the user set, as keywords for the library."""
    return {name: each for name, each in options.items() if each not in (None, ())}
