"""A class's code follows from a key that only the lecturer's browser keeps.

So any worker can tell that a class is hers, even one that has just started.
"""

import hashlib
import hmac
import re
import secrets

_LETTERS = "23456789BCDFGHJKMNPQRSTVWXZ"  # none that look alike, and no vowels to make words of
_LENGTH = 6
# A code is short, so searching for another key that gives it must be slow: 10 ms a try.
_ROUNDS = 30_000
TOKEN = re.compile(r"[0-9a-f]{32}")  # a key, or a device's name for itself


def new_key() -> str:
    return secrets.token_hex(16)


def code_of(key: str) -> str:
    number = int.from_bytes(hashlib.pbkdf2_hmac("sha256", key.encode(), b"class", _ROUNDS))
    return "".join(_LETTERS[number // len(_LETTERS) ** i % len(_LETTERS)] for i in range(_LENGTH))


def lot(key: str, round_: int, device: str) -> int:
    """A device's random number for a round. Asking again, or after a restart, gives the same."""
    return int.from_bytes(hmac.digest(key.encode(), f"{round_} {device}".encode(), "sha256"))
