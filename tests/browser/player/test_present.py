"""Presenting, on every stage."""

import pytest
from playwright.sync_api import expect

from harness.driver import PHONE, ROOT
from harness.presets import every_lesson, examples_of
from lessons.course import BY_PATH, LESSONS, lesson_after
from tests.browser.checks import with_slider
from variate_lab.stage.walk.lessons import steps_of

SCREENS = [(1024, 768), (1366, 768), (1920, 1080)]

_OVERFLOWING = """(root) => [root.parentElement, root, ...root.querySelectorAll(
        '.vl-side, .vl-sentence, .vl-verdict')]
    .filter((e) => e.scrollHeight > e.clientHeight + 2 || e.scrollWidth > e.clientWidth + 1)
    .map((e) => e.className)"""
_TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
_SMALLEST_TEXT = """(root) => Math.min(...[...root.querySelectorAll(':not(sup, sub, sup *, sub *)')]
    .filter((e) => e.checkVisibility() && (e.textContent.trim() || e.value))
    .map((e) => parseFloat(getComputedStyle(e).fontSize)))"""


def press_key(stage, key):
    stage.page.keyboard.press(key)
    stage.settle()


@every_lesson("accept_reject")
def test_every_preset_fills_each_screen_without_scrolling(reused_page, lesson):
    stage = reused_page(lesson.path)
    stage.press("Present")
    expect(stage.page.get_by_role("heading")).to_have_text([lesson.title])
    expect(stage.page.get_by_role("link")).to_have_count(0)
    for example in examples_of(lesson):
        stage.choose("example", example)
        for width, height in SCREENS:
            stage.page.set_viewport_size({"width": width, "height": height})
            stage.page.evaluate(_TWO_FRAMES)  # the picture then has its new size
            stage.settle()
            assert stage.root.bounding_box() == {"x": 0, "y": 0, "width": width, "height": height}
            assert stage.root.evaluate(_OVERFLOWING) == [], (example, width)
        assert stage.root.evaluate(_SMALLEST_TEXT) >= 20
    stage.page.wait_for_function(
        "(root) => root.player.picture.view.signal('em') >= 20", arg=stage.root.element_handle()
    )


@every_lesson("inversion")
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


@pytest.mark.slow
def test_a_link_opens_presenting_and_the_whole_course_follows(visit):
    lesson = LESSONS[0]
    stage = visit(f"{lesson.path}?present=1&at=7")
    assert stage.draws == 7
    while lesson := lesson_after(lesson):
        stage.press("Next lesson", settle=False)
        expect(stage.root.get_by_role("heading")).to_have_text(lesson.title, timeout=30_000)
        assert stage.root.bounding_box()["x"] == 0
    expect(stage.root.get_by_role("button", name="Next lesson")).to_have_count(0)


_SPY_ON_WAKE_LOCK = """() => {
    window.locks = 0;
    navigator.wakeLock.request = async () => (locks++, { release: () => locks-- });
}"""


def test_a_clicker_starts_blanks_ends_and_resumes_the_slides(visit):
    first, *_, last = steps_of(BY_PATH["inversion"])
    stage = visit("inversion?step=rate", reduced_motion="reduce")
    page, cover = stage.page, stage.page.get_by_test_id("cover")
    page.evaluate(_SPY_ON_WAKE_LOCK)  # which a reload would lose
    press_key(stage, "F5")
    assert stage.query == {"step": first.name, "present": "1"}
    page.wait_for_function("document.fullscreenElement && locks === 1")
    press_key(stage, "Escape")
    page.wait_for_function("!document.fullscreenElement && locks === 0")
    assert stage.query == {"step": "rate"}  # she may only have meant to reload
    for key in ("Shift+F5", "PageDown", "Escape", "F5", "F5"):
        press_key(stage, key)
    here = {"step": "rate", "beat": "2", "present": "1"}
    for blank, back in [(".", "."), ("b", "PageDown")]:
        press_key(stage, blank)
        assert cover.bounding_box() == stage.root.bounding_box()
        press_key(stage, back)
        assert (cover.count(), stage.query) == (0, here)
    page.go_back()
    expect(page.get_by_test_id("stSidebar")).to_be_visible()
    assert stage.query == {"step": "rate", "beat": "2"}
    stage.go(f"inversion?step={last.name}&beat={len(last.beats)}&present=1")
    end = stage.query
    for key in ("PageDown", "PageDown", "PageDown"):
        press_key(stage, key)
    expect(cover).to_contain_text("last slide")
    press_key(stage, "PageUp")
    assert (cover.count(), stage.query) == (0, end)
    press_key(stage, "PageDown")
    cover.get_by_role("button", name="Next lesson").click()
    page.wait_for_function(f"{ROOT}?.player.page.path === 'accept_reject'")
    assert stage.query["present"] == "1"


def test_the_buttons_fade_under_a_mouse_that_is_left_on_them(reused_page):
    stage = reused_page("inversion?step=rate")
    stage.press("Present")
    stage.root.get_by_role("button", name="Keys").hover()
    toolbar = stage.page.locator(".vl-toolbar")
    expect(toolbar).to_have_css("opacity", "1")
    expect(toolbar).to_have_css("opacity", "0", timeout=30_000)


POINT = "A point that runs on for a line or two, as hers do when she writes them in a hurry"
WORDY = "\n".join(
    [
        "## Five points\n\n/inversion?example=weibull&at=200\n",
        *(f"- {POINT}, number {i}." for i in range(5)),
        "\nask: Which of these is right?",
        *(f"- [{' x'[i == 3]}] {POINT}, option {i}." for i in range(4)),
        "\n## Far too many\n\n/inversion?example=weibull&at=200\n",
        *(f"- {POINT}, number {i}." for i in range(30)),
        f"\n$$\n{' + '.join('abcdefghijklmnopq')}\n$$\n\n. . .\n\nThe end.",
    ]
)
_IN_SIGHT = """(words) => {
    const frame = words.getBoundingClientRect();
    return [...words.querySelectorAll("li, .vl-means button, math, p")].filter((node) => {
        const { top, bottom, right } = node.getBoundingClientRect();
        const end = Math.min(frame.bottom, innerHeight);
        return top >= frame.top - 1 && bottom <= end + 1 && right <= frame.right + 1;
    }).map((node) => node.textContent.trim());
}"""


@pytest.mark.parametrize("screen", [{"width": 1280, "height": 720}, PHONE], ids=["720p", "phone"])
def test_a_clicker_reaches_every_word_of_her_own_wordy_slides(visit, screen):
    stage = visit("lecture", viewport=screen, reduced_motion="reduce")
    words, seen = stage.page.get_by_test_id("step"), []
    words.wait_for()
    stage.page.get_by_label("in Markdown").fill(WORDY)
    expect(words).to_contain_text("Far too many", timeout=60_000)
    press_key(stage, "F5")
    while not stage.page.get_by_test_id("cover").count():
        seen.append(words.evaluate(_IN_SIGHT))
        assert stage.page.locator(".vl-picture").bounding_box()["height"] >= 250
        assert len(seen) < 40
        press_key(stage, "PageDown")
    options = {f"{POINT}, option {i}." for i in range(4)}
    points = {f"{POINT}, number {i}." for i in range(30)}
    assert options | points | {"+".join("abcdefghijklmnopq"), "The end."} <= set().union(*seen)
    assert screen is PHONE or options <= set(seen[0])
