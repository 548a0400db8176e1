"""Every beat of every walk-through, on a laptop, a phone and a projector."""

import re

import pytest

from harness.driver import ROOT
from harness.presets import named
from lessons.course import LESSONS
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.timing import main_path

WALKED = [lesson for lesson in LESSONS if steps_of(lesson)]
# Gives the wrong answer with the longest feedback, then measures. One call, since there are many.
LOOK = f"""async () => {{
    const root = {ROOT}, words = root.querySelector("[data-testid=step]");
    const rest = async () => {{
        for (let i = 0; i < 3600 && (i < 1 || root.ariaBusy !== "false"); i++) {{
            await new Promise(requestAnimationFrame);
        }}
    }};
    await rest();
    const text = root.innerText + " " + root.querySelector(".vl-canvas").ariaLabel;
    const ticked = words.querySelectorAll("[data-open=true] .vl-right:not([aria-pressed=true])");
    const {{ walk }} = root.player.views;
    const question = walk.step.beats[walk.beat].question;
    const longest = (list) => list.reduce((a, b) => (b.why.length > a.why.length ? b : a));
    const buttons = words.querySelectorAll(".vl-means button");
    const options = question?.options ?? [];
    if (options.length) buttons[options.indexOf(longest(options))].click();
    if (question?.kind === "number") {{
        const {{ mistakes }} = question;
        words.querySelector("input").value = mistakes.length ? longest(mistakes).value : 12345;
        buttons[0].click();
    }}
    if (question) await rest();
    // Hints pile up, and so does the list of what she missed. These alone may need scrolling.
    const lists = [...words.querySelectorAll(".vl-help, .vl-signpost")];
    for (const node of lists) node.style.display = "none";
    const parts = root.querySelectorAll(".vl-step, .vl-picture, .vl-step-tools, .vl-next");
    const outside = [...parts].filter((node) => {{
        const {{ left, top, right, bottom }} = node.getBoundingClientRect();
        // On a phone the page scrolls through a task's editor, under a Next that stays.
        const long = innerWidth <= 700 && node.matches(".vl-with-task");
        return left < 0 || top < 0 || right > innerWidth || (bottom > innerHeight && !long);
    }});
    const scrolls = [words, ...words.querySelectorAll(".math, table")].filter(
        (node) => node.clientWidth && node.scrollWidth > node.clientWidth + 1,
    );
    if (words.scrollHeight > words.clientHeight + 1) scrolls.push(words);
    for (const node of lists) node.style.display = "";
    const live = [...words.querySelectorAll("[data-live]")];
    return {{
        place: [Number(words.dataset.step), Number(words.dataset.beat)],
        faults: [...outside, ...scrolls, ...ticked].map((node) => node.className || node.tagName),
        blanks: live.filter((n) => /^–?$/.test(n.innerText)).length,
        text,
    }};
}}"""


def gives_away(text, question):
    """Whether a number's answer, unless it is a round one, stands in the text."""
    value = question.targets[0].value if question.targets and question.kind != "goal" else 0
    stated = [float(number) for number in re.findall(r"\d+\.\d{2,}", text)]
    plain = round(value, 2) == round(value, 9)
    return not plain and any(abs(number - value) < 0.002 * abs(value) for number in stated)


@pytest.mark.parametrize("screen", ["laptop", "phone", "projector"])
@pytest.mark.parametrize("lesson", WALKED, ids=named)
def test_next_alone_gives_the_lesson_and_every_beat_fits(reused_page, lesson, screen):
    link = f"{lesson.path}?step=1" + "&present=1" * (screen == "projector")
    stage = reused_page(link, phone=screen == "phone")
    stage.page.get_by_test_id("stMain").evaluate("(main) => main.scrollTo(0, 0)")
    stage.root.focus()
    faults = []
    beats = [
        (i, step, j) for i, step in enumerate(steps_of(lesson), 1) for j in range(len(step.beats))
    ]
    route, last = main_path(steps_of(lesson)), steps_of(lesson)[0]
    for number, step, j in beats:
        if step is not last and screen != "projector" and not (step in route and last in route):
            stage.open_step(number - 1)
        elif (number, j) != (1, 0):
            stage.page.keyboard.press("PageDown" if screen == "projector" else "ArrowRight")
        seen, last = stage.page.evaluate(LOOK), step
        assert seen["place"] == [number, j]
        question = step.beats[j].question
        seen["faults"] += ["a live number is missing"] * bool(seen["blanks"])
        seen["faults"] += ["the answer shows"] * bool(
            question and gives_away(seen["text"], question)
        )
        faults += [f"{step.name}, beat {j + 1}: {fault}" for fault in seen["faults"]]
    assert faults == []
