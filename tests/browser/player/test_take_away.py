"""Links, downloads and the offline file, on every stage."""

import io
from urllib.parse import parse_qsl, urlsplit
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import segno
from PIL import Image
from playwright.sync_api import expect

from harness.presets import every_lesson, film_of
from harness.servers import COMMAND, serve
from tests.browser.checks import assert_counts_are_pythons, with_slider, with_what_if
from variate_lab.hosts.export.program_data import program_data
from variate_lab.hosts.server.machine import network_address
from variate_lab.stage.downsample import chosen


def copied_link(stage):
    """Press "Copy link", and paste."""
    stage.press("Copy link")
    expect(stage.root.get_by_role("dialog")).to_contain_text("Copied.")
    box = stage.root.get_by_role("textbox", name="Link")
    box.evaluate("(box) => { box.readOnly = false; box.value = ''; }")
    box.press("ControlOrMeta+v")
    return box.input_value()


@every_lesson("workbench")
def test_a_copied_link_spells_everything_out_and_replays_the_picture(reused_page, lesson):
    stage = reused_page(f"{lesson.path}?seed=12&at=2345")
    stage.press("Step")
    picture, values = (
        stage.root.evaluate("(root) => root.player.picture.view.toSVG()"),
        stage.values,
    )
    link = urlsplit(copied_link(stage))
    expect(stage.root.get_by_role("dialog")).to_contain_text("--host 0.0.0.0")
    assert link.path == f"/{lesson.path}"
    assert dict(parse_qsl(link.query, True)) == values | {"at": "2346"}
    keys = {
        c["key"] for c in film_of(lesson).settings.controls if c["kind"] not in ("button", "note")
    }
    assert keys - {"source"} <= values.keys()  # a link names only a source other than the seed
    stage.go(f"{lesson.path}?seed=99")
    stage.go(f"{lesson.path}?{link.query}")
    again = stage.root.evaluate("(root) => root.player.picture.view.toSVG()")
    assert sorted(ElementTree.fromstring(again).itertext()) == sorted(
        ElementTree.fromstring(picture).itertext()
    )
    assert (stage.values, stage.draws) == (values, 2346)
    assert_counts_are_pythons(stage, lesson)


def test_a_shared_servers_link_and_qr_code_carry_the_rooms_address(visit):
    with serve((*COMMAND, "--host", "0.0.0.0")) as shared:
        stage = visit("inversion?d.rate=2&at=9&present=1", url=shared.url)
        stage.page.evaluate("delete Navigator.prototype.clipboard")  # as on plain http
        link = copied_link(stage)
        assert urlsplit(link).netloc == f"{network_address() or 'localhost'}:{shared.port}"
        assert "present" not in link
        if network_address():
            shot = stage.root.get_by_role("img", name="QR code").screenshot()
            wanted = np.array(list(segno.make_qr(link).matrix_iter(border=4)))
            seen = Image.open(io.BytesIO(shot)).convert("L").resize(wanted.shape, Image.NEAREST)
            np.testing.assert_array_equal(np.array(seen) < 128, wanted)
        stage.page.close()


@every_lesson("accept_reject")
def test_the_picture_the_draws_and_the_code_can_be_taken_away(reused_page, lesson):
    stage = reused_page(f"{lesson.path}?n=500&at=60")
    image = Image.open(io.BytesIO(stage.download("PNG")))
    assert image.width == 2 * stage.root.locator("canvas").bounding_box()["width"]
    assert len(image.getcolors(10**6)) > 50
    assert len(list(ElementTree.fromstring(stage.download("SVG")).itertext())) > 5
    table = pd.read_csv(io.BytesIO(stage.download("CSV")))
    film = film_of(lesson, **stage.values).film
    assert list(table) == ["draw", *film.steps]
    for name, column in film.steps.items():
        if (wanted := chosen(column, np.arange(500))).dtype.kind in "biuf":
            np.testing.assert_array_equal(table[name], wanted, name)
    stage.press("Code")
    program = stage.root.get_by_role("textbox", name="Program")
    expect(program).to_have_value(program_data(film)["python"])
    stage.press("R")
    expect(program).to_have_value(program_data(film)["r"])


def offline(visit, folder, demo):
    assert len(demo) <= 5_000_000
    (folder / "demo.html").write_bytes(demo)
    stage = visit("demo.html", url=folder.as_uri(), offline=True)
    stage.settle()
    return stage


@every_lesson("inversion")
def test_the_exported_file_plays_with_no_network(reused_page, visit, lesson, tmp_path):
    example, control = with_slider(lesson)
    demo = reused_page(f"{lesson.path}?example={example}&n=20000&at=30").download("HTML")
    stage = offline(visit, tmp_path, demo)
    stage.press("Step")
    assert stage.draws == 31
    stage.field(control["key"]).get_by_role("slider").fill(f"{control['high']:g}")
    stage.settle()
    assert (float(stage.values[control["key"]]), stage.draws) == (control["high"], 31)
    assert_counts_are_pythons(stage, lesson)
    stage.press("Play", settle=False)
    expect(stage.root).not_to_have_attribute("data-draws", "31", timeout=30_000)
    stage.root.get_by_role("slider", name="Position").fill("900")
    stage.settle()
    far = stage.draws
    stage.press("Step")
    assert stage.draws > far + 1 > 2000  # it snaps to the next checkpoint, and says so
    assert_counts_are_pythons(stage, lesson)
    other, label = with_what_if(lesson)
    if other != example:
        stage = offline(
            visit, tmp_path, reused_page(f"{lesson.path}?example={other}").download("HTML")
        )
    stage.drag(stage.root.get_by_role("slider", name=label, exact=True), 20, -20)
    assert stage.signal("whatif")


def test_a_link_copied_inside_community_clouds_frame_is_the_outer_one(visit):
    stage = visit("inversion")
    stage.built()
    stage.page.evaluate("history.replaceState(history.state, '', '/~/+/inversion')")
    assert urlsplit(copied_link(stage)).path == "/inversion"
