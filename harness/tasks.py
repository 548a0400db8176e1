"""The lessons' tasks, and a student at one of them."""

from playwright.sync_api import Page

from lessons.course import LESSONS
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.steps import Starter

TASKS = {step.task.name: step.task for each in LESSONS for step in steps_of(each) if step.task}


def solution(starter: Starter) -> str:
    return "\n".join([*starter.before, *starter.lines, *starter.after])


def run(page: Page, code: str | None = None) -> tuple[bool, str]:
    """Type the code, press Run, and give the verdict."""
    if code is not None:
        page.locator("[data-testid=code] .cm-content").fill(code)
    page.get_by_role("button", name="Run", exact=True).click()
    verdict = page.locator("[data-testid=verdict][data-ok]")
    return verdict.get_attribute("data-ok") == "true", verdict.inner_text()
