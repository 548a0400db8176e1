"""Keeps a long-running server's memory level, where the C library is glibc."""

import ctypes
import os
import platform

_M_ARENA_MAX = -8  # from glibc's malloc.h


def share_one_heap() -> None:
    """Call this before many threads have started. It leaves a host's own MALLOC_ARENA_MAX alone.

    glibc gives threads heaps of their own, and each stays as large as it ever was. Streamlit runs
    every page in a new thread, so the process would grow by about 10 MB with each class.
    """
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
