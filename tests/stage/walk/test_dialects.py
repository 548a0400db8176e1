"""Lectures as they are written for Quarto, R Markdown, xaringan and Marp."""

import random
import re
from html import unescape

import pytest

from lessons.course import BY_PATH
from sampling import InputError
from variate_lab.stage.walk.lecture import read_lecture
from variate_lab.stage.walk.steps import WalkError

QUARTO = "---\ntitle: T\nformat: revealjs\n---\n"
KNITR = "---\ntitle: T\noutput: beamer_presentation\n---\n"
XARINGAN = "---\ntitle: T\noutput:\n  xaringan::moon_reader:\n    css: a\n---\n"
MARP = "---\nmarp: true\n---\n"


def read(text):
    return read_lecture(text, BY_PATH)


def words(html):
    """What a reader sees, with a displayed formula in ⟦ ⟧ and another in ⟨ ⟩."""
    html = re.sub(r'<math display="block"[^>]*>(.*?)</math>', r"⟦\1⟧", html, flags=re.S)
    html = re.sub(r"<math[^>]*>(.*?)</math>", r"⟨\1⟩", html, flags=re.S)
    html = re.sub(r"<button.*?</button>|<[^>]*>", "", html)
    return " ".join(unescape(html).replace("\u2061", "").split())


def slides(text):
    """Each step as its title and its beats, with bars between."""
    return [" | ".join([s.title, *(words(b.html) for b in s.beats)]) for s in read(text).steps]


@pytest.mark.parametrize(
    ("written", "seen"),
    [
        ("So\n$$x = 1$$\nand $u$ is flat.", "So ⟦x=1⟧ and ⟨u⟩ is flat."),
        ("So $$x\n+ 1\n- 2$$ {#eq-a} holds", "So ⟦x+1−2⟧ holds"),
        ("$$a$$ or $$b$$", "⟦a⟧ or ⟦b⟧"),
        ("> $$\n> a\n> $$", "⟦a⟧"),
        (r"$\mbox{Var}(X)$, \(x^2\) and \[ y = 1 \]", "⟨Var(X)⟩, ⟨x2⟩ and ⟦y=1⟧"),
        ("So\n\\begin{align*}\na &= b \\\\[2pt] % why\n&= c\n\\end{align*}", "So ⟦a=b=c⟧"),
        ("\\begin{eqnarray}a&=&b\\label{e}\\end{eqnarray}", "⟦a=b⟧"),
        ("\\begin{equation}\\begin{split}a&=b\\end{split}\\tag{4}\\end{equation}", "⟦a=b(4)⟧"),
        (r"$$\text{if $x$ is}$$ $\sum_{\substack{a\\b}}$", "⟦if x is⟧ ⟨∑ab⟩"),
        ("a $x +\ny$ and $\\alpha$", "a ⟨x+y⟩ and ⟨α⟩"),
        ("\\newcommand{\\E}[1]{E[#1]}\n$\\E{X}$", "⟨E[X]⟩"),
        ("::: hidden\n$$\\def\\h{ab}$$\n:::\n$x^\\h$", "⟨xab⟩"),
        (
            "It costs $5, or $6.\n\nIn C:\\Users, 1 <x and y> 2",
            "It costs $5, or $6. In C:\\Users, 1 <x and y> 2",
        ),
        ("[red]{style='color:red'} [a](b){target=_blank} `c`{.r}", "red a c"),
        ('<div class="c">\n    <b>Bold</b><br>\n</div>', "Bold"),
        ("::: {.callout-tip}\n## Mind\nthis\n:::", "Mind this"),
        ('::: {#thm-a name="Inversion"}\nTrue.\n:::', "Theorem: Inversion True."),
        ("Now\n\n::: {.fragment}\nlater\n:::", "Now | later"),
        ("::: incremental\n- a\n  - b\n- c\n:::", "a b | c"),
        ("\\small\n\\textcolor{red}{\\bf Mind $x$}\n\\pause\n\\emph{so}", "Mind ⟨x⟩ | so"),
        ("\\textbf{a\nb} c", "a b c"),
        ("A[^1] [b][c].\n\n[^1]: Note.\n[c]: https://example.org", "A1 b. Note."),
        (
            "`<!-- a -->` `::: notes`\n\n~~~\n<!-- b -->\n## c\n~~~",
            "<!-- a --> ::: notes <!-- b --> ## c",
        ),
        ("````\n```{r, echo=FALSE}\n```\n````", "```{r, echo=FALSE} ```"),
    ],
)
def test_words_and_formulas_are_read(written, seen):
    assert slides(f"## A\n{written}") == [f"A | {seen}"]
    assert not read(f"## A\n{written}").doubts


