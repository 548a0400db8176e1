"""A class's websockets refuse a long message from its header, before they read the rest.

Uvicorn has one limit for all websockets, which Streamlit sets to 200 MB, and gives an application
no say in it. So we change each connection's own limit once its path is known.
"""

import re
from urllib.parse import unquote

from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.http11 import Request

# Her message may hold a whole lecture, at up to six bytes for each of 200,000 characters.
MOST_BYTES = {"follow": 2_000, "lead": 1_250_000}
_END = re.compile(r"class/[^/]+/(follow|lead)$")
_HANDSHAKE = WebSocketsSansIOProtocol.handle_connect


def limit_class_messages() -> None:
    def handshake(self: WebSocketsSansIOProtocol, event: Request) -> None:
        if end := _END.search(unquote(event.path.partition("?")[0])):
            self.conn.max_message_size = MOST_BYTES[end[1]]
        _HANDSHAKE(self, event)

    WebSocketsSansIOProtocol.handle_connect = handshake  # type: ignore[method-assign]
