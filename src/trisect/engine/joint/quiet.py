"""Keeping HiGHS off standard output."""

import ctypes
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

_STDOUT = 1


@contextmanager
def c_output_discarded() -> Iterator[None]:
    """Some builds of HiGHS print a debugging line from C++, which would corrupt ``--json``."""
    with ExitStack() as stack:
        with suppress(OSError):  # Standard output may be closed.
            saved = os.dup(_STDOUT)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, _STDOUT)
            _flush_c_streams()
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, _STDOUT)
            os.close(nowhere)
            stack.callback(_flush_c_streams)
        yield


def _flush_c_streams() -> None:
    if os.name == "posix":
        ctypes.CDLL(None).fflush(None)
