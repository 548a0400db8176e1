"""Questions, slides, notes, and moving between a lesson's views."""

import re

import pytest
from playwright.sync_api import expect

from harness.driver import PHONE, ROOT
from harness.presets import every_lesson
from lessons import inversion
from variate_lab.stage.walk.lessons import steps_of


def words(stage):
    return stage.page.get_by_test_id("step")


def feedback(stage):
    return stage.page.locator(".vl-feedback")


def go_on(stage, name="Next"):
    stage.root.get_by_role("button", name=re.compile(f"^{name}")).click()
    stage.settle()


def test_a_bare_address_opens_the_walk_through_and_present_gives_its_slides(visit):
    stage = visit("inversion?utm_source=mail", reduced_motion="reduce")
    expect(words(stage)).to_have_attribute("data-step", "1")
    stage.press("Present")
    assert stage.query == {"step": steps_of(inversion.LESSON)[0].name, "present": "1"}
    stage.page.keyboard.press("Escape")
    stage.press("Explore")
    assert "step" not in stage.query


def test_a_wrong_choice_is_told_why_and_can_be_changed(reused_page):
    stage = reused_page("inversion?step=rate")
    stage.press("It doubles")
    expect(feedback(stage)).to_contain_text("twice as often")
    stage.root.get_by_role("button", name="It halves").press("Enter")
    expect(feedback(stage)).to_have_text("Yes.")
    go_on(stage)
    assert (stage.values["d.rate"], stage.draws) == ("2", 2000)
    go_on(stage, "Back")
    assert stage.values["d.rate"] == "1"


def test_a_number_is_compared_with_the_known_mistakes(reused_page):
    stage = reused_page("inversion?step=by-hand")
    box = stage.root.get_by_label("Your answer")
    for typed, said in [("7", "Work out"), ("1.386", "logarithm of"), ("0,288", "Yes.")]:
        box.fill(typed)
        box.press("Enter")
        expect(feedback(stage)).to_contain_text(said)
    box.fill("soon")
    box.press("Enter")
    expect(words(stage).get_by_role("alert")).to_contain_text("Type a number")
    expect(box).to_have_value("soon")


def test_a_sketch_stays_while_the_draws_arrive_and_is_judged_after(reused_page):
    stage = reused_page("inversion?step=pile")
    at, mouse = stage.pad, stage.page.mouse
    mouse.move(*at(0.01, 0.02))
    mouse.down()
    for point in [(0.15, 0.15), (0.5, 0.8), (0.99, 0.95)]:
        mouse.move(*at(*point), steps=5)
    mouse.up()
    assert stage.draws == 0
    expect(feedback(stage)).to_be_empty()
    go_on(stage)
    assert stage.draws == 2000
    expect(feedback(stage)).to_contain_text("the cdf's own shape")
    expect(stage.page.locator(".vl-guess text")).to_have_text("your guess")


def test_a_guess_reaches_the_step_that_tests_it(reused_page):
    stage = reused_page("fan_lifetime?step=story")
    stage.page.mouse.click(*stage.pad(0.5, 0.8))
    stage.go("fan_lifetime?step=share")
    expect(stage.page.locator(".vl-guess text")).to_have_text("your guess")


def test_a_mark_is_placed_by_a_finger_or_by_keys(visit):
    stage = visit("accept_reject?step=any", viewport=PHONE, has_touch=True, reduced_motion="reduce")
    stage.built()
    stage.settle()
    stage.page.touchscreen.tap(*stage.pad(0.5, 0.6))
    expect(feedback(stage)).to_contain_text("0.6")
    for _ in range(6):
        stage.root.get_by_role("slider", name="Your guess").press("ArrowUp")
    go_on(stage)
    expect(feedback(stage)).to_contain_text("Good guess")
    stage.press("Copy link")
    expect(stage.root.get_by_role("textbox", name="Link")).to_have_value(re.compile("step=any"))


def test_a_goal_is_reached_with_its_control_and_explore_carries_on(reused_page):
    stage = reused_page("accept_reject?step=lid")
    stage.type("c", "1.5")
    expect(feedback(stage)).to_contain_text("pokes through")
    stage.type("c", "2.12")
    expect(feedback(stage)).to_contain_text("That's it")
    stage.press("Explore")
    assert (stage.query["c"], stage.query["example"]) == ("2.12", "polynomial")
    stage.press("Walk through")
    assert stage.query == {"step": "lid", "c": "2.12"}


def test_a_term_lights_its_part_and_gives_its_meaning(reused_page):
    stage = reused_page("inversion?step=staircase&beat=3")
    words(stage).get_by_role("button", name="move right").focus()
    stage.settle()
    veil = stage.signal("veil")
    assert veil["in-cdf part-curve"] < veil["in-cdf current part-across"] == 1
    assert veil["in-below part-pile"] == 0
    words(stage).get_by_role("button", name="cdf").click()
    expect(words(stage)).to_contain_text("cumulative distribution function")


def test_the_clicker_works_after_typing_and_a_list_jumps(reused_page):
    stage = reused_page("accept_reject?step=lid&present=1")
    stage.field("c").get_by_role("textbox").fill("2.5")
    stage.page.keyboard.press("PageDown")
    expect(words(stage)).to_contain_text("The lowest lid")
    stage.page.keyboard.press("ArrowLeft")
    expect(words(stage)).not_to_contain_text("The lowest lid")
    stage.page.keyboard.press("s")
    stage.root.get_by_role("button", name="Find c").click()
    stage.settle()
    assert stage.query == {"step": "find-c", "present": "1"}


