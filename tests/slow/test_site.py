"""The whole static site, as the command builds it, with no app running."""

import io
import re
import subprocess
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect
from selenium.webdriver import Keys

from harness.driver import PHONE, ROOT, Stage
from harness.presets import examples_of, named
from harness.servers import COMMAND
from harness.servers import ROOT as PROJECT
from lessons.course import BY_PATH, LECTURE
from tests.browser.checks import assert_counts_are_pythons
from tests.judging import judge
from tests.slow.engines import firefox
from variate_lab.hosts.export.site.build import WALKED
from variate_lab.stage.exercises.exercise import exercise_of, kinds_of
from variate_lab.stage.mistakes import mistakes_of
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.timing import main_path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    top = tmp_path_factory.mktemp("host")
    (top / "week.md").write_text(LECTURE.reading("starter"), "utf-8")
    subprocess.run([*COMMAND, "site", top / "course", top / "week.md"], cwd=PROJECT, check=True)
    return top / "course"


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def url(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder.parent)) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{host.server_port}/course"
        host.shutdown()


@pytest.fixture
def read(browser):
    stages = []

    def open_page(address, **context):
        stages.append(Stage(browser, address, reduced_motion="reduce", **context))
        stages[-1].settle()
        return stages[-1]

    yield open_page
    for stage in stages:
        stage.page.context.close()
    assert [stage.errors for stage in stages] == [[]] * len(stages)


def walk(stage, lesson):
    """Every beat, with the film that the app would make: the side paths, then the main one."""
    steps = steps_of(lesson)
    route = main_path(steps)
    for step in [*(step for step in steps if step not in route), *route]:
        if step not in route[1:]:
            stage.settle()
            stage.open_step(steps.index(step))
        for i, beat in enumerate(step.beats, 1):
            stage.settle()
            if step.path is not None:
                assert beat.values.items() <= stage.values.items(), step.name
                assert stage.draws == beat.at, step.name
                if beat.at and i == len(step.beats) and beat.at != step.beats[0].at:
                    assert_counts_are_pythons(stage, lesson)
            assert stage.root.locator(".vl-notices").inner_text() == "", step.name
            stage.page.keyboard.press("ArrowRight")


@pytest.mark.parametrize("lesson", WALKED, ids=named)
def test_a_lesson_is_walked_and_explored_under_a_sub_path(read, url, lesson):
    stage = read(f"{url}/{lesson.path}.html?step=1")
    walk(stage, lesson)
    expect(stage.page.locator("#what-goes-wrong")).to_be_in_viewport()
    stage.press("Explore")
    for example in examples_of(lesson):
        stage.choose("example", example)
        assert stage.values["example"] == example
    stage.press("+100")
    assert_counts_are_pythons(stage, lesson)


def test_a_phone_goes_from_a_file_to_a_lesson_and_continues_later(read, folder):
    stage = read((folder / "index.html").as_uri(), viewport=PHONE, offline=True)
    stage.page.get_by_role("link", name="Start", exact=True).click()
    stage.page.get_by_test_id("step").wait_for()
    walk(stage, WALKED[0])
    stage.page.goto((folder / "index.html").as_uri())
    stage.page.get_by_role("link", name="Continue").click()
    expect(stage.page.get_by_role("heading", level=1)).to_have_text(WALKED[0].title)
    expect(stage.page).to_have_url(re.compile(f"step={main_path(steps_of(WALKED[0]))[-1].name}"))


def test_a_bare_page_presents_and_a_new_tab_continues_with_her_answer(read, url):
    stage = read(f"{url}/inversion.html")
    expect(stage.page.get_by_test_id("step")).to_have_attribute("data-step", "1")
    stage.go("inversion?step=rate")
    stage.press("It doubles")
    stage.press("Present")
    stage.page.keyboard.press("PageDown")
    stage.page.go_back()
    expect(stage.root.get_by_role("button", name="Present")).to_be_visible()
    closed, stage.page = stage.page, stage.page.context.new_page()
    closed.close()
    stage.page.goto(f"{url}/index.html")
    stage.page.get_by_role("link", name="Continue").click()
    expect(stage.page.get_by_test_id("step")).to_contain_text("You chose", timeout=60_000)
    assert stage.query == {"step": "rate", "beat": "2"}


