"""Results to standard output, and notes to standard error."""

import os
import sys
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import typer

from trisect.analyses.results import Result
from trisect.cli.display_flags import ChartFlags, DisplayFlags
from trisect.cli.groups import Flags
from trisect.cli.progress import progress_bar
from trisect.errors import InputError, printable
from trisect.views import formats
from trisect.views.blocks import Block
from trisect.views.charts import saving as charts
from trisect.views.export.saving import save
from trisect.views.files import refuse_overwriting
from trisect.views.json_text import json_pieces
from trisect.views.text.page import Page

BAD_INPUT = 2
INTERRUPTED = 130

_Result = TypeVar("_Result", bound=Result)


def analyse(analysis: Callable[..., _Result], table: str, options: Flags, **more: Any) -> _Result:
    """Make the one call of the library, with a progress bar if it takes long."""
    with progress_bar() as progress:
        return analysis(table, **options.given(), **more, progress=progress)


def present(
    result: _Result, text: Callable[[_Result, Page], Iterable[Block]], display: DisplayFlags
) -> None:
    """Save the files that are asked for, and print the result as text or as JSON."""
    notes, plot = list(result.notes), display.plot if isinstance(display, ChartFlags) else None
    for path in filter(None, (display.output, plot)):
        refuse_overwriting(path, result.table.origin.files)
    if display.output:
        save(result, display.output)
    if plot:
        notes += charts.save(result, plot)
    tell_notes(notes, *filter(None, (display.output, plot)))
    if display.as_json:
        emit(json_pieces(result))
        return
    page = Page(result.table, display.everything)
    emit_blocks(text(result, page))
    emit_blocks(page.footer())


def tell_notes(notes: Iterable[str], *written: str) -> None:
    """Say what was assumed, and which files were written."""
    for note in notes:
        tell(f"Note: {note}")
    for path in written:
        tell(f"Wrote {path}.")


def emit_blocks(blocks: Iterable[Block]) -> None:
    """Draw blocks on standard output."""
    from trisect.views.terminal import rendered

    emit(rendered(blocks))


def emit(pieces: Iterable[str]) -> None:
    """Write each piece as it comes. A reader that stops early, such as head, is no error."""
    try:
        for piece in pieces:
            sys.stdout.write(piece)
            sys.stdout.flush()
    except OSError as error:
        # Python flushes once more on its way out, and would complain there.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise typer.Exit from None
        raise InputError(f"The output cannot be written: {error.strerror}.") from error


def tell(message: str) -> None:
    """Write one line to standard error."""
    print(printable(message), file=sys.stderr)


def tell_estimate(coalitions: float, seconds: float) -> None:
    """Say how long an exhaustive search is likely to take."""
    many = formats.whole_number(round(coalitions)).removeprefix("about ")
    tell(
        f"Estimate: about {many} coalitions, in about {formats.duration(seconds)}. "
        "Ctrl-C stops, and shows the best so far."
    )
