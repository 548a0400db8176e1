"""Checks that take minutes. `.ci/run` runs them after the README's test command."""

from tests.browser.conftest import browser, server, visit  # noqa: F401
