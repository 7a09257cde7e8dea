"""The commands: one for each question in the list, and three more."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import click

import trisect
from trisect.base.option import Option, options_of
from trisect.cli.declare import Command, given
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

_HOW_TO_USE_AN_EXAMPLE = """
Solve one:  trisect solve example:nba
Save one:   trisect example template -o positions.xlsx
"""


def _asking(question: Question) -> Command:
    def options() -> Mapping[str, Option]:
        return {**options_of(question.usage.options), **(CHART if question.has_chart else DISPLAY)}

    callback = partial(_answer, question)
    return Command(
        question.name, question.help, options, callback, question.common, question.required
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


@click.command()
@click.argument("name", required=False)
@click.option(
    "--output", "-o", metavar="FILE", help="Save it as .csv or .xlsx instead of printing it."
)
def example(name: str | None, output: str | None) -> None:
    """List or write the examples and a blank template."""
    from trisect.examples import EXAMPLES, TEMPLATE
    from trisect.render.export.table_file import table_csv

    if name is None and output is not None:
        raise trisect.InputError(
            "Name the example to save, as in: trisect example template -o FILE"
        )
    if name is None:
        about = {key: each.description for key, each in EXAMPLES.items()}
        about[TEMPLATE] = "A blank table to fill in"
        emit([*(f"  {key:<12} {text}\n" for key, text in about.items()), _HOW_TO_USE_AN_EXAMPLE])
    elif output is None:
        emit(table_csv(trisect.example(name)))
    else:
        # A blank template must not replace one that has been filled in.
        trisect.write_table(trisect.example(name), output, overwrite=name.lower() != TEMPLATE)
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
    example,
]
