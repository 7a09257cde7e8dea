"""The ``trisect`` program: its commands, and its exit statuses."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from trisect.cli.commands import COMMANDS
from trisect.cli.groups import expand_groups
from trisect.cli.output import BAD_INPUT, emit, tell
from trisect.errors import InputError

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)
for command in COMMANDS:
    app.command()(expand_groups(command))


@app.callback(invoke_without_command=True)
def program(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Find the packages of issues that a group can agree on.

    A table has a row per agent and a column per issue: 1 is for, 0 neutral, -1 against.
    The clique is the group of agents who must agree. Try: trisect solve example:nba
    """
    if version:
        from importlib import metadata

        emit([f"trisect {metadata.version('trisect')}\n"])
        raise typer.Exit
    if context.invoked_subcommand is None:
        emit([context.get_help() + "\n"])


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the program, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return int(app(arguments, prog_name="trisect", standalone_mode=False) or 0)
    except InputError as error:
        tell(f"Error: {error}")
    except typer.TyperException as error:
        tell(f"Error: {error.format_message().rstrip('.')} (see --help).")
    return BAD_INPUT
