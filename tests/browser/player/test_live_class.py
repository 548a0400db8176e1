"""A lecturer, a clicker and a few phones."""

import json
from contextlib import ExitStack, closing

import numpy as np
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from harness.driver import PHONE, ROOT, Stage, until
from harness.servers import free_port, serve
from lessons.course import BY_PATH
from tests.browser.hall import PATIENT, Hall, bars, counted, downloaded_tallies
from variate_lab.hosts.export.html_export import html_of_steps
from variate_lab.stage.walk.lecture import read_lecture

EVERY_KIND = """# Every kind

/inversion?step=rate

/inversion?step=by-hand

/inversion?step=pile

/uniform?step=pick

/accept_reject?step=lid

/inversion?step=room

/fan_lifetime?step=room
"""


def next_step(hall):
    step = hall.her.page.get_by_test_id("step")
    number = int(step.get_attribute("data-step")) + 1
    for _ in range(8):
        if int(step.get_attribute("data-step")) < number:
            hall.click()
    hall.all_see(step.get_by_role("heading").inner_text())


def test_a_class_goes_through_every_kind_of_question(browser, server):
    with closing(Hall(browser, server.url, "lecture?step=1&present=1", EVERY_KIND)) as hall:
        her, phones = hall.her, [hall.join() for _ in range(3)]
        room, marks = her.page.get_by_test_id("room"), her.page.get_by_test_id("room-marks")
        fetched = phones[0].page.evaluate("performance.getEntries().map((entry) => entry.name)")
        assert not any("_stcore" in name or "/static/" in name for name in fetched)

        for phone, choice in zip(phones, ["It doubles", "It doubles", "It halves"], strict=True):
            phone.press(choice)
            counted(phone)
            expect(phone.page.locator(".vl-feedback")).to_be_empty()
        hall.counts(3)
        expect(room).to_have_count(0)
        hall.click()
        first = bars(her)
        assert sorted(first)[-2:] == [[1], [2]]
        expect(phones[0].root.get_by_role("button", name="It halves")).to_be_disabled()
        hall.click("v")
        hall.click("PageUp")
        assert bars(her) == first
        hall.click("v")
        expect(room).to_have_count(0)
        for phone in phones[1:]:
            phone.press("It halves")
        hall.counts(2)
        hall.click()
        assert bars(her) == [[before, 2 * (before == 1)] for (before,) in first]
        hall.click()
        expect(phones[1].page.locator(".vl-feedback")).to_have_text("Yes.")
        expect(phones[0].page.locator(".vl-feedback")).to_contain_text("You chose “It doubles”")
        expect(room.locator(".vl-right")).to_contain_text("It halves")

        next_step(hall)
        for phone, typed in zip(phones, ["≈ 288/1000", "1,386", "soon"], strict=True):
            phone.root.get_by_label("Your answer").fill(typed)
            phone.press("Send")
        expect(phones[2].root.get_by_role("alert")).to_contain_text("Type a number")
        hall.counts(2)
        hall.click()
        assert room.locator(".vl-dots").get_attribute("d").count("M") == 2
        hall.click()
        expect(phones[1].page.locator(".vl-feedback")).to_contain_text("logarithm of")

        next_step(hall)
        phones[0].page.mouse.move(*phones[0].pad(0.01, 0.5))
        phones[0].page.mouse.down()
        phones[0].page.mouse.move(*phones[0].pad(0.99, 0.5), steps=5)
        phones[0].page.mouse.up()
        phones[1].press("A hump near 1")
        hall.counts(2)
        expect(marks.locator("polyline")).to_have_count(0)
        hall.click()
        hall.click()
        assert her.draws == 2000
        expect(marks.locator("polyline")).to_have_count(2)

        next_step(hall)
        for phone in phones:
            phone.page.touchscreen.tap(*phone.pad(0.7, 0.5))
        hall.counts(3)
        hall.click()
        assert marks.locator(".vl-dots").get_attribute("d").count("M") == 3

        next_step(hall)
        phones[0].type("c", "2.5")
        hall.counts(1)
        hall.click()
        expect(room).to_contain_text("Best so far: 2.5. 0 have")
        phones[1].type("c", "2.12")
        expect(room).to_contain_text("Best so far: 2.12. 1 has")
        assert (phones[0].values["c"], phones[1].values["c"]) == ("2.5", "2.12")
        assert her.values["c"] not in ("2.5", "2.12")
        hall.click()
        for phone, said in zip(phones, ["You stopped at 2.5.", "You reached it.", ""], strict=True):
            expect(phone.page.locator(".vl-feedback")).to_have_text(said)

        next_step(hall)
        for count, phone in enumerate(phones, 1):
            phone.press("Draw my u")
            expect(her.root).to_have_attribute("data-draws", str(count), **PATIENT)
            expect(phone.root).to_have_attribute("data-draws", "1", **PATIENT)
        u = [float(phone.values["source.list"]) for phone in phones]
        x = her.page.evaluate(f"[...{ROOT}.player.filmRows.film.draws.x]")
        np.testing.assert_allclose(x, 1.5 * np.sqrt(-np.log1p(-np.array(u))), rtol=1e-5)

        next_step(hall)
        for phone in phones:
            phone.press("Run my study")
        expect(her.root).to_contain_text("Of 3 studies", **PATIENT)
        hall.click()
        for phone in phones:
            expect(phone.root).to_contain_text("the exact value.", **PATIENT)
        assert her.values["seeds"].split() == [phone.values["seeds"] for phone in phones]

        rows = [(row["vote"], row["answer"], row["count"], row["right"]) for row in hall.tallies()]
        assert {
            ("1", "It doubles", "2", "no"),
            ("2", "It halves", "2", "yes"),
            ("1", "0.288", "1", "yes"),
            ("1", "Flat", "1", "no"),
            ("1", "2.12", "1", "yes"),
            ("1", str(u[0]), "1", ""),
        } <= set(rows)
        her.press("The class", settle=False)
        her.press("End the class", settle=False)
        her.press("Yes, end it for everyone", settle=False)
        expect(phones[0].root).to_contain_text("The class has ended")
        assert [stage.errors for stage in (her, *phones)] == [[]] * 4


