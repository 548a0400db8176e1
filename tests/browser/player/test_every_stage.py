"""What every lesson's stage must do, in a real browser against a real server."""

from harness.driver import LAPTOP, PHONE, ROOT
from harness.presets import every_lesson, examples_of
from tests.browser.checks import assert_counts_are_pythons, with_slider, with_what_if


def assert_fits(stage, viewport):
    box = stage.root.bounding_box()
    assert box["x"] + box["width"] <= viewport["width"]
    main = stage.page.get_by_test_id("stMain")
    assert main.evaluate("main => main.scrollWidth <= main.clientWidth")
    if viewport is LAPTOP:
        assert box["y"] + box["height"] <= viewport["height"]
        side = stage.root.locator(".vl-side")
        assert side.evaluate("side => side.scrollHeight <= side.clientHeight"), stage.values


@every_lesson("inversion", "accept_reject")
def test_the_controls_show_exactly_the_first_draws(reused_page, lesson):
    stage = reused_page(f"{lesson.path}?n=50000", motion=True)
    stage.root.get_by_label("Speed").select_option("4")
    assert stage.draws == 1
    for button, draws in [("Step", 2), ("+100", 102), ("Back", 101)]:
        stage.press(button)
        assert stage.draws == draws
        assert_counts_are_pythons(stage, lesson)
    stage.press("Play", settle=False)
    stage.page.wait_for_function(
        "root => root.dataset.draws > 130", arg=stage.root.element_handle()
    )
    stage.press("Pause")
    assert stage.root.locator(".vl-counter").inner_text() == f"{stage.draws:,} of 50,000"
    assert_counts_are_pythons(stage, lesson)
    stage.root.get_by_role("slider", name="Position").fill("850")
    stage.settle()
    far = stage.draws
    assert 2000 < far < 50_000
    assert_counts_are_pythons(stage, lesson)
    for button, draws in [("Step", far + 1), ("+100", far + 101), ("Finish", 50_000)]:
        stage.press(button)
        assert stage.draws == draws
        assert_counts_are_pythons(stage, lesson)
    stage.press("Back")
    assert stage.draws == 49_999
    stage.press("Reset")
    assert stage.draws == 1


@every_lesson("uniform", "accept_reject")
def test_replaying_gives_vega_no_new_objects_to_remember(reused_page, lesson):
    stage = reused_page(f"{lesson.path}?n=1000&at=33")
    three_laps = f"""async () => {{
        const [root, seen, totals] = [{ROOT}, new Set(), []];
        const {{ picture }} = root.player;
        while (totals.length < 3) {{
            for (const draws of [3, 200, 201, 33]) {{
                root.player.seek(draws);
                while (root.ariaBusy === "true") await new Promise(requestAnimationFrame);
                for (const name of picture.names) picture.view.data(name).forEach(seen.add, seen);
            }}
            totals.push(seen.size);
        }}
        return totals;
    }}"""
    _, second, third = stage.page.evaluate(three_laps)
    assert second == third > 0
    assert_counts_are_pythons(stage, lesson)


_WITH_AND_WITHOUT_BITMAPS = f"""() => {{
    const {{ view }} = {ROOT}.player.picture, renderer = view._renderer;
    const [brush, {{ root }}] = [renderer.context(), view.scenegraph()];
    const {{ width, height }} = brush.canvas;
    let bitmaps = 0;
    brush.drawImage = (...given) => {{
        bitmaps++;
        CanvasRenderingContext2D.prototype.drawImage.apply(brush, given);
    }};
    for (let i = 0; i < 6; i++) renderer.render(root); // with nothing stale, all is painted
    delete brush.drawImage;
    const kept = brush.getImageData(0, 0, width, height).data;
    renderer.clear(0, 0, width, height);
    renderer.draw(brush, root, null);
    const fresh = brush.getImageData(0, 0, width, height).data;
    const gaps = kept.map((shade, i) => Math.abs(shade - fresh[i]));
    return [bitmaps, gaps.reduce((most, gap) => Math.max(most, gap))];
}}"""


@every_lesson("discrete", "box_muller")
def test_marks_painted_from_bitmaps_follow_every_change(reused_page, lesson):
    example, control = with_slider(lesson)
    stage = reused_page(f"{lesson.path}?example={example}&at=300")
    changes = [
        stage.settle,
        lambda: [stage.press("Step") for _ in range(2)],  # the ring hides the newest point
        lambda: stage.press("+100"),
        lambda: stage.press("Back"),
        lambda: stage.drag(stage.field(control["key"]).get_by_role("slider"), -70, 0),
        lambda: stage.page.evaluate(f"{ROOT}.player.theme(true)"),
        lambda: stage.page.evaluate(f"{ROOT}.player.theme(false)"),
        lambda: stage.press("Present"),
    ]
    for change in changes:
        change()
        stage.settle()
        bitmaps, difference = stage.page.evaluate(_WITH_AND_WITHOUT_BITMAPS)
        assert bitmaps > 0
        assert difference <= 16  # of 255: rounding, where see-through marks overlap


