"""The route that carries the stage's runtime, and the way round it."""

import gzip

from lessons.inversion import LESSON
from tests.browser.checks import assert_counts_are_pythons
from variate_lab.hosts import runtime
from variate_lab.hosts.server.routes import RUNTIME


def get(server, headers):
    return server.request("GET", f"/{RUNTIME}", headers=headers)


def test_it_is_compressed_for_those_who_can_unpack_it(server):
    _, plain = get(server, {})
    response, packed = get(server, {"Accept-Encoding": "gzip, br"})
    assert plain.endswith(runtime.script().encode())
    assert response.headers["content-encoding"] == "gzip"
    assert gzip.decompress(packed) == plain


def test_a_kept_copy_serves_only_while_it_is_current(server):
    first, whole = get(server, {})
    assert first.headers["cache-control"] == "no-cache"
    again, body = get(server, {"If-None-Match": first.headers["etag"]})
    assert (again.status, body) == (304, b"")
    stale, body = get(server, {"If-None-Match": 'W/"an older release"'})
    assert (stale.status, body) == (200, whole)


def test_a_visit_fetches_it_once_and_streamlit_carries_none_of_it(visit):
    stage, received = visit("inversion"), []
    stage.page.on("websocket", lambda line: line.on("framereceived", lambda m: received.append(m)))
    stage.page.reload()
    stage.settle()
    stage.go("discrete")
    fetches = stage.page.evaluate("performance.getEntriesByType('resource').map((r) => r.name)")
    assert sum(url.endswith(RUNTIME) for url in fetches) == 1
    assert any(b"variate_stage" in message for message in received)
    assert not any(b"globalThis.vegaEmbed" in message for message in received)


def test_the_page_asks_for_the_pictures_italic_once_and_before_the_stage_does(visit):
    entries = "performance.getEntriesByType('resource').map((r) => [r.name, r.initiatorType])"
    fetches = visit("inversion").page.evaluate(entries)
    assert [asker for url, asker in fetches if "SourceSansVF-Italic" in url] == ["link"]


def test_streamlit_carries_it_when_the_route_fails(visit):
    stage = visit("inversion?at=300&d.rate=0.5")
    with stage.page.route(f"**/{RUNTIME}", lambda route: route.fulfill(status=502)):
        stage.page.reload()
        stage.settle()
        assert stage.values["d.rate"] == "0.5"
        stage.type("n", "900")
        assert_counts_are_pythons(stage, LESSON)
        stage.go("discrete")
        stage.go("inversion?at=300")
        assert_counts_are_pythons(stage, LESSON)
    assert {"502" in error for error in stage.errors} == {True}
    stage.errors.clear()
