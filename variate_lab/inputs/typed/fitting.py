"""Values for the letters that were given none: constants to find, and parameters that work."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.parameters import Parameter
from variate_lab.inputs.definitions.definition import Definition
from variate_lab.inputs.formula.tree import Node
from variate_lab.inputs.typed.scaling import free_factor
from variate_lab.inputs.typed.sketch import Sketch

Works = Callable[[Mapping[str, float]], bool]  # whether these values give a distribution

_CONSTANT_LETTERS = ("c", "C", "k", "K", "A")
_STARTS = (1.0, 0.1, 4.0, -1.0)  # for Newton's method
_MOST_STEPS = 25
_MOST_WORK = 12_000  # operations on a sketch's points in one search: about 50 ms
_SINGLE_VALUES = (0.5, 0.25, 0.1, 1.0, 0.02, 5.0, -0.5, -2.0, 0.002, 20.0)
_JOINT_VALUES = (0.5, 0.2, 1.0, 0.1, 5.0, -1.0)


def solved(
    reading: Definition, values: Mapping[str, float], letters: Sequence[str]
) -> dict[str, float] | None:
    """The letters' values that make the total 1, if that decides them. A cdf avoids jumps."""
    left = _tries(reading)
    ways = (True, False) if reading.kind == "cdf" else (True,)
    for smooth, start in product(ways, _STARTS):

        def misses(guess: Floats, smooth: bool = smooth) -> Floats:
            nonlocal left
            if (left := left - 1) < 0:
                return np.array([math.nan])
            tried = dict(zip(letters, guess.tolist(), strict=True))
            return Sketch(reading, {**values, **tried}).misses(smooth)

        root = _newton(misses, start * (1 + np.arange(len(letters)) / 2))
        if root is not None:
            found = dict(zip(letters, map(_simplest, root.tolist()), strict=True))
            if Sketch(reading, {**values, **found}).is_sound():
                return found
    return None


def _newton(misses: Callable[[Floats], Floats], guess: Floats) -> Floats | None:
    """Where the misses are all 0, if that is a single point near the guess."""
    for _ in range(_MOST_STEPS):
        here, nudges = misses(guess), np.diag(1e-6 * (np.abs(guess) + 1e-3))
        moved = [misses(guess + nudge) for nudge in nudges]
        if any(each.shape != here.shape or not np.isfinite(each - here).all() for each in moved):
            return None
        changes = (np.array(moved) - here).T
        if np.linalg.matrix_rank(changes, 1e-12) < len(guess):
            return None
        step = nudges @ np.linalg.lstsq(changes, -here)[0]
        guess = guess + step
        if (np.abs(step) <= 1e-9 * np.abs(guess) + 1e-15).all():
            return guess if np.abs(here).max() < 1e-7 else None
    return None


def _simplest(value: float) -> float:
    simple = float(Fraction(value).limit_denominator(10_000))
    return simple if abs(simple - value) <= 1e-11 * abs(value) + 1e-15 else value


def _tries(reading: Definition) -> int:
    """How many sketches a search may make. Each piece adds a row of points."""
    formula = reading.formula
    return _MOST_WORK // (formula.expanded.size + formula.cost * (3 + len(reading.pieces)) // 50)


def with_working_values(reading: Definition, works: Works) -> Definition:
    """Find the constants, and replace guesses that give no distribution. `works` is the judge."""
    factor, stated = free_factor(reading), dict(reading.stated)
    open_ones = [p for p in reading.parameters if p.name != factor and p.name not in stated]
    if not open_ones or (factor and reading.kind == "cdf"):
        return reading
    values = {p.name: 1.0 if p.name == factor else p.default for p in reading.parameters}
    letters = [p.name for p in open_ones]
    rises_somewhere = reading.kind == "cdf" and not reading.has_support  # which no sketch can judge
    sound = rises_somewhere or Sketch(reading, values).is_sound() or works(values)
    for group, starts_there in [] if factor else _unknowns(reading, letters, sound):
        if (found := solved(reading, values, group)) and (any(found.values()) or not sound):
            fitted = tuple(_around(*each) for each in found.items()) if starts_there else ()
            return replace(reading, fitted=fitted, constants=tuple(found))
    if not sound:
        return replace(reading, fitted=_working(reading, values, open_ones))
    if len(open_ones) == 1 and reading.has_support:
        return replace(reading, fitted=_narrowed(reading, values, open_ones[0], works))
    return reading


