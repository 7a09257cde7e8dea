"""Running independent blocks of work here, on this machine's cores, or on a Dask cluster."""

import os
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

from trisect.base.errors import InputError, quote
from trisect.base.exact import to_whole_number

_Result = TypeVar("_Result")

_MAX_WORKERS = 1024
_BLOCKS_PER_WORKER = 4
_PATIENCE_SECONDS = 4


@dataclass(frozen=True)
class Runner:
    """Where blocks run. ``check`` raises if that place can no longer finish them."""

    executor: Executor | None = None
    workers: int = 1
    check: Callable[[], None] = lambda: None

    def results(self, blocks: Iterable[Callable[[], _Result]]) -> Iterator[_Result]:
        """The result of each block, in any order. Only a few are handed out ahead."""
        blocks = iter(blocks)
        if self.executor is None:
            yield from (block() for block in blocks)
            return
        running: set[Future[_Result]] = set()
        while True:
            room = _BLOCKS_PER_WORKER * self.workers - len(running)
            running.update(map(self.executor.submit, islice(blocks, room)))
            if not running:
                return
            finished, running = wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
            self.check()
            yield from (future.result() for future in finished)


@contextmanager
def runner_for(
    workers: int | str | None, scheduler: str | None, executor: Executor | None
) -> Iterator[Runner]:
    """The runner that a user asks for. An executor of the user's is left open."""
    count = 1 if workers is None else to_whole_number(workers, "--workers", 1)
    if count > _MAX_WORKERS:
        raise InputError(f"--workers must be between 1 and {_MAX_WORKERS}, not {quote(workers)}.")
    if scheduler is not None and (workers is not None or executor is not None):
        raise InputError("--scheduler and --workers cannot be used together.")
    if scheduler is not None:
        with _cluster(scheduler) as runner:
            yield runner
    elif executor is not None:
        yield Runner(executor, count if workers else os.cpu_count() or 1)
    elif count == 1:
        yield Runner()
    else:
        with _processes(count) as runner:
            yield runner


@contextmanager
def _processes(count: int) -> Iterator[Runner]:
    # Unlike the standard pool, loky neither forks a threaded process nor reruns the user's script.
    import loky

    pool = loky.ProcessPoolExecutor(
        count, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield Runner(pool, count)
    finally:
        pool.shutdown(kill_workers=True)


@contextmanager
def _cluster(address: str) -> Iterator[Runner]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install trisect with its dask extra.") from None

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
