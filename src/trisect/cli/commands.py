"""The commands: one for each question in the list, and four more."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

import click

import trisect
from trisect.base.errors import flag_of
from trisect.base.names import folded
from trisect.base.option import Option, Switch, by_section, options_of
from trisect.base.phrases import counted
from trisect.cli.output import (
    CHART,
    DISPLAY,
    INTERRUPTED,
    PAGE,
    Display,
    emit,
    tell_estimate,
    tell_notes,
)
from trisect.cli.progress import with_progress
from trisect.questions import QUESTIONS, Question
from trisect.questions.core.results import Interrupted
from trisect.render.result import json_pieces

_SHOW_ALL = "trisect.help_all"
_TABLE_HELP = (
    "TABLE is a file, - for standard input, or example:NAME, as in example:nba or example:harbour."
)
_HOW_TO_USE_AN_EXAMPLE = """
Solve one:  trisect solve example:nba
Negotiate:  trisect deal example:harbour
Save one:   trisect example template -o positions.xlsx
"""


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
    """A command on a table, whose help explains its ``common`` flags and only names the others.

    Its flags are made when it is used, so that no command waits for another's imports. Those that
    are ``idle`` are accepted, and not shown.
    """

    def __init__(
        self,
        name: str,
        explanation: str,
        options: Callable[[], Mapping[str, Option]],
        callback: Callable[..., None],
        common: str,
        required: Sequence[str] = (),
        *,
        idle: Callable[[], Sequence[str]] = tuple,
        needs_table: bool = True,
    ) -> None:
        super().__init__(name, callback=callback, help=f"{explanation}\n\n{_TABLE_HELP}")
        del self.params  # Click's empty list would hide the property.
        self._options, self._common, self._required = options, common.split(), required
        self._idle, self._needs_table = idle, needs_table

    @cached_property
    def params(self) -> list[click.Parameter]:  # type: ignore[override]
        """The table, a flag for each option that has one, and ``--help-all``."""
        flags = [
            Flag(option, required=option.name in self._required)
            for section in by_section(self._options()).values()
            for option in section
            if option.has_flag
        ]
        help_all = click.Option(
            ["--help-all"],
            is_flag=True,
            is_eager=True,
            expose_value=False,
            callback=self._show_all,
            help="Explain every option.",
        )
        return [click.Argument(["table"], required=self._needs_table), *flags, help_all]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        parameters = self.get_params(ctx)
        flags, idle = (each for each in parameters if isinstance(each, Flag)), self._idle()
        others = {each.name: each for each in flags if each.name not in idle}
        helps = [each for each in parameters if type(each) is click.Option]
        _explain("Common options", [*map(others.pop, self._common), *helps], ctx, formatter)
        sections: dict[str, list[click.Option]] = {}
        for option in others.values():
            sections.setdefault(option.section, []).append(option)
        if ctx.meta.get(_SHOW_ALL):
            for title, section in sections.items():
                _explain(title, section, ctx, formatter)
            return
        wrapper = textwrap.TextWrapper(formatter.width, "  ", " " * 6, break_on_hyphens=False)
        with formatter.section("Other options"):
            for title, section in sections.items():
                names = (name for each in section for name in (*each.opts, *each.secondary_opts))
                formatter.write(wrapper.fill(f"{title}: {' '.join(names)}") + "\n")

    def _show_all(self, context: click.Context, _option: click.Parameter, is_given: bool) -> None:
        if is_given:
            context.meta[_SHOW_ALL] = True
            click.echo(context.get_help())
            context.exit()


def _explain(
    title: str, options: list[click.Option], context: click.Context, formatter: click.HelpFormatter
) -> None:
    with formatter.section(title):
        records = (option.get_help_record(context) for option in options)
        formatter.write_dl(list(filter(None, records)), col_max=22)


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The flags that the user set, as keywords for the library."""
    return {name: each for name, each in options.items() if each not in (None, ())}


