"""Running independent blocks of work here, on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, TypeVar

from trisect.base.errors import InputError, mention, quote
from trisect.base.progress import stop_if_asked

_Result = TypeVar("_Result")

_MAX_WORKERS = 1024
_BLOCKS_PER_WORKER = 4
_PATIENCE_SECONDS = 4


@dataclass
class Runner:
    """Where blocks run. ``check`` raises if that place can no longer finish them."""

    executor: Executor | None = None
    workers: int = 1
    check: Callable[[], None] = lambda: None
    lost_a_worker: bool = False

    def results(self, blocks: Iterable[Callable[[], _Result]]) -> Iterator[_Result]:
        """The result of each block, in any order. Only a few are handed out ahead.

        A pool that loses a worker is of no more use, so the remaining blocks then run here.
        """
        waiting = iter(blocks)
        unfinished: list[Callable[[], _Result]] = []
        running: dict[Future[_Result], Callable[[], _Result]] = {}
        try:
            while self.executor is not None:
                for block in islice(waiting, _BLOCKS_PER_WORKER * self.workers - len(running)):
                    unfinished.append(block)
                    running[self.executor.submit(block)] = block
                if not running:
                    return
                finished, _ = wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
                self.check()
                stop_if_asked()
                for future in finished:
                    yield future.result()
                    unfinished.remove(running.pop(future))
        except BrokenExecutor:
            self.lost_a_worker = True
        yield from (block() for block in chain(unfinished, waiting))


def runner_for(
    workers: int | None, scheduler: str | None, executor: Executor | None
) -> AbstractContextManager[Runner]:
    """The runner that a user asks for. An executor of the user's is left open."""
    if workers and workers > _MAX_WORKERS:
        raise InputError(
            f"{mention('workers')} must be between 1 and {_MAX_WORKERS}, not {quote(workers)}.",
            option="workers",
        )
    if scheduler is not None and (workers or executor is not None):
        other = mention("workers" if workers else "executor")
        raise InputError(f"{mention('scheduler')} and {other} cannot be used together.")
    if scheduler is not None:
        return _cluster(scheduler)
    if executor is not None:
        return nullcontext(Runner(executor, workers or os.cpu_count() or 1))
    return _processes(workers) if workers and workers > 1 else nullcontext(Runner())


@contextmanager
def _processes(count: int) -> Iterator[Runner]:
    """A runner on a pool of local processes, which are killed on leaving the context."""
    # Unlike the standard pool, loky neither forks a threaded process nor reruns the user's script.
    import loky

    # Only this process holds the writing end, and the system closes it however the process ends.
    lifeline, held = multiprocessing.Pipe(duplex=False)
    with lifeline, held:
        pool = loky.ProcessPoolExecutor(count, initializer=_start_worker, initargs=(lifeline,))
        try:
            yield Runner(pool, count)
        finally:
            pool.shutdown(kill_workers=True)


def _start_worker(lifeline: Any) -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""

    def end_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Runner]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            f"{mention('scheduler')} needs Dask. Install trisect with its dask extra."
        ) from None

    name = f"The scheduler at {quote(address)}"
    try:
        client = distributed.Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"{name} does not answer. Is it running, at this address?") from error
    last_worker_seen = time.monotonic()

    def check() -> None:
        nonlocal last_worker_seen
        if client.status != "running":
            raise InputError(f"{name} has stopped.")
        if client.sync(client.scheduler.ncores, callback_timeout=_PATIENCE_SECONDS):
            last_worker_seen = time.monotonic()
        if time.monotonic() - last_worker_seen > 3 * _PATIENCE_SECONDS:
            raise InputError(f"{name} has no workers. Start some with `dask worker`.")

    try:
        threads = sum(client.nthreads().values())
        yield Runner(client.get_executor(pure=False), max(threads, 1), check)
    except (OSError, CancelledError, TimeoutError) as error:
        raise InputError(f"{name} has stopped.") from error
    finally:
        with suppress(TimeoutError):
            client.close(timeout=1)
