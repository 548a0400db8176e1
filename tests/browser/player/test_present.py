"""Presenting, on every stage."""

from playwright.sync_api import expect

from harness.presets import every_lesson, examples_of
from lessons.course import LESSONS, lesson_after
from tests.browser.checks import with_slider

SCREENS = [(1024, 768), (1366, 768), (1920, 1080)]

_OVERFLOWING = """(root) => [root.parentElement, root, ...root.querySelectorAll(
        '.vl-side, .vl-sentence, .vl-verdict')]
    .filter((e) => e.scrollHeight > e.clientHeight + 2 || e.scrollWidth > e.clientWidth + 1)
    .map((e) => e.className)"""
_SMALLEST_TEXT = """(root) => Math.min(...[...root.querySelectorAll(':not(sup, sub, sup *, sub *)')]
    .filter((e) => e.checkVisibility() && (e.textContent.trim() || e.value))
    .map((e) => parseFloat(getComputedStyle(e).fontSize)))"""


def press_key(stage, key):
    stage.page.keyboard.press(key)
    stage.settle()


@every_lesson("accept_reject", "better_estimates")
def test_every_preset_fills_each_screen_without_scrolling(reused_page, lesson):
    stage = reused_page(lesson.path)
    stage.press("Present")
    expect(stage.page.get_by_role("heading")).to_have_text([lesson.title])
    expect(stage.page.get_by_role("link")).to_have_count(0)
    for example in examples_of(lesson):
        stage.choose("example", example)
        for width, height in SCREENS:
            stage.page.set_viewport_size({"width": width, "height": height})
            assert stage.root.bounding_box() == {"x": 0, "y": 0, "width": width, "height": height}
            assert stage.root.evaluate(_OVERFLOWING) == [], (example, width)
        assert stage.root.evaluate(_SMALLEST_TEXT) >= 20
    stage.page.wait_for_function(
        "(root) => root.player.picture.view.signal('em') >= 20", arg=stage.root.element_handle()
    )


@every_lesson("inversion", "fan_lifetime")
def test_the_keys_drive_the_film_and_leaving_keeps_its_place(reused_page, lesson):
    example, control = with_slider(lesson)
    stage = reused_page(f"{lesson.path}?example={example}&at=40")
    stage.press("Present")
    assert (stage.draws, stage.query["present"]) == (40, "1")
    stage.drag(stage.field(control["key"]).get_by_role("slider"), 30, 0)
    values = stage.values
    stage.page.keyboard.press("ArrowRight")
    for key, draws in [("PageDown", 42), ("ArrowLeft", 41), ("PageUp", 40)]:
        press_key(stage, key)
        assert (stage.draws, stage.values) == (draws, values)
    press_key(stage, "t")
    assert stage.values["theory"] == "0"
    press_key(stage, "?")
    expect(stage.root.get_by_role("dialog")).to_contain_text("Page Down")
    press_key(stage, "Escape")
    stage.field(control["key"]).get_by_role("textbox").focus()
    for key in ("r", "Backspace", "ArrowRight", "Escape"):  # typing, then leaving it
        press_key(stage, key)
    assert stage.draws == 40
    stage.page.keyboard.press("Space")
    expect(stage.root).not_to_have_attribute("data-draws", "40", timeout=30_000)
    press_key(stage, "Space")
    press_key(stage, "r")
    assert stage.draws == 1
    stage.press("+100")
    press_key(stage, "Escape")
    expect(stage.page.get_by_test_id("stSidebar")).to_be_visible()
    assert stage.draws == 101
    assert "present" not in stage.query
    press_key(stage, "r")
    assert stage.draws == 101


def test_a_link_opens_presenting_and_the_whole_course_follows(visit):
    lesson = LESSONS[0]
    stage = visit(f"{lesson.path}?present=1&at=7")
    assert stage.draws == 7
    while lesson := lesson_after(lesson):
        stage.press("Next lesson", settle=False)
        expect(stage.root.get_by_role("heading")).to_have_text(lesson.title, timeout=30_000)
        assert stage.root.bounding_box()["x"] == 0
    expect(stage.root.get_by_role("button", name="Next lesson")).to_have_count(0)
