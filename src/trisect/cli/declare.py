"""Click's commands and flags, from the table of options."""

from collections.abc import Iterable, Mapping
from typing import Any

import click

from trisect.base.mentions import flag_of
from trisect.base.option import Option, Switch, by_section


class Flag(click.Option):
    """An option that knows its section. The library checks its value, which is text."""

    def __init__(self, option: Option, *, required: bool) -> None:
        self.section = option.section
        flag = flag_of(option.name)
        if isinstance(option, Switch):
            both = "/".join(filter(None, [flag, option.opposite]))
            super().__init__([both, option.name], is_flag=True, default=None, help=option.help)
        else:
            super().__init__(
                [flag, *option.aliases, option.name],
                metavar=option.takes,
                multiple=option.repeats,
                required=required,
                help=option.help,
            )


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


def flags_of(options: Mapping[str, Option], required: Iterable[str] = ()) -> list[Flag]:
    """A flag for each option that has one."""
    return [
        Flag(option, required=option.name in required)
        for section in by_section(options).values()
        for option in section
        if option.has_flag
    ]


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The flags that the user set, as keywords for the library."""
    return {name: each for name, each in options.items() if each not in (None, ())}
