"""Keeps a long-running server's memory level. These do nothing where the C library isn't glibc."""

import asyncio
import ctypes
import os
import platform
import time

_GLIBC = platform.libc_ver()[0] == "glibc"
_M_ARENA_MAX = -8  # from glibc's malloc.h
_PAUSE = 1.0  # seconds between looks at the heap
_WORK = 0.05  # seconds of the processor's time that are worth tidying up after


def share_one_heap() -> None:
    """Call this before any thread starts. It leaves a host's own MALLOC_ARENA_MAX alone.

    glibc gives threads heaps of their own, and each stays as large as it ever was. Streamlit runs
    every page in a new thread, so the process would grow by about 10 MB with each class.
    """
    if _GLIBC and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


async def give_back_free_pages() -> None:
    """Runs until cancelled. It takes some 3 ms a second while the server is busy.

    By itself glibc returns only the heap's top. Passing arrays soon touch every gap below that,
    so the process would stay as large as it was in its busiest second.
    """
    tidied = time.process_time()
    while _GLIBC:
        await asyncio.sleep(_PAUSE)
        if time.process_time() - tidied > _WORK:
            ctypes.CDLL(None).malloc_trim(0)
            tidied = time.process_time()
