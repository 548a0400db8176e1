"""A lecturer sets her own questions, two students hand in, and she has the marks."""

import csv
import io
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from harness.driver import PHONE
from harness.tasks import run
from variate_lab.hosts.export.lecture_homework import LectureHomework

LECTURE = Path(__file__).parents[2] / "hosts/export/stored/week-3.md"
WAIT = {"timeout": 60_000}
CODE = "from random import random\ndef draw(): return random() ** (1/3)"
MARKUP = "=<img src=x onerror=alert(1)>"


@contextmanager
def static_host(folder):
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{host.server_port}"
        host.shutdown()


def download(page, name, path):
    with page.expect_download() as saved:
        page.get_by_role("button", name=name, exact=True).click()
    saved.value.save_as(path)
    return path


def answer(page, number, text):
    card = page.get_by_test_id("exercise").nth(number - 1)
    card.get_by_role("textbox").fill(text)
    card.get_by_role("button", name="Check").click()
    return card


@pytest.mark.slow
def test_from_her_lecture_to_her_gradebook(visit, tmp_path):
    text = LECTURE.read_text("utf-8")
    editor = visit("lecture").page
    editor.get_by_label("Your lecture, in Markdown").fill(text)
    editor.get_by_role("button", name="Set as homework").click()
    editor.get_by_label("Versions").select_option("3")
    ZipFile(download(editor, "Download the homework", tmp_path / "all.zip")).extractall(tmp_path)
    editor.context.close()

    first, second, *_ = (each.parts[0] for each in LectureHomework(text).version(2).exercises)
    with static_host(tmp_path) as host:
        page = visit("students/?version=2", url=host, ready=False).page
        expect(answer(page, 1, f"{first.right.value:.4f}")).to_contain_text("Right.")
        expect(answer(page, 2, second.mistakes[0].value)).to_contain_text("itself")
        expect(answer(page, 3, "1 - e^-x - xe^-x")).to_contain_text("Right.")
        page.get_by_label("It halves").check()
        assert run(page, CODE)[0]
        page.goto(f"{host}/students/")  # her version and her work have been kept
        expect(page.get_by_test_id("hand-in")).to_contain_text("Still to answer: 5.")
        page.get_by_label("Your name").fill("Zoë Ångström")
        page.get_by_role("button", name="Run", exact=True).click()  # Hand in runs it too
        hers = download(page, "Hand in", tmp_path / "hers.html")
        expect(page.locator("[data-task] [data-testid=verdict]")).to_contain_text("Right.", **WAIT)
        page.goto(hers.as_uri())
        expect(page.locator("body")).to_contain_text("** (1/3)")
        assert page.get_by_role("img").evaluate("picture => picture.naturalWidth") > 500

    page = visit("students/index.html", url=tmp_path.as_uri(), ready=False, viewport=PHONE).page
    expect(page.get_by_text("opened from a disk").first).to_be_visible()
    answer(page, 1, MARKUP)
    page.get_by_test_id("code").get_by_role("textbox").fill(CODE.replace("(1/3)", "3"))
    page.get_by_label("Your name").fill(MARKUP)
    his = download(page, "Hand in", tmp_path / "his.html")
    assert "<img" not in his.read_text("utf-8")

    page = visit("marks", ready=False).page
    lecture, files = (page.locator("input[type=file]").nth(i) for i in range(2))
    lecture.set_input_files(tmp_path / "lecturer/lecture.md")
    files.set_input_files([hers, his, tmp_path / "students/sheet.html"])
    expect(page.get_by_text("sheet.html")).to_be_visible(**WAIT)
    page.get_by_role("button", name="Mark them").click()
    expect(page.get_by_test_id("refused")).to_contain_text("sheet.html: It is not", **WAIT)
    expect(page.get_by_test_id("students")).to_contain_text(MARKUP)
    assert not page.get_by_test_id("marks").locator("img").count()
    page.get_by_role("button", name="Run all the code (2)").click()
    expect(page.get_by_text("The CSV now has")).to_be_visible(**WAIT)
    table = download(page, "Download the CSV", tmp_path / "marks.csv").read_text("utf-8-sig")
    rows = [
        (row["Name"], row["Total"], row["6. Lab"]) for row in csv.DictReader(io.StringIO(table))
    ]
    assert rows == [(f"'{MARKUP}", "0", "0"), ("Zoë Ångström", "4", "1")]


def test_a_lecture_judges_a_formula_and_keeps_it(visit):
    page = visit("lecture").page
    page.get_by_label("Your lecture, in Markdown").fill("## One\nask: Invert.\ninverse: sqrt(u)")
    box, question = page.get_by_label("Your answer"), page.get_by_test_id("question")
    expect(question).to_contain_text("Invert.", **WAIT)
    tries = {"sqrt(1-u)": "valid generator", "sqrt(0.7)": "Not quite", "u^0.5": "Yes."}
    for typed, said in tries.items():
        box.fill(typed)
        box.press("Enter")
        expect(question).to_contain_text(said)
    page.reload()
    expect(box).to_have_value("u^0.5", **WAIT)
    expect(question).to_contain_text("Yes.")
