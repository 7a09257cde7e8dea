"""A progress bar on standard error, for work that turns out to be long."""

import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from trisect.base.errors import printable

_QUIET_SECONDS = 0.5
_SECONDS_PER_FRAME = 0.1


class ProgressBar:
    """A ``Progress`` that shows a task's share, and between tasks only that work goes on.

    A thread of its own draws it, so work that never reports is not silent either.
    """

    def __init__(self, activity: str) -> None:
        self._activity = activity
        self._task: tuple[str, int, int | None] = activity, 0, None
        self._due: float | None = time.monotonic() + _QUIET_SECONDS
        self._display: Any = None
        self._drawn: tuple[str, int | None] | None = None
        self._lock = threading.Lock()

    def __call__(self, task: str, done: int, total: int) -> None:
        self._task = (task, done, total) if done < total else (self._activity, 0, None)

    def hide(self) -> None:
        """Clear the line, and keep it clear until ``resume``."""
        with self._lock:
            self._due = None
            if self._display is not None:
                self._display.stop()
                self._display = self._drawn = None

    def resume(self) -> None:
        """Come back after another quiet moment."""
        self._due = time.monotonic() + _QUIET_SECONDS

    def draw_until(self, finished: threading.Event) -> None:
        """Draw a frame now and then, whenever the bar is due."""
        while not finished.wait(_SECONDS_PER_FRAME):
            with self._lock:
                if self._due is not None and time.monotonic() >= self._due:
                    self._draw()

    def _draw(self) -> None:
        task, done, total = self._task
        display = self._display = self._display or _new_display()
        if self._drawn != (task, total):
            # A new row, since the time left is reckoned from the row's past.
            for row in display.task_ids:
                display.remove_task(row)
            display.add_task(printable(task), total=total, completed=done)
            self._drawn = task, total
            display.start()
        display.update(display.task_ids[0], completed=done, refresh=True)


@contextmanager
def progress_bar(activity: str = "Working", *, wanted: bool = True) -> Iterator[ProgressBar]:
    """Draws only on a terminal, and only once the work has taken a moment."""
    bar, finished = ProgressBar(activity), threading.Event()
    if not (wanted and sys.stderr.isatty()):
        yield bar
        return
    drawing = threading.Thread(target=bar.draw_until, args=[finished], daemon=True)
    try:
        drawing.start()
        yield bar
    finally:
        finished.set()
        bar.hide()


def with_progress(function: Callable[..., Any], keywords: Mapping[str, Any]) -> Any:
    """Make a call of the library, with a bar unless its table is being typed in."""
    is_typed_in = keywords["table"] == "-" and sys.stdin is not None and sys.stdin.isatty()
    with progress_bar(wanted=not is_typed_in) as progress:
        return function(**keywords, progress=progress)


def _new_display() -> Any:
    from rich import console, progress

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        console=console.Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
    )
