"""How formulas are set."""

from variate_lab.hosts.math_font import embedded_font_face
from variate_lab.stage.markup import mathml


def test_no_gap_follows_a_square_root_of_any_height(browser):
    insides = ["x", r"2e/\pi", r"\frac ab", r"\dfrac ab", r"\dfrac{\dfrac ab}{\dfrac cd}"]
    roots = "".join(mathml(rf"\sqrt{{{inside}}}") for inside in insides)
    with browser.new_page() as page:
        style = f'{embedded_font_face()} math {{ font: 100px "Variate Math" }}'
        page.set_content(f"<style>{style}</style>{roots}")
        gaps = page.evaluate("""async () => {
            await document.fonts.load('100px "Variate Math"');
            const right = (node) => node.getBoundingClientRect().right;
            const roots = [...document.querySelectorAll("msqrt")];
            return roots.map((root) => right(root) - right(root.lastElementChild));
        }""")
    assert len(gaps) == len(insides)
    assert all(abs(gap) < 5 for gap in gaps), gaps