def test_a_visit_to_the_walk_through_does_not_lose_what_she_typed_in_explore(reused_page):
    stage = reused_page("inversion?example=exponential&seed=41")
    stage.type("d.rate", "0.37")
    assert stage.query["d.rate"] == "0.37"
    for name in ("Walk through", "Explore"):
        stage.press(name)
    assert stage.values["d.rate"] == "0.37"
    stage.press("Walk through")
    stage.go("inversion?step=pile")
    stage.press("Explore")
    assert stage.values["example"] == "weibull"
    stage.press("Back to my own")
    assert (stage.values["d.rate"], stage.values["seed"]) == ("0.37", "41")


def test_quick_clicks_end_at_the_right_picture(reused_page):
    stage = reused_page("inversion?step=1", motion=True)
    click = (
        f"() => {{ const {{ walk }} = {ROOT}.player.views; walk.next(); return walk.step.name }}"
    )
    stage.page.evaluate(f"() => {{ while (({click})() !== 'area'); }}")
    stage.settle()
    expect(words(stage)).to_contain_text("The area under a density")
    assert (stage.values["view"], stage.draws) == ("area", 0)


def test_a_link_back_a_reload_and_the_menu_keep_the_place(visit):
    stage = visit("inversion?step=summary", reduced_motion="reduce")
    words(stage).get_by_role("link", name="explore other").click()
    stage.page.wait_for_function(f"{ROOT}.player.queue.values.example === 'weibull'")
    stage.page.go_back()
    expect(words(stage)).to_contain_text("draws from any cdf")
    stage.go("inversion?step=rate&beat=2")
    stage.type("d.rate", "0.5")
    assert stage.query == {"step": "rate", "beat": "2", "d.rate": "0.5"}
    stage.page.reload()
    expect(words(stage)).to_contain_text("divides by")
    stage.settle()
    assert stage.values["d.rate"] == "0.5"
    menu = stage.page.get_by_test_id("stSidebar")
    menu.get_by_role("link", name="Accept–reject").click()
    expect(words(stage)).to_contain_text("A curve that we can't invert")
    menu.get_by_role("link", name="Continuous inversion").click()
    expect(words(stage)).to_contain_text("another rate")
    stage.press("Explore")
    menu.get_by_role("link", name="Accept–reject").click()
    stage.page.wait_for_function(f"{ROOT}?.player.page.path === 'accept_reject'")
    expect(stage.root).to_have_attribute("data-view", "explore")
    stage.type("c", "2.5")
    assert stage.query["c"] == "2.5"
    for name, path in [("Continuous inversion", "inversion"), ("Accept–reject", "accept_reject")]:
        menu.get_by_role("link", name=name).click()
        stage.page.wait_for_function(f"{ROOT}?.player.page.path === '{path}'")
    stage.page.wait_for_function(f"{ROOT}.player.queue.values.c === '2.5'")


@pytest.mark.parametrize("scheme", [pytest.param("light", marks=pytest.mark.slow), "dark"])
def test_an_old_heading_opens_the_notes_which_print_whole(visit, scheme):
    stage = visit("inversion#one-rule-for-every-cdf", ready=False, color_scheme=scheme)
    notes = stage.page.get_by_test_id("notes")
    expect(notes).to_have_attribute("aria-busy", "false", timeout=90_000)
    expect(notes.get_by_role("heading", name="A jump")).to_be_in_viewport()
    stills = notes.locator("img:visible")
    assert stills.count() == sum(step.path is not None for step in steps_of(inversion.LESSON))
    assert stills.evaluate_all("(all) => all.every((image) => image.naturalWidth > 1000)")
    notes.get_by_role("checkbox").check()
    expect(notes.locator("#by-hand")).not_to_contain_text("0.288", use_inner_text=True)
    expect(notes.locator(".vl-key")).to_contain_text("0.288", use_inner_text=True)
    stage.page.emulate_media(media="print")
    stage.page.set_viewport_size({"width": 680, "height": 1000})  # A4, within its margins
    expect(stage.page.locator("button:visible")).to_have_count(0)
    expect(stage.page.get_by_test_id("stSidebar")).to_be_hidden()
    expect(stage.page.get_by_test_id("exercise")).to_be_hidden()
    assert len(re.findall(rb"/Type\s*/Page\b", stage.page.pdf(format="A4"))) > 6


@every_lesson("fan_lifetime")
def test_in_the_notes_each_beat_has_the_numbers_that_it_has_in_the_walk(reused_page, lesson):
    if not steps_of(lesson):
        pytest.skip("It has no walk-through.")
    stage, wanted = reused_page(f"{lesson.path}?step=1"), {}
    for step in steps_of(lesson):
        for i, beat in enumerate(step.beats):
            if "data-live" in beat.html:
                stage.go(f"{lesson.path}?step={step.name}&beat={i + 1}")
                live = words(stage).locator(".vl-beat").nth(i).locator("[data-live]")
                wanted.setdefault(step.name, []).extend(live.all_text_contents())
    stage.press("Notes")
    notes = stage.page.get_by_test_id("notes")
    expect(notes).to_have_attribute("aria-busy", "false", timeout=90_000)
    for name, numbers in wanted.items():
        live = notes.locator(f"[id='{name}'] > :not(.vl-more) [data-live]")
        assert live.all_text_contents() == numbers, name
    if lesson.path == "fan_lifetime":
        expect(notes.locator("#close")).to_contain_text("After 100 pairs")
        expect(notes.locator(".vl-caption").filter(has_text="ln(")).not_to_have_count(0)
