"""Exercises and their progress, in a real browser against a real server."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from harness.driver import PHONE, Stage
from harness.servers import free_port, serve
from tests.browser.player.test_access import serious_faults
from variate_lab.hosts.streamlit.exercises import all_kinds
from variate_lab.stage.exercises.exercise import exercise_of

KINDS = {kind.name: kind for kind in all_kinds()}
ROOT = "variate-lab/progress/1/"
WAIT = {"timeout": 60_000}
STORED = Path(__file__).parents[2] / "player/stored"


def shows(page, text):
    expect(page.get_by_test_id("stMain")).to_contain_text(text, **WAIT)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")


def answer(page, parts, texts=None):
    """By keyboard alone, and rightly unless `texts` are given."""
    for i, part in enumerate(parts):
        page.get_by_label(part.label, exact=True).fill(str(texts[i] if texts else part.answer))
    page.keyboard.press("Enter")


def stores(page, progress):
    wanted = sorted([ROOT + name, outcome] for name, outcome in progress.items())
    page.wait_for_function(
        """([root, wanted]) => String(wanted) === String(
            Object.entries(localStorage)
                .filter(([key]) => key.startsWith(root) && !key.includes(".step_")).sort())""",
        arg=[ROOT, wanted],
    )


@pytest.mark.slow
def test_wrong_then_hint_then_right_survives_a_reload_and_a_restart(browser):
    exercise, port = exercise_of(KINDS["discrete.cuts"], 1), free_port()
    parts = exercise.parts
    with serve(port=port) as server:
        stage = Stage(browser, f"{server.url}/discrete?at=1")
        page = stage.page
        stage.built()
        answer(page, parts, [parts[0].answer, parts[1].mistakes[0].answer, "1 <b>"])
        shows(page, f"Not yet. {parts[1].mistakes[0].why}")
        shows(page, "“<b>” was not expected")  # a message quotes what was typed, as text
        shows(page, exercise.hints[0])
        stores(page, {"discrete.cuts/1": "tried"})
        answer(page, parts)
        stores(page, {"discrete.cuts/1": "helped"})
        shows(page, "no. 1 · solved")
        page.reload()
        stage.built()
        shows(page, "Solved: 1. Kinds done: 1 of")
        shows(page, "no. 1 · solved")
        shows(page, exercise.hints[0])
        press(page, "Another one")
        shows(page, "no. 2")
        assert stage.errors == []
    # The tab stays open while the server is away. The next exercise comes once it is back.
    press(page, "Another one")
    shows(page, "Waiting for the server")
    with serve(port=port):
        shows(page, "no. 3")
        answer(page, exercise_of(KINDS["discrete.cuts"], 3).parts)
        stores(page, {"discrete.cuts/1": "helped", "discrete.cuts/3": "solved"})
        shows(page, "Solved: 2.")
        page.get_by_role("link", name="Link to this exercise").click()
        shows(page, "Exercise 1 of 1 · solved")
        press(page, "Another one")
        card = page.get_by_test_id("exercise")
        expect(card).to_have_attribute("data-entry", "discrete.cuts/4", **WAIT)
    page.context.close()


def test_her_set_her_place_and_her_unchecked_answers_are_kept(visit):
    link = "practice?seed=1&n=3&edition=1&only=accept_reject.keep"
    page = visit(link, ready=False).page
    chance, verdict = exercise_of(KINDS["accept_reject.keep"], 1_000_001).parts
    field, option = page.get_by_label(chance.label), page.get_by_label(verdict.answer)

    def is_as_she_left_it():
        shows(page, "Exercise 2 of 3")
        expect(field).to_have_count(1, **WAIT)
        expect(field).to_have_value(str(chance.answer), **WAIT)
        expect(option).to_be_checked()
        expect(page).to_have_url(re.compile(re.escape(link)))

    def menu(page, name):
        page.get_by_test_id("stSidebar").get_by_role("link", name=name).click()

    press(page, "2")
    shows(page, "Exercise 2 of 3")
    expect(field).to_have_count(1, **WAIT)
    field.fill(str(chance.answer))
    page.get_by_text(verdict.answer).click()
    press(page, "3")
    shows(page, "Exercise 3 of 3")
    expect(field).to_have_count(1, **WAIT)
    expect(field).to_have_value("")
    press(page, "2")
    is_as_she_left_it()
    page.reload()
    is_as_she_left_it()
    menu(page, "Start here")
    page.get_by_test_id("stage").wait_for()
    menu(page, "Practice")
    is_as_she_left_it()
    press(page, "Check")
    stores(page, {"accept_reject.keep/1000001": "solved"})
    page.reload()
    shows(page, "Right.")
    page.go_back()
    page.get_by_test_id("stage").wait_for()

    another_day = page.context.new_page()
    another_day.goto(page.url)
    menu(another_day, "Practice")
    shows(another_day, "Solved: 1 of 3")
    expect(another_day.get_by_label(chance.label)).to_have_value(str(chance.answer), **WAIT)
    another_day.goto(another_day.url.partition("?")[0])  # this link has a set of its own
    shows(another_day, "seed=1000&n=8")
    another_day.get_by_role("row", name="Accept–reject").get_by_text("1 of").wait_for()
    shows(another_day, "Solved: 0 of 8")


def test_what_the_last_release_kept_opens_whole(visit, server):
    page = visit("_stcore/health", ready=False).page
    kept = json.loads((STORED / "exercises-0.1.json").read_text("utf-8"))
    page.evaluate("(kept) => Object.keys(kept).map((k) => Object.assign(window[k], kept[k]))", kept)
    page.goto(f"{server.url}/practice?resume=1")
    shows(page, "Exercise 2 of 3")
    expect(page.get_by_label("Chance of keeping this y")).to_have_value("0,4")
    expect(page.get_by_label("Reject it")).to_be_checked()
    page = page.context.new_page()
    page.goto(f"{server.url}/discrete")
    for words in ("no. 2", "Not yet.", "Hint."):
        shows(page, words)
    expect(page.get_by_label("Second cut")).to_have_value("1/3")


def test_her_work_is_downloaded_cleared_in_every_tab_and_restored_elsewhere(visit, server):
    lesson = visit("inversion?step=by-hand").page
    walked = lesson.get_by_label("Your answer")
    walked.fill("-ln(1 - 1/4)")
    walked.press("Enter")
    expect(lesson.get_by_test_id("question")).to_contain_text("Yes.")
    answer(lesson, exercise_of(KINDS["inversion.value"], 1).parts)
    shows(lesson, "Solved: 1.")
    press(lesson, "Another one")
    shows(lesson, "no. 2")
    draft = lesson.get_by_test_id("exercise").get_by_role("textbox")
    draft.fill("half a thought")
    lesson.evaluate("sessionStorage.setItem('variate-lab/explored/inversion', 'example=weibull')")

    page = lesson.context.new_page()
    page.goto(f"{server.url}/practice")
    row = page.get_by_role("row", name="Continuous inversion")
    expect(row.locator("td")).to_have_text(["1 of 5", "1", "0"], **WAIT)
    shows(page, "exercise drafts (2), answers in walk-throughs (1).")
    with page.expect_download() as download:
        press(page, "Download progress")
    saved = download.value.path().read_text("utf-8")
    shows(page, "You have no unsaved work.")

    press(page, "Clear progress")
    press(page, "Yes, clear it")
    shows(lesson, "Solved: 0.")
    shows(lesson, "no. 1")
    expect(draft).to_have_value("")
    expect(walked).to_have_value("")
    left = lesson.evaluate("Object.keys({ ...localStorage, ...sessionStorage })")
    assert [key for key in left if re.match("variate-lab/(?!.*cleared|persist)", key)] == []

    page = visit("practice", ready=False).page

    def restore(text):
        content = text.encode("utf-16")
        file = {"name": "progress.json", "mimeType": "application/json", "buffer": content}
        page.locator("input[type=file]").set_input_files(file)

    restore(saved.replace('"version": 1', '"version": 2'))
    shows(page, re.compile("newer Variate Lab.*unchanged"))
    restore(saved)
    shows(page, re.compile(r"Restored: results of exercises \(1\).*in walk-throughs \(1\)"))
    page.get_by_role("link", name="Start here").click()
    page.get_by_role("link", name="Continue →").click()
    expect(page.get_by_test_id("question")).to_contain_text("Yes.", **WAIT)
    shows(page, "Solved: 1.")
    expect(page.get_by_test_id("exercise").get_by_role("textbox")).to_have_value("half a thought")


@pytest.mark.parametrize("theme", [pytest.param("light", marks=pytest.mark.slow), "dark"])
def test_a_wrong_formula_is_drawn_on_a_phone_whose_storage_is_full(visit, theme):
    link = "practice?only=inversion.formula&seed=3&n=x"
    page = visit(link, ready=False, viewport=PHONE, color_scheme=theme).page
    shows(page, "“n” must be a whole number")
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    parts = exercise_of(KINDS["inversion.formula"], 3).parts
    answer(page, parts, [parts[0].mistakes[1].answer])
    page.locator(".vl-exercise svg .mark-rect path").last.wait_for(state="attached")
    expect(page.locator(".vl-unkept")).to_contain_text("isn't saving your progress")
    for name in ("Next hint", "Solution", "Next line"):
        while (
            more := page.locator(".vl-exercise").get_by_role("button", name=name, exact=True)
        ).count():
            more.click()
    shows(page, "You can type that as")
    assert serious_faults(page) == []
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    answer(page, parts)
    shows(page, "Solved: 1 of 8")
    assert serious_faults(page) == []
    press(page, "Dismiss")
    press(page, "New set")
    shows(page, "Solved: 0 of 8")
    assert re.search(r"practice\?seed=\d+&n=8&edition=\d&only=inversion$", page.url)


def test_a_phone_has_the_tabs_in_one_row_and_keeps_text_from_under_the_menu(visit):
    page = visit("practice", ready=False, viewport=PHONE).page
    tabs = page.locator(".vl-numbers button")
    expect(tabs).to_have_count(8, **WAIT)
    assert len({tab.bounding_box()["y"] for tab in tabs.all()}) == 1
    page.get_by_role("button", name="New set").wait_for()
    strips = []
    for top in (150, 300):
        page.get_by_test_id("stMain").evaluate("(main, top) => main.scrollTo(0, top)", top)
        strips.append(page.screenshot(clip={"x": 0, "y": 0, "width": 370, "height": 48}))
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollTop") > 150
    assert strips[0] == strips[1]
