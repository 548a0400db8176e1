"""What stands below the stage comes without getting in a film's way."""

import inspect
import re

import psutil
import pytest
from playwright.sync_api import expect

from lessons.course import LESSONS
from sampling import box_muller
from tests.browser.driver import PHONE, ROOT
from tests.presets import named

WAIT = {"timeout": 60_000}
# Presses Play as soon as there is a stage, however busy the machine is.
EAGER = f"""new MutationObserver((_, watcher) => {{
    if (!{ROOT}) return;
    watcher.disconnect();
    {ROOT}.player.clock.speed = 0.25;
    {ROOT}.player.toggle();
}}).observe(document, {{ subtree: true, attributeFilter: ["data-testid"] }})"""


def playing_from_the_start(visit, path, **context):
    stage = visit("_stcore/health", ready=False, **context)
    stage.page.add_init_script(EAGER)
    stage.page.goto(stage.page.url.replace("_stcore/health", path))
    stage.page.wait_for_function(f"{ROOT}?.dataset.draws >= 2")
    stage.page.locator(".vl-reading").first.wait_for(state="attached")
    return stage


def scroll_to(stage, top):
    stage.page.get_by_test_id("stMain").evaluate("(main, top) => main.scrollTo(0, top)", top)


def test_the_workbench_keeps_its_stage_while_the_rest_comes(visit):
    stage = playing_from_the_start(visit, "workbench")
    stage.page.wait_for_timeout(1000)
    assert stage.page.locator(".vl-reading .katex, .st-key-plot svg").count() == 0
    stage.field("n").locator("input").fill("777")
    stage.page.keyboard.press("Enter")
    stage.page.evaluate(f"window.before = {ROOT}; {ROOT}.player.seek(40)")
    stage.built()
    assert stage.page.evaluate(f"window.before === {ROOT}")
    assert (stage.draws, stage.query["n"]) == (40, "777")


def test_a_presentation_plays_without_formulas_or_widgets_until_it_ends(visit):
    stage = playing_from_the_start(visit, "inversion?present=1")
    stage.page.wait_for_timeout(1500)
    assert stage.page.locator(".katex, .st-key-exercises, .stExpander").count() == 0
    stage.page.evaluate(f"{ROOT}.player.pause()")
    stage.page.keyboard.press("Escape")
    stage.built()
    expect(stage.page.locator(".st-key-exercises")).to_be_attached(**WAIT)


def test_words_come_at_once_formulas_at_rest_and_widgets_past_the_stage(visit):
    stage = playing_from_the_start(visit, "inversion")
    page = stage.page
    expect(page.get_by_text("Look at the shaded slices")).to_be_attached()
    page.wait_for_timeout(1000)
    assert page.locator(".katex").count() == 0
    expect(page.locator(".math").first).to_have_css("opacity", "0")
    stage.field("n").locator("input").fill("777")
    page.keyboard.press("Enter")
    page.evaluate(f"window.before = {ROOT}; {ROOT}.player.seek(40)")
    expect(page.locator(".math")).to_have_count(0, **WAIT)
    assert page.locator(".st-key-exercises, .stExpander").count() == 0
    scroll_to(stage, 900)
    expect(page.locator(".st-key-exercises")).to_be_attached(**WAIT)
    expect(page.locator(".vl-awaited")).to_have_count(0, **WAIT)
    assert page.evaluate(f"window.before === {ROOT}")
    assert (stage.draws, stage.query["n"]) == (40, "777")


def test_scrolling_brings_all_of_it_while_the_film_plays(visit):
    stage = playing_from_the_start(visit, "fan_lifetime", viewport=PHONE)
    stage.page.mouse.move(200, 400)
    stage.page.mouse.wheel(0, 2000)
    expect(stage.page.locator(".vl-reading").first.locator(".math")).to_have_count(0, **WAIT)
    expect(stage.page.get_by_label("Margin ±")).to_be_attached(**WAIT)
    expect(stage.page.locator(".st-key-exercises")).to_be_attached(**WAIT)
    assert stage.page.evaluate(f"{ROOT}.player.clock.playing")


def test_a_cue_that_gets_no_answer_is_given_again(visit):
    stage, lost = visit("_stcore/health", ready=False), []

    def lose_the_first_cue(line):
        def pass_on(message):
            if b"given" in message and not lost:
                lost.append(message)
            else:
                server.send(message)

        server = line.connect_to_server()
        line.on_message(pass_on)

    stage.page.route_web_socket("**/stream", lose_the_first_cue)
    stage.page.goto(stage.page.url.replace("_stcore/health", "discrete"))
    stage.built()
    assert lost
    expect(stage.page.locator(".st-key-exercises")).to_be_attached(**WAIT)


def test_a_window_too_tall_to_scroll_gets_its_widgets(visit):
    stage = visit("discrete", viewport={"width": 900, "height": 9000})
    expect(stage.page.get_by_role("button", name="Check")).to_be_in_viewport(**WAIT)


