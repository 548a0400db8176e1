"""Saying by how much a formula had to be rescaled."""

import math
from fractions import Fraction

import numpy as np

from sampling.inputs.formula.logs import ORDINARY
from sampling.inputs.formula.tree import ZERO, Node
from sampling.inputs.typed.base import Problem
from sampling.inputs.typed.definition import Definition


def _is_factor(letter: str, node: Node) -> bool:
    """Whether a tree is a letter times something without it."""
    holders = [i for i, arg in enumerate(node.args) if letter in arg.names]
    if node.op == "cases":
        values = [*node.args[:-1:2], node.args[-1]]
        scaled = all(value == ZERO or _is_factor(letter, value) for value in values)
        return scaled and bool(holders) and not any(i % 2 for i in holders)
    if (node.op == "*" and len(holders) == 1) or (node.op == "/" and holders == [0]):
        return _is_factor(letter, node.args[holders[0]])
    return node.op == "name" and node.text == letter


def free_factor(reading: Definition) -> str | None:
    """The c of c·x², which normalising cancels, so that it needs no value."""
    names = (parameter.name for parameter in reading.parameters if reading.kind != "cdf")
    return next((name for name in names if _is_factor(name, reading.formula.tree)), None)


def _shown(log: float) -> str:
    if abs(log) > ORDINARY:
        power = math.floor(log / math.log(10))
        return f"{10 ** (log / math.log(10) - power):.4g}e{power:+d}"
    value = math.exp(log)
    simple = Fraction(value).limit_denominator(1000)
    recurring = 10**6 % simple.denominator and abs(simple - value) < 1e-11 * value < 1e-8
    return str(simple) if recurring else f"{value:.9g}"


def rescaled(problem: Problem, log_total: float) -> float:
    """Note the total, if it isn't 1, and return it."""
    if abs(log_total) <= 1e-9:
        return float(np.exp(log_total))
    verb = "adds up" if problem.reading.kind == "pmf" else "integrates"
    note = f"The formula {verb} to {_shown(log_total)}, not 1, so it was divided by that."
    if (letter := free_factor(problem.reading)) and problem.values[letter] > 0:
        right = _shown(math.log(problem.values[letter]) - log_total)
        note += f" It {verb} to 1 when {letter} = {right}."
    problem.notes.append(note)
    return float(np.exp(log_total))
