"""Forms such as 1/2x, which people write with either of two meanings."""

import re
from collections.abc import Collection
from functools import partial
from textwrap import shorten

import numpy as np

from variate_lab.inputs.formula.expression import Formula, read
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.tree import FormulaError, Node

_BRACKET = r"\((?:[^()]|\([^()]*+\))*+\)"
RUN = rf"(?:[\w.√|!]|\^-?|{_BRACKET})++"  # factors side by side, with their powers
LETTER = r"[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]"
_E = r"(e(?:\^|\*\*)) *+"
_DIGITS = r"[\d.]++(?!e[-+]?\d)"

# What is typed, and the same with the brackets that may have been left out.
_UNDER = (rf"/((?:{_DIGITS}(?=[(√]|{LETTER})|{LETTER}!?(?=\()){RUN})", r"/(\1)")  # 1/2x
BRACKETINGS = (
    (rf"{_E}((?![({{])[-−]? *+{RUN} *+/ *+[\w.^]++)(?![!(])", r"\1(\2)"),  # e^-x/2
    (rf"{_E}(-[\d.α-ω]++(?:{_BRACKET}|[ *]++[xtXT]))(?![\w^!(])", r"\1(\2)"),  # e^-2(x-1)
    (r"\^([-−]?(?:1/[2-9]|[357]/2))(?![\d.])", r"^(\1)"),  # x^1/2
    _UNDER,
    (rf"([/√])(1 *+[-+−] *+{RUN})", r"\1(\2)"),  # 1/1+x^2
)
_ROOT = (r"(\^|\*\*)([-−]?1/[\w.]++)(?![(^!])", r"\1(\2)")  # x^1/n, which nobody types for x/n
_SHOWN = 120  # characters of a reading
_TRIALS = 12  # sets of values at which two readings are compared


def read_or_ask(text: str, names: Collection[str]) -> Formula:
    """Read an expression, unless other brackets would give it another value. Then ask."""
    formula = read(text, names)
    for pattern, meant in (*BRACKETINGS, _ROOT):
        rival = re.sub(pattern, partial(_bracketed, meant=meant, names=names), text)
        if rival == text:
            continue
        # The reader itself takes X/2Y for X/(2Y), so there the other reading is spelled out.
        apart = re.sub(rf"/({_DIGITS}(?={LETTER})|π(?=\())", r"/\1*", text)
        try:
            usual = read(apart, names) if pattern == _UNDER[0] else formula
            one, other = _difference(usual.tree, read(rival, names).tree)
        except FormulaError:
            continue
        if not _agree(one, other):
            first, second = (shorten(plain(tree), _SHOWN, placeholder="…") for tree in (one, other))
            raise FormulaError(
                f"This can be read in two ways: as {first} or as {second}. "
                "Add brackets to show which you mean.",
                mend=(f"Use {second}", rival),
            )
    return formula


def _bracketed(match: re.Match[str], meant: str, names: Collection[str]) -> str:
    """The e of time^2/2 is the end of a name, and no exponential."""
    in_a_name = match.string[: match.start() + 1].endswith(tuple(names))
    return match[0] if in_a_name else match.expand(meant)


def _difference(one: Node, other: Node) -> tuple[Node, Node]:
    """The smallest parts that hold all that differs. A min or a > around them might hide it."""
    if one.op == other.op and len(one.args) == len(other.args):
        unlike = [(a, b) for a, b in zip(one.args, other.args, strict=True) if a != b]
        if len(unlike) == 1:
            return _difference(*unlike[0])
    return one, other


def _agree(one: Node, other: Node) -> bool:
    if one == other:
        return True
    names = sorted({*one.names, *other.names})
    trials = np.random.default_rng(0).uniform(0.1, 3, (len(names), _TRIALS))
    values = dict(zip(names, trials, strict=True))
    first, second = (Formula(tree).evaluate(values) for tree in (one, other))
    varies = not Formula(one).is_condition and (not names or len(set(first.tolist())) > 1)
    return varies and np.allclose(first, second, rtol=1e-12, atol=0)
