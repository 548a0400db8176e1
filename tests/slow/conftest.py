"""Checks that take minutes. `.ci/run` runs them after the README's test command."""

from tests.browser.conftest import browser, page_pool, reused_page, server, visit  # noqa: F401
