"""What a student does most, in the browsers that the other tests don't use."""

import json
import math
from itertools import pairwise

import pytest
from selenium.webdriver import Keys

from harness.driver import LAPTOP, PHONE, ROOT
from lessons import inversion
from tests.live import End
from tests.slow.engines import firefox, webkit
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.timing import main_path

either_size = pytest.mark.parametrize("size", [LAPTOP, PHONE], ids=["laptop", "phone"])


@pytest.fixture(scope="module", params=[firefox, webkit])
def window(request):
    with request.param() as opened:
        yield opened


@pytest.fixture
def look(window, server):
    """Open a page. The test fails on an error in its scripts, or if the stage is too wide."""

    def open_page(link, size=LAPTOP):
        window.open(f"{server.url}/{link}", size)
        return window

    yield open_page
    errors = window.errors
    fits = window.value(f"{ROOT}.getBoundingClientRect().right <= innerWidth")
    window.driver.get(f"{server.url}/_stcore/health")  # where no player writes as we clear
    window.value("[localStorage.clear(), sessionStorage.clear()]")
    assert errors == []
    assert fits


@either_size
def test_playing_adds_draws_to_the_picture(look, size):
    window = look("inversion?at=100", size)
    pixels = f"{ROOT}.querySelector('canvas').toDataURL()"
    before = window.value(pixels)
    window.press("Play")
    window.until(lambda: window.draws > 110)
    window.press("Pause")
    window.settle()
    assert window.value(pixels) != before


def test_dragging_a_handle_brings_pythons_new_numbers(look):
    window = look("inversion?view=proof&at=200")
    values = f"{ROOT}.player.queue.values"
    before = float(window.value(values)["c"])
    window.drag("Drag c", 100, 0)
    c = float(window.value(values)["c"])
    assert c > before
    assert f"{1 - math.exp(-c):.3f}" in window.text("[data-testid=figures]")


def test_next_alone_walks_a_lessons_main_path(look):
    window = look("inversion?step=1")
    steps = main_path(steps_of(inversion.LESSON))
    for before, step in pairwise(steps):
        for _ in range(2 * len(before.beats) + 2):
            if window.value(f"{ROOT}.player.address.step") == step.name:
                break
            window.find(".vl-next").click()
            window.settle()
        assert step.title in window.text("[data-testid=step]")


@either_size
def test_a_choice_and_a_number_are_judged(look, size):
    window = look("inversion?step=rate", size)
    for option, said in [("It doubles", "twice as often"), ("It halves", "Yes.")]:
        window.press(option)
        window.until_it_says(".vl-feedback", said)
    look("inversion?step=by-hand", size)
    window.find('[aria-label="Your answer"]').send_keys("0.288", Keys.ENTER)
    window.until_it_says(".vl-feedback", "Yes.")


def test_the_notes_draw_their_pictures_and_formulas(look):
    window = look("accept_reject?notes=1")
    notes = "document.querySelector('[data-testid=notes]')"
    window.until(lambda: window.value(f"{notes}.ariaBusy === 'false'"))
    stills = f"[...{notes}.querySelectorAll('img')]"
    window.until(lambda: window.value(f"{stills}.every((image) => image.complete)"))
    assert min(window.value(f"{stills}.map((image) => image.naturalWidth)")) > 1000
    loaded = "[...document.fonts].filter((font) => font.status === 'loaded')"
    assert "Variate Math" in window.value(f"{loaded}.map((font) => font.family).join()")


def test_a_phone_follows_a_class_and_votes(look, server):
    started = json.loads(server.request("POST", "/_class")[1])
    her = End(server.url, started["code"], key=started["key"])
    index = [step.name for step in steps_of(inversion.LESSON)].index("rate")
    order = {"deck": "inversion", "step": index, "round": 1, "vote": 1}
    with her.socket:
        her.send(**order, beat=0, open=True)
        window = look(f"class/{started['code']}", PHONE)
        window.press("It halves")
        window.until_it_says("[data-testid=receipt]", "Counted")
        her.send(**order, beat=1, open=False)
        window.until_it_says(".vl-feedback", "Yes.")
        window.until(lambda: window.value(f"{ROOT}.player.queue.values['d.rate']") == "2")
