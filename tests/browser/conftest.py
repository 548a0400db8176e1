import pytest

from tests.browser.driver import Stage
from tests.servers import chromium, serve


@pytest.fixture(scope="session")
def server():
    with serve() as running:
        yield running


@pytest.fixture(scope="session")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def visit(browser, server):
    """Open a page as a new visitor. The test fails on a console error or an outside request."""
    stages = []

    def open_page(path, *, url=server.url, ready=True, **context):
        stages.append(Stage(browser, f"{url}/{path}", ready=ready, **context))
        return stages[-1]

    yield open_page
    for stage in stages:
        stage.page.context.close()
    assert [stage.errors for stage in stages] == [[]] * len(stages)
