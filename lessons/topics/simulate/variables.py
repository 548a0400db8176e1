"""Reading lines such as "X, Y ~ Normal(0, 1)" into named distributions."""

import difflib
import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import sampling as s
from lessons.stage.numbers import shown
from sampling import InputError
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import parameters_of
from sampling.inputs.formula import Formula, canonical, read
from sampling.inputs.formula.functions import SPELLINGS
from sampling.inputs.formula.symbols import GREEK, SIGNS

MOST_VARIABLES = 6
_MOST_CHARACTERS = 600
_EXAMPLE = "X ~ Normal(0, 1)"
_LINE = re.compile(r"([^~∼]*)[~∼]\s*([A-Za-z]+)\s*(?:[(\[](.*)[)\]])?")
_NAME = re.compile(rf"(?:[A-Za-z]{{1,10}}|[{''.join(GREEK.values())}])[0-9]{{0,2}}")
_KEYED = re.compile(r"\s*([^\W\d]\w*)\s*=(?!=)(.*)")


@dataclass(frozen=True)
class Family:
    """A named distribution, and about how many nanoseconds its inversion takes.

    A `standard` one needs no arguments. Beyond the `largest` values, inverting it is too slow.
    """

    make: Callable[..., Distribution]
    cost: int = 30
    standard: bool = False
    largest: Mapping[str, float] = field(default_factory=dict)


FAMILIES = {
    "Uniform": Family(s.Uniform, standard=True),
    "Exponential": Family(s.Exponential),
    "Normal": Family(s.Normal, standard=True),
    "Laplace": Family(s.Laplace, standard=True),
    "Cauchy": Family(s.Cauchy, standard=True),
    "Weibull": Family(s.Weibull),
    "Pareto": Family(s.Pareto),
    "Gamma": Family(s.Gamma, 1100),
    "Beta": Family(s.Beta, 1500, largest={"a": 1000, "b": 1000}),
    "Bernoulli": Family(s.Bernoulli),
    "Geometric": Family(s.Geometric),
    "Binomial": Family(s.Binomial, 110, largest={"n": 100_000}),
    "Poisson": Family(s.Poisson, 110, largest={"mean": 1e6}),
}
_SHORT = {"u": "Uniform", "n": "Normal", "gaussian": "Normal", "bin": "Binomial"}

# Other ways to give a parameter: (family, word) → the parameter, and its value from the word's.
_OTHER_WAYS: dict[tuple[str, str], tuple[str, Callable[[float], float]]] = {
    ("Exponential", "mean"): ("rate", lambda mean: 1 / mean),
    ("Exponential", "scale"): ("rate", lambda scale: 1 / scale),
    ("Gamma", "scale"): ("rate", lambda scale: 1 / scale),
    ("Normal", "variance"): ("sd", math.sqrt),
    ("Normal", "var"): ("sd", math.sqrt),
}
_LETTERS = {"μ": ("mean",), "σ": ("sd",), "λ": ("rate", "mean")}


@dataclass(frozen=True)
class Line:
    """Some names that share a family. Its arguments are formulas, which may use a slider."""

    names: tuple[str, ...]
    family: str
    arguments: tuple[tuple[str, Formula], ...]

    def distribution(self, sliders: Mapping[str, float]) -> Distribution:
        family, values = FAMILIES[self.family], {}
        try:
            for word, formula in self.arguments:
                name, value = word, float(formula.evaluate(sliders))
                if (self.family, word) in _OTHER_WAYS:
                    if not 0 < value < math.inf:
                        raise InputError(f"{word} must be above 0, not {shown(value, 6)}.")
                    name, convert = _OTHER_WAYS[self.family, word]
                    value = convert(value)
                if value > family.largest.get(name, math.inf):
                    raise InputError(f"{name} can be at most {family.largest[name]:,.0f} here.")
                values[name] = value
            return family.make(**values)
        except InputError as error:
            raise InputError(f"{self.names[0]}: {error}") from None


@lru_cache(maxsize=128)
def read_variables(text: str, slider: str) -> tuple[Line, ...]:
    """One line, or part between semicolons, for each distribution."""
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"This is too long: the limit is {_MOST_CHARACTERS} characters.")
    lines = [_read_line(part.strip(), slider) for part in re.split("[\n;]", text) if part.strip()]
    names = [name for line in lines for name in line.names]
    if not names:
        raise InputError(f"Name at least one variable, as in {_EXAMPLE}.")
    if len(names) > MOST_VARIABLES:
        raise InputError(f"There can be {MOST_VARIABLES} variables, and here are {len(names)}.")
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{repeated[0]} is named twice. Give each variable its own name.")
    if slider in names and any(f.names for line in lines for _, f in line.arguments):
        raise InputError(f"The variables are independent, so none can depend on {slider}.")
    return tuple(lines)


def _read_line(text: str, slider: str) -> Line:
    if not (match := _LINE.fullmatch(text)):
        raise InputError(f"“{text[:30]}” should look like {_EXAMPLE}.")
    names = tuple(_name(typed.strip()) for typed in match[1].split(","))
    family = _family(match[2])
    try:
        return Line(names, family, _arguments(family, match[3] or "", slider))
    except InputError as error:
        raise InputError(f"{names[0]}: {error}") from None


def _name(typed: str) -> str:
    name = canonical(typed)
    if not _NAME.fullmatch(name):
        raise InputError(f"“{typed[:20]}” can't be a name. Use letters, as in X, X2 or Cost.")
    word = name.lower() if len(name) > 1 else ""
    if name in ("g", "e", "π") or word in SPELLINGS or word in SIGNS:
        raise InputError(f"“{typed}” already has a meaning in formulas. Choose another name.")
    return name


def _family(typed: str) -> str:
    by_word = {name.lower(): name for name in FAMILIES}
    word = typed.lower()
    begun = [name for full, name in by_word.items() if len(word) > 1 and full.startswith(word)]
    if word in _SHORT or len(begun) == 1:
        return _SHORT.get(word) or begun[0]
    close = difflib.get_close_matches(word, by_word, 1, 0.7)
    advice = f"Did you mean {by_word[close[0]]}?" if close else f"Try {', '.join(FAMILIES)}."
    raise InputError(f"“{typed[:20]}” is not a distribution here. {advice}")


def _arguments(family: str, text: str, slider: str) -> tuple[tuple[str, Formula], ...]:
    wanted = [p.name for p in parameters_of(FAMILIES[family].make)]
    usage = InputError(f"write it as {family}({', '.join(wanted)}), with decimals as in 0.5.")
    parts = list(_split(text)) if text.strip() else []
    if not parts and FAMILIES[family].standard:
        return ()
    if len(parts) != len(wanted):
        raise usage
    given = []
    for word, part in zip(wanted, parts, strict=True):
        if keyed := _KEYED.fullmatch(part):
            word, part = canonical(keyed[1].lower()), keyed[2]
            word = next((name for name in _LETTERS.get(word, ()) if name in wanted), word)
        given.append((word, part))
    if {_OTHER_WAYS.get((family, word), [word])[0] for word, _ in given} != set(wanted):
        raise usage
    return tuple((word, read(part.strip(), [slider])) for word, part in given)


def _split(text: str) -> Iterator[str]:
    """The parts between commas that are in no bracket."""
    depth = start = 0
    for i, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth == 0:
            yield text[start:i]
            start = i + 1
    yield text[start:]
