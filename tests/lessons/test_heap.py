import platform
import subprocess
import sys

import pytest

from tests.servers import ROOT

# The command, with a stand-in for the server that allocates in a thread. glibc lists its heaps.
PROGRAM = """
import ctypes, threading
from streamlit.web import cli
from lessons import command

def serve(*arguments, **options):
    thread = threading.Thread(target=bytearray, args=[10_000])
    thread.start()
    thread.join()
    ctypes.CDLL(None).malloc_stats()

cli.main = serve
command.main([])
"""

# Frees 50 MB beneath a block that stays, and prints the megabytes that are resident at each step.
GAPS = """
import asyncio, time, psutil
from lessons.server import heap

def weigh():
    print(psutil.Process().memory_info().rss / 1e6)

async def main():
    heap._PAUSE = 0
    chore = asyncio.create_task(heap.give_back_free_pages())
    await asyncio.sleep(0)
    blocks = [bytearray(b"x") * 50_000 for _ in range(1_000)]
    del blocks[:-1]
    weigh()
    start = time.process_time()
    while time.process_time() < start + 2 * heap._WORK:
        pass
    for _ in range(3):
        await asyncio.sleep(0)
    weigh()
    chore.cancel()

asyncio.run(main())
"""

pytestmark = pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="these are glibc's heaps")


def test_the_gaps_that_work_leaves_go_back_to_the_system():
    printed = subprocess.check_output([sys.executable, "-c", GAPS], cwd=ROOT, env={})
    before, after = map(float, printed.split())
    assert before - after > 45


@pytest.mark.parametrize(("setting", "heaps"), [({}, 1), ({"MALLOC_ARENA_MAX": "2"}, 2)])
def test_the_servers_threads_share_a_heap_unless_the_host_says_otherwise(setting, heaps):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=ROOT, env=setting, capture_output=True, check=True
    )
    assert done.stderr.count(b"Arena ") == heaps
