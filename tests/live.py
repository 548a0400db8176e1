"""The two ends of a class without a browser."""

import json
import secrets
from typing import Any

from websockets.sync.client import connect


class End:
    """A phone, or with a `key` the lecturer."""

    def __init__(self, url: str, code: str, *, key: str = "", device: str = "") -> None:
        self.device = device or secrets.token_hex(16)
        address = f"{url.replace('http', 'ws', 1)}/class/{code}/{'lead' if key else 'follow'}"
        self.socket = connect(address, proxy=None, open_timeout=60).__enter__()
        self.send(**({"key": key} if key else {"device": self.device}))

    def send(self, **message: Any) -> None:
        self.socket.send(json.dumps(message))

    def hear(self, having: str, **values: Any) -> dict[str, Any]:
        """The next message that has this field, and these values."""
        for _ in range(200):
            message: dict[str, Any] = json.loads(self.socket.recv(60)) or {}
            if having in message and values.items() <= message.items():
                return message
        raise TimeoutError

    def answer(self, round_: int, answer: Any) -> dict[str, Any]:
        self.send(id=1, round=round_, answer=answer)
        return self.hear("receipt")
