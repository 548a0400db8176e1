"""A lesson's Markdown as HTML."""

import re
from html import unescape

import pytest

from lessons.markup import html_of


def test_each_heading_begins_a_section():
    html = html_of("Before.\n\n## One\n\na\n\n### Two\n\n1. b\n")
    sections = re.findall(r"<section>(.*?)</section>", html, re.DOTALL)
    assert [section[:3] for section in sections] == ["<p>", "<h2", "<h3"]
    assert sections[2].rstrip().endswith("</ol>")


@pytest.mark.parametrize(
    ("title", "anchor"),
    [
        ("What 95% means", "what-95-means"),
        ("Binomial: add up the trials", "binomial-add-up-the-trials"),
        ("Why start from 0 to 1?", "why-start-from-0-to-1"),
    ],
)
def test_links_to_headings_keep_their_names(title, anchor):
    assert f'<h3 id="{anchor}" aria-label="{title}">' in html_of(f"### {title}")


def test_a_formula_is_not_read_as_markdown_or_html():
    html = html_of("If $a_1 <b_2 * c*\\{$ then\n\n$$\nx &< y \\\\\n$$\n")
    assert '<span class="math inline">a_1 &lt;b_2 * c*\\{</span>' in html
    assert '<div class="math block">\nx &amp;&lt; y \\\\\n</div>' in html


def test_html_stays_text():
    assert "<b>" not in html_of("<b>bold</b> and `<b>`\n\n```\n<b>\n```")


def test_code_is_coloured_and_keeps_every_character():
    code = 'def f(u):\n\n\n    return u < 1 and "<&>"  # u⁻¹\n'
    (coloured,) = re.findall(r"<code>(.*)</code>", html_of(f"```python\n{code}```"), re.DOTALL)
    assert '<span class="k">return</span>' in coloured
    assert unescape(re.sub(r"<[^>]+>", "", coloured)) == code
