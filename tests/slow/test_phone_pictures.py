"""A phone is sent only part of each film, and yet it draws the picture that the whole would."""

import base64
import io
import json
from contextlib import closing

import numpy as np
import pytest
from PIL import Image

from harness.driver import PHONE, ROOT, Stage, until
from lessons.course import LESSONS
from tests.live import End
from variate_lab.stage.walk.lessons import steps_of

SMOOTHING = 32  # of 255. Vega repaints only what has changed, which can shade an edge differently.


def seen(phone, index, beat):
    """The picture's pixels and the words, once the phone has come to rest at this beat."""
    phone.page.locator(f"[data-step='{index + 1}'][data-beat='{beat}']").wait_for()
    until(phone.page, lambda: phone.errors or phone.page.evaluate(f"{ROOT}?.ariaBusy === 'false'"))
    assert phone.errors == []
    picture = Image.open(io.BytesIO(base64.b64decode(phone.pixels().split(",")[1])))
    words = phone.root.locator(".vl-step, [data-testid=sentence], .vl-verdict").filter(visible=True)
    return np.asarray(picture.convert("RGB"), int), words.all_inner_texts()


@pytest.mark.parametrize("lesson", list(filter(steps_of, LESSONS)), ids=lambda lesson: lesson.path)
def test_every_beat_looks_as_it_does_with_the_whole_film(browser, server, lesson):
    started = json.loads(server.request("POST", "/_class")[1])
    her = End(server.url, started["code"], key=started["key"])
    her.hear("phones")
    url, context = f"{server.url}/class/{started['code']}", {"reduced_motion": "reduce"}
    cut, whole = (Stage(browser, url, ready=False, viewport=PHONE, **context) for _ in range(2))
    whole.page.route("**/class/*/_film", lambda route: route.continue_(url=f"{server.url}/_film"))
    differing = []
    with closing(her.socket), closing(cut.page.context), closing(whole.page.context):
        for index, step in enumerate(steps_of(lesson)):
            for beat in range(len(step.beats) if step.path is not None else 0):
                her.send(deck=lesson.path, step=index, beat=beat, round=0, vote=0, open=False)
                (picture, words), wanted = (seen(phone, index, beat) for phone in (cut, whole))
                # A threshold's name keeps clear of the exact line, whose place a phone isn't told.
                nudged = {"threshold", "exact"} & {*step.beats[beat].show} == {"threshold"}
                redrawn = not nudged and np.abs(picture - wanted[0]).max() > SMOOTHING
                if redrawn or words != wanted[1]:
                    differing.append((step.name, beat))
    assert differing == []
