"""A lecturer sets homework, and comes back to it by her key's link."""

import html
import re

from playwright.sync_api import expect

from harness.driver import until
from tests.hosts.export.quiz_readers import read_canvas, read_moodle

SET = "practice?seed=3&n=5&edition=1&only=inversion"
WAIT = {"timeout": 60_000}


def download(page, name):
    with page.expect_download() as saved:
        page.get_by_role("button", name=name, exact=True).click()
    return saved.value.path().read_bytes()


def test_only_the_keys_link_gives_the_same_homework_again(visit, server):
    page = visit(SET, ready=False).page
    page.get_by_text("Set it as homework").click()
    expect(page.get_by_role("button", name="Download the sheet")).to_be_disabled(**WAIT)
    key, sheet = download(page, "Download the key"), download(page, "Download the sheet")
    assert sheet.count(b"<article>") == key.count(b"<article>") == 5
    assert b"accept " in key and b"accept " not in sheet
    link = html.unescape(re.search('<a href="(.*?)"', key.decode())[1])
    assert link.startswith(f"{server.url}/{SET}&homework=")

    again = visit(link.removeprefix(f"{server.url}/"), ready=False).page
    assert download(again, "Download the sheet") == sheet
    until(again, lambda: "homework" not in again.url)
    assert link[-32:] not in again.content()
    again.get_by_text("Moodle", exact=True).click()
    bank = read_moodle(download(again, "Download for Moodle"))
    assert len(bank) == 5 and max(map(len, bank.values())) == 20
    again.get_by_text("Canvas", exact=True).click()
    assert read_canvas(download(again, "Download for Canvas"))[1] == 7

    page.goto(again.url)  # as a student would, if she were sent that address
    page.get_by_text("Set it as homework").click()
    questions = re.compile(b"<article>.*</article>", re.S)
    assert questions.findall(download(page, "Download the key")) != questions.findall(key)

    page.goto(link[:-3])
    expect(page.get_by_text("link was cut short or changed").first).to_be_visible(**WAIT)
