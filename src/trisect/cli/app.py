"""The ``trisect`` program: its commands, and its exit statuses."""

import io
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

import trisect
from trisect.base.errors import InputError, options_as_flags
from trisect.cli.commands import COMMANDS
from trisect.cli.output import BAD_INPUT, INTERRUPTED, emit, tell

TERMINATED = 143


class _Terminated(BaseException):
    """SIGTERM. Like Ctrl-C, it passes every ``except Exception``."""


class _InOrderOfUse(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrderOfUse,
    commands=COMMANDS,
    invoke_without_command=True,
    context_settings={"help_option_names": ["--help", "-h"]},
)
@click.version_option(trisect.__version__, message="%(prog)s %(version)s")
@click.pass_context
def program(context: click.Context) -> None:
    """Find the packages of issues that a group can agree on.

    A table has a row per agent and a column per issue: 1 is for, 0 neutral, -1 against.
    The clique is the group of agents who must agree.

    Try: trisect serve, or trisect solve example:nba
    """
    if context.invoked_subcommand is None:
        emit([context.get_help() + "\n"])


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the program, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _unwinding_on_sigterm(), options_as_flags():
            # On Windows, Click would replace --columns "Q*" by the names of files.
            status = program.main(
                arguments, "trisect", standalone_mode=False, windows_expand_args=False
            )
            return int(status or 0)
    except click.Abort:
        return INTERRUPTED
    except _Terminated:
        return TERMINATED
    except InputError as error:
        _tell_error(error)
    except click.ClickException as error:
        tell(f"Error: {error.format_message().rstrip('.')} (see --help).")
    return BAD_INPUT


def _tell_error(error: InputError) -> None:
    if not error.advice:
        tell(f"Error: {error}")
        return
    message, _, advice = str(error).rpartition("\n")
    tell(f"Error: {message}")
    # The last line is for pasting, so it is never wrapped.
    print(advice, file=sys.stderr)


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    """Make SIGTERM raise. Ending Python at once would leave part files and workers behind."""

    def unwind(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # A second one must not stop the clearing up.
        raise _Terminated

    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
