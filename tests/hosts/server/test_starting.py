import subprocess
import sys

import pytest

from harness.servers import ROOT
from variate_lab.hosts import runtime


def printed_by(program):
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, check=True, text=True
    )
    return done.stdout.split()


@pytest.mark.slow
def test_the_bundler_which_holds_up_every_thread_stays_out_of_the_servers_process():
    program = """
import sys
import lessons.course
from variate_lab.hosts import runtime
print("globalThis.vegaEmbed" in runtime.script(), "vl_convert" in sys.modules)
"""
    assert printed_by(program) == ["True", "False"]


def test_a_bundler_that_fails_says_why(monkeypatch):
    monkeypatch.setattr(runtime, "_BUNDLER", "import a_missing_bundler")
    with pytest.raises(RuntimeError, match="No module named 'a_missing_bundler'"):
        runtime._bundle()


@pytest.mark.slow
def test_warming_up_leaves_the_interpreter_collecting():
    program = """
import gc, sys, threading
from variate_lab.hosts.server import startup

made = []
startup.Thread = lambda **options: made.append(threading.Thread(**options)) or made[0]
startup.warm_up()
made[0].join()
print("lessons.course" in sys.modules, gc.isenabled())
"""
    assert printed_by(program) == ["True", "True"]


def test_importing_the_app_starts_no_process_and_no_python_thread():
    program = """
import psutil, threading
import lessons.course, variate_lab.hosts.export.attachments
print(threading.active_count(), len(psutil.Process().children()))
"""
    assert printed_by(program) == ["1", "0"]


def test_the_server_does_without_streamlits_private_parts_if_they_are_gone():
    program = """
from streamlit import file_util, net_util, runtime
from variate_lab.hosts.server import streamlit_internals as internals

del file_util.get_static_dir, net_util.get_external_ip, runtime.get_instance
internals.use_local_address(lambda: None)
print(internals.static_files("*"), internals.session_sweeper())
"""
    assert printed_by(program) == ["[]", "None"]
