"""What the page says about a model: how it was read, one draw's arithmetic, and the verdicts."""

import re
from itertools import groupby

from lessons.topics.simulate.model import Model
from sampling import Exponential
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import parameters_of
from sampling.inputs.formula import Formula
from sampling.inputs.formula.source import plain
from sampling.inputs.formula.tree import literal, name, substitute

MISS, HIT, NO_OUTCOME = range(3)  # a draw's `outcome`; its `case` is 3 more if g is undefined
NOTHING_YET, SHARE, MEAN, NO_SPREAD, LOPSIDED, NO_MEAN = range(6)  # each with two verdicts
_LONGEST_SUM = 48  # characters, with its numbers in

_INTERVAL = "{estimate|#places|orange} (95% interval {low|#places} to {high|#places})."
_AVERAGE = "The mean of {counted|i} draws is {estimate|#places|orange}"
_FINDINGS = [
    "There is nothing to estimate from yet.",
    "The event happened {hits|i} out of {counted|i} times, a share of " + _INTERVAL,
    "The mean of {counted|i} draws is " + _INTERVAL,
    "So far g has only been {estimate|#places|orange}, which says nothing about its error.",
    _AVERAGE + ", but don't trust its band: one draw outweighs hundreds. g may have no mean.",
    "This g has no mean. Rare huge draws keep throwing the average (now "
    "{estimate|#places|orange}), so it never settles. Don't trust the band.",
]
_LEFT_OUT = " Left out: undefined values in {undefined|i|alarm} of {k|i} draws."


def verdicts(*, finds_pi: bool) -> list[str]:
    """Each finding alone, then with the count of undefined draws."""
    pi = " Four times the share is {pi|4|orange}, our estimate of π." * finds_pi
    return [finding + pi + more for finding in _FINDINGS for more in ("", _LEFT_OUT)]


def sentences(model: Model) -> list[str]:
    """One for each `case`."""
    lead = _arithmetic(model)
    outcomes = ["{>0.7}: a miss", "{>0.7}: a hit", "{>0.7}: undecided" if model.event else ""]
    values = ["{>0.45} ≈ {g|#decimals|orange}", "{>0.45} is undefined"]
    return [lead + value + outcome for value in values for outcome in outcomes]


def _arithmetic(model: Model) -> str:
    """g with the draw's numbers in it. It is printed from the tree, and holds no typed text."""
    slots = [f"{{x{i}|#places{i}}}" for i in range(len(model.variables))]
    marks = {each: name(f"@{i}") for i, each in enumerate(model.variables)}
    numbers = {letter: literal(value) for letter, value in model.sliders.items()}
    text = plain(substitute(model.g.tree, marks | numbers))
    if model.g.tree.op == "name":
        return "*g*"
    if len(text) + 5 * text.count("@") > _LONGEST_SUM:
        return f"*g*({', '.join(slots)})" if len(slots) < 5 else "*g*"
    signed = [d.support[0] < 0 for d in model.variables.values()]

    def slot(match: re.Match[str]) -> str:
        i, before, after = int(match[1]), text[: match.start()].rstrip(), text[match.end() :]
        exposed = after.startswith("^") or before.endswith(tuple("+-*/^"))
        return f"({slots[i]})" if signed[i] and exposed else slots[i]

    written = re.sub(r"\^(\d+(?:\.\d+)?)(?![\d.e])", r"^[\1]", re.sub(r"@(\d)", slot, text))
    signs = {"*": " · ", "/": " / ", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
    for sign, symbol in (signs | {"sqrt": "√"}).items():
        written = written.replace(sign, symbol)
    return f"*g* = {written}"


def as_read(model: Model) -> list[str]:
    """The variables, g and the event, each in LaTeX."""
    parts = [
        ", ".join(Formula(name(each)).latex for each in names) + rf" \sim {_typeset(distribution)}"
        for distribution, names in groupby(model.variables, model.variables.__getitem__)
    ]
    parts.append(f"g = {model.g.latex}")
    parts += [f"P({model.event.latex})"] if model.event else []
    # Braces keep a part on one line, which a long one would overflow on a phone.
    return [rf"\small {{{part}}}" if len(part) < 72 else rf"\small {part}" for part in parts]


def _typeset(distribution: Distribution) -> str:
    values = {p.name: getattr(distribution, p.name) for p in parameters_of(distribution)}
    if isinstance(distribution, Exponential):
        values["mean"] = distribution.mean
    listed = ", ".join(
        rf"\text{{{key} }}{{{Formula(literal(float(f'{value:.6g}'))).latex}}}"
        for key, value in values.items()
    )
    return rf"\text{{{type(distribution).__name__}}}({listed})"