def test_the_next_lesson_holds_its_widgets_back_again(stroll):
    stage = stroll("discrete")
    stage.built()
    stage.page.get_by_role("link", name="Next: Continuous inversion").click()
    stage.page.wait_for_function(f"{ROOT}?.player.page.path === 'inversion'")
    expect(stage.page.locator(".math")).to_have_count(0, **WAIT)
    expect(stage.page.locator(".vl-awaited")).to_have_count(2, **WAIT)
    stage.page.wait_for_timeout(500)
    assert stage.page.locator(".st-key-exercises").count() == 0


def test_it_comes_even_if_the_stage_never_does(visit):
    stage = visit("inversion")
    with stage.page.route("**/_runtime.js", lambda r: r.fulfill(content_type="text/javascript")):
        stage.page.reload()
        stage.page.locator(".vl-reading").first.wait_for()
        scroll_to(stage, 1000)
        expect(stage.page.locator(".vl-reading").first.locator(".math")).to_have_count(0, **WAIT)
        expect(stage.page.locator(".st-key-exercises")).to_be_attached(**WAIT)
    assert stage.root.count() == 0


def test_formulas_that_cannot_be_typeset_are_shown_as_written(visit):
    stage = visit("_stcore/health", ready=False)
    stage.page.route("**/rehype-katex*.js", lambda route: route.fulfill(status=404))
    stage.page.goto(stage.page.url.replace("_stcore/health", "inversion"))
    stage.settle()
    expect(stage.page.locator(".math").first).to_have_css("opacity", "1", **WAIT)
    assert stage.errors
    stage.page.close()
    stage.errors.clear()


@pytest.mark.parametrize("heading", ["exercises", "one-rule-for-every-cdf"])
def test_a_link_to_a_heading_ends_there_however_late_the_formulas_come(visit, heading):
    stage, late = visit("_stcore/health", ready=False), []
    stage.page.route("**/rehype-katex*.js", lambda route: late.append(route))
    stage.page.goto(stage.page.url.replace("_stcore/health", f"inversion#{heading}"))
    expect(stage.page.locator(".st-key-exercises")).to_be_attached(**WAIT)
    stage.settle()
    stage.page.wait_for_timeout(1000)
    late[0].continue_()
    expect(stage.page.locator(".math, [data-testid=stSkeleton]")).to_have_count(0, **WAIT)
    expect(stage.page.locator(f"#{heading}")).to_be_in_viewport(ratio=0.9)


def test_a_visitor_who_scrolls_away_from_a_linked_heading_is_not_taken_back(visit):
    stage = visit("inversion#things-to-try")
    expect(stage.page.locator("#things-to-try")).to_be_in_viewport(**WAIT)
    stage.page.mouse.move(700, 400)
    stage.page.mouse.wheel(0, -9000)
    expect(stage.page.get_by_role("heading", level=1)).to_be_in_viewport(**WAIT)
    stage.page.set_viewport_size(PHONE)
    stage.settle()
    expect(stage.page.locator("#things-to-try")).not_to_be_in_viewport()


@pytest.mark.parametrize(
    ("way", "to"), [("Box–Muller", "box_muller"), ("Start here", ""), ("", "")]
)
def test_asking_for_widgets_never_undoes_a_move_to_another_page(visit, server, way, to):
    stage, process = visit("inversion"), psutil.Process(server.pid)
    expect(stage.page.locator(".vl-awaited")).to_have_count(2, **WAIT)
    process.suspend()  # a slow server, which has yet to answer the move
    try:
        if way:
            stage.page.get_by_role("link", name=way).click()
        else:
            stage.page.evaluate(f"{ROOT}.player.host.visit('.', {{}})")
        scroll_to(stage, 2000)
        stage.page.wait_for_timeout(1000)
    finally:
        process.resume()
    stage.page.wait_for_function(f"(to) => {ROOT}?.player.page.path === to", arg=to)
    stage.page.wait_for_timeout(500)
    assert stage.page.evaluate(f"{ROOT}.player.page.path") == to


@pytest.mark.parametrize("lesson", LESSONS, ids=named)
def test_every_formula_is_typeset_and_no_latex_shows(stroll, lesson):
    stage = stroll(lesson.path)
    stage.built()
    files = [file for file in lesson.folder.glob("*.md") if file.stem != "mistakes"]
    text = "\n".join(file.read_text("utf-8") for file in files)
    written = [formula.strip() for _, formula in re.findall(r"(\$\$?)([^$]+)\1", text)]
    typeset = stage.page.locator(".vl-reading math annotation").all_text_contents()
    assert sorted(formula.strip() for formula in typeset) == sorted(written)
    assert "$" not in "".join(stage.page.locator(".vl-reading").all_text_contents())
    roots = stage.page.locator(".vl-reading .sqrt path")
    assert roots.count() == text.count(r"\sqrt")
    assert roots.evaluate_all("(all) => all.every((path) => path.getTotalLength() > 0)")


def test_the_code_is_copied_as_it_is(visit):
    stage = visit("box_muller", permissions=["clipboard-read"])
    block = stage.page.locator(".vl-reading pre")
    block.get_by_role("button", name="Copy").click()
    expect(block.get_by_role("button")).to_have_text("Copied")
    copied = stage.page.evaluate("navigator.clipboard.readText()")
    assert copied.strip() == inspect.getsource(box_muller).strip()
