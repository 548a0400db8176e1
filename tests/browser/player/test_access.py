"""Touch, keyboard, screen readers, reduced motion and contrast, on every page."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from harness.driver import ROOT
from harness.presets import every_lesson
from tests.browser.checks import with_what_if

# Each different pair of colours in which text is shown, with a sample of that text.
_TEXT_COLOURS = """(main) => {
    const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const hex = () => "#" + [...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)]
        .map((part) => part.toString(16).padStart(2, "0")).join("");
    const paint = (fillStyle) => Object.assign(pen, { fillStyle }).fillRect(0, 0, 1, 1);
    const pairs = {};
    for (const node of main.querySelectorAll(":not(.katex *, svg *, :disabled, :disabled *)")) {
        const text = [...node.childNodes].find((part) => part.nodeType === 3 && part.data.trim());
        if (!text || !node.checkVisibility({ opacityProperty: true })) continue;
        const styles = [];
        for (let at = node; at; at = at.parentElement) styles.unshift(getComputedStyle(at));
        pen.globalAlpha = 1;
        for (const style of styles) paint(style.backgroundColor);
        const paper = hex();
        for (const style of styles) pen.globalAlpha *= style.opacity;
        paint(styles.at(-1).color);
        pairs[`${hex()} ${paper}`] = text.data.slice(0, 60);
    }
    return pairs;
}"""


def faint_text(page):
    """axe passes over the contrast of whatever is scrolled out of sight."""
    page.evaluate("document.getAnimations().forEach((one) => one.cancel())")  # colours in transit
    pairs = page.get_by_test_id("stMain").evaluate(_TEXT_COLOURS)
    assert pairs
    return [(pair, text) for pair, text in pairs.items() if contrast(*pair.split()) < 4.5]


def serious_faults(page):
    """KaTeX's thousands of spans are not our markup, and would be most of the work."""
    ours = {"include": ["[data-testid=stMain]"], "exclude": [".katex"]}
    found = Axe().run(page, ours).response["violations"]
    return faint_text(page) + [
        (fault["id"], node["html"][:160])
        for fault in found
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]


def contrast(a, b):
    """WCAG's ratio between two colours written #rrggbb."""

    def luminance(colour):
        parts = [int(colour[i : i + 2], 16) / 255 for i in (1, 3, 5)]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    return max(luminance(a), luminance(b)) / min(luminance(a), luminance(b))


def switch_theme(stage, theme):
    stage.page.emulate_media(color_scheme=theme)
    stage.page.wait_for_function(
        f"{ROOT}.classList.contains('vl-dark') === {str(theme == 'dark').lower()}"
    )
    stage.settle()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_start_page_and_the_dialogs_suit_everyone(reused_page, theme):
    stage = reused_page("")
    switch_theme(stage, theme)
    assert stage.draws == 1  # with reduced motion the start page doesn't play by itself
    paper = stage.signal("paper")
    assert (contrast(paper, "#000000") < 2) == (theme == "dark")
    for name in ("ink", "muted", "blue", "orange", "green", "alarm"):  # the canvas's text
        assert contrast(stage.signal(name), paper) >= 4.5, name
    assert contrast(stage.signal("grey"), paper) >= 3
    assert serious_faults(stage.page) == []
    stage.go("inversion")
    for tool in ("Copy link", "Download", "Code"):
        stage.press(tool)
        assert serious_faults(stage.page) == [], tool
        stage.press("Close")


@every_lesson("inversion", "workbench")
def test_axe_finds_nothing_serious_and_both_themes_are_legible(reused_page, lesson):
    stage = reused_page(lesson.path)
    stage.built()
    assert serious_faults(stage.page) == []
    switch_theme(stage, "dark")
    assert faint_text(stage.page) == []
    stage.press("Step", settle=False)
    assert stage.root.evaluate("(root) => root.player.clock.phase") == 1  # reduced motion


@every_lesson("discrete", "simulate")
def test_the_keyboard_reaches_everything_and_a_step_is_announced(reused_page, lesson):
    stage = reused_page(f"{lesson.path}?at=5")
    assert len(stage.root.get_by_role("img").get_attribute("aria-label")) > 40
    every = stage.root.locator(
        ":is(button:enabled, select, input, textarea, [role=slider]):visible"
    )
    stage.root.focus()
    for _ in range(every.count()):
        stage.page.keyboard.press("Tab")
        stage.root.evaluate(
            """(root) => {
                const at = document.activeElement;
                at.seen = getComputedStyle(at).outlineStyle === 'solid';
            }"""
        )
    assert every.evaluate_all("(all) => all.filter((e) => !e.seen).map((e) => e.outerHTML)") == []
    stage.root.get_by_role("button", name="Step", exact=True).press("Enter")
    stage.settle()
    spoken = stage.root.locator("[aria-live=polite]:visible").text_content()
    assert spoken == f"Draw 6: {stage.root.get_by_test_id('sentence').text_content()}"


@every_lesson("uniform", "box_muller")
def test_a_finger_drags_the_source_of_chance(reused_page, lesson):
    example, label = with_what_if(lesson)
    stage = reused_page(f"{lesson.path}?example={example}&at=3", phone=True)
    assert stage.signal("em") >= 13
    handle = stage.root.get_by_role("slider", name=label, exact=True)
    handle.scroll_into_view_if_needed()
    box, before = handle.bounding_box(), handle.get_attribute("aria-valuetext")
    assert box["width"] >= 44
    touch = stage.page.context.new_cdp_session(stage.page)
    for i, kind in enumerate(["touchStart", "touchMove", "touchMove", "touchMove", "touchEnd"]):
        point = {"x": box["x"] + 22 - 9 * i, "y": box["y"] + 22 + 9 * i}
        points = [] if kind == "touchEnd" else [point]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    stage.settle()
    assert stage.signal("whatif")
    assert handle.get_attribute("aria-valuetext") != before
