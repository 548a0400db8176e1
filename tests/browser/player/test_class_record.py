"""A class's tallies, through edits of the lecture, closed tabs and a full or older store."""

import json
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
from playwright.sync_api import expect

from harness.driver import Stage
from harness.servers import free_port, serve
from tests.browser.hall import PATIENT, Hall, bars, counted, downloaded_tallies

QUESTION = """## Inverse
/inversion?example={}
Which is the inverse?
- [ ] $u$
- [x] $\\sqrt{{u}}$
- [ ] $u^2$

"""
TWINS = "# Twins\n\n" + QUESTION.format("exponential") + QUESTION.format("weibull")


def rows(tallies):
    return [(row["step"], row["answer"], int(row["count"]), row["right"]) for row in tallies]


def choose(phone, place):
    phone.page.get_by_test_id("question").get_by_role("button").nth(place).click()
    counted(phone)


def new_tab(stage, url):
    """Close the tab, and open another in the same browser."""
    context = stage.page.context
    stage.page.close(run_before_unload=True)
    stage.page = context.new_page()
    stage.page.set_default_timeout(60_000)
    stage.root = stage.page.get_by_test_id("stage")
    stage.page.goto(url)


def past(stage):
    stage.press("Past classes", settle=False)
    return stage.page.get_by_role("dialog").get_by_role("listitem")


def test_votes_stay_with_their_questions_and_options_through_an_edit(browser, server):
    with closing(Hall(browser, server.url, "lecture?step=1&present=1", TWINS)) as hall:
        her, phones = hall.her, [hall.join() for _ in range(2)]
        choose(phones[0], 0)
        choose(phones[1], 1)
        hall.counts(2)
        her.press("Leave")
        edited = (
            "# Twins\n\n## First\n/inversion\n\n"
            + QUESTION.format("weibull")
            + "## Inverse\n/inversion?example=exponential\nWhich is the inverse?\n"
            + "- [ ] $\\frac{1}{2} \\ln(1 - u)$\n- [ ] $u^2$\n- [ ] $\\sqrt{u}$\n- [x] $u$"
        )
        her.page.get_by_label("Your lecture, in Markdown").fill(edited)
        expect(her.page.get_by_test_id("step")).to_contain_text("Step 3 of 3", **PATIENT)
        her.press("Present")
        hall.all_see("Step 3 of 3")
        hall.counts(2)
        expect(phones[0].root.get_by_role("button", pressed=True)).to_have_text("u")
        choose(phones[1], 1)
        hall.click()
        expect(her.page.locator(".vl-bars td")).to_have_text(["0", "1", "0", "1"])
        expect(her.page.get_by_test_id("question")).to_be_hidden()
        hall.click()
        expect(phones[0].page.locator(".vl-feedback")).to_have_text("Yes.")
        expect(her.page.locator(".vl-bars .vl-right th")).to_have_text("u")

        for _ in range(2):
            hall.click("PageUp")
        hall.all_see("Step 2 of 3")
        hall.counts(0)
        choose(phones[0], 1)
        hall.counts(1)
        assert rows(hall.tallies()) == [
            ("Inverse", "(1/2) ln(1−u)", 0, "no"),
            ("Inverse", "u^2", 1, "no"),
            ("Inverse", "√u", 0, "no"),
            ("Inverse", "u", 1, "yes"),
            ("Inverse (2)", "u", 0, "no"),
            ("Inverse (2)", "√u", 1, "yes"),
            ("Inverse (2)", "u^2", 0, "no"),
        ]
        assert not hall.faults()


