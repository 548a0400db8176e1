"""A lecture, from gathering it to giving it with no server."""

import io
import random
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from harness.driver import ROOT, Stage
from tests.browser.hall import Hall

WAIT = {"timeout": 60_000}
QUESTION = (
    "\n## A vote\n\nWhich is faster?\n\n- [ ] Rejection\n  > It wastes tries.\n- [x] Inversion\n"
)


def titles_under_page_down(stage):
    """Each step's title, as a clicker goes from the first to the last."""
    words, titles = stage.page.get_by_test_id("step"), []
    for _ in range(20):
        stage.settle()
        titles.append(words.get_by_role("heading").inner_text())
        if stage.page.locator(".vl-next").is_disabled():
            return list(dict.fromkeys(titles))
        stage.page.keyboard.press("PageDown")
    raise AssertionError("The lecture doesn't end.")


@pytest.mark.slow
def test_a_lecture_is_gathered_ordered_presented_and_carried(visit, browser, tmp_path):
    stage = visit("inversion?example=weibull&at=300", reduced_motion="reduce")
    page = stage.page
    stage.type("d.shape", "3")
    stage.press("Add to my lecture")
    stage.go("workbench?example=cdf")
    stage.field("f").get_by_role("textbox").fill("x^3, 0 < x < 1")  # and no Enter
    stage.press("Add to my lecture")
    stage.press("Add its algebra, a line a click")
    stage.go("accept_reject?step=lid")
    stage.press("Add to my lecture")
    stage.press("Open my lecture", settle=False)
    box, outline = page.get_by_label("in Markdown"), page.get_by_label("Outline")
    expect(outline.get_by_role("listitem")).to_have_count(3, **WAIT)
    text = box.input_value()
    assert "`x^3, 0 < x < 1`" in text
    expect(page.locator(".vl-next")).to_be_in_viewport(**WAIT)
    box.fill(f"{text}\n## Oops\n\nplay: 5\n")
    expect(page.locator(".vl-fault")).to_contain_text("needs a picture", **WAIT)
    box.fill(text + QUESTION)
    outline.get_by_role("button", name="Move up: A vote").click()
    expect(outline.get_by_role("listitem").nth(2)).to_contain_text("A vote", **WAIT)
    page.reload()
    outline.get_by_role("button", name="Weibull").first.click()
    stage.press("Present")
    page.evaluate("window.unreloaded = true")
    titles = titles_under_page_down(stage)
    assert titles[0] == "Continuous inversion: Weibull"
    assert titles[2:] == ["A vote", "Put a lid on it"]
    assert page.evaluate("window.unreloaded")
    page.keyboard.press("Escape")
    with page.expect_download() as download:
        page.get_by_role("button", name="Export as one file").click()
    download.value.save_as(file := tmp_path / download.value.suggested_filename)

    hall = Stage(browser, file.as_uri(), offline=True, reduced_motion="reduce")
    hall.settle()
    assert (hall.values["d.shape"], hall.draws) == ("3", 300)
    scale = hall.values["d.scale"]
    hall.field("d.shape").get_by_role("slider").fill("4")
    hall.page.wait_for_function(f"{ROOT}.player.queue.values['d.shape'] === '4'")
    hall.type("d.shape", "3.02")
    expect(hall.field("d.shape")).to_contain_text("the nearest that this copy has", **WAIT)
    hall.field("d.shape").get_by_role("slider").press("ArrowRight")
    hall.page.wait_for_function(f"{ROOT}.player.queue.values['d.shape'] > 3.02")
    shape = hall.values["d.shape"]
    assert hall.values["d.scale"] == scale
    hall.field("d.scale").get_by_role("slider").press("ArrowRight")
    hall.page.wait_for_function(f"{ROOT}.player.queue.values['d.scale'] > {scale}")
    assert hall.values["d.shape"] == shape
    assert titles_under_page_down(hall) == titles
    hall.page.keyboard.press("PageUp")
    hall.type("c", "2.11")
    expect(hall.page.locator(".vl-feedback")).to_contain_text("That's it", **WAIT)
    for _ in range(2):
        hall.page.keyboard.press("PageUp")
    hall.press("Rejection")
    expect(hall.page.locator(".vl-feedback")).to_contain_text("It wastes tries")
    assert hall.errors == []
    hall.page.context.close()


