"""What the page says about a model: how it was read, one draw's arithmetic, and the verdicts."""

import re
from dataclasses import replace
from itertools import groupby

import numpy as np

from lessons.authoring import Column, answer, parameters_of, shown
from lessons.simulate.problem.dependent import Dependent
from lessons.simulate.problem.laws import Variable
from lessons.simulate.problem.mixtures import PART_OF, Mixture
from lessons.simulate.problem.model import Model, Simulation
from lessons.simulate.problem.names import FEW, abridged
from lessons.simulate.problem.scope import STAND_IN
from lessons.simulate.problem.summaries import Summary
from sampling import Discrete, Exponential
from sampling.numerics.support import LEAST_DRAWS
from variate_lab.inputs.brackets import DOTS
from variate_lab.inputs.formula import Formula
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.tree import literal, name, substitute
from variate_lab.inputs.typed import Typed

MISS, HIT, NO_OUTCOME = range(3)  # a draw's `outcome`; its `case` is 3 more if g is undefined
SET_ASIDE = 6  # the `case` of a draw that fails the condition
# The findings, each of which has two verdicts.
NOTHING_YET, SHARE, MEAN, TOO_FEW, NO_SPREAD, LOPSIDED, TOO_CALM, NO_VARIANCE, NO_MEAN = range(9)
_MOST_REPEATS = 4
_TERMS_SHOWN = 3
_LONGEST_SUM = 48  # characters, with its numbers in

_INTERVAL = "{estimate|#places|orange} (95% interval {low|#places} to {high|#places})."
_AVERAGE = "The mean of {counted|i} draws is {estimate|#places|orange}"
_ENDLESS = _AVERAGE + ", with no interval"
_FINDINGS = [
    "There is nothing to estimate from yet.",
    "The event happened {hits|i} out of {counted|i} times, a share of " + _INTERVAL,
    "The mean of {counted|i} draws is " + _INTERVAL,
    _AVERAGE + f". An interval takes at least {LEAST_DRAWS} draws.",
    "So far g has only been {estimate|#places|orange}, which says nothing about its error.",
    _ENDLESS + ": a few draws carry most of the variance, and larger ones may come.",
    _ENDLESS + ": the largest draws are still to come.",
    _ENDLESS + answer(": the variance of g is infinite.", "."),
    answer(
        "This g has no mean. Rare huge draws keep throwing the average (now "
        "{estimate|#places|orange}), so it never settles, and there is no interval.",
        _ENDLESS + ".",
    ),
]
_LEFT_OUT = " Left out: undefined values in {undefined|i|alarm} of {k|i} draws."


def verdicts(*, finds_pi: bool, given: bool) -> list[str]:
    """Each finding alone, then with the count of undefined draws."""
    pi = " Four times the share is {pi|4|orange}, our estimate of π." * finds_pi
    met = "The condition kept {met|i} of {k|i} draws. " * given
    return [met + finding + pi + more for finding in _FINDINGS for more in ("", _LEFT_OUT)]


def sentences(model: Model) -> list[str]:
    """One for each `case`."""
    lead = "{terms|s}, and *g*" if model.lists else _arithmetic(model)
    outcomes = ["{>0.7}: a miss", "{>0.7}: a hit", "{>0.7}: undecided" if model.event else ""]
    values = ["{>0.45} ≈ {g|#decimals|orange}", "{>0.45} is undefined"]
    kept = [lead + value + outcome for value in values for outcome in outcomes]
    return [*kept, "This draw {>0.45}fails the condition, and is set aside"]


def terms_of(run: Simulation) -> Column:
    """Each draw's first terms in the first list of random length, as text."""
    stem, terms = next(iter(run.terms.items()))

    def written(row: int) -> str:
        x = terms[row : row + 1]
        first = (f"{stem}{i} = {shown(value)}" for i, value in enumerate(x[:_TERMS_SHOWN], 1))
        return ", ".join([*first, *[DOTS] * (len(x) > _TERMS_SHOWN)]) or f"There is no {stem}"

    return lambda rows: np.array([*map(written, rows.tolist())], object)


