"""Saying by how much a formula had to be rescaled."""

import math
from fractions import Fraction

import numpy as np

from variate_lab.inputs.definitions.definition import Definition
from variate_lab.inputs.formula.logs import ORDINARY
from variate_lab.inputs.formula.tree import Node
from variate_lab.inputs.typed.base import Problem

VERBS = {"pdf": "integrates", "pmf": "adds up", "cdf": "rises"}  # to 1


def _degree(letter: str, node: Node) -> float | None:
    """The d for which a tree is the letter to the power d, times something without it."""
    if letter not in node.names:
        return 0
    if node.op == "name":
        return 1
    if node.op == "cases":
        if any(letter in test.names for test in node.args[1::2]):
            return None
        values = [*node.args[:-1:2], node.args[-1]]
        terms = [each for each in values if not (each.equals(0) or math.isnan(each.value))]
    elif node.op in ("+", "-", "neg"):
        terms = list(node.args)
    else:
        if node.op not in ("*", "/") or None in (found := [_degree(letter, a) for a in node.args]):
            return None
        first, second = (degree or 0 for degree in found)
        return first + second if node.op == "*" else first - second
    degrees = {_degree(letter, term) for term in terms}
    return degrees.pop() if len(degrees) == 1 else None


def free_factor(reading: Definition) -> str | None:
    """The c of c·x² or of x²/c, which needs no value: the total decides it."""
    whole, stated = reading.formula.tree, dict(reading.stated)
    names = [p.name for p in reading.parameters if reading.kind != "cdf" or p.name not in stated]
    return next((name for d in (1, -1) for name in names if _degree(name, whole) == d), None)


def shown(value: float) -> str:
    """A number in nine digits, or as a fraction if its decimals recur."""
    simple = Fraction(value).limit_denominator(1000)
    recurring = 10**6 % simple.denominator and abs(simple - value) < 1e-11 * abs(value) < 1e-8
    return str(simple) if recurring else f"{value:.9g}"


def _shown(log: float) -> str:
    if abs(log) > ORDINARY:
        power = math.floor(log / math.log(10))
        return f"{10 ** (log / math.log(10) - power):.4g}e{power:+d}"
    return shown(math.exp(log))


def rescaled(problem: Problem, log_total: float) -> float:
    """Note the total, if it isn't 1, and return it."""
    letter, verb = free_factor(problem.reading), VERBS[problem.reading.kind]
    if abs(log_total) <= 1e-9:
        if letter:
            problem.notes.append(f"It {verb} to 1 when {letter} = {shown(problem.values[letter])}.")
        return float(np.exp(log_total))
    note = f"The formula {verb} to {_shown(log_total)}, not 1, so it was divided by that."
    if letter and (value := problem.values[letter]):
        degree = _degree(letter, problem.reading.formula.tree) or 1
        right = "-" * (value < 0) + _shown(math.log(abs(value)) - log_total / degree)
        note += f" It {verb} to 1 when {letter} = {right}."
    problem.notes.append(note)
    return float(np.exp(log_total))
