"""The named distributions: what they are called, and how their parameters can be given."""

import difflib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import sampling as s
from lessons.simulate.problem.brackets import split
from lessons.simulate.problem.scope import Scope
from sampling import InputError
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import parameters_of
from variate_lab.inputs.formula import Formula, canonical
from variate_lab.inputs.formula.tree import ONE, ZERO, call, name, substitute

Arguments = tuple[tuple[str, Formula], ...]


@dataclass(frozen=True)
class Family:
    """A named distribution, and about how many nanoseconds its inversion takes.

    A `standard` one needs no arguments. Beyond the `largest` values, inverting it is too slow.
    Where books disagree, `convention` says which way it is taken.
    """

    make: Callable[..., Distribution]
    cost: int = 30
    standard: bool = False
    largest: Mapping[str, float] = field(default_factory=dict)
    convention: str = ""


FAMILIES = {
    "Uniform": Family(s.Uniform, standard=True),
    "Triangular": Family(
        s.Triangular, convention="Triangular takes low, mode, high. Some books put the mode last."
    ),
    "Exponential": Family(
        s.Exponential,
        convention="Exponential's number was taken as the rate. Some books and programs give "
        "the mean: for that, write Exponential(mean = …).",
    ),
    "Normal": Family(
        s.Normal,
        standard=True,
        convention="Normal's second number was taken as the standard deviation. Many books give "
        "the variance: for that, write Normal(…, variance = …).",
    ),
    "Lognormal": Family(
        s.Lognormal,
        standard=True,
        convention="Lognormal takes the mean and standard deviation of the logarithm. Some books "
        "give the logarithm's variance, or the mean and sd of the variable itself.",
    ),
    "Laplace": Family(s.Laplace, standard=True),
    "Cauchy": Family(s.Cauchy, standard=True),
    "Weibull": Family(
        s.Weibull, convention="Weibull takes the shape, then the scale. Some books swap them."
    ),
    "Pareto": Family(
        s.Pareto, convention="Pareto takes the shape, then its least value. Some books swap them."
    ),
    "Gamma": Family(
        s.Gamma,
        1100,
        convention="Gamma (or Erlang) takes the shape, then the rate. Some books give the scale, "
        "which is 1/rate, or give it first: for that, write Gamma(shape = …, scale = …).",
    ),
    "ChiSquared": Family(s.ChiSquared, 1100),
    "StudentT": Family(s.StudentT, 1100),
    "Beta": Family(s.Beta, 1500, largest={"a": 1000, "b": 1000}),
    "Bernoulli": Family(s.Bernoulli),
    "DiscreteUniform": Family(s.DiscreteUniform),
    "Geometric": Family(
        s.Geometric,
        convention="Geometric counts the trials, from 1. Some books count only the failures: "
        "for that, subtract 1.",
    ),
    "Binomial": Family(s.Binomial, 110, largest={"n": 100_000}),
    "NegativeBinomial": Family(
        s.NegativeBinomial,
        1500,
        largest={"r": 1000},
        convention="NegativeBinomial(r, p) counts the trials until the rth success. Some books "
        "count only the failures: for that, subtract r.",
    ),
    "Poisson": Family(s.Poisson, 110, largest={"mean": 1e6}),
}
_ALSO_CALLED = {
    "Uniform": "u",
    "Binomial": "b",
    "Normal": "n gaussian",
    "Lognormal": "ln lnorm",
    "Triangular": "triangle",
    "Gamma": "erlang erla γ",
    "ChiSquared": "chi2 chisqr χ2",
    "StudentT": "t studentst",
    "DiscreteUniform": "du dunif uniformdiscrete",
    "NegativeBinomial": "nb negbin negbinom negbinomial nbinom pascal",
}
_SHORT = {word: family for family, words in _ALSO_CALLED.items() for word in words.split()}

_X = name("x")
_RECIPROCAL, _ROOT = Formula(call("/", ONE, _X)), Formula(call("sqrt", _X))
# Other ways to give a parameter: (family, word) → the parameter, and its formula in the word's x.
OTHER_WAYS = {
    ("Exponential", "mean"): ("rate", _RECIPROCAL),
    ("Exponential", "scale"): ("rate", _RECIPROCAL),
    ("Gamma", "scale"): ("rate", _RECIPROCAL),
    ("Normal", "variance"): ("sd", _ROOT),
    ("Lognormal", "variance"): ("sdlog", _ROOT),
}
# Other words for a parameter. A family takes the first that it has.
_SYNONYMS = {
    "μ": ("mean", "meanlog"),
    "σ": ("sd", "sdlog"),
    "std": ("sd",),
    "λ": ("rate", "mean", "scale"),
    "θ": ("scale",),
    "c": ("mode",),
    "ν": ("df",),
    "k": ("shape", "df"),
    "α": ("shape", "a"),
    "β": ("b",),
    "a": ("low",),
    "b": ("high",),
    "min": ("low",),
    "max": ("high",),
    "prob": ("p",),
}
_KEYED = re.compile(r"\s*\\?([^\W\d]\w*(?:\s*(?:\^|\*\*)\s*2)?)\s*=(?!=)(.*)", re.DOTALL)
_VARIANCE = ("var", "σ2")


