"""One function per command. Each imports its own view, so that no command waits for another's."""

import inspect
import sys
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import click

import trisect
from trisect.base.option import Option, options_of
from trisect.cli.declare import Command, flags_of, given
from trisect.cli.output import (
    CHART,
    DISPLAY,
    INTERRUPTED,
    PAGE,
    Display,
    emit,
    emit_blocks,
    tell_estimate,
    tell_notes,
)
from trisect.cli.progress import progress_bar
from trisect.questions.coalitions.options import SearchOptions
from trisect.questions.compare.options import CompareOptions
from trisect.questions.core.options import Options, TableOptions
from trisect.questions.deal.function import DealOptions
from trisect.questions.evaluate.function import PackageOptions
from trisect.questions.power.function import PowerOptions
from trisect.questions.relations.function import RelationOptions
from trisect.questions.strategies.function import ListingOptions
from trisect.questions.sweep.function import SweepCommandOptions
from trisect.render.export.json_text import json_pieces
from trisect.reporting.page import ReportOptions
from trisect.workbench.server import ServeOptions

COMMANDS: list[click.Command] = []

_Result = TypeVar("_Result")
_TABLE_HELP = (
    "TABLE is a file, - for standard input, or example:middle-east, example:nba or example:gansu."
)


def on_a_table(
    options: type,
    output: Mapping[str, Option],
    common: str,
    required: tuple[str, ...] = (),
    *,
    needs_table: bool = True,
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Declare a command that takes a table, by its set of options. Its docstring is its help.

    ``common`` has the keywords that most users need, in the order in which the help shows them.
    """

    def declared(function: Callable[..., None]) -> Callable[..., None]:
        explanation = f"{inspect.getdoc(function)}\n\n{_TABLE_HELP}"
        parameters = [
            click.Argument(["table"], required=needs_table),
            *flags_of({**options_of(options), **output}, required),
        ]
        COMMANDS.append(
            Command(
                function.__name__,
                common=common.split(),
                callback=function,
                params=parameters,
                help=explanation,
            )
        )
        return function

    return declared


def analysed(analysis: Callable[..., _Result], options: dict[str, Any], **more: Any) -> _Result:
    """Make the one call of the library, with a progress bar if it takes long."""
    is_typed_in = options["table"] == "-" and sys.stdin is not None and sys.stdin.isatty()
    with progress_bar(wanted=not is_typed_in) as progress:
        return analysis(**given(options), **more, progress=progress)


@on_a_table(ServeOptions, {}, "port browser", needs_table=False)
def serve(**options: Any) -> None:
    """Do the whole job in a browser.

    Opens the workbench, a page that only you can reach, on this machine. Ctrl-C stops it.
    """
    trisect.serve(**given(options))


@on_a_table(
    Options,
    CHART,
    "clique by order min_consistency support_margin require exclude veto decided across all output",
)
def solve(**options: Any) -> None:
    """What can this clique agree on?

    Finds the best package of issues, the largest that passes, and how many pass.

    Example: trisect solve example:nba --clique p1,p2,p3,p6,p9 --lambda 0.94
    """
    from trisect.views.text.solve import solution_text

    Display.taken_from(options).present(analysed(trisect.solve, options), solution_text)


@on_a_table(ListingOptions, DISPLAY, "clique limit order min_consistency require output")
def strategies(**options: Any) -> None:
    """List the packages that pass, best first."""
    from trisect.views.text.strategies import listing_text

    Display.taken_from(options).present(analysed(trisect.strategies, options), listing_text)


@on_a_table(
    PackageOptions, DISPLAY, "strategy clique min_consistency output", required=("strategy",)
)
def evaluate(**options: Any) -> None:
    """How good is this package, and who gives way?"""
    from trisect.views.text.evaluate import evaluation_text

    Display.taken_from(options).present(analysed(trisect.evaluate, options), evaluation_text)


@on_a_table(DealOptions, CHART, "clique by priorities settle exclude output")
def deal(**options: Any) -> None:
    """What would be a fair deal on every issue?

    Trades issues so that nobody gives up more than their weight warrants.

    Example: trisect deal example:middle-east --clique Israel,Egypt,Jordan
    """
    from trisect.views.text.deal import deal_text

    display = Display.taken_from(options)
    try:
        result = analysed(trisect.deal, options)
    except trisect.DealInterrupted as interrupted:
        display.present(interrupted.result, deal_text)
        raise click.exceptions.Exit(INTERRUPTED) from None
    display.present(result, deal_text)


@on_a_table(
    SearchOptions, CHART, "quota with_ without apart max_members rank_by stability top by output"
)
def coalitions(**options: Any) -> None:
    """Who should form the clique?

    Ranks the coalitions that reach the quota by the best package that each can agree on.

    Example: trisect coalitions example:gansu --quota 60% --with Lanzhou
    """
    from trisect.views.text.coalitions import ranking_text

    display = Display.taken_from(options)
    try:
        result = analysed(trisect.coalitions, options, on_estimate=tell_estimate)
    except trisect.SearchInterrupted as interrupted:
        display.present(interrupted.result, ranking_text)
        raise click.exceptions.Exit(INTERRUPTED) from None
    display.present(result, ranking_text)


@on_a_table(PowerOptions, CHART, "quota min_agent_share min_consistency by plot output")
def power(**options: Any) -> None:
    """Who has the power?

    Gives each agent's share of the power by weight alone, and where a majority must also agree.

    Example: trisect power example:gansu --quota 2/3 --lambda 0.8
    """
    from trisect.views.text.power import power_text

    Display.taken_from(options).present(analysed(trisect.power, options), power_text)


@on_a_table(RelationOptions, CHART, "clique by issues bands min_shared plot output")
def relations(**options: Any) -> None:
    """Who is allied with whom?"""
    from trisect.views.text.relations import relations_text

    Display.taken_from(options).present(analysed(trisect.relations, options), relations_text)


@on_a_table(SweepCommandOptions, CHART, "clique vary jitter plot output")
def sweep(**options: Any) -> None:
    """How much does the answer depend on my thresholds?

    Example: trisect sweep example:nba --vary mu=0:1:0.2 --vary nu=0:-1:-0.2
    """
    from trisect.views.text.sweep import sweep_text

    Display.taken_from(options).present(analysed(trisect.sweep, options), sweep_text)


@on_a_table(CompareOptions, DISPLAY, "order clique stance_share output")
def compare(**options: Any) -> None:
    """What would the earlier models say?

    Sets ten earlier models beside ours. It needs --order.

    Example: trisect compare example:nba --order 3
    """
    from trisect.views.text.compare import comparison_text

    Display.taken_from(options).present(analysed(trisect.compare, options), comparison_text)


@on_a_table(ReportOptions, PAGE, "output title clique by order min_consistency require")
def report(json: bool | None, **options: Any) -> None:
    """All of it on one page, to open, mail and print."""
    options["output"] = options["output"] or PAGE["output"].default
    result = analysed(trisect.report, options)
    tell_notes(result.notes, options["output"])
    if json:
        emit(json_pieces(result))


@on_a_table(TableOptions, DISPLAY, "columns codes scale transpose by output")
def show(**options: Any) -> None:
    """How was my file read?

    With -o FILE.csv or FILE.xlsx, saves a clean table that reads back the same.
    """
    from trisect.views.text.show import overview_text

    Display.taken_from(options).present(analysed(trisect.show, options), overview_text)


@click.command()
@click.argument("name", required=False)
@click.option(
    "--output", "-o", metavar="FILE", help="Save it as .csv or .xlsx instead of printing it."
)
def example(name: str | None, output: str | None) -> None:
    """List or write the examples and a blank template."""
    from trisect.examples import TEMPLATE
    from trisect.render.export.table_file import table_csv
    from trisect.views.text.examples import examples_text

    if name is None and output is not None:
        raise trisect.InputError(
            "Name the example to save, as in: trisect example template -o FILE"
        )
    if name is None:
        emit_blocks(examples_text())
    elif output is None:
        emit(table_csv(trisect.example(name)))
    else:
        # A blank template must not replace one that has been filled in.
        trisect.write_table(trisect.example(name), output, overwrite=name.lower() != TEMPLATE)
        tell_notes([], output)


COMMANDS.append(example)