@every_lesson()
def test_every_preset_fits_and_counts_and_no_latex_shows(reused_page, lesson):
    stage = reused_page(lesson.path)
    assert stage.page.get_by_role("heading", level=1).bounding_box()["y"] >= 0
    for example in examples_of(lesson):
        stage.choose("example", example)
        assert stage.values["example"] == example
        stage.press("+100")
        assert_counts_are_pythons(stage, lesson)
        assert_fits(stage, LAPTOP)
        assert "–" not in stage.sentence
        assert not set("{}*") & set(stage.sentence)
    stage.built()
    faults = ".katex-error, .vl-unread, merror, [data-testid=stException]"
    assert stage.page.locator(faults).count() == 0
    assert "$" not in "".join(stage.page.locator(".vl-reading").all_text_contents())


@every_lesson("fan_lifetime", "better_estimates")
def test_a_phone_shows_every_preset_without_overflow(reused_page, lesson):
    stage = reused_page(lesson.path, phone=True)
    stage.built()
    wide = "(all) => all.filter((e) => e.scrollWidth > e.clientWidth + 2).map((e) => e.textContent)"
    assert stage.page.locator(".vl-reading :is(.math.block, table)").evaluate_all(wide) == []
    for example in examples_of(lesson):
        stage.choose("example", example)
        assert_fits(stage, PHONE)
        assert stage.signal("narrow")
        stage.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
        play = stage.root.get_by_role("button", name="Play").bounding_box()
        assert play["y"] + play["height"] <= PHONE["height"]
    menu = stage.page.get_by_test_id("stExpandSidebarButton").bounding_box()
    title = stage.page.get_by_role("heading", level=1).get_by_text(lesson.title).bounding_box()
    assert menu["x"] + menu["width"] <= title["x"]


@every_lesson()
def test_a_phones_first_screen_holds_the_picture_and_its_verdict(reused_page, lesson):
    stage = reused_page(lesson.path, phone=True)
    stage.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    play = stage.root.get_by_role("button", name="Play").bounding_box()
    last = (
        stage.root.locator(".vl-picture, .vl-verdict").locator("visible=true").last.bounding_box()
    )
    assert last["y"] + last["height"] <= play["y"]


@every_lesson("inversion", "simulate")
def test_a_slider_acts_during_the_drag_and_a_reload_restores_it(reused_page, lesson):
    example, control = with_slider(lesson)
    stage = reused_page(f"{lesson.path}?example={example}&at=300&seed=11", motion=True)
    key, slider = control["key"], stage.field(control["key"]).get_by_role("slider")
    draws, before, history = stage.draws, stage.pixels(), stage.page.evaluate("history.length")
    stage.drag(slider, -70, 0, release=False)
    assert stage.pixels() != before
    box = slider.bounding_box()
    for share in [0.9, 0.1, 0.8, 0.2, 0.7]:  # faster than replies come
        stage.page.mouse.move(box["x"] + share * box["width"], box["y"] + 8)
    last = float(slider.input_value())
    stage.page.mouse.up()
    stage.settle()
    assert float(stage.values[key]) == float(stage.query[key]) == last
    assert stage.draws == draws
    assert stage.page.evaluate("history.length") == history
    assert_counts_are_pythons(stage, lesson)
    values, counts = stage.values, stage.counts()
    stage.page.reload()
    stage.settle()
    assert (stage.values, stage.draws, stage.counts()) == (values, draws, counts)


@every_lesson()
def test_a_dragged_source_of_chance_is_a_what_if(reused_page, lesson):
    example, label = with_what_if(lesson)
    stage = reused_page(f"{lesson.path}?example={example}&at=40")
    counts, picture = stage.counts(), stage.pixels()
    handle = stage.root.get_by_role("slider", name=label, exact=True)
    stage.drag(handle, 25, -25)
    assert stage.signal("whatif")
    assert stage.pixels() != picture
    place = handle.get_attribute("aria-valuetext")
    handle.press("Shift+ArrowDown")
    stage.settle()
    assert handle.get_attribute("aria-valuetext") != place
    assert (stage.counts(), stage.draws) == (counts, 40)
