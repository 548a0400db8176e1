"""A program that reads tasks from its input, and writes SymPy's answers to its output.

It ends itself when a task takes too long or too much memory, and when the server has gone.
"""

import faulthandler
import os
import pickle
import sys
import threading
import time

import psutil

from variate_lab.inputs.board.calculus import answer

_MOST_MEMORY = 500_000_000  # bytes, which is about three times what it starts with


def _watch(server: psutil.Process) -> None:
    process = psutil.Process()
    while server.is_running() and process.memory_info().rss < _MOST_MEMORY:
        time.sleep(0.1)
    os._exit(1)


def _main(server: int, most_seconds: float) -> None:
    threading.Thread(target=_watch, args=[psutil.Process(server)], daemon=True).start()
    while sys.stdin.buffer.peek():  # type: ignore[union-attr]
        task = pickle.load(sys.stdin.buffer)
        # This timer needs no interpreter lock, so it also ends one endless multiplication.
        faulthandler.dump_traceback_later(most_seconds, exit=True)
        found = answer(task)
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(found, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _main(int(sys.argv[1]), float(sys.argv[2]))