def test_in_firefox_her_work_follows_her_between_pages_on_disk(folder):
    """Firefox gives each file a storage of its own."""
    start, lesson = ((folder / f"{name}.html").as_uri() for name in ("index", "inversion"))
    with firefox() as window:
        driver = window.driver

        def find(selector):
            return window.until(lambda: driver.find_element("css selector", selector))

        def shows(words):
            window.until(lambda: words in find("main").text)

        driver.get(start)
        shows("You have no unsaved work.")
        driver.get(f"{lesson}?step=by-hand")
        find(".vl-exercise input").send_keys("-ln(0.67)/2.5", Keys.ENTER)
        shows("Solved: 1.")
        # As version 0.1 left it, where only this page can see it.
        window.value("localStorage.setItem('variate-lab/progress/1/inversion.jump/1', 'helped')")
        driver.refresh()
        shows("Solved: 2.")
        driver.get(start)
        shows("Begun · solved: 2")
        assert find(".vl-start").get_attribute("href") == f"{lesson}?step=by-hand"
        for label in ("Clear progress", "Yes, clear it"):
            driver.find_element("xpath", f'//button[.="{label}"]').click()
        shows("Your progress is cleared.")
        driver.get(lesson)
        shows("Solved: 0.")


def test_exercises_get_the_apps_verdicts_and_a_mistake_is_run(read, url):
    lesson = BY_PATH["inversion"]
    page = read(f"{url}/inversion.html").page
    card = page.get_by_test_id("exercise")
    exercise = exercise_of(kinds_of(lesson)[0], 1)
    (part,) = exercise.parts
    for value in (*(mistake.answer for mistake in part.mistakes), part.answer * 1.02, part.answer):
        card.get_by_role("textbox").fill(typed := f"{value:.6g}")
        card.get_by_role("button", name="Check").click()
        verdict = judge(part, typed)
        said = card.get_by_role("status").first
        expect(said).to_contain_text("Right." if verdict.mark == "right" else "Not yet.")
        expect(said).to_contain_text(re.split(r"[$*]", verdict.words)[0].strip())
    page.reload()
    expect(card).to_contain_text("no. 1 · solved")
    card.get_by_role("button", name="Another one").click()
    expect(card).to_have_attribute("data-entry", "inversion.value/2")
    page.get_by_text(mistakes_of(lesson)[0].title).click()
    page.locator("details[open] input").first.check()
    expect(page.locator(".vl-chart svg")).to_have_count(2)


def test_her_own_lecture_plays_inside_a_frame(read, url, folder):
    stage = read(f"{url}/lecture-my-lecture.html?step=1")
    stage.field("d.rate").get_by_role("slider").fill("2")
    stage.page.wait_for_function(f"{ROOT}.player.queue.values['d.rate'] === '2'")
    (folder.parent / "platform.html").write_text(
        '<link rel="icon" href="data:,"><iframe width=1000 height=700 sandbox="allow-scripts"'
        ' src="course/lecture-my-lecture.html"></iframe>'
    )
    frame = stage.page.context.new_page()
    frame.goto(url.replace("course", "platform.html"))
    inside = frame.frame_locator("iframe")
    expect(inside.get_by_test_id("stage")).to_have_attribute("data-draws", "200", timeout=60_000)


def test_without_code_it_is_at_most_30_mb_zipped_and_every_link_has_its_page(folder):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for file in folder.rglob("*"):
            if not file.is_relative_to(folder / "code"):
                archive.write(file)
    assert packed.tell() <= 30_000_000
    for page in folder.glob("*.html"):
        links = re.findall(r'href=\\*"([\w./-]+)(?=[?#"\\])', page.read_text("utf-8"))
        assert [link for link in links if not (folder / link).exists()] == []


def test_it_carries_the_licences_of_its_code_and_font(folder):
    assert '<a href="licences.html">Licences</a>' in (folder / "index.html").read_text("utf-8")
    notices = (folder / "licences.html").read_text("utf-8")
    assert "Mike Bostock" in notices and "SIL OPEN FONT LICENSE" in notices
