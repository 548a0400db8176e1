"""Bringing one's own distribution, in a real browser."""

import csv
import io
import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from harness.driver import ROOT, Stage, until
from harness.servers import serve
from lessons.workbench import LESSON
from tests.browser.checks import assert_counts_are_pythons

PATIENT = {"timeout": 60_000}


def strip(stage):
    return stage.page.locator(".st-key-understood")


def upload(stage, name, content, said):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    stage.page.locator("input[type=file]").set_input_files(file)
    expect(strip(stage)).to_contain_text(said, **PATIENT)


def wait_for_setting(stage, key, text):
    script = f"([key, text]) => {ROOT}.player.queue.values[key] === text"
    stage.page.wait_for_function(script, arg=[key, text])
    stage.settle()


def link_of(stage):
    assert stage.query
    return "workbench" + stage.page.evaluate("location.search")


def test_a_typed_formula_is_typeset_and_drawn_and_a_bad_one_is_explained(reused_page):
    stage = reused_page("workbench?at=200")
    box = stage.field("f").locator("textarea")
    box.fill("3t^2, 0 < t < 1")
    box.press("Enter")
    wait_for_setting(stage, "f", "3t^2, 0 < t < 1")
    expect(strip(stage).locator("annotation")).to_contain_text("t^{2}")
    expect(strip(stage)).to_be_in_viewport(ratio=1)
    expect(stage.root.locator(".vl-figures")).to_contain_text("0.750")
    assert_counts_are_pythons(stage, LESSON)
    counts = stage.counts()
    stage.type("f", "epx(-x), x > 0")
    expect(stage.field("f").get_by_role("alert")).to_contain_text("exp")
    expect(box).to_have_value("epx(-x), x > 0")
    assert stage.counts() == counts
    other = reused_page(link_of(stage), phone=True)
    assert other.counts() == counts
    stage.type("f", "1 - e^(-2x), x > 0")  # no density, but kept for the next choice
    stage.choose("kind", "cdf")
    assert stage.values["f"] == "1 - e^(-2x), x > 0"
    expect(stage.page.locator(".st-key-working")).to_contain_text("equal to the cdf")
    assert stage.page.locator(".katex-error").count() == 0


def test_the_sample_is_plotted_in_sight_and_follows_the_settings_and_the_theme(reused_page):
    stage = reused_page("workbench?n=50")
    plot = stage.page.get_by_role("img", name="The sample's quantile against the exact quantile")
    dots = plot.locator(".mark-symbol path")
    plot.scroll_into_view_if_needed()
    expect(dots).to_have_count(50, **PATIENT)
    stage.type("n", "30")
    plot.scroll_into_view_if_needed()
    expect(dots).to_have_count(30, **PATIENT)
    expect(dots.first).to_have_css("fill", "rgb(176, 78, 8)")
    stage.page.emulate_media(color_scheme="dark")
    expect(dots.first).to_have_css("fill", "rgb(255, 171, 94)", **PATIENT)
    expect(plot.locator("text").first).to_have_css("fill", "rgb(241, 243, 246)")
    stage.built()


def test_a_small_file_travels_in_the_link_and_a_bad_one_is_explained(visit, reused_page):
    stage = visit("workbench?example=file&n=50")
    upload(stage, "old.xls", b"\xd0\xcf\x11\xe0 old", "can't be read as a workbook")
    content = "Umfrage\nFarbe;Anzahl\n**grün**;3\n\n<img src=x>;1\n=1+1;4\n".encode("cp1252")
    upload(stage, "farben.csv", content, "Read 3 values")
    wait_for_setting(stage, "file", "farben.csv")
    labels = ["**grün**", "<img src=x>", "=1+1"]
    assert stage.signal("film")["names"] == labels
    expect(stage.page.locator(".st-key-working")).to_contain_text("Skipped row 1: a title")
    stage.press("Finish")
    other = reused_page(link_of(stage))
    assert other.signal("film")["names"] == labels
    assert other.counts() == stage.counts()
    rows = csv.DictReader(io.StringIO(stage.download("CSV").decode("utf-8-sig")))
    assert {row["x"] for row in rows} == {"**grün**", "<img src=x>", "'=1+1"}


