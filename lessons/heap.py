"""Keeps a long-running server's memory level. These do nothing where the C library isn't glibc."""

import ctypes
import os
import platform

_GLIBC = platform.libc_ver()[0] == "glibc"
_M_ARENA_MAX = -8  # from glibc's malloc.h


def share_one_heap() -> None:
    """Call this before any thread starts. It leaves a host's own MALLOC_ARENA_MAX alone.

    glibc gives threads heaps of their own, and each stays as large as it ever was. Streamlit runs
    every page in a new thread, so the process would grow by about 10 MB with each class.
    """
    if _GLIBC and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def give_back_free_pages() -> None:
    """By itself glibc returns only the heap's top, and keeps the gaps that a busy minute leaves."""
    if _GLIBC:
        ctypes.CDLL(None).malloc_trim(0)