HIDDEN = [
    "<!-- SECRET -->",
    "<!--\n## SECRET\n```\n. . .\n- [x] SECRET\n-->",
    "It costs $5 <!-- SECRET, in $ -->",
    "$$a <!-- SECRET -->$$",
    "[//]: # (SECRET)",
    "<style>SECRET</style>",
    "```{r, echo=FALSE}\nSECRET\n```",
    "``` {r a, include = F}\n## SECRET\n```",
    "```{r echo=with_answers}\nSECRET\n```",
    "```{r lab-solution}\nSECRET\n```",
    "- a\n\n    ```{python}\n    #| echo: false\n    SECRET\n    ```",
    "```{r}\n#| label: a\n#| include: false # for now\nSECRET\n```",
    "```{solution}\nSECRET\n```",
    "::: {.hidden}\n::: a\nSECRET\n:::\nSECRET\n:::",
    '::: {.content-visible when-profile="teacher"}\nSECRET\n:::',
    ":::solution\nSECRET\n\n. . .\n\n## SECRET\n:::",
    "::: {#sol-a}\nSECRET\n:::",
    '::: {.callout-tip collapse="true"}\n\n## Answer\nSECRET\n:::',
    "<details>\n<summary>Solution</summary>\nSECRET\n</details>",
    '<div style="display: none"><div>SECRET</div>SECRET</div>',
    "a <span hidden>SECRET</span> [SECRET]{.answer}",
    "\\begin{solution}\nSECRET\n\\end{solution}",
    "\\note{SECRET}",
    "\\note{\nSECRET\n}",
    '## SECRET {visibility="hidden"}\nSECRET\n### SECRET\n## Shown',
]
NOTES = [
    "::: notes\nPRIVATE\n:::",
    "::: {.notes}\n## PRIVATE\n\n. . .\n\n- [x] PRIVATE\n:::",
    '<aside class="notes">PRIVATE</aside>',
    "<details>\nPRIVATE\n</details>",
]


@pytest.mark.parametrize("front", ["", QUARTO, KNITR])
@pytest.mark.parametrize("hidden", HIDDEN)
def test_what_is_hidden_is_in_no_step(front, hidden):
    steps = repr(read(f"{front}## A\nBefore\n\n{hidden}\n\nAfter").steps)
    assert ("SECRET" in steps, "Before" in steps, "After" in steps) == (False, True, True)


def test_any_mixture_keeps_what_is_hidden_and_loses_nothing_else():
    chance = random.Random(1)
    for _ in range(150):
        parts = chance.choices([*HIDDEN, *NOTES, ". . .", "## B", "::: a\nb\n:::", "$x$"], k=6)
        text = "".join(f"\n\n{part}\n\nWord{i}" for i, part in enumerate(parts))
        steps = read(chance.choice(["", QUARTO, KNITR]) + "## A" + text).steps
        shown = repr([(step.title, step.beats) for step in steps])
        assert re.findall(r"Word\d|PRIVATE", shown) == [f"Word{i}" for i in range(6)], text
        assert "SECRET" not in repr(steps), text
        assert repr(steps).count("PRIVATE") == text.count("PRIVATE"), text


@pytest.mark.parametrize("mark", ["<!--", "::: solution", "::: notes", '<div class="hidden">'])
def test_a_hiding_mark_that_is_never_closed_ends_with_its_step(mark):
    text = f"## A\na\n{mark}\nSECRET\n## B\nb"
    assert slides(text) == ["A | a", "B | b"]
    assert any(d.lines == [3] and "never closed" in d.message for d in read(text).doubts)


@pytest.mark.parametrize("left_out", ["<img src=x onerror=alert(1)>", "![](f.png)", "<!-- a -->"])
def test_an_option_whose_words_are_left_out_keeps_its_feedback_hidden(left_out):
    (step,) = read(f"## A\n- [ ] {left_out}\n  > Because.\n- [x] b").steps
    assert step.beats[0].html == ""
    assert [option.why for option in step.question.options] == ["Because.", ""]


def test_a_comment_does_not_part_an_option_from_its_feedback():
    (step,) = read("## A\n- [x] a\n  <!-- b -->\n  > Because.\n- [ ] c").steps
    assert (step.beats[0].html, step.question.options[0].why) == ("", "Because.")


