"""The stage's finer behaviour, on the two inversion lessons."""

import math

import numpy as np
import pytest
from playwright.sync_api import expect

from harness.driver import ROOT
from harness.servers import serve


def test_a_deep_link_is_a_fresh_servers_first_request(visit):
    with serve() as fresh:
        stage = visit("inversion?d.rate=2&seed=3&n=100000&at=54321", url=fresh.url)
        assert stage.draws == 54321
        u = np.random.default_rng(3).random(54321)
        x = -np.log(1 - u) / 2
        inside, _ = np.histogram(x, np.linspace(0, 5, 26))
        assert stage.counts()["outputs"] == [0, *inside, np.sum(x > 5)]
        assert stage.sentence == f"x = −ln(1 − {u[-1]:.4f}) / 2 ≈ {x[-1]:.3f}"
        figures = stage.root.get_by_test_id("figures").inner_text().split()
        assert figures[2:] == [
            "mean",
            f"{x.mean():.3f}",
            "0.500",
            "sd",
            f"{x.std(ddof=1):.3f}",
            "0.500",
        ]
        assert stage.page.get_by_text("Deploy").count() == 0
        stage.page.close()


def test_the_start_page_plays_and_leads_into_the_lessons(visit):
    stage = visit("")
    expect(stage.root).to_have_attribute("data-draws", "3", timeout=30_000)
    stage.page.get_by_test_id("stMain").get_by_role("link", name="Discrete partitioning").click()
    expect(stage.page.get_by_test_id("step")).to_contain_text("2/6, 3/6 and 1/6", timeout=30_000)
    stage.page.go_back()
    expect(stage.field("d.sd")).to_be_visible(timeout=30_000)


def test_a_bad_link_falls_back_with_a_notice(visit):
    stage = visit("inversion?d.rate=-1&n=<b>many</b>&seed=5")
    assert stage.values.items() >= {"d.rate": "1", "n": "10000", "seed": "5"}.items()
    expect(stage.root.get_by_role("status").first).to_contain_text("rate must be a finite number")
    expect(stage.root.get_by_role("status").first).to_contain_text("<b>many</b>")


def test_bad_typing_is_kept_with_a_message_until_it_is_good(reused_page):
    stage = reused_page("inversion?example=uniform&at=50")
    stage.type("d.low", "5")
    expect(stage.field("d.low").get_by_role("alert")).to_contain_text("high must be above low")
    expect(stage.field("d.low").get_by_role("textbox")).to_have_value("5")
    assert stage.values["d.low"] == "-1"
    stage.type("d.high", "8")
    expect(stage.root.get_by_role("alert")).to_have_count(0)
    assert (stage.values["d.low"], stage.values["d.high"], stage.draws) == ("5", "8", 50)
    assert stage.signal("film")["right"] >= 8


def test_axes_refit_only_far_out_or_on_request(reused_page):
    stage = reused_page("inversion")
    stage.type("d.rate", "2")
    assert stage.signal("film")["right"] == 5
    stage.press("Fit axes")
    assert stage.signal("film")["right"] == 3.5
    stage.type("d.rate", "100")
    assert stage.signal("film")["right"] < 0.1


def test_the_table_can_be_edited_rescaled_and_cut(reused_page):
    stage = reused_page("discrete?example=cdf&at=500")
    box = stage.root.get_by_role("textbox", name="Probability 2")
    box.fill("40%")
    box.press("Enter")
    expect(stage.root.get_by_role("alert")).to_contain_text("add up to 0.8")
    stage.press("Rescale them")
    assert stage.values["d.table"] == "1:0.125;2:0.5;4:0.375"
    before = stage.counts()["outputs"]
    stage.drag(stage.root.get_by_role("slider", name="Drag cut 1"), 0, -60)
    after = stage.counts()["outputs"]
    assert after[1] > before[1]
    assert after[3] == before[3]
    assert stage.values["d.table"].endswith(";4:0.375")


def test_a_u_dragged_onto_a_cut_belongs_to_the_piece_below(reused_page):
    stage = reused_page("discrete?example=cdf")
    handle = stage.root.get_by_role("slider", name="Drag u")
    for key in ["Shift+ArrowUp"] * 7 + ["ArrowUp"] * 5:  # from 0.625
        handle.press(key)
        stage.settle()
    assert stage.sentence == "0.1 < 0.700 ≤ 0.7, so x = 2"
    handle.press("ArrowUp")
    stage.settle()
    assert stage.sentence == "0.7 < 0.701 ≤ 1, so x = 4"


def test_the_proofs_c_can_be_dragged(reused_page):
    stage = reused_page("inversion?view=proof&at=200")
    stage.drag(stage.root.get_by_role("slider", name="Drag c"), 100, 0)
    c = float(stage.values["c"])
    assert c > 2
    share = np.mean(np.random.default_rng(7).random(200) <= 1 - math.exp(-c))
    assert stage.root.get_by_test_id("figures").inner_text().count(f"{share:.3f}") >= 2


def test_the_theory_can_be_hidden(reused_page):
    stage = reused_page("inversion?at=100")
    before = stage.pixels()
    stage.root.get_by_label("Show the theory").uncheck()
    stage.settle()
    assert stage.pixels() != before
    assert "1.000" not in stage.root.get_by_test_id("figures").inner_text()
    assert stage.query["theory"] == "0"


@pytest.mark.parametrize("phone", [False, True])
def test_the_running_totals_give_way_to_the_name_of_u(reused_page, phone):
    totals = f"""() => {{
        const marks = {ROOT}.player.picture.view.scenegraph().root.items[0].items;
        const texts = marks.filter((m) => m.marktype === "text").flatMap((m) => m.items);
        const name = texts.find(({{ text }}) => String(text).startsWith("u = "));
        return texts
            .filter(({{ text, datum }}) => text === datum.cut)
            .map(({{ text, bounds }}) => [text, bounds.clone().expand(-2).intersects(name.bounds)]);
    }}"""
    stage, seen = reused_page("discrete", phone=phone), []
    for k in range(1, 61):
        stage.page.evaluate(f"{ROOT}.player.seek({k})")
        stage.settle()
        seen += [(k, *total) for total in stage.page.evaluate(totals)]
    assert [(k, text) for k, text, covered in seen if covered] == []
    assert {text for _, text, _ in seen} == {"1", "1/3", "5/6"}
