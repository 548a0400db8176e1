"""What a server holds in live allocations, which tells a leak from gaps in its heap.

Run as a program, this is the `variate-lab` command, made to take stock when it gets a signal.
That needs glibc 2.33 or later. Elsewhere there are no figures.
"""

import asyncio
import ctypes
import json
import os
import signal
import sys
from pathlib import Path

from variate_lab.hosts.server.command import main

COMMAND = (sys.executable, "-m", "benchmarks.holdings")
FILE = "HOLDINGS_FILE"  # the environment variable that says where the figures go
_COUNTS = "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost"
_mallinfo = getattr(ctypes.CDLL(None), "mallinfo2", None) if sys.platform == "linux" else None


class _Mallinfo(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in _COUNTS.split()]


async def holdings(pid: int, file: Path) -> dict[str, str]:
    """The figures of a process that runs `COMMAND`, if they come within 30 s."""
    if _mallinfo:
        file.unlink(missing_ok=True)
        os.kill(pid, signal.SIGUSR1)
        for _ in range(300):
            await asyncio.sleep(0.1)
            if file.exists() and (text := file.read_text()):
                return dict(json.loads(text))
    return {}


def _take_stock(*_: object) -> None:
    assert _mallinfo
    _mallinfo.restype = _Mallinfo
    heap = _mallinfo()
    figures = {
        "Left in the C heap, MB": f"{(heap.uordblks + heap.hblkhd) / 1e6:.1f}",
        "Python's blocks left": f"{sys.getallocatedblocks():,}",
    }
    Path(os.environ[FILE]).write_text(json.dumps(figures))


if __name__ == "__main__":
    if _mallinfo:
        signal.signal(signal.SIGUSR1, _take_stock)
    main()
