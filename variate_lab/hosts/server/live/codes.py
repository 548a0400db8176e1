"""A class's code follows from a key that only the lecturer's browser keeps.

So any worker can tell that a class is hers, even one that has just started.
"""

import hashlib
import hmac
import re
from functools import partial

from variate_lab.hosts.server.work_queue import WorkQueue

_LETTERS = "23456789BCDFGHJKMNPQRSTVWXZ"  # none that look alike, and no vowels to make words of
_LENGTH = 6
# A code is short, so searching for another key that gives it must be slow: 10 ms a try.
_ROUNDS = 30_000
_HASHING = WorkQueue(at_once=1, most_waiting=64)
TOKEN = re.compile(r"[0-9a-f]{32}")  # a key, or a device's name for itself


async def code_of(key: str) -> str:
    """Raises `Busy` if too many are being worked out."""
    slow_hash = partial(hashlib.pbkdf2_hmac, "sha256", key.encode(), b"class", _ROUNDS)
    number = int.from_bytes(await _HASHING.run(slow_hash))
    return "".join(_LETTERS[number // len(_LETTERS) ** i % len(_LETTERS)] for i in range(_LENGTH))


def lot(key: str, round_: int, device: str) -> int:
    """A device's random number for a round. Asking again, or after a restart, gives the same."""
    return int.from_bytes(hmac.digest(key.encode(), f"{round_} {device}".encode(), "sha256"))