def _arithmetic(model: Model) -> str:
    """g with the draw's numbers in it. It is printed from the tree, and holds no typed text."""
    if len(model.variables) > FEW:
        return "*g*"
    slots = [f"{{x{i}|#places{i}}}" for i in range(len(model.variables))]
    marks = {each: name(f"@{i}") for i, each in enumerate(model.variables)}
    numbers = {letter: literal(value) for letter, value in model.sliders.items()}
    text = plain(substitute(model.g.tree, marks | numbers))
    if model.g.tree.op == "name":
        return "*g*"
    if STAND_IN in text or len(text) + 5 * text.count("@") > _LONGEST_SUM:
        return f"*g*({', '.join(slots)})" if len(slots) < 5 else "*g*"
    signed = [isinstance(d, Dependent) or d.support[0] < 0 for d in model.variables.values()]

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
    """The variables, g and what is asked, each in LaTeX."""
    typed = (each for each in model.variables if not each.startswith(PART_OF))
    parts = [
        ", ".join(
            r"\dots" if each == DOTS else Formula(name(each)).latex for each in abridged(names)
        )
        + rf" \sim {_typeset(variable)}"
        for variable, names in groupby(typed, model.variables.__getitem__)
    ]
    for stem, listed in model.lists.items():
        first, letter = (Formula(name(each)).latex for each in (f"{stem}1", stem))
        parts.append(
            rf"{first}, \dots, {letter}_{{{listed.length.latex}}} \sim {_typeset(listed.term)}"
        )
    parts.append(f"g = {model.g.latex}")
    given = rf" \mid {model.given.latex}" if model.given else ""
    if model.event or given:
        parts.append(f"P({model.event.latex}{given})" if model.event else f"E[g{given}]")
    parts = [_with_summaries(line, model) for part in parts for line in part.splitlines()]
    # Braces keep a part on one line, which a long one would overflow on a phone.
    return [rf"\small {{{part}}}" if len(part) < 72 else rf"\small {part}" for part in parts]


def _with_summaries(latex: str, model: Model) -> str:
    """Each is written out a few times at most, so that nesting can't swell the line."""
    for stand_in, summary in reversed([*model.summaries.items()]):
        short = rf"\operatorname{{{summary.operation}}}(\dots)"
        typeset = Formula(name(stand_in)).latex
        latex = latex.replace(typeset, _listed(summary), _MOST_REPEATS).replace(typeset, short)
    return latex


def _listed(summary: Summary) -> str:
    if summary.length:
        term = substitute(summary.parts[0].first.tree, {x: name(f"{x}_i") for x in summary.lists})
        latex = Formula(term).latex if term.op == "name" else f"({Formula(term).latex})"
        return rf"(\{summary.operation}_{{i=1}}^{{{summary.length.latex}}} {latex})"
    terms = []
    for part in summary.parts:
        second = [replace(part, count=2).last] if abs(part.step) > 1 and part.count > 2 else []
        terms += [_term(formula, summary) for formula in (part.first, *second)]
        terms += [r"\dots"] * (part.count > 2 + len(second))
        terms += [_term(part.last, summary)] * (part.count > 1)
    if sign := {"sum": " + ", "prod": r" \times "}.get(summary.operation):
        return f"({sign.join(terms)})".replace("+ -", "- ")
    return rf"\operatorname{{{summary.operation}}}({', '.join(terms)})"


def _term(formula: Formula, summary: Summary) -> str:
    loose = summary.operation == "prod" and formula.tree.op in ("+", "-", "neg")
    return f"({formula.latex})" if loose or formula.is_condition else formula.latex


def _typeset(variable: Variable) -> str:
    def rounded(value: float) -> str:
        return Formula(literal(float(f"{value:.6g}"))).latex

    if isinstance(variable, Mixture):
        pairs = zip(variable.weights, variable.parts, strict=True)
        mixed = (rf"{rounded(weight)}{{:}}\ {_typeset(part)}" for weight, part in pairs)
        return r"\text{Mixture}(" + ";\n".join(mixed) + ")"  # a phone may break the line there
    if isinstance(variable, Typed):
        values = (
            f"{Formula(name(k)).latex} = {rounded(v)}" for k, v in variable.parameters.items()
        )
        return r", \quad ".join([variable.reading.latex, *values])
    if isinstance(variable, Discrete):
        rows = zip(variable.values, variable.probabilities, strict=True)
        cells = ", ".join(rf"{rounded(x)}{{:}}\ {rounded(chance)}" for x, chance in rows)
        return rf"\text{{Table}}({cells})"
    if isinstance(variable, Dependent):
        family, given = variable.family.name, {word: f.latex for word, f in variable.arguments}
    else:
        family = type(variable).__name__
        given = {p.name: rounded(getattr(variable, p.name)) for p in parameters_of(variable)}
        if isinstance(variable, Exponential):
            given["mean"] = rounded(variable.mean)
    listed = ", ".join(rf"\text{{{key} }}{{{value}}}" for key, value in given.items())
    return rf"\text{{{family}}}({listed})"