def test_opening_a_file_keeps_the_earlier_draft_and_a_bad_one_changes_nothing(visit):
    page = visit("lecture", reduced_motion="reduce").page
    box, words = page.get_by_label("in Markdown"), page.get_by_test_id("step")
    expect(words).to_contain_text("another rate", **WAIT)
    box.fill("## Mine")
    for content in (b"PK\3\4\0\0\xff", "## Grüße".encode("utf-16")):
        expect(box).to_have_value("## Mine")
        file = {"name": "a.md", "mimeType": "text/plain", "buffer": content}
        page.get_by_label("A lecture file").set_input_files(file)
        expect(
            page.locator(".vl-fault:not(:empty), .vl-step:has-text('Grüße')").first
        ).to_be_visible(**WAIT)
    expect(words).to_contain_text("Grüße", **WAIT)
    saved, dialog = page.get_by_test_id("saved"), page.get_by_role("dialog")
    expect(saved).to_have_text("This draft is saved to a file.")
    page.reload()
    expect(words).to_contain_text("Grüße", **WAIT)
    page.get_by_role("button", name="Earlier drafts").click()
    dialog.get_by_role("listitem").filter(has_text="Mine").get_by_text("Reopen").click()
    expect(box).to_have_value("## Mine")
    expect(saved).to_contain_text("in this browser only")
    with page.expect_download() as download:
        page.get_by_label("Editor").get_by_role("button", name="Download").click()
    assert download.value.path().read_text("utf-8") == "## Mine"
    expect(saved).to_have_text("This draft is saved to a file.")
    page.get_by_role("button", name="Undo").click()
    expect(box).to_have_value("## Grüße")
    for name in ("Earlier drafts", "Delete all drafts", "Delete them all"):
        page.get_by_role("button", name=name).click()
    expect(words).to_contain_text("another rate", **WAIT)
    assert not re.search("Mine|Grüße", page.evaluate("JSON.stringify(localStorage)"))


def picture(name, side):
    """A file of noise, which no format can make small."""
    noise, file = random.Random(1).randbytes(3 * side**2), io.BytesIO()
    Image.frombytes("RGB", (side, side), noise).save(file, "png")
    return {"name": name, "mimeType": "image/png", "buffer": file.getvalue()}


def expect_images(page, count):
    shown = "[...document.querySelectorAll('.vl-step img')].filter((each) => each.naturalWidth)"
    page.wait_for_function(f"{shown}.length === {count}")


def test_her_pictures_outlast_the_page_and_travel_in_its_files(visit, browser, tmp_path):
    stage = visit("lecture", reduced_motion="reduce")
    page, box = stage.page, stage.page.get_by_label("in Markdown")
    expect(page.get_by_test_id("step")).to_contain_text("another rate", **WAIT)
    box.fill("## Mine\n<!-- private -->\n![A density](figs/f.png)")
    doubts, chooser = page.get_by_label("Left out or in doubt"), page.get_by_label("Picture files")
    expect(doubts).to_contain_text(re.compile("figs/f.png.*Line 3"), **WAIT)
    svg = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 3"><script>f()</script></svg>'
    drawing = {"name": "d.svg", "mimeType": "image/svg+xml", "buffer": svg}
    chooser.set_input_files([picture("f.png", 900), drawing, picture("huge.png", 1400)])
    expect(page.locator(".vl-fault")).to_contain_text("“huge.png” wasn't added", **WAIT)
    expect_images(page, 2)
    expect(doubts).to_be_hidden()
    assert len(page.evaluate("JSON.stringify(localStorage)")) < 2000
    page.reload()
    expect_images(page, 2)
    for name, file in [("Download", "saved.md"), ("Export as one file", "hall.html")]:
        with page.expect_download() as download:
            page.get_by_label("Editor").get_by_role("button", name=name).click()
        download.value.save_as(tmp_path / file)
    assert "image/svg" not in (tmp_path / "saved.md").read_text("utf-8")
    assert stage.errors == []

    hall = Stage(browser, (tmp_path / "hall.html").as_uri(), offline=True)
    expect_images(hall.page, 2)
    hall.page.context.close()
    other = visit("lecture", reduced_motion="reduce").page
    expect(other.get_by_test_id("step")).to_contain_text("another rate", **WAIT)
    other.get_by_label("A lecture file").set_input_files(tmp_path / "saved.md")
    expect_images(other, 2)
    expect(other.get_by_test_id("saved")).to_have_text("This draft is saved to a file.")


def test_her_picture_reaches_the_phones_at_its_click_and_the_notes(browser, server):
    hall = Hall(browser, server.url, "lecture?step=1&present=1", "## Mine\nFirst\n\n. . .\n\nThen")
    page = hall.her.page
    page.keyboard.press("Escape")
    page.get_by_label("Picture files").set_input_files(picture("f.png", 50))
    expect_images(page, 1)
    name = page.get_by_label("in Markdown").input_value().split("image:")[1][:16]
    hall.her.press("Back")
    hall.her.press("Present")
    phone = hall.join()
    hall.all_see("First")
    assert phone.page.request.get(f"{server.url}/class/{hall.code}/image/{name}").status == 404
    hall.click()
    expect_images(phone.page, 1)
    page.keyboard.press("Escape")
    hall.her.press("Notes")
    expect(page.get_by_test_id("notes").locator("img")).to_have_js_property("naturalWidth", 50)
    assert hall.faults() == []
    hall.close()


def test_a_link_holds_the_dragged_point_and_the_position_during_play(reused_page):
    stage = reused_page("inversion?example=exponential", motion=True)
    stage.drag(stage.root.get_by_role("slider", name="Drag u"), 0, 60)
    link, sentence = stage.query, stage.sentence
    stage.go("inversion?example=normal")
    stage.go(f"inversion?example=exponential&ring={link['ring']}")
    assert stage.sentence == sentence
    stage.press("Play", settle=False)
    stage.page.wait_for_function("new URLSearchParams(location.search).get('at') > 2")
    assert stage.page.evaluate(f"{ROOT}.player.clock.playing")
    stage.press("Pause")
