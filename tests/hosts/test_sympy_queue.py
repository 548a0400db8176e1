"""SymPy is kept out of the server, within its limit, and ends with it."""

import subprocess
import sys
import time
from contextlib import suppress

import psutil

from harness.presets import film_of
from harness.servers import ROOT
from lessons.workbench import LESSON
from sampling import from_pdf
from variate_lab.hosts.export.attachments import attachment
from variate_lab.hosts.sympy_queue import SympyQueue
from variate_lab.inputs.board.lines import board_of
from variate_lab.inputs.board.tasks import NoAnswer
from variate_lab.stage.requests import Want
from variate_lab.stage.walk.lecture import read_lecture

ENDLESS = "exp(sin(x^2)) ln(1+x)/(1+x^5), 0<x<3"
SERVER = f"""
import sys, time
from sampling import from_pdf
from variate_lab.hosts.sympy_queue import board_so_far
import variate_lab.hosts.streamlit.workbench

while board_so_far(from_pdf("2x, 0<x<1")).pending:
    time.sleep(0.1)
board_so_far(from_pdf("{ENDLESS}"))
time.sleep(0.3)
print("sympy" in sys.modules, flush=True)
input()
"""


def eventually(find):
    for _ in range(600):
        if found := find():
            return found
        time.sleep(0.1)
    raise TimeoutError


def test_an_endless_integral_is_stopped_and_the_next_is_served():
    queue = SympyQueue(most_seconds=2)

    def finished(text):
        density = from_pdf(text)
        assert board_of(density, queue.ask).pending
        eventually(lambda: not board_of(density, queue.ask).pending)
        return board_of(density, queue.ask)

    assert finished(ENDLESS).stopped is NoAnswer.OVER_LIMIT
    assert finished("2x, 0<x<1").solved


def test_the_server_never_imports_sympy_and_leaves_no_process_behind():
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", SERVER], stdin=pipe, stdout=pipe, cwd=ROOT) as run:
        imported = run.stdout.readline().strip()
        workers = psutil.Process(run.pid).children()
        run.kill()

    def is_alive(worker):
        with suppress(psutil.NoSuchProcess):
            return worker.status() != psutil.STATUS_ZOMBIE

    assert (imported, bool(workers)) == (b"False", True)
    eventually(lambda: not any(map(is_alive, workers)))


def test_a_densitys_board_comes_to_a_lecture_a_line_a_click():
    done = film_of(LESSON, f="2x, 0 < x < 1")
    eventually(lambda: not attachment(LESSON, done, Want("algebra"))["pending"])
    text = attachment(LESSON, done, Want("algebra"))["text"]
    (step,) = read_lecture(f"## a\n{text}", {}).steps
    assert len(step.beats) == 6
    assert "square root" in step.beats[-1].html
    assert "<msqrt" in step.beats[-1].html
