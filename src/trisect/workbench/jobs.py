"""Analyses that run beside the requests, so that the page can show their progress and stop them."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from itertools import islice
from typing import Any, TypeAlias

from trisect import InputError
from trisect.base.errors import options_as_fields
from trisect.base.progress import Progress, stoppable_by
from trisect.questions.core.results import Interrupted
from trisect.render.result import Result
from trisect.workbench.fields import LABELS

Work: TypeAlias = Callable[[Progress], Any]

_MOST_KEPT = 24
# A result has entries for each agent and each issue, and may hold a copy of the ratings.
_MOST_BYTES_KEPT, _BYTES_PER_NAME = 2**24, 200
# Whatever their size: the answer on the page, and the one before for Back and "last change".
_FEWEST_ANSWERS_KEPT = 2
# A page that waits for a job asks again well within this time.
_SECONDS_UNTIL_ABANDONED = 2.5


class Job:
    """Work on a thread. It stops as on Ctrl-C, so a search gives its best so far."""

    def __init__(self, work: Work) -> None:
        self.task, self.share_done = "Working", 0.0
        self.is_stopped = self.is_abandoned = self.is_cut_short = False
        self._is_interrupted = False
        self._result: Any = None
        self._error: Exception | None = None
        self._finished, self._wanted_at = threading.Event(), time.monotonic()
        threading.Thread(target=self._run, args=[work], daemon=True).start()

    def wait(self, seconds: float = 0) -> bool:
        """Wait so long, and say whether it has finished. A job with no waiter is abandoned."""
        deadline = time.monotonic() + seconds
        while not self._finished.is_set():
            self._wanted_at = time.monotonic()
            if self._wanted_at >= deadline:
                return False
            self._finished.wait(min(deadline - self._wanted_at, 0.5))
        return True

    def stop(self) -> None:
        """End it with its best so far, which then stays the answer."""
        if not self._finished.is_set():
            self.is_stopped = True

    def abandon(self) -> None:
        """End it, so that whoever asks next starts it anew."""
        self.is_abandoned = True

    def result(self) -> Any:
        """A finished job's result, or None if it was stopped without one. Raises its error."""
        if self._error is not None:
            raise self._error
        return self._result

    @property
    def is_refused(self) -> bool:
        """Whether it has ended on bad input."""
        return isinstance(self._error, InputError)

    @property
    def result_so_far(self) -> Any:
        """The result, or None while it runs or if it has failed."""
        return self._result

    def _run(self, work: Work) -> None:
        try:
            with options_as_fields(LABELS), stoppable_by(self._stop_if_unwanted):
                self._result = work(self._report)
        except Interrupted as stop:
            self._result, self.is_cut_short = stop.result, True
        except KeyboardInterrupt:
            pass
        except Exception as error:
            self._error = error
        finally:
            self._finished.set()

    def _report(self, task: str, done: int, total: int) -> None:
        self.task, self.share_done = task, done / max(total, 1)
        self._stop_if_unwanted()

    def _stop_if_unwanted(self) -> None:
        if not self.is_stopped and time.monotonic() - self._wanted_at > _SECONDS_UNTIL_ABANDONED:
            self.abandon()
        # Only once, because putting the best so far together is work that asks too.
        if (self.is_stopped or self.is_abandoned) and not self._is_interrupted:
            self._is_interrupted = True
            raise KeyboardInterrupt


class Jobs:
    """An LRU cache of jobs, so that Back and a second tab cost nothing."""

    def __init__(self) -> None:
        self._jobs: OrderedDict[Hashable, Job] = OrderedDict()
        self._lock = threading.Lock()

    def find(self, key: Hashable) -> Job | None:
        """The job for a key, if there is one."""
        return self._jobs.get(key)

    def started(self, key: Hashable, work: Work) -> Job:
        """The job for a key, which starts now unless it has before."""
        with self._lock:
            job = self._jobs.pop(key, None)
            if job is None or job.is_abandoned:
                job = Job(work)
            self._jobs[key] = job
            self._evict()
            return job

    def close(self) -> None:
        """Stop them all. One that is slow to notice ends with the process."""
        with self._lock:
            jobs = list(self._jobs.values())
        for job in jobs:
            job.stop()
        deadline = time.monotonic() + 1
        for job in jobs:
            job.wait(deadline - time.monotonic())

    def _evict(self) -> None:
        """Drop the least recently used jobs. A fold holds on to its answer, so none is skipped."""
        answers = total_bytes = kept = 0
        for job in islice(reversed(self._jobs.values()), _MOST_KEPT):
            if size := _estimated_bytes(job.result_so_far):
                answers += 1
                total_bytes += size
            if answers > _FEWEST_ANSWERS_KEPT and total_bytes > _MOST_BYTES_KEPT:
                break
            kept += 1
        while len(self._jobs) > kept:
            self._jobs.popitem(last=False)


def _estimated_bytes(result: object) -> int:
    """Roughly the memory that an answer holds. 0 for a fold's content or an unfinished job."""
    if not isinstance(result, Result):
        return 0
    agents, issues = result.table.ratings.shape
    return agents * issues + _BYTES_PER_NAME * (agents + issues)
