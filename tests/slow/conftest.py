"""Checks that take minutes. `.ci/run` runs them after the README's test command."""

from tests.browser.conftest import browser, regulars, server, stroll, visit  # noqa: F401