def _asking(question: Question) -> Command:
    """The command that asks this question."""

    def options() -> Mapping[str, Option]:
        return {**options_of(question.usage.options), **(CHART if question.has_chart else DISPLAY)}

    callback = partial(_answer, question)
    return Command(
        question.name,
        question.help,
        options,
        callback,
        question.common,
        question.required,
        idle=lambda: question.usage.idle,
    )


def _answer(question: Question, **flags: Any) -> None:
    display = Display.taken_from(flags)
    keywords = given(flags)
    if "on_estimate" in options_of(question.usage.options):
        keywords["on_estimate"] = tell_estimate
    try:
        result = with_progress(question.function, keywords)
    except Interrupted as interrupted:
        display.present(question, interrupted.result)
        raise click.exceptions.Exit(INTERRUPTED) from None
    display.present(question, result)


def _serve_options() -> Mapping[str, Option]:
    from trisect.workbench.server import ServeOptions

    return options_of(ServeOptions)


def _report_options() -> Mapping[str, Option]:
    from trisect.reporting.page import ReportOptions

    return {**options_of(ReportOptions), **PAGE}


def _report(json: bool | None, **flags: Any) -> None:
    keywords = {"output": PAGE["output"].default, **given(flags)}
    result = with_progress(trisect.report, keywords)
    tell_notes(result.notes, keywords["output"])
    if json:
        emit(json_pieces(result))


def _sheet_options() -> Mapping[str, Option]:
    from trisect.drafting.function import DraftOptions

    return options_of(DraftOptions)


def _sheet(**flags: Any) -> None:
    from trisect.render.export.table_file import table_csv

    keywords = given(flags)
    table = with_progress(trisect.sheet, keywords)
    written = [keywords["output"]] if "output" in keywords else []
    if "forms" in keywords:
        written.append(f"{counted(len(table.agents), 'form')} in {keywords['forms']}")
    tell_notes(table.origin.notes, *written)
    if not written:
        emit(table_csv(table))


@click.command()
@click.argument("name", required=False)
@click.option(
    "--output", "-o", metavar="FILE", help="Save it as .csv or .xlsx instead of printing it."
)
def example(name: str | None, output: str | None) -> None:
    """List or write the examples, a blank template and a blank score sheet."""
    from trisect.examples import BLANKS, EXAMPLES
    from trisect.render.export.table_file import table_csv

    if name is None and output is not None:
        raise trisect.InputError(
            "Name the example to save, as in: trisect example template -o FILE"
        )
    if name is None:
        about = {key: each.description for key, each in EXAMPLES.items()} | BLANKS
        emit([*(f"  {key:<12} {text}\n" for key, text in about.items()), _HOW_TO_USE_AN_EXAMPLE])
    elif output is None:
        emit(table_csv(trisect.example(name)))
    else:
        # A blank template must not replace one that has been filled in.
        trisect.write_table(trisect.example(name), output, overwrite=folded(name) not in BLANKS)
        tell_notes([], output)


COMMANDS: list[click.Command] = [
    Command(
        "serve",
        "Do the whole job in a browser.\n\n"
        "Opens the workbench, a page that only you can reach, on this machine. Ctrl-C stops it.",
        _serve_options,
        lambda **flags: trisect.serve(**given(flags)),
        "port browser",
        needs_table=False,
    ),
    *map(_asking, QUESTIONS.values()),
    Command(
        "report",
        "The answer on one page, to open, mail and print.",
        _report_options,
        _report,
        "output title sections clique by order min_consistency require",
    ),
    Command(
        "sheet",
        "Draft a score sheet, and a form for each party.\n\n"
        "The table holds positions, or demands such as 2% and 4%. The points are a draft for each "
        "party to correct. A score sheet is saved as it is.\n\n"
        "Example: trisect sheet demands.csv -o sheet.xlsx --forms forms",
        _sheet_options,
        _sheet,
        "output forms priorities ignore by",
    ),
    example,
]