def test_a_class_outlasts_reloads_a_restart_and_a_change_of_lesson(browser):
    port = free_port()
    with ExitStack() as first, ExitStack() as later:
        url = first.enter_context(serve(port=port)).url
        hall = later.enter_context(closing(Hall(browser, url, "inversion?step=rate&present=1")))
        early, offline = hall.join(), hall.join()
        early.press("It doubles")
        hall.counts(1)
        for stage in (hall.her, early):
            stage.page.reload()
        counted(early)
        expect(early.root.get_by_role("button", pressed=True)).to_have_text("It doubles")
        hall.counts(1)
        early.page.goto("about:blank")  # so that only her browser has this answer
        first.close()
        offline.press("It halves")
        expect(offline.page.get_by_test_id("receipt")).to_contain_text("Sending")
        later.enter_context(serve(port=port))
        counted(offline)
        hall.join().press("It halves")
        hall.counts(3)
        hall.click()
        assert sorted(bars(hall.her))[-2:] == [[1], [2]]
        early.page.go_back()
        counted(early)
        hall.her.page.evaluate(f"{ROOT}.player.host.visit('sums', {{step: '1', present: '1'}})")
        hall.all_see(read_lecture("/sums?step=1", BY_PATH).steps[0].title)
        assert hall.her.page.get_by_test_id("class-code").inner_text() == hall.code
        assert not hall.faults()


def test_phones_see_no_answer_that_she_goes_back_to_or_looks_up(browser, server):
    with closing(Hall(browser, server.url, "inversion?step=room&present=1")) as hall:
        her, phone = hall.her, hall.join()
        step = phone.page.get_by_test_id("step")
        hall.click("PageUp")
        hall.all_see("Sketch the pile")
        hall.click("Escape")
        her.root.get_by_role("button", name="Next").click()
        her.settle()
        assert her.draws == 2000
        her.root.get_by_role("button", name="Back").click()
        expect(step).not_to_contain_text("steepest")
        her.press("Present")
        phone.press("Flat")
        hall.counts(1)
        assert [
            fault["id"]
            for fault in Axe().run(phone.page).response["violations"]
            if fault["impact"] in ("serious", "critical")
        ] == []
        assert not hall.faults()


def test_a_phone_has_the_next_steps_picture_before_the_click(browser, server):
    with closing(Hall(browser, server.url, "inversion?step=inverse&present=1")) as hall:
        phone = hall.join()
        films = "performance.getEntries().filter(({ name }) => name.endsWith('_film')).length"
        # On a slow network it asks for the next picture before the first has come.
        held = []
        phone.page.route("**/_film", lambda route: held.append(route))
        phone.page.reload()
        until(phone.page, lambda: len(held) == 2)
        for route in held:
            route.continue_()
        phone.page.wait_for_function(f"{films} === 2")
        phone.settle()
        phone.page.route("**/_film", lambda route: route.abort())
        hall.click()
        hall.all_see("Two counts")
        assert (phone.values["view"], phone.draws) == ("proof", 200)


def test_a_code_can_be_typed_and_a_wrong_one_is_kept(visit):
    phone = visit("class", ready=False, viewport=PHONE)
    box = phone.page.get_by_label("The code on the screen")
    for typed, said in [("bcd", "six letters"), ("bcd fgh", "No class has this code")]:
        box.fill(typed)
        box.press("Enter")
        expect(phone.page.get_by_role("status")).to_contain_text(said, **PATIENT)
        expect(box).to_have_value(typed.upper().replace(" ", ""))


def test_a_file_counts_hands_and_keeps_her_words_as_text(browser, tmp_path):
    text = '## =1+1\n\n- [ ] @A1 "or" so\n- [x] -2\n\n## How many?\n\nnumber: 3'
    file = tmp_path / "lecture.html"
    file.write_bytes(html_of_steps("Hands", read_lecture(text, BY_PATH).steps))
    her = Stage(browser, file.as_uri(), ready=False)
    her.page.get_by_role("button", name="Start a class").click()
    dialog = her.page.get_by_role("dialog")
    expect(dialog).to_contain_text("variate-lab --host")
    her.page.keyboard.press("PageDown")

    def hands(*typed):
        her.page.keyboard.press("h")
        for box, text in zip(dialog.get_by_role("textbox").all(), typed, strict=False):
            box.fill(text)
        her.page.keyboard.press("Enter")

    hands("30", "lots")
    expect(dialog.get_by_role("alert")).to_contain_text("count of hands")
    dialog.get_by_role("textbox").last.fill("12")
    her.page.keyboard.press("PageDown")
    her.page.keyboard.press("v")
    hands("5", "37")
    her.page.reload()
    assert bars(her) == [[30, 5], [12, 37]]
    for key in ["PageDown"] * 2:
        her.page.keyboard.press(key)
    hands("3", "8", "1/2", "2")
    until(her.page, lambda: her.page.locator(".vl-dots").count())
    assert her.page.locator(".vl-dots").get_attribute("d").count("M") == 10
    rows = [json.dumps([*row.values()][2:]) for row in downloaded_tallies(her, her.page)]
    assert json.dumps(["'=1+1", "", "1", '\'@A1 "or" so', "30", "no"]) in rows
    assert json.dumps(["How many?", "", "1", "0.5", "2", "no"]) in rows
    assert her.errors == []
    her.page.context.close()
