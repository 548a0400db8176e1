"""A reply that is packed and compressed once, and then sent to many with a few fields their own."""

import json
import struct
import zlib
from collections.abc import Mapping
from typing import Any

from variate_lab.hosts.wire import pack


class SharedReply:
    """Each visitor's bytes are a start of their own followed by the `rest`, which all share."""

    def __init__(self, message: Mapping[str, Any], *, compress: bool) -> None:
        packed = pack(message, shuffled=compress)
        self._header = int.from_bytes(packed[:4], "little") - 1
        self.rest = packed[5:]  # after the header's opening brace
        self.deflated = zlib.compress(self.rest, 1, wbits=-15) if compress else b""

    def start(self, own: Mapping[str, Any]) -> bytes:
        """What `wire.pack` would begin with if the message began with these plain fields."""
        fields = json.dumps(own, separators=(",", ":")).encode()[:-1] + b","
        return (len(fields) + self._header).to_bytes(4, "little") + fields

    def gzipped(self, start: bytes) -> bytes:
        """A gzip stream is a series of blocks, so `start` goes uncompressed before the rest's."""
        packer = zlib.compressobj(0, wbits=16 + 9, memLevel=1)
        opening = packer.compress(start) + packer.flush(zlib.Z_FULL_FLUSH)
        check = zlib.crc32(self.rest, zlib.crc32(start))
        return opening + self.deflated + struct.pack("<II", check, len(start) + len(self.rest))
