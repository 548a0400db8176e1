"""A main path with optional chapters, help with its questions, and what she missed."""

import re
from dataclasses import asdict

import pytest
from playwright.sync_api import expect

from harness.driver import ROOT, Stage
from variate_lab.stage.walk.reader import read_steps

WALK = """# Waits
## First {#first}
ask: Two and two?
number: 4
hint: Count on.
hint: Two more.
solution: Three comes next.
solution: Then comes four.
## Everyone {#everyone}
/inversion?example=exponential
room: uniforms
Take out your phones.
# A closer look {optional}
## Near {#near}
## Nearer {#nearer}
# Onward
## Each {#each}
/inversion?example=exponential
room: uniforms
The class draws.
alone: You draw.
## Second {#second}
- [ ] No
- [x] Yes
## Write it {#write}
sampler: Exponential(rate = 2)
hint: Invert the cdf.
```python
def draw():
    # your code
    return -log(random()) / 2
```
## Summary {#summary}
# Afterwards {optional}
## Last {#last}
"""


@pytest.fixture
def stage(browser, server):
    """A lesson of its own, so that these tests hold however the course's are regrouped."""
    stage = Stage(browser, f"{server.url}/inversion?step=1", reduced_motion="reduce")
    stage.built()
    stage.page.route("**/code/**", lambda _: None)  # the task's Python is never needed
    begin = f"(steps) => {ROOT}.player.begin({ROOT}.player.page, steps)"
    stage.page.evaluate(begin, [asdict(step) for step in read_steps(WALK)])
    stage.go("inversion?step=first")
    yield stage
    stage.page.context.close()
    assert stage.errors == []


def titles_after(stage, clicks):
    titles = []
    for _ in range(clicks):
        stage.root.focus()
        stage.page.keyboard.press("ArrowRight")
        stage.settle()
        titles.append(stage.page.get_by_test_id("step").locator("h2").inner_text())
    return list(dict.fromkeys(titles))


def test_a_student_gets_help_takes_a_side_path_and_tries_again(stage):
    page, words = stage.page, stage.page.get_by_test_id("step")
    help_, box = words.get_by_test_id("help"), words.get_by_label("Your answer")
    expect(words).to_contain_text(re.compile(r"Step 1 of 5 · the main path takes about \d min"))
    for typed, hints in [("3", 1), ("3", 1), ("5", 2)]:
        box.fill(typed)
        box.press("Enter")
        expect(help_.get_by_text("Hint.")).to_have_count(hints)
    stage.press("Solution")
    expect(help_).to_have_text(re.compile(r"Three comes next\.$"))
    stage.press("Next line")
    expect(help_).to_contain_text("Then comes four.")
    titles_after(stage, 1)
    stage.press("A closer look")
    expect(words).to_contain_text("Optional: A closer look · step 1 of 2")
    assert titles_after(stage, 2) == ["Nearer", "Each"]
    expect(words).to_contain_text("You draw.")
    assert titles_after(stage, 3) == ["Second", "Write it"]
    stage.press("Hint")
    expect(help_).to_contain_text("Invert the cdf.")
    assert titles_after(stage, 1) == ["Summary"]
    review = page.get_by_test_id("review").get_by_role("listitem")
    expect(review).to_have_text(["First missed", "Second skipped"])
    expect(page.get_by_test_id("unwritten")).to_contain_text("Write it")
    stage.press("First")
    expect(help_).to_be_empty()
    box.fill("4")
    box.press("Enter")
    assert titles_after(stage, 2) == ["First", "Summary"]
    expect(review).to_have_text(["Second skipped"])
    stage.press("A closer look")
    assert titles_after(stage, 2) == ["Nearer", "Summary"]


def test_a_long_summary_leaves_next_on_a_phones_screen(reused_page):
    stage = reused_page("inversion?step=summary", phone=True)
    stage.page.get_by_test_id("stMain").evaluate("(main) => main.scrollTo(0, 0)")
    expect(stage.root.locator(".vl-next")).to_be_in_viewport(ratio=1)


def test_a_lecturer_presents_all_of_it_or_the_main_path(stage):
    stage.press("Present")
    assert titles_after(stage, 5) == ["First", "Everyone", "Near", "Nearer", "Each"]
    expect(stage.page.get_by_test_id("step")).to_contain_text("The class draws.")
    stage.page.keyboard.press("Home")
    stage.press("Main path only")
    assert titles_after(stage, 3) == ["First", "Everyone", "Each"]


def test_the_notes_mark_optional_chapters_and_keep_help_with_the_answers(stage):
    stage.press("Notes")
    notes = stage.page.get_by_test_id("notes")
    expect(notes.get_by_role("heading", name="A closer look (optional)")).to_be_visible()
    for step, text in [("first", "Then comes four."), ("write", "-log(random())")]:
        notes.get_by_role("checkbox").uncheck()
        expect(notes.locator(f"#{step}").get_by_text(text)).to_be_visible()
        notes.get_by_role("checkbox").check()
        expect(notes.locator(f"#{step}").get_by_text(text)).to_be_hidden()
        expect(notes.locator(".vl-key").get_by_text(text)).to_be_visible()
