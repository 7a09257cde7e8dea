"""Results to standard output and to files, and notes to standard error."""

import os
import shutil
import stat
import sys
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, TextIO

import click

import trisect
from trisect.base import figures
from trisect.base.errors import OTHER_READING, InputError, printable
from trisect.base.files import (
    CHART_EXTENSIONS,
    EXPORT_EXTENSIONS,
    check_target,
    refuse_overwriting,
)
from trisect.base.option import Option, Switch
from trisect.cli.progress import progress_bar
from trisect.questions import Question
from trisect.render.naming import Naming
from trisect.render.result import Result, json_pieces

BAD_INPUT = 2
INTERRUPTED = 130

DISPLAY = {
    "all": Switch("Output", "", "Show long lists whole, and every figure.", name="all"),
    "json": Switch("Output", "", "Print one JSON document instead of text.", name="json"),
    "output": Option(
        "Output",
        "FILE",
        "Also save the result: .csv, .xlsx, .md, .json or .tex.",
        aliases=("-o",),
        name="output",
    ),
}
CHART = DISPLAY | {
    "plot": Option("Output", "FILE", "Draw a chart: .svg, .png or .pdf.", name="plot")
}
PAGE = {
    "output": replace(DISPLAY["output"], meaning="The page.", default="report.html"),
    "json": replace(DISPLAY["json"], meaning="Also print what solve --json does."),
}


@dataclass(frozen=True)
class Display:
    """How to present a result: what to print, and which files to write."""

    everything: bool
    as_json: bool
    output: str | None
    plot: str | None

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> "Display":
        """Take these flags out of the others. A bad file name is refused before the work."""
        display = cls(
            everything=bool(options.pop("all", None)),
            as_json=bool(options.pop("json", None)),
            output=options.pop("output", None),
            plot=options.pop("plot", None),
        )
        for path, extensions in (
            (display.output, EXPORT_EXTENSIONS),
            (display.plot, CHART_EXTENSIONS),
        ):
            if path is not None:
                check_target(path, extensions)
        return display

    def present(self, question: Question, result: Result) -> None:
        """Save the files that are asked for, and print the result as text or as JSON."""
        notes, paths = list(result.notes), [path for path in (self.output, self.plot) if path]
        for path in paths:
            refuse_overwriting(path, result.table.origin.files)
        if self.output:
            from trisect.render.export.saving import export

            with progress_bar(f"Writing {self.output}"):
                notes += export(result, self.output)
        if self.plot:
            with progress_bar(f"Drawing {self.plot}"):
                notes += trisect.plot.save(result, self.plot)
        # The text of `show` has the doubts already.
        shown = result.table.origin.doubts if result.is_its_table and not self.as_json else ()
        tell_notes((note for note in notes if note not in map(str, shown)), *paths)
        if self.as_json:
            emit(json_pieces(result))
            return
        from trisect.render.terminal import drawn

        emit(drawn(question.view(result), Naming(result.table), everything=self.everything))


def emit(pieces: Iterable[str]) -> None:
    """Write each piece as it comes. A reader that stops early, such as head, is no error."""
    # What goes down a pipe may reach the screen as well.
    shares_screen, is_screen = not _is_file(sys.stdout), sys.stdout.isatty()
    try:
        with progress_bar("Preparing the output") as bar:
            for piece in filter(None, pieces):
                if shares_screen:
                    bar.hide()
                sys.stdout.write(piece)
                sys.stdout.flush()
                # The bar would wipe out a line that is only half written.
                if shares_screen and (piece.endswith("\n") or not is_screen):
                    bar.resume()
    except OSError as error:
        # Python flushes once more on its way out, and would complain there.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise click.exceptions.Exit from None
        raise InputError(f"The output cannot be written: {error.strerror}.") from error


def _is_file(stream: TextIO) -> bool:
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except OSError:
        return False


def tell(message: str) -> None:
    """Write a message to standard error: as one line, unless a person is reading."""
    line = printable(message)
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns
        line = textwrap.fill(line, width, subsequent_indent="  ", break_on_hyphens=False)
    print(line, file=sys.stderr)


def tell_notes(notes: Iterable[str], *written: str) -> None:
    """Say what was assumed, and which files were written."""
    for note in notes:
        tell(note if note.startswith(OTHER_READING) else f"Note: {note}")
    for path in written:
        tell(f"Wrote {path}.")


def tell_estimate(coalitions: float, seconds: float) -> None:
    """Say how long an exhaustive search is likely to take."""
    many = figures.whole_number(round(coalitions), rounded="")
    tell(
        f"Estimate: about {many} coalitions, in about {figures.duration(seconds)} if none can be "
        "ruled out. Ctrl-C stops, and shows the best so far."
    )