def test_a_large_file_stays_with_its_visitor(visit, reused_page):
    first = visit("workbench?example=file&at=300")
    rows = "".join(f"{i % 7},{7000 + i * i / 1000}\n" for i in range(3000))
    content = f"dose,secret\n{rows}".encode()
    upload(first, "mine.csv", content, "until you answer")
    wait_for_setting(first, "file", "mine.csv")
    expect(first.field("question")).to_contain_text("Which holds the values?")
    expect(first.page.locator(".vl-main")).to_be_hidden()
    first.page.get_by_role("button", name="secret", exact=True).click()
    wait_for_setting(first, "column", "secret")
    first.settle()
    assert first.signal("film")["left"] > 5000
    link = link_of(first)
    fresh = reused_page("workbench?example=file")
    expect(strip(fresh)).to_contain_text("made-up data")
    assert not any(word in fresh.page.inner_text("body") for word in ("mine.csv", "secret"))
    assert fresh.signal("film")["right"] < 100
    second = visit(link)
    expect(strip(second)).to_contain_text("made from the file “mine.csv”")
    assert second.signal("film")["right"] < 100
    upload(second, "mine.csv", content, "from “secret”")
    wait_for_setting(second, "file.crc", first.values["file.crc"])
    assert (second.draws, second.counts()) == (300, first.counts())


@pytest.mark.slow
def test_an_upload_is_dropped_after_its_visitor_leaves_though_nobody_else_comes(browser):
    def held():
        return re.findall(r'cache_type="UploadedFileManager".*} (\d+)', server.metrics())

    content = b"minutes\n12\n15\n14\n"
    with (
        serve(environment={"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1"}) as server,
        browser.new_page() as page,
    ):
        stage = Stage(browser, f"{server.url}/workbench?example=file")
        upload(stage, "journeys.csv", content, "minutes")
        assert held() == [str(len(content))]
        stage.page.context.close()
        until(page, lambda: held() in ([], ["0"]))
        assert held() in ([], ["0"])


def test_the_grid_overrules_a_guess_even_of_a_refused_table(reused_page):
    stage = reused_page("workbench?example=data&n=50")
    grid = stage.page.get_by_test_id("grid")
    stage.type("data", "<b>,count\n5,1\n6,2\n7,-3\n10,4")
    expect(stage.field("data").get_by_role("alert")).to_contain_text("Row 4")
    grid.get_by_role("button", name="Leave out row 4").click()
    wait_for_setting(stage, "rows", "-4")
    expect(stage.field("unused")).to_contain_text("row 4")
    button = grid.get_by_role("button", name="count as values")
    button.press("Enter")
    expect(grid.locator("td[data-mark=values]")).to_have_text(["1", "2", "4"], **PATIENT)
    expect(grid.locator("td[data-mark=header]")).to_have_text(["<b>", "count"])
    expect(button).to_be_focused()
    assert (stage.query["column"], stage.query["rows"]) == ("count", "-4")


@pytest.mark.slow
def test_a_lost_session_keeps_the_table_and_names_no_file(browser):
    def has_table():
        return "7001" in stage.page.evaluate(f"{ROOT}.player.queue.values.data ?? ''")

    with serve() as server:
        stage = Stage(browser, f"{server.url}/workbench?example=file&n=50")
        upload(stage, "mine.csv", b"minutes\n7001\n7005\n7002\n", "Read 3 observations")
        until(stage.page, has_table)
        stage.page.wait_for_timeout(1000)
        stage.settle()
        link = stage.query
    with serve(port=urlsplit(server.url).port), stage.page.context:
        expect(strip(stage)).to_contain_text("The link holds this table", **PATIENT)
        expect(stage.page.get_by_test_id("stFileUploader")).not_to_contain_text("mine.csv")
        stage.settle()
        assert stage.query == link
        assert stage.signal("film")["left"] > 6000