def test_a_class_outlasts_its_tab_until_she_deletes_it(browser, server):
    with closing(Hall(browser, server.url, "inversion?step=rate&present=1")) as hall:
        her, phone = hall.her, hall.join()
        phone.press("It doubles")
        hall.counts(1)
        new_tab(her, f"{server.url}/inversion")
        assert ("It doubles", 1) in [row[1:3] for row in rows(downloaded_tallies(her, past(her)))]
        her.press(f"Carry on with class {hall.code}")
        hall.join().press("It halves")
        hall.counts(2)
        for name in ("The class", "End the class", "Yes, end it for everyone"):
            her.press(name, settle=False)
        new_tab(her, f"{server.url}/sums")
        listed = past(her)
        expect(listed).to_have_count(1)
        expect(listed).not_to_contain_text("Carry on")
        assert sum(row[2] for row in rows(downloaded_tallies(her, listed))) == 2
        for name in ("Delete", "Yes, delete its tallies"):
            her.press(name, settle=False)
        expect(listed).to_have_count(0)
        assert hall.code not in her.page.evaluate("JSON.stringify([localStorage, sessionStorage])")


def test_the_classes_that_a_tab_kept_in_one_list_open_whole(browser, server):
    sample = json.loads(Path(__file__).with_name("class_in_one_list.json").read_text("utf-8"))
    kept = sample["variate-lab/class"]
    her = Stage(browser, f"{server.url}/_stcore/health", ready=False)
    with closing(her.page.context):
        her.page.evaluate(
            """([lecture, kept]) => {
                localStorage["variate-lab/lecture/1"] = lecture;
                sessionStorage["variate-lab/class"] = kept;
            }""",
            [sample["lecture"], json.dumps(kept)],
        )
        her.page.goto(f"{server.url}/lecture?step=1&present=1")
        expect(her.page.get_by_test_id("class-code")).to_have_text(kept["code"], **PATIENT)
        expect(her.page.get_by_test_id("answered")).to_have_text("1", **PATIENT)
        new_tab(her, f"{server.url}/inversion")
        tallies = [downloaded_tallies(her, item) for item in past(her).all()]
    assert {each[0]["class"] for each in tallies} == {each["code"] for each in kept["rounds"]}
    assert sorted([row[1:] for row in rows(each)] for each in tallies) == [
        [("u", 0, "no"), ("√u", 0, "yes"), ("u^2", 1, "no")],
        [("u", 2, "no"), ("√u", 1, "yes"), ("u^2", 0, "no"), ("0.5", 1, "yes"), ("2", 1, "no")],
    ]


@pytest.mark.parametrize("full", [False, True], ids=["kept", "storage full"])
def test_a_rehearsals_hands_leave_the_slides_but_are_not_lost(visit, full):
    her = visit("inversion?step=rate&present=1")
    if full:
        her.page.evaluate("""() => {
            for (let size = 2 ** 22; size >= 1; size /= 2)
                try { localStorage[size] = "x".repeat(size); } catch {}
        }""")
    her.page.keyboard.press("h")
    her.page.keyboard.type("30")
    her.page.keyboard.press("Enter")
    her.page.reload()
    assert bars(her)[0] == [30]
    expect(her.page.get_by_text("can't keep the tallies")).to_have_count(int(full))
    her.page.add_locator_handler(
        her.page.get_by_role("button", name="Dismiss"), lambda dismiss: dismiss.click()
    )
    her.press("Leave")
    her.press("Present")
    expect(her.page.locator(".vl-bars")).to_have_count(0)
    assert rows(downloaded_tallies(her, past(her)))[0][2] == 30


@pytest.mark.slow
def test_she_is_told_of_answers_that_wait_when_she_closes_a_vote(browser):
    port = free_port()
    with ExitStack() as first, ExitStack() as later:
        url = first.enter_context(serve(port=port)).url
        hall = later.enter_context(closing(Hall(browser, url, "inversion?step=rate&present=1")))
        early, waiting = hall.join(), hall.join()
        early.press("It doubles")
        hall.counts(1)
        first.close()
        waiting.press("It halves")
        expect(hall.her.root).to_contain_text("Reconnecting")
        hall.click()
        expect(hall.her.root).to_contain_text("answers may be missing")
        later.enter_context(serve(port=port))
        expect(hall.her.root).to_contain_text("1 answer came after the vote had closed", **PATIENT)
        expect(waiting.page.get_by_test_id("receipt")).to_contain_text("too late")
        hall.click("PageUp")
        hall.counts(2)
        expect(hall.her.root).not_to_contain_text("came after")
