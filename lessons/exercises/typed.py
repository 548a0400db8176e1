"""What a student typed, read by the formula reader. Each reading comes with its LaTeX."""

import re
from collections.abc import Callable
from contextlib import suppress

from lessons.stage.numbers import read_number
from sampling import InputError
from sampling.arrays import Floats
from sampling.inputs.formula import number, read

LONGEST = 200
_EQUALS = re.compile(r"(?<![<>=!])=(?!=)|≈")


def number_in(typed: str, *, large: bool) -> tuple[float, str]:
    """Where a `large` number is due, 2,500 is no decimal. A plain number needs no LaTeX."""
    text = _answer_in(typed)
    if large:
        with suppress(InputError):
            return float(read_number(text, whole=True)), ""
    return number(text), "" if re.fullmatch(r"[-−]?[\d./]+", text) else read(text, ()).latex


def formula_in_u(typed: str) -> tuple[Callable[[Floats], Floats], str]:
    formula = read(_answer_in(typed), ("u", "U"))
    return lambda u: formula.evaluate({"u": u, "U": u}), formula.latex


def _answer_in(typed: str) -> str:
    """The end of a line such as x = ln(4/3) ≈ 0.288."""
    if len(typed) > LONGEST:
        raise InputError(f"This is too long: an answer has at most {LONGEST} characters.")
    text: str = _EQUALS.split(typed)[-1].strip()
    if not text:
        raise InputError("Type your answer here, then press Check.")
    return text