def family_called(typed: str) -> str:
    """The family's own name, from any that is in use or from the start of one."""
    by_word = {name.lower(): name for name in FAMILIES}
    word = re.sub(r"[\W_]", "", canonical(typed.replace("^", "")).lower())
    begun = [name for full, name in by_word.items() if len(word) > 1 and full.startswith(word)]
    if word in _SHORT or len(begun) == 1:
        return _SHORT.get(word) or begun[0]
    close = difflib.get_close_matches(word, by_word, 1, 0.7)
    advice = f"Did you mean {by_word[close[0]]}?" if close else f"Try {', '.join(FAMILIES)}."
    raise InputError(
        f"“{typed[:20]}” is not a distribution here. {advice} "
        "Any other can be given as Table(…), pdf(…), pmf(…) or cdf(…)."
    )


def read_arguments(family: str, text: str, scope: Scope) -> Arguments:
    """Each parameter's word and formula. A doubt about the convention leaves a note."""
    wanted = [p.name for p in parameters_of(FAMILIES[family].make)]
    others = " or ".join(f"{word} = …" for each, word in OTHER_WAYS if each == family)
    usage = InputError(
        f"write it as {family}({', '.join(wanted)}), with decimals as in 0.5."
        + f" It also takes {others}" * bool(others)
    )
    parts = split(",", text) if text.strip() else []
    if not parts and FAMILIES[family].standard:
        return ()
    if len(parts) != len(wanted):
        raise usage
    keys = [_KEYED.fullmatch(part) for part in parts]
    words = [
        _word(key[1], wanted) if key else usual for key, usual in zip(keys, wanted, strict=True)
    ]
    if {OTHER_WAYS.get((family, word), [word])[0] for word in words} != set(wanted):
        raise usage
    formulas = [scope.read(key[2] if key else part) for key, part in zip(keys, parts, strict=True)]
    last = formulas[-1].tree
    if not keys[-1]:
        top = last.args[0] if last.op == "/" else last  # σ², or σ²/n
        if (family, "variance") in OTHER_WAYS and top.op == "^" and top.args[1].value == 2:
            words[-1] = "variance"
            scope.note(f"The square in {family}(μ, σ²) was taken as the variance.")
        # A rate, or a standard deviation, of 1 is the same either way.
        elif not (last.value == 1 and wanted[-1] in ("rate", "sd")):
            scope.note(*filter(None, [FAMILIES[family].convention]))
    return tuple(zip(words, formulas, strict=True))


def _word(typed: str, wanted: list[str]) -> str:
    word = canonical(re.sub(r"[\s^*]", "", typed).lower())
    if word in _VARIANCE:
        return "variance"
    known = [*wanted, *["scale"] * ("rate" in wanted)]
    return next((name for name in (word, *_SYNONYMS.get(word, ())) if name in known), word)


def member(family: str, given: Mapping[str, float]) -> Distribution:
    """The distribution with these values for its arguments."""
    values = {}
    for word, value in given.items():
        if (family, word) in OTHER_WAYS and not 0 < value < np.inf:
            raise InputError(f"{word} must be above 0, not {value:.6g}.")
        key, number = converted(family, word, value)
        if number > (largest := FAMILIES[family].largest.get(key, np.inf)):
            raise InputError(f"{key} can be at most {largest:,.0f} here.")
        values[key] = float(number)
    return FAMILIES[family].make(**values)


def converted(family: str, word: str, value: Any) -> tuple[str, Any]:
    """The family's own parameter and its value, from an argument's."""
    key, formula = OTHER_WAYS.get((family, word), (word, None))
    return key, formula.evaluate({"x": value}) if formula else value


def converted_formula(family: str, word: str, typed: Formula) -> tuple[str, Formula]:
    """The same for a formula. NumPy can't do all arithmetic with truths, so they become 0 or 1."""
    key, formula = OTHER_WAYS.get((family, word), (word, Formula(_X)))
    tree = call("cases", ONE, typed.tree, ZERO) if typed.is_condition else typed.tree
    return key, Formula(substitute(formula.tree, {"x": tree}))
