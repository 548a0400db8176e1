"""Asking what was meant, where a text can be read as two different distributions.

Rescaling hides a slip, since almost any curve can be made to integrate to 1. So a doubtful reading
stands only if it is a distribution exactly as it was typed.
"""

import re
from collections.abc import Callable, Iterator

import numpy as np

from variate_lab.inputs.definitions.definition import Definition
from variate_lab.inputs.definitions.lists import list_in
from variate_lab.inputs.formula.ambiguity import BRACKETINGS, LETTER, RUN
from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.tree import STAIRS, FormulaError, walk
from variate_lab.inputs.inversion.graph import Work
from variate_lab.inputs.typed.base import Problem, Typed
from variate_lab.inputs.typed.ranges import overlaps
from variate_lab.inputs.typed.scaling import free_factor

Trial = Callable[[str], Typed | None]
"""The distribution that a text gives with its parameters' first values, if it gives one."""

_EXACT = 1e-6  # a total this near to 1 is no accident
_ROUNDED = 0.005  # of a probability that is typed to two decimals
_MOST_RIVALS = 4  # each is built, so this bounds the work
_LEVELS = np.array([0.11, 0.37, 0.63, 0.89])
_SUM = rf"(?![\d.]++[-+−][\d.]++(?!\w)){RUN}[-+−]{RUN}"  # but not of two numbers

# What is typed, and its other reading. People write both, so either is asked about.
_AMBIGUOUS = (
    *BRACKETINGS,
    (r"(?<![\d.,=])(?<!= )([1-9]\d{0,2}),(?!000)(\d{3})(?![\d,])", r"\1\2"),  # 2,813
    (rf"(?<=\d)%(?= *{LETTER})", "%*"),  # 25%x
)
# These readings are offered only if they total 1, or can be made to where the usual one can't.
_POSSIBLE = (
    (r"\^([-−]?(?!\d.\d)\w[-+−]\w|\d/\d)(?![\w.^(])", r"^(\1)"),  # x^θ-1
    (rf"(?<![^\s=])({RUN} ?[-+−] ?{RUN})(?=/\d)", r"(\1)"),  # x+1/10
    (rf"([/√])({_SUM})", r"\1(\2)"),  # 1/b-a
    (r"\((\d++|n) ++([a-z])\)|\b(\d++|n) ?C ?([a-z])\b|C_(\d++|n)\^([a-z])", r"C(\1\3\5, \2\4\6)"),
    (r"(?s)\A(?=.*p)(?=.*q\^).*", r"\g<0>, q = 1 - p"),
)
# A heading, the kinds that it doesn't suit, and what it stands for.
_HEADINGS = (
    (r"F\S{0,4}\(\w\)|Pr?\(\w *(?:<=?|≤|\\leq?) *[a-z]\)", "pdf pmf", "a cdf. Switch to “Cdf”"),
    (
        r"[SR]\(\w\)|Pr?\(\w *(?:>=?|≥|\\geq?) *[a-z]\)",
        "pdf pmf cdf",
        "the chance of exceeding a value. Type 1 minus it as a “Cdf”",
    ),
)


def other_readings(text: str) -> list[tuple[str, bool]]:
    """What else may have been meant, each with whether people often write it that way."""
    return [
        (rival, table is _AMBIGUOUS)
        for table in (_AMBIGUOUS, _POSSIBLE)
        for pattern, meant in table
        if (rival := re.sub(pattern, meant, text)) != text
    ][:_MOST_RIVALS]


def ask_if_in_doubt(text: str, reading: Definition, trial: Trial) -> None:
    """Raise a question, unless nothing is in doubt or the usual reading is exact."""
    _refuse_a_cdf_in_k(text, reading)
    rivals = other_readings(text)
    doubt = next(_doubts(text, reading), None)
    if not (doubt or rivals or _is_a_table(reading)) or _is_exact(usual := trial(text)):
        return
    for rival, ambiguous in rivals:
        if (other := trial(rival)) is None:
            continue
        likely = ambiguous or _is_exact(other) or (usual is None and _has_constant(other))
        if likely and (usual is None or _differ(usual, other)):
            fault = "is no distribution" if usual is None else "can be read in two ways"
            advice = "" if usual is None else " If not, add brackets to show what you mean."
            raise FormulaError(
                f"As typed, this {fault}. Did you mean “{rival.strip()[:200]}”?{advice}",
                mend=("Yes, use that", rival),
            )
    if usual and doubt:
        raise FormulaError(doubt)
    slack = _ROUNDED * len(reading.pieces) + _EXACT
    if usual and _is_a_table(reading) and abs(usual.total - 1) > slack:
        raise FormulaError(
            f"The probabilities add up to {usual.total:.6g}, not 1. Is one mistyped or missing? "
            "To have them rescaled, type them as whole numbers."
        )


def _is_exact(made: Typed | None) -> bool:
    """Whether it needed no rescaling, no constant to be found, and no jump at its start."""
    if made is None or _has_constant(made):
        return False
    jumps = made.support[0] in getattr(made, "jumps", ())
    return abs(made.total - 1) < _EXACT and not jumps


def _has_constant(made: Typed) -> bool:
    return bool(made.reading.constants or free_factor(made.reading))


def _differ(one: Typed, other: Typed) -> bool:
    x = np.append(one.quantile(_LEVELS), other.quantile(_LEVELS))
    return not np.allclose(one.cdf(x), other.cdf(x), 0, _EXACT)


def _doubts(text: str, reading: Definition) -> Iterator[str]:
    x, kind = reading.variable, reading.kind
    for pattern, kinds, meaning in _HEADINGS:
        heading = re.match(rf"[\s$]*+({pattern}) *+=", text)
        if heading and kind in kinds:
            yield f"“{heading[1]}” stands for {meaning}. If it doesn't here, leave the heading out."
    if kind == "pmf" and [where.op for _, where in reading.pieces] == ["=="]:
        yield (
            f"This gives {x} only one value, {plain(reading.pieces[0][1].args[1])[:40]}. "
            f"Write a list as {x} = 1, 2, 3 or as {x} = 1, …, 10."
        )
    if kind == "cdf" or len(reading.pieces) < 2:
        return
    points = [value for value, where in reading.pieces if list_in(where, x) is not None]
    if kind == "pdf" and any(not value.names and constant(value) for value in points):
        yield (
            "A density's height at a single value changes nothing. To give that value a "
            "probability, type the cdf, with a jump there."
        )
    if all(where.names == (x,) for _, where in reading.pieces):
        values = {parameter.name: parameter.default for parameter in reading.parameters}
        for overlap in overlaps(Problem(reading, values, Work(), [])):
            yield f"{overlap.partition('. ')[0]}. Which holds there? Give each a range of its own."


def _is_a_table(reading: Definition) -> bool:
    """Whether it is probabilities typed as numbers. Weights such as 1, 2 and 3 are not."""
    chances = all(not value.names and constant(value) < 1 for value, _ in reading.pieces)
    return reading.kind == "pmf" and reading.is_listed and len(reading.pieces) > 1 and chances


def _refuse_a_cdf_in_k(text: str, reading: Definition) -> None:
    k = reading.variable
    stairs = any(node.op in STAIRS for node in walk(reading.formula.expanded))
    varies = any(k in value.names for value, _ in reading.rows) or not reading.rows
    if reading.kind == "cdf" and k in "knji" and varies and not (reading.is_listed or stairs):
        raise FormulaError(
            f"Is {k} a whole number? If so, list its values, as in {k} = 1, 2, … "
            "If it can be any real number, call it x."
        )