def _narrowed(
    reading: Definition, values: Mapping[str, float], old: Parameter, works: Works
) -> tuple[Parameter, ...]:
    """A slider whose guess works, without an end that doesn't."""

    def sound(value: float) -> bool:
        return Sketch(reading, {**values, old.name: value}).is_sound()

    if _tries(reading) < _MOST_STEPS or not sound(old.default):
        return ()
    low, high = (
        end
        if sound(end) or works({**values, old.name: end})
        else _farthest(sound, old.default, way * old.step)
        for end, way in zip(old.usual, (-1, 1), strict=True)
    )
    return (replace(old, usual=(low, high)),) if low < high and (low, high) != old.usual else ()


def _unknowns(reading: Definition, letters: list[str], sound: bool) -> list[tuple[list[str], bool]]:
    """The groups of letters that may be constants, and whether their sliders should start there.

    A density need not be normalised, so a guess that is `sound` gives way only for a usual letter.
    """
    linear = [letter for letter in letters if _is_linear(letter, reading.formula.tree)]
    usual = [letter for letter in linear if letter in _CONSTANT_LETTERS]
    groups = [(usual, True)] if usual and (len(letters) == 1 or not sound) else []
    if reading.kind == "cdf" and not sound:
        groups += [*(([letter], True) for letter in letters), (letters, True)]
    elif reading.kind == "cdf" and not reading.has_support and len(linear) == 2:
        groups.append((linear, True))  # A + B arctan x
    elif not usual and linear == letters and letters in (["a"], ["b"], ["α"]):
        groups.append((letters, not sound))
    return groups


def _is_linear(letter: str, node: Node) -> bool:
    """Whether a letter is only added and multiplied in, or is the end of a range."""
    holders = [i for i, arg in enumerate(node.args) if letter in arg.names]
    if node.op == "cases":
        holders = [i for i in holders if i % 2 == 0]
    elif holders and node.op not in ("+", "-", "neg", "*", "/"):
        # The k² of a table's 2k² is a constant too, but not the k of (x - k)².
        return node.op == "^" and node.names == (letter,)
    elif node.op == "/" and 1 in holders:
        return False
    return all(_is_linear(letter, node.args[i]) for i in holders)


def _around(letter: str, value: float) -> Parameter:
    """A slider from 0 to a constant's value."""
    size = abs(value) or 1.0
    step = 10.0 ** (math.floor(math.log10(size)) - 1)
    return Parameter(letter, letter, value, (value, 0.0) if value < 0 else (0.0, size), step)


def _working(
    reading: Definition, values: Mapping[str, float], open_ones: Sequence[Parameter]
) -> tuple[Parameter, ...]:
    """Sliders on which the sketch is sound: by changing one letter if that will do, else all."""
    left = _tries(reading)

    def sound(changed: Mapping[str, float]) -> bool:
        nonlocal left
        left -= 1
        return left >= 0 and Sketch(reading, {**values, **changed}).is_sound()

    def slider(old: Parameter, value: float, others: Mapping[str, float]) -> Parameter:
        finer = 10.0 ** math.floor(math.log10(abs(value) / 5))
        step = old.step if old.step == 1 else min(old.step, finer)
        low, high = (
            _farthest(lambda v: sound({**others, old.name: v}), value, way * step)
            for way in (-1, 1)
        )
        if not others and value in (low, high):
            inner = (max(low, 0) + high) / 2 if high > 0 else (low + high) / 2
            value = round(step * round(inner / step), 12)
        if low == high:  # it can only move together with another
            low, high = min(value, old.usual[0]), max(value, old.usual[1])
        return Parameter(old.name, old.label, value, (low, high), step)

    for old in open_ones:
        low, high = old.usual
        steps = (round(share * (high - low) / old.step) for share in (0.5, 0.75, 0.25, 1))
        tried = (1.0, 5.0, 20.0) if old.step == 1 else _SINGLE_VALUES
        for value in [*tried, *(round(low + old.step * count, 12) for count in steps)]:
            if value and sound({old.name: value}):
                return (slider(old, value, {}),)
    choices = [(p.default,) if p.step == 1 else _JOINT_VALUES for p in open_ones]
    for numbers in islice(product(*choices), max(left, 0)):
        joint = {p.name: value for p, value in zip(open_ones, numbers, strict=True)}
        if sound(joint):
            return tuple(slider(p, joint[p.name], joint) for p in open_ones)
    return ()


def _farthest(sound: Callable[[float], bool], start: float, step: float) -> float:
    """The last sound value within a hundred steps, by bisection."""
    good, bad = 0, 101
    while bad - good > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if sound(round(start + middle * step, 12)) else (good, middle)
    return round(start + good * step, 12) + 0.0
