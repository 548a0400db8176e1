"""A reply as bytes: a length, a JSON header, then the arrays that it points to.

Streamlit would write a dict as JSON twice, and decimal text for every number; arrays as bytes
cost a tenth of that. `base/wire.js` reads this.
"""

import json
import math
import struct
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray


def pack(message: Mapping[str, Any], *, shuffled: bool = False) -> bytes:
    """Encode nested dicts and lists of strings, numbers, bytes and flat arrays.

    A `shuffled` array has all its numbers' first bytes, then their second, and so on. It
    compresses a fifth better.
    """
    body = bytearray()
    starts: dict[bytes, int] = {}  # an array that comes again is stored once

    def plain(value: Any) -> Any:
        if value is None or type(value) in (str, int, bool):  # most values, so tried first
            return value
        if isinstance(value, Mapping):
            return {key: plain(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        if isinstance(value, np.generic):
            return plain(value.item())
        if isinstance(value, float) and not math.isfinite(value):
            return {"$number": json.dumps(value)}
        if isinstance(value, np.ndarray) and value.dtype.kind in "UO":
            return value.tolist()
        if isinstance(value, np.ndarray | bytes):
            array = np.frombuffer(value, "u1") if isinstance(value, bytes) else smallest(value)
            octets = np.frombuffer(array.tobytes(), "u1").reshape(-1, array.itemsize)
            content = (octets.T if shuffled else octets).tobytes()
            if content not in starts:
                starts[content] = len(body)
                body.extend(content)
            start = starts[content]
            return {"$array": [array.dtype.str[1:], start, start + len(content), int(shuffled)]}
        return value

    header = json.dumps(plain(message), separators=(",", ":"), ensure_ascii=True).encode()
    return len(header).to_bytes(4, "little") + header + body


def smallest(array: NDArray[Any]) -> NDArray[Any]:
    """The array in the smallest type that keeps what the stage shows of it."""
    if array.dtype.kind in "biu":
        most = max(int(array.max(initial=0)), -int(array.min(initial=0)))
        kind = next((f"<i{size}" for size in (1, 2, 4) if most < 2 ** (8 * size - 1)), "<f8")
        return array.astype(kind)
    finite = array[np.isfinite(array)]
    if finite.size:
        low, high = float(finite.min()), float(finite.max())
        reach = max(high, -low)
        # Seven digits are enough unless the numbers are large, tiny or bunched far from 0.
        if reach > 500 or 0 < reach < 1e-20 or high - low < reach / 500:
            return array.astype("<f8")
    return array.astype("<f4")


class SharedReply:
    """Packed and compressed once. Each visitor gets a start of their own, and then the `rest`."""

    def __init__(self, message: Mapping[str, Any], *, compress: bool) -> None:
        packed = pack(message, shuffled=compress)
        self._header = int.from_bytes(packed[:4], "little") - 1
        self.rest = packed[5:]  # after the header's opening brace
        self.deflated = zlib.compress(self.rest, 1, wbits=-15) if compress else b""

    def start(self, own: Mapping[str, Any]) -> bytes:
        """What `pack` would begin with if the message began with these plain fields."""
        fields = json.dumps(own, separators=(",", ":")).encode()[:-1] + b","
        return (len(fields) + self._header).to_bytes(4, "little") + fields

    def gzipped(self, start: bytes) -> bytes:
        """A gzip stream is a series of blocks, so `start` goes uncompressed before the rest's."""
        packer = zlib.compressobj(0, wbits=16 + 9, memLevel=1)
        opening = packer.compress(start) + packer.flush(zlib.Z_FULL_FLUSH)
        check = zlib.crc32(self.rest, zlib.crc32(start))
        return opening + self.deflated + struct.pack("<II", check, len(start) + len(self.rest))
