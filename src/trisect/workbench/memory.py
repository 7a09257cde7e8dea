"""Keeping a long-lived server near the memory that it uses, where the allocator is glibc's."""

import ctypes
import platform

_M_ARENA_MAX = -8


def share_one_heap() -> None:
    """Else each thread gets an arena, which stays as large as the largest analysis it has run."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
