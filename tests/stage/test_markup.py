"""A lesson's Markdown as HTML."""

import random
import re
import sys
from html import unescape

import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from variate_lab.stage.markup import html_of, markdown


@pytest.mark.parametrize(
    ("title", "anchor"),
    [
        ("What 95% means", "what-95-means"),
        ("Binomial: add up the trials", "binomial-add-up-the-trials"),
        ("Why start from 0 to 1?", "why-start-from-0-to-1"),
    ],
)
def test_links_to_headings_keep_their_names(title, anchor):
    assert f'<h3 id="{anchor}">' in html_of(f"### {title}")


def test_a_formula_is_not_read_as_markdown_or_html():
    html = html_of("If $a_1 <b_2 * c*$ then\n\n$$\nx < y\n$$\n")
    assert html.count("<math") == 2
    assert "<mo>&lt;</mo>" in html
    assert "<em>" not in html


def test_a_formula_that_cannot_be_read_is_shown_as_text():
    assert "&lt;b&gt;" in html_of("$\\nonsense <b>$")


def calls_to_read(text):
    """A measure of work that doesn't depend on the machine."""
    calls = []
    sys.setprofile(lambda *_: calls.append(None))
    try:
        html_of(text)
    finally:
        sys.setprofile(None)
    return len(calls)


@pytest.mark.parametrize(
    "mark", ["$$a\n\n", "- $$a\n", "$$a\n***\n", "$1 ", "[a](", "[a]:\n", "`a``", "**a*", "<a "]
)
def test_twice_as_many_unclosed_marks_are_twice_the_work(mark):
    assert calls_to_read(mark * 400) < 2.2 * calls_to_read(mark * 200)


def test_displayed_formulas_are_found_where_the_plugin_finds_them():
    plugin = MarkdownIt().use(
        dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True
    )
    ours, chance = markdown(), random.Random(1)
    lines = ["$$", "$$a", "a$$ ", "$$a$$", "$$a$$ b", "a", "", "", "- $$", "  $$", "> $$", "> a$$"]
    for _ in range(300):
        text = chance.choice(["\n", "\r\n"]).join(chance.choices(lines, k=8))
        assert ours.parse(text) == plugin.parse(text), text


def test_html_stays_text():
    assert "<b>" not in html_of("<b>bold</b> and `<b>`\n\n```\n<b>\n```")


def test_code_is_coloured_and_keeps_every_character():
    code = 'def f(u):\n\n\n    return u < 1 and "<&>"  # u⁻¹\n'
    (coloured,) = re.findall(r"<code>(.*)</code>", html_of(f"```python\n{code}```"), re.DOTALL)
    assert '<span class="k">return</span>' in coloured
    assert unescape(re.sub(r"<[^>]+>", "", coloured)) == code
