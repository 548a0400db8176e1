import platform
import subprocess
import sys

import pytest

from harness.servers import ROOT

# The command, with a stand-in for the server that allocates in a thread. glibc lists its heaps.
PROGRAM = """
import ctypes, threading
from streamlit.web import cli
from variate_lab.hosts.server import command

def serve(*arguments, **options):
    thread = threading.Thread(target=bytearray, args=[10_000])
    thread.start()
    thread.join()
    ctypes.CDLL(None).malloc_stats()

cli.main = serve
command.main([])
"""

pytestmark = pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="these are glibc's heaps")


@pytest.mark.parametrize(("setting", "heaps"), [({}, 1), ({"MALLOC_ARENA_MAX": "2"}, 2)])
def test_the_servers_threads_share_a_heap_unless_the_host_says_otherwise(setting, heaps):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=ROOT, env=setting, capture_output=True, check=True
    )
    assert done.stderr.count(b"Arena ") == heaps
