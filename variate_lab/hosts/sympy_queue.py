"""SymPy works in processes of its own, and nobody waits for it: whoever asks must ask again."""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from sampling.distributions.base import Distribution
from variate_lab.hosts.bounded_cache import BoundedCache
from variate_lab.inputs.board.lines import Board, board_of
from variate_lab.inputs.board.tasks import Answer, NoAnswer, Task

MOST_SECONDS = 10  # for one task
_MOST_PROCESSES = 2  # so that one endless integral doesn't hold up the next visitor's
_MOST_UNFINISHED = 32
_MOST_KEPT = 4_000_000  # bytes of pickled tasks and answers, which is a few thousand of them
_IDLE_SECONDS = 120  # after which a process ends, and gives its memory back
_ROOT = Path(__file__).parents[2]


class SympyQueue:
    def __init__(self, most_seconds: float = MOST_SECONDS) -> None:
        worker = "variate_lab.inputs.board.worker"
        self._command = [sys.executable, "-m", worker, str(os.getpid()), str(most_seconds)]
        self._answers = BoundedCache[Answer](_MOST_KEPT)
        self._waiting = SimpleQueue[Task]()
        self._unfinished: set[Task] = set()
        self._threads = 0
        self._lock = threading.Lock()

    def ask(self, task: Task) -> Answer:
        """The answer if it is ready. Otherwise the task joins the queue, if that has room."""
        with self._lock:
            if answer := self._answers.get(task):
                return answer
            if task not in self._unfinished and len(self._unfinished) < _MOST_UNFINISHED:
                self._unfinished.add(task)
                self._waiting.put(task)
                if self._threads < min(len(self._unfinished), _MOST_PROCESSES):
                    self._threads += 1
                    threading.Thread(target=self._serve, daemon=True).start()
        return NoAnswer.NOT_YET

    def _serve(self) -> None:
        while True:
            task: Task | None = self._waiting.get()
            pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
            try:
                with subprocess.Popen(
                    self._command, stdin=pipe, stdout=pipe, stderr=nowhere, cwd=_ROOT
                ) as process:
                    while task:
                        self._finish(task, _answer_from(process, task))
                        task = None
                        with suppress(Empty):
                            task = self._waiting.get(timeout=_IDLE_SECONDS)
            except (OSError, EOFError, pickle.UnpicklingError):  # it has ended, or couldn't start
                if task:
                    self._finish(task, NoAnswer.OVER_LIMIT)

    def _finish(self, task: Task, answer: Answer) -> None:
        with self._lock:
            self._answers.put(task, answer, len(pickle.dumps((task, answer))))
            self._unfinished.remove(task)


def _answer_from(process: subprocess.Popen[bytes], task: Task) -> Answer:
    assert process.stdin and process.stdout
    pickle.dump(task, process.stdin)
    process.stdin.flush()
    answer: Answer = pickle.load(process.stdout)
    return answer


_QUEUE = SympyQueue()


def board_so_far(distribution: Distribution) -> Board:
    """This returns at once. While the board is `pending`, a later call may have more lines."""
    return board_of(distribution, _QUEUE.ask)