@pytest.mark.parametrize(
    ("front", "shown"),
    [
        (KNITR, True),
        (QUARTO, False),
        (QUARTO.replace("title: T", "execute:\n  echo: true"), True),
        (KNITR + "```{r, include=FALSE}\nknitr::opts_chunk$set(\n  echo = FALSE)\n```\n", False),
        (QUARTO + "```{r, include=FALSE}\nknitr::opts_chunk$set(echo = TRUE)\n```\n", True),
    ],
)
def test_a_chunk_is_shown_where_her_own_program_shows_it(front, shown):
    (step,) = read(front + "## A\n```{python}\n#| label: a\nreturn\n```").steps
    assert ('<span class="k">return</span>' in step.beats[0].html) == shown
    assert "label" not in step.beats[0].html


def test_a_tasks_code_is_untouched():
    code = "def draw():\n    # your code\n    return x[1]  # <!-- $a$ \\alpha"
    (step,) = read(f"{QUARTO}## A\nsampler: Exponential(2)\n```python\n{code}\n```").steps
    assert step.task.starters["python"].lines == code.split("\n")[2:]


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        (MARP + "# A\n## B\nb\n\n---\nc\n\n---\n\n### D\n---\n", ["A | B b", "A | c", "D | "]),
        (
            XARINGAN + "class: a\n# A\n.left[a [1]\n]\n--\nb\n???\nc\n---\nexclude: true\n# B",
            ["A | a [1] | b"],
        ),
        (QUARTO + "## A {.smaller}\na\n\n---\n\nb\n\n---\n## {.c}\nc", ["A | a", "A | b", "A | c"]),
        (KNITR + "\nA\n===\na\n\nB\n===\nb", ["A | a", "B | b"]),
        ("## A {#answer}\na", ["A | a"]),
        (KNITR + "# A\n## B\n### C\nc\n### D\nd", ["C | c", "D | d"]),
        ("## The *rule* $F^{-1}(u/2)$\na\n\n---\n\nb", ["The rule F⁻¹(u/2) | a b"]),
        (KNITR + "## A\nx    y\n---  ---\n1    2 3", ["A | x y 1 2 3"]),
    ],
)
def test_slides_begin_where_her_own_program_begins_them(text, seen):
    assert slides(text) == seen


def test_the_front_matters_title_makes_every_heading_a_chapter():
    lecture = read("---\ntitle: Week 3\n---\n# 1. Basics\n## A\n# 2. More\n## B {#b .smaller}")
    assert lecture.title == "Week 3"
    assert [(s.name, s.chapter) for s in lecture.steps] == [
        ("step-1", "1. Basics"),
        ("b", "2. More"),
    ]


@pytest.mark.parametrize(
    "written",
    [
        "{{< video RAW >}}",
        "[@RAW]",
        "\\RAW{x}",
        "$\\RAW$",
        "$$ \\RAW",
        "`{r} RAW`",
        "[^RAW]",
        "```{mermaid}\nRAW\n```",
        '<iframe src="RAW"></iframe>',
        "\\begin{tikzpicture}\nRAW\n\\end{tikzpicture}",
        "![](https://example.org/RAW.png)",
        "![](RAW.png){width=50%}",
    ],
)
def test_what_is_not_understood_is_listed_with_its_line_and_not_shown(written):
    text = f"{QUARTO}## A\n<!--\n-->\n$$a\n$$\n\n{written}\n\nAfter"
    assert [doubt.lines for doubt in read(text).doubts] == [[11]]
    assert re.fullmatch(r"A \| ⟦a⟧ (… |\[formula\] )?After", *slides(text))


def test_a_fault_has_the_line_that_she_sees():
    with pytest.raises(WalkError, match=r"^Line 12:"):
        read(MARP + "# A\n<!--\n-->\n\n---\n::: notes\n:::\n# B\nnumber: 1 +")


@pytest.mark.parametrize("macro", [r"\def\a{\a\a}", r"\newcommand{\a}[1]{\a{#1#1#1}}"])
def test_macros_cannot_multiply(macro):
    assert slides(f"## A\n{macro}\n$\\a x$") == ["A | [formula]"]
    with pytest.raises(InputError, match="Macros and footnotes can add"):
        read(f"## A\n{macro}\n" + "$\\a x$ " * 2000)
