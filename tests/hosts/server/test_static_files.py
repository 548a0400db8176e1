"""Streamlit's files are read once, and nothing else is kept."""

import asyncio
import gzip

import pytest
from starlette.responses import Response

from harness.servers import run_async
from variate_lab.hosts.server.middleware import KeepStaticFiles

SCRIPT = b"let x = 1;\n" * 1000


def ask_twice(path, status=200, lasting="public, immutable", **headers):
    """The second answer's headers and body, and how often the app behind was asked."""
    asked, sent = [], []

    async def app(scope, receive, send):
        asked.append(scope)
        await Response(SCRIPT, status, {"cache-control": lasting})(scope, receive, send)

    async def send(message):
        sent.append(message)

    async def both():
        keeper = KeepStaticFiles(app)
        given = {"accept-encoding": "gzip, br"} | {
            k.replace("_", "-"): v for k, v in headers.items()
        }
        raw = [(name.encode(), text.encode()) for name, text in given.items()]
        scope = {"type": "http", "method": "GET", "path": path, "headers": raw}
        await asyncio.gather(keeper(scope, None, send), keeper(scope, None, send))

    run_async(both())
    assert [message["status"] for message in sent[::2]] == [status, status]
    return dict(sent[-2]["headers"]), sent[-1]["body"], len(asked)


@pytest.mark.parametrize("path", ["/static/js/a.js", "/stats101/static/js/a.js"])
def test_a_file_is_read_once_and_sent_compressed(path):
    headers, body, asked = ask_twice(path)
    assert (gzip.decompress(body), asked) == (SCRIPT, 1)
    assert (headers[b"content-encoding"], int(headers[b"content-length"])) == (b"gzip", len(body))


@pytest.mark.parametrize(
    ("path", "details"),
    [
        ("/media/a.csv", {}),
        ("/static/js/a.js", {"status": 404}),
        ("/static/js/a.js", {"lasting": "no-cache"}),
        ("/static/js/a.js", {"accept_encoding": "identity"}),
        ("/static/js/a.js", {"range": "bytes=0-9"}),
    ],
)
def test_anything_else_is_left_to_streamlit(path, details):
    headers, body, asked = ask_twice(path, **details)
    assert body == SCRIPT
    assert b"content-encoding" not in headers
    assert asked >= 2
