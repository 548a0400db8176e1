"""Program text: literals, functions, and pieces joined into a whole."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from textwrap import dedent, indent
from typing import Any

from numpy.typing import NDArray

from sampling.numerics.cuts import meant
from variate_lab.inputs.formula.values import TIE, WIDEST_TIE
from variate_lab.stage.film import Program

MOST_LISTED = 2_000  # values in a list that is short enough to be read
_WIDTH = 72
_STRING_OR_COMMENT = re.compile(r'"(?:\\.|[^"\\\n])*"|#.*')
_STANDARD = {r"math\.": "import math", r"NormalDist\(": "from statistics import NormalDist"}
_INSTALLED = {
    r"np\.": "import numpy as np",
    r"special\.": "from scipy import special",
    r"stats\.": "from scipy import stats",
}


@dataclass(frozen=True)
class Code:
    """The same lines in Python and in R. A shared indent and blank ends are dropped."""

    python: str
    r: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "python", dedent(self.python).strip())
        object.__setattr__(self, "r", dedent(self.r).strip())

    @staticmethod
    def alike(lines: str) -> "Code":
        """Lines that both languages write the same way, but for R's arrow in place of " = "."""
        return Code(lines, lines.replace(" = ", " <- "))


BLANK = Code("", "")  # an empty line between joined pieces
_CHOOSE = Code(
    """
    def choose(n, k):  # 0 where there is no way to choose
        return np.where((k > -1) & (n - k > -1), special.binom(n, k), 0)
    """,
    """
    choose <- function(n, k) {  # R's own rounds k, and isn't 0 for a negative n
      ifelse(k > -1 & n - k > -1, 1 / ((n + 1) * beta(abs(n - k + 1), abs(k + 1))), 0)
    }
    """,
)
_SNAP = Code(
    f"""
    # Computers round in binary: 0.1 + 0.2 comes out as 0.30000000000000004. snap
    # gives x, but `to` where only such rounding keeps them apart. If x is what is
    # left of a subtraction, `size` is about how large the subtracted numbers were.
    def snap(x, to, size=0):
        near = np.abs(x - to) < np.minimum({TIE} * (np.abs(to) + size), {WIDEST_TIE})
        return np.where(near & (x != 0), to, x)
    """,
    f"""
    # Computers round in binary: 0.1 + 0.2 comes out as 0.30000000000000004. snap
    # gives x, but `to` where only such rounding keeps them apart. If x is what is
    # left of a subtraction, `size` is about how large the subtracted numbers were.
    snap <- function(x, to, size = 0) {{
      near <- abs(x - to) < pmin({TIE} * (abs(to) + size), {WIDEST_TIE})
      ifelse(!is.na(near) & near & x != 0, to, x)
    }}
    """,
)
_SNAP_TO_WHOLE = Code(
    "def snap_to_whole(x, size=0):\n    return snap(x, np.round(x), size)",
    "snap_to_whole <- function(x, size = 0) snap(x, round(x), size)",
)


def number(value: float) -> str:
    """A finite number, as both languages read it. A negative one has no brackets."""
    return repr(float(value) + 0.0).removesuffix(".0")


def _as_meant(value: float) -> str:
    """1/3 for 0.333…. It is a sum's term or an argument, but not safe within a product."""
    if len(plain := number(value)) > 12 and 1 < (exact := meant(value)).denominator <= 10_000:
        return str(exact)
    return plain


def _quoted(text: str) -> str:
    """A string that both languages read alike. R's can't hold a NUL, so it is replaced."""
    letters = re.sub("[\0\ud800-\udfff]", "\ufffd", text).replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in letters) + '"'


def listed(name: str, items: Iterable[float | str]) -> Code:
    """Assign numbers, or labels, to a variable: an array in Python, a vector in R."""
    items = list(items)
    written = _as_meant if len(items) <= MOST_LISTED else number  # finding fractions is slow
    words = [_quoted(item) if isinstance(item, str) else written(item) for item in items]
    # An array of text would give every draw the room of the longest label.
    kind = ", dtype=object" if any(word.startswith('"') for word in words) else ""
    if len(line := ", ".join(words)) + len(name) < _WIDTH - 10:
        return Code(f"{name} = np.array([{line}]{kind})", f"{name} <- c({line})")
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(word) > _WIDTH:
            lines.append("")
        lines[-1] += f"{word}, "
    rows = "\n".join(line.rstrip() for line in lines)
    return Code(
        f"{name} = np.array([\n{indent(rows, '    ')}\n]{kind})",
        f"{name} <- c(\n{indent(rows.removesuffix(','), '  ')}\n)",
    )


def joined(*pieces: Code) -> Code:
    """Pieces on consecutive lines."""
    return Code("\n".join(p.python for p in pieces), "\n".join(p.r for p in pieces))


def function(name: str, argument: str, defaults: Mapping[str, float], body: Code) -> Code:
    """Define a function. The body's last line is its value, and gets Python's `return`."""
    values = {key: _as_meant(value) for key, value in defaults.items()}
    python = ", ".join([argument, *(f"{key}={value}" for key, value in values.items())])
    r = ", ".join([argument, *(f"{key} = {value}" for key, value in values.items())])
    *steps, last = body.python.split("\n")
    return Code(
        f"def {name}({python}):\n" + indent("\n".join([*steps, f"return {last}"]), "    "),
        f"{name} <- function({r}) {{\n{indent(body.r, '  ')}\n}}",
    )


def printed(name: str, *, mean: bool = True) -> Code:
    """Print a sample's first values, and its mean unless it holds labels."""
    first = Code(
        f'print("first values:", {name}[:5])', f'cat("first values:", head({name}, 5), "\\n")'
    )
    average = Code(f'print("mean:", np.mean({name}))', f'cat("mean:", mean({name}), "\\n")')
    return joined(first, average) if mean else first


def _with_own_choose(python: str) -> str:
    """Call `_CHOOSE` in place of SciPy's function, leaving strings and comments alone."""
    pattern = rf"({_STRING_OR_COMMENT.pattern})|special\.binom\("
    return re.sub(pattern, lambda found: found[1] or "choose(", python)


def program(title: str, *pieces: Code, results: Mapping[str, NDArray[Any]]) -> Program:
    """The pieces as paragraphs, under a comment and the imports that they need."""
    heading = "# " + " ".join(title.split())
    for use, helper in (("snap_to_whole(", _SNAP_TO_WHOLE), ("snap(", _SNAP)):
        if any(use in _STRING_OR_COMMENT.sub("", piece.python) for piece in pieces):
            pieces = (helper, *pieces)
    paragraphs = [piece.python for piece in pieces if piece.python]
    if any("special.binom(" in _STRING_OR_COMMENT.sub("", text) for text in paragraphs):
        paragraphs = [_CHOOSE.python, *map(_with_own_choose, paragraphs)]
        pieces = (_CHOOSE, *pieces)
    bare = _STRING_OR_COMMENT.sub("", "\n".join(paragraphs))
    imports = [
        "\n".join(line for use, line in group.items() if re.search(rf"(?<![\w.]){use}", bare))
        for group in (_STANDARD, _INSTALLED)
    ]
    python = heading + "\n" + "\n\n".join(filter(None, [*imports, *paragraphs]))
    r = "\n\n".join(piece.r for piece in pieces if piece.r)
    return Program(f"{python}\n", f"{heading}\n{r}\n", results)
