import pytest

from harness.driver import LAPTOP, PHONE, Stage
from harness.servers import chromium, serve
from lessons.course import LESSONS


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


@pytest.fixture(scope="session")
def page_pool():
    return {}


@pytest.fixture
def reused_page(browser, server, page_pool, request):
    """Go to a stage as a visitor who has the app open already, which saves seconds a test.

    So does not waiting for animations, in a test that doesn't ask for `motion`.
    """
    failures = request.session.testsfailed
    if page_pool.pop("failures", failures) != failures:
        page_pool.clear()  # a failed test may have left its page in any state
    page_pool["failures"] = failures
    used = []

    def go(link, *, phone=False, motion=False):
        if phone not in page_pool:
            context = {"viewport": PHONE, "has_touch": True} if phone else {}
            page_pool[phone] = Stage(browser, f"{server.url}/discrete?at=1", **context)
        stage = page_pool[phone]
        used.append(stage)
        stage.page.set_viewport_size(PHONE if phone else LAPTOP)
        wish = "no-preference" if motion else "reduce"
        stage.page.emulate_media(reduced_motion=wish, color_scheme="light")
        stage.page.evaluate("sessionStorage.clear(), localStorage.clear()")  # earlier answers
        stage.go(link)
        return stage

    yield go
    assert [stage.errors for stage in used] == [[]] * len(used)


def pytest_collection_modifyitems(items):
    """Keep each lesson's browser tests together, so that a visitor seldom changes page."""

    def lesson_of(item):
        reuses = "reused_page" in item.fixturenames and hasattr(item, "callspec")
        lesson = item.callspec.params.get("lesson") if reuses else None
        return LESSONS.index(lesson) if lesson in LESSONS else len(LESSONS)

    items.sort(key=lesson_of)
