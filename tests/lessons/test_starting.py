import subprocess
import sys

import pytest

from lessons.stage import runtime
from tests.servers import ROOT


def printed_by(program):
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, check=True, text=True
    )
    return done.stdout.split()


def test_the_bundler_which_holds_up_every_thread_stays_out_of_the_servers_process():
    program = """
import sys
import lessons.course
from lessons.stage import runtime
print("globalThis.vegaEmbed" in runtime.script(), "vl_convert" in sys.modules)
"""
    assert printed_by(program) == ["True", "False"]


def test_a_bundler_that_fails_says_why(monkeypatch):
    monkeypatch.setattr(runtime, "_BUNDLER", "import a_missing_bundler")
    with pytest.raises(RuntimeError, match="No module named 'a_missing_bundler'"):
        runtime._bundle()


def test_warming_up_leaves_the_interpreter_collecting_and_switching_as_before():
    program = """
import gc, sys, threading
from lessons.server import startup

usual, made = sys.getswitchinterval(), []
startup.Thread = lambda **options: made.append(threading.Thread(**options)) or made[0]
startup.warm_up()
made[0].join()
print("lessons.course" in sys.modules, gc.isenabled(), sys.getswitchinterval() == usual)
"""
    assert printed_by(program) == ["True", "True", "True"]
