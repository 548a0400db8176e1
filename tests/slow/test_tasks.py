"""A code task in every engine, from a plain static host under a sub-path, and from a disk."""

import json
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect
from selenium.webdriver.support.wait import WebDriverWait

from harness.driver import Stage
from harness.tasks import TASKS, run, solution
from tests.slow.engines import firefox, webkit
from variate_lab.hosts.code import runtimes
from variate_lab.hosts.export.site.build import files_without_films
from variate_lab.hosts.export.site.folder import write_site

NAME = "accept_reject.polynomial"
REACH = """
import js
try:
    js.eval("r = new XMLHttpRequest(); r.open('GET', '{}', false); r.send()")
except Exception:
    print("refused", js.origin)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    runtimes.fetch()
    write_site(
        folder := tmp_path_factory.mktemp("host") / "course", files_without_films(with_code=True)
    )
    return folder


@pytest.fixture(scope="module")
def host(folder):
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.path)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/course", asked
        server.shutdown()


@pytest.mark.parametrize("engine", [firefox, webkit])
def test_both_languages_run_and_reach_nothing(engine, host):
    url, asked = host
    with engine() as window:
        driver = window.driver

        def verdict_on(language, code):
            written = json.dumps({"typed": {language: code}, "ordering": False})
            driver.get(f"{url}/write.html")
            key = f"variate-lab/code/1/{NAME}"
            driver.execute_script("localStorage.setItem(...arguments)", key, written)
            driver.get(f"{url}/write.html?task={NAME}&language={language}")
            window.until(lambda: driver.find_elements("css selector", ".cm-content"))
            driver.find_element("xpath", "//button[.='Run']").click()
            # WebKit can take a minute to compile both languages.
            return WebDriverWait(driver, 240).until(
                lambda _: driver.find_element("css selector", "[data-ok]")
            )

        starters = TASKS[NAME].starters
        reaching = REACH.format(f"{url}/reached") + solution(starters["python"])
        assert verdict_on("python", reaching).get_attribute("data-ok") == "true"
        assert driver.find_element("css selector", "[role=log]").text == "refused null"
        assert not [path for path in asked if "reached" in path]
        assert verdict_on("r", solution(starters["r"])).get_attribute("data-ok") == "true"
        assert "never ends" in verdict_on("python", "while True: pass").text


def test_the_site_runs_a_task_and_has_the_licences(browser, host, folder):
    stage = Stage(browser, f"{host[0]}/write.html?task={NAME}", ready=False)
    assert run(stage.page, solution(TASKS[NAME].starters["python"]))[0]
    assert stage.errors == []
    stage.page.context.close()
    licences = (folder / "code" / runtimes.FILES["licences"]).read_text("utf-8")
    for words in (
        "Mozilla Public License Version 2.0",
        "NumPy Developers",
        "GNU GENERAL",
        "Haverbeke",
    ):
        assert words in licences


def test_from_a_disk_a_task_says_what_it_needs(browser, folder):
    stage = Stage(browser, f"{(folder / 'write.html').as_uri()}?task={NAME}", ready=False)
    expect(stage.page.get_by_text("needs a web server")).to_be_visible()
    expect(stage.page.get_by_role("textbox")).to_be_editable()
    assert stage.errors == []
    stage.page.context.close()
