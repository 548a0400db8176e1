"""A lesson's Markdown as HTML."""

import re
from html import unescape

import pytest

from variate_lab.stage.markup import html_of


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


def test_html_stays_text():
    assert "<b>" not in html_of("<b>bold</b> and `<b>`\n\n```\n<b>\n```")


def test_code_is_coloured_and_keeps_every_character():
    code = 'def f(u):\n\n\n    return u < 1 and "<&>"  # u⁻¹\n'
    (coloured,) = re.findall(r"<code>(.*)</code>", html_of(f"```python\n{code}```"), re.DOTALL)
    assert '<span class="k">return</span>' in coloured
    assert unescape(re.sub(r"<[^>]+>", "", coloured)) == code
