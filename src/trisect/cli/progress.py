"""A progress bar on standard error, for work that turns out to be long."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from trisect.base.progress import Progress

_QUIET_SECONDS = 0.3


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Draws only on a terminal, and only once the work has taken a moment."""
    started = time.monotonic()
    bars: list[tuple[Any, Any]] = []
    with ExitStack() as stack:

        def report(task: str, done: int, total: int) -> None:
            if not bars and sys.stderr.isatty() and time.monotonic() - started >= _QUIET_SECONDS:
                bar = stack.enter_context(_new_bar())
                bars.append((bar, bar.add_task(task)))
            for bar, row in bars:
                bar.update(row, description=task, completed=done, total=total)

        yield report


def _new_bar() -> Any:
    from rich import console, progress

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        console=console.Console(stderr=True),
        transient=True,
    )
