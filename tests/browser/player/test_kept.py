"""A student's answers and her place, which outlast the tab and the release."""

import json

from playwright.sync_api import expect

from harness.servers import ROOT
from lessons.course import BY_PATH
from variate_lab.stage.walk.lessons import steps_of

WAIT = {"timeout": 60_000}
# What version 0.1 stored when the questions of two lessons and of a lecture were answered.
EARLIER = json.loads((ROOT / "tests/player/stored/walks-0.1.json").read_text("utf-8"))


def questions(stage, path):
    """Go to each question of a lesson that takes an answer, and give its kind."""
    for step in steps_of(BY_PATH[path]):
        for beat, question in enumerate((each.question for each in step.beats), 1):
            if question and question.kind != "goal":
                stage.go(f"{path}?step={step.name}&beat={beat}")
                yield question.kind


def answer_shown(stage, kind):
    page = stage.page
    if kind == "number":
        return page.get_by_label("Your answer").input_value()
    if kind == "choice":
        return "".join(page.locator(".vl-means [aria-pressed=true]").all_inner_texts())
    return page.locator(".vl-guess polyline").get_attribute("points")


def test_continue_in_a_new_tab_has_every_answer_and_the_beat(visit):
    stage, given = visit("accept_reject", reduced_motion="reduce"), []
    for kind in questions(stage, "accept_reject"):
        if kind == "number":
            stage.page.get_by_label("Your answer").fill(f"0.{len(given)}1")
            stage.press("Check")
        elif kind == "mark":
            stage.page.mouse.click(*stage.pad(0.5, 0.6))
        else:
            stage.page.locator(".vl-means button").nth(1).click()
        stage.settle()
        given.append(answer_shown(stage, kind))
    assert len(given) >= 12
    assert all(given)
    stage.go("accept_reject?step=share&beat=2")
    closed, home = stage.page, stage.page.url.partition("accept_reject")[0]
    stage.page = closed.context.new_page()
    closed.close()
    stage.page.goto(home)
    stage.page.get_by_role("link", name="Continue").click(**WAIT)
    stage.page.get_by_test_id("step").wait_for(**WAIT)
    assert stage.query == {"step": "share", "beat": "2"}
    assert [answer_shown(stage, kind) for kind in questions(stage, "accept_reject")] == given


def test_what_an_earlier_release_kept_opens_whole(visit):
    stage = visit("_stcore/health", ready=False, reduced_motion="reduce")
    fill = "(areas) => Object.keys(areas).forEach((a) => Object.assign(window[a], areas[a]))"
    stage.page.evaluate(fill, EARLIER)
    stage.page.goto(stage.page.url.replace("_stcore/health", "inversion"))
    stage.settle()
    stage.errors.clear()  # the health page has no icon
    assert stage.query == {"step": "rate"}
    paths = ("inversion", "accept_reject")
    shown = [answer_shown(stage, kind) for path in paths for kind in questions(stage, path)]
    stage.go("lecture")
    expect(stage.page.get_by_role("button", name="Rejection", pressed=True)).to_be_visible(**WAIT)
    # The vote is the lecture's, and the other steps now ask their questions in another way.
    absent = ("A vote", "Find the largest ratio", "A shorter formula", "Two areas to know")
    assert len(list(filter(None, shown))) == len(EARLIER["sessionStorage"]) - len(absent)


def test_slides_never_show_the_answers_of_a_rehearsal(reused_page):
    stage = reused_page("inversion?step=rate")
    marked = stage.page.locator(".vl-means :is(.vl-right, [aria-pressed=true]), .vl-feedback *")
    for keys in (["Shift+F5"], ["Escape", "F5"], ["PageUp", "PageDown"]):
        stage.press("It halves")
        expect(marked).not_to_have_count(0)
        for key in keys:
            stage.page.keyboard.press(key)
        expect(stage.root.get_by_role("button", name="It halves")).to_be_visible()
        expect(marked).to_have_count(0)
    stage.page.keyboard.press("Escape")
    assert "It halves" in answer_shown(stage, "choice")
