"""The styles work in Safari 16.5, the oldest browser supported. Biome checks for newer features."""

from pathlib import Path

import pytest
import tinycss2

PACKAGE = Path(__file__).parents[2] / "variate_lab"
SHEETS = {path.name: path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.css")}


def faults(css, nested=False, guarded=False):
    """What Safari 16.5 would drop, to the reader's cost."""
    for node in tinycss2.parse_blocks_contents(css, skip_comments=True, skip_whitespace=True):
        assert node.type != "error", node.message
        if node.type == "declaration":
            value = tinycss2.serialize(node.value)
            # Text that loses its colour takes that of the text around it, which suits the theme.
            if "light-dark(" in value and not guarded and node.name != "color":
                yield f"line {node.source_line}: put light-dark() under @supports"
        elif node.type == "qualified-rule":
            if nested and node.prelude[0].type == "ident":
                yield f"line {node.source_line}: begin the nested rule with &"
            yield from faults(node.content, True, guarded)
        elif node.content:
            asks = "light-dark(" in tinycss2.serialize(node.prelude)
            yield from faults(node.content, nested, guarded or asks)


@pytest.mark.parametrize("name", sorted(SHEETS))
def test_an_older_safari_reads_every_rule(name):
    assert list(faults(SHEETS[name])) == []


@pytest.mark.parametrize(
    ("css", "count"),
    [
        (".a { p { top: 0 } }", 1),
        (".a { a:hover { top: 0 } }", 1),
        (".a { @media print { p { top: 0 } } }", 1),
        (".a { --tint: light-dark(white, black); fill: light-dark(red, pink) }", 2),
        ("@media print { p { & a { color: light-dark(red, pink) } } }", 0),
        ("@supports (color: light-dark(red, red)) { p { fill: light-dark(red, pink) } }", 0),
    ],
)
def test_the_check_finds_what_is_too_new(css, count):
    assert len(list(faults(css))) == count
