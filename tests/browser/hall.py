"""A lecturer and her class's phones, in real browsers."""

import csv
import io
import re

from playwright.sync_api import expect

from harness.driver import PHONE, Stage

PATIENT = {"timeout": 60_000}


class Hall:
    def __init__(self, browser, url, link, draft=None):
        self.browser, self.url = browser, url
        kept = [{"name": "variate-lab/lecture/1", "value": draft}] if draft else []
        origin = "/".join(url.split("/")[:3])
        state = {"cookies": [], "origins": [{"origin": origin, "localStorage": kept}]}
        self.her = Stage(browser, f"{url}/{link}", reduced_motion="reduce", storage_state=state)
        if draft:
            self.her.page.get_by_test_id("step").wait_for()
        self.her.settle()
        self.her.press("Start a class", settle=False)
        self.code = self.her.page.get_by_test_id("class-code").inner_text()
        self.her.press("Close")
        self.phones = []

    def join(self):
        context = {"viewport": PHONE, "has_touch": True, "reduced_motion": "reduce"}
        self.phones.append(Stage(self.browser, f"{self.url}/class/{self.code}", **context))
        return self.phones[-1]

    def click(self, key="PageDown"):
        self.her.page.keyboard.press(key)
        self.her.settle()

    def all_see(self, words):
        for stage in (self.her, *self.phones):
            expect(stage.page.get_by_test_id("step")).to_contain_text(words, **PATIENT)
            stage.settle()

    def counts(self, answers):
        expect(self.her.page.get_by_test_id("answered")).to_have_text(str(answers), **PATIENT)

    def tallies(self):
        self.her.press("The class", settle=False)
        rows = downloaded_tallies(self.her, self.her.root.get_by_role("dialog"))
        self.her.press("Close")
        return rows

    def faults(self):
        """Console errors, but for those of a connection that a stopped server broke."""
        errors = [error for stage in (self.her, *self.phones) for error in stage.errors]
        return [e for e in errors if not re.search("WebSocket|Failed to load|Client Error", e)]

    def close(self):
        for stage in (self.her, *self.phones):
            stage.page.context.close()


def downloaded_tallies(stage, within):
    with stage.page.expect_download() as download:
        within.get_by_role("button", name="Download the tallies").click()
    return list(csv.DictReader(io.StringIO(download.value.path().read_text("utf-8-sig"))))


def bars(stage):
    """Each option's counts."""
    rows = stage.page.locator(".vl-bars tr:has([scope=row])")
    expect(rows.first).to_be_visible()
    return [[int(n) for n in row.locator("td").all_inner_texts()] for row in rows.all()]


def counted(phone):
    expect(phone.page.get_by_test_id("receipt")).to_contain_text("Counted", **PATIENT)
