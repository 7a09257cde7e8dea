"""One function per command."""

from typing import Annotated

import typer

import trisect
from trisect.cli.command_flags import CoalitionFlags, RelationFlags, SweepFlags
from trisect.cli.display_flags import ChartFlags, DisplayFlags
from trisect.cli.flags import AnalysisFlags, ModelFlags, Table, TableFlags
from trisect.cli.groups import Text, flag
from trisect.cli.output import (
    INTERRUPTED,
    analyse,
    emit,
    emit_blocks,
    present,
    tell_estimate,
    tell_notes,
)
from trisect.views.json_text import json_pieces
from trisect.views.table_file import table_csv, write_table
from trisect.views.text.coalitions import ranking_text
from trisect.views.text.compare import comparison_text
from trisect.views.text.evaluate import evaluation_text
from trisect.views.text.examples import examples_text
from trisect.views.text.relations import relations_text
from trisect.views.text.show import overview_text
from trisect.views.text.solve import solution_text
from trisect.views.text.strategies import listing_text
from trisect.views.text.sweep import sweep_text


def solve(table: Table, options: AnalysisFlags, display: ChartFlags) -> None:
    """What can this clique agree on?

    Finds the best package of issues, the largest that passes, and how many pass.

    Example: trisect solve example:nba --clique p1,p2,p3,p6,p9 --lambda 0.94
    """
    present(analyse(trisect.solve, table, options), solution_text, display)


def strategies(
    table: Table,
    *,
    limit: Annotated[
        int, flag("--limit", takes="N", help="How many to list; 0 for all. Default 20.")
    ] = 20,
    options: AnalysisFlags,
    display: DisplayFlags,
) -> None:
    """List the packages that pass, best first."""
    present(analyse(trisect.strategies, table, options, limit=limit), listing_text, display)


def evaluate(
    table: Table,
    strategy: Annotated[
        list[str], flag("--strategy", takes="ISSUES", help="The issues in the package.")
    ],
    options: AnalysisFlags,
    display: DisplayFlags,
) -> None:
    """How good is this package, and who gives way?"""
    present(analyse(trisect.evaluate, table, options, strategy=strategy), evaluation_text, display)


def coalitions(
    table: Table, search: CoalitionFlags, options: ModelFlags, display: ChartFlags
) -> None:
    """Who should form the clique?

    Ranks the coalitions that reach the quota by the best package that each can agree on.

    Example: trisect coalitions example:gansu --quota 60% --with Lanzhou
    """
    try:
        result = analyse(
            trisect.coalitions, table, options, **search.given(), on_estimate=tell_estimate
        )
    except trisect.SearchInterrupted as interrupted:
        present(interrupted.result, ranking_text, display)
        raise typer.Exit(INTERRUPTED) from None
    present(result, ranking_text, display)


def relations(
    table: Table, pairs: RelationFlags, options: AnalysisFlags, display: ChartFlags
) -> None:
    """Who is allied with whom?"""
    present(analyse(trisect.relations, table, options, **pairs.given()), relations_text, display)


def sweep(table: Table, varied: SweepFlags, options: AnalysisFlags, display: ChartFlags) -> None:
    """How much does the answer depend on my thresholds and weights?

    Example: trisect sweep example:nba --vary mu=0:1:0.2 --vary nu=0:-1:-0.2
    """
    present(analyse(trisect.sweep, table, options, **varied.given()), sweep_text, display)


def compare(
    table: Table,
    *,
    stance_share: Annotated[
        str,
        flag(
            "--stance-share",
            takes="SHARE",
            help="How much of an agent's side, or of the package, makes a stance. Default 0.5.",
        ),
    ] = "1/2",
    options: AnalysisFlags,
    display: DisplayFlags,
) -> None:
    """What would the earlier models say?

    Example: trisect compare example:nba --order 3
    """
    present(
        analyse(trisect.compare, table, options, stance_share=stance_share),
        comparison_text,
        display,
    )


def report(
    table: Table,
    *,
    output: Annotated[
        str, flag("--output", "-o", takes="FILE", help="Default: report.html.")
    ] = "report.html",
    title: Annotated[Text, flag("--title", takes="TEXT", help="The page's heading.")] = None,
    options: AnalysisFlags,
    as_json: Annotated[bool, flag("--json", help="Also print what solve --json does.")] = False,
) -> None:
    """All of it on one page, to open, mail and print."""
    result = analyse(trisect.report, table, options, output=output, title=title)
    tell_notes(result.notes, output)
    if as_json:
        emit(json_pieces(result))


def show(table: Table, options: TableFlags, display: DisplayFlags) -> None:
    """How was my file read?

    With -o FILE.csv or FILE.xlsx, saves a clean table that reads back the same.
    """
    present(analyse(trisect.show, table, options), overview_text, display)


def example(
    name: Annotated[Text, typer.Argument(metavar="[NAME]", help="Leave out for a list.")] = None,
    output: Annotated[
        Text, flag("--output", "-o", takes="FILE", help="Save it instead of printing it.")
    ] = None,
) -> None:
    """List or write the examples and a blank template."""
    if name is None and output is not None:
        raise trisect.InputError(
            "Name the example to save, as in: trisect example template -o FILE"
        )
    if name is None:
        emit_blocks(examples_text())
    elif output is None:
        emit(table_csv(trisect.example(name)))
    else:
        write_table(trisect.example(name), output)
        tell_notes([], output)


COMMANDS = (
    solve,
    strategies,
    evaluate,
    coalitions,
    relations,
    sweep,
    compare,
    report,
    show,
    example,
)
