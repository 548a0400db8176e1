"""The named families of distributions, for the workbench, /simulate and the generated programs.

    family = family_called("Gamma")
    named, notes = read_named(family, "(scale=3, shape=2)", read)    # `read` reads each argument
    named.member({})           # sampling.Gamma(shape=2, rate=1/3), given values for its letters
    named.written_out("cdf")   # a Formula in x

To add a family, write its class in `sampling` and declare it in `continuous.py` or `discrete.py`.
"""

import difflib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from sampling.distributions.base import Distribution
from sampling.errors import InputError
from variate_lab.inputs.brackets import DOTS, inside, refuse_thousands, split, tidied
from variate_lab.inputs.families.continuous import CONTINUOUS
from variate_lab.inputs.families.discrete import DISCRETE
from variate_lab.inputs.families.family import Family, filled
from variate_lab.inputs.formula import Formula, canonical
from variate_lab.inputs.formula.symbols import STYLED
from variate_lab.inputs.formula.tree import Node, literal, name

__all__ = ["FAMILIES", "Family", "Named", "family_called", "name_and_bracket", "read_named"]

FAMILIES = {family.name: family for family in (*CONTINUOUS, *DISCRETE)}

_FULL = {name.lower(): family for name, family in FAMILIES.items()}
_SPELLINGS = _FULL | {name: each for each in FAMILIES.values() for name in each.names.split()}
_LIKE = 0.7  # the share of their letters that a misspelt name and the right one have in common
_IN_WORDS = re.compile(r"\s*+(?:an? )?([^\W\d]++)(?: distribution)?,? ++(?:with ++)?(?:an? )?")
_GIVEN = re.compile(r" *+([^\W\d]++) *+(?:=|of)? *+([-−]?[\d./]++)")
_NAMED = re.compile(r"(\\?[^\W\d][\w\s'’^-]*?)\s*+([(\[{].*)?", re.DOTALL)
_SUBSCRIPTED = re.compile(r"^([^_(]+)_\{?(\d+)\}?$")  # t_5
_WHOLE_NUMBERS = re.compile(rf"\s*(-?\d+)\s*,?(?:\s*(-?\d+)\s*,?)??\s*{DOTS}\s*,?\s*(-?\d+)\s*")
_KEYED = re.compile(r"\s*\\?([^\W\d]\w*(?:\s*(?:\^|\*\*)\s*2)?)\s*=(?!=)(.*)", re.DOTALL)
_SPACED = re.compile(r"\s*(mean|sd|variance|rate|scale|shape) +([-−]?[\d.].*)")  # as it is shown


def _word(typed: str) -> str:
    return re.sub(r"[\W_]", "", canonical(typed.replace("^", "").lower()))


def _begun(word: str) -> list[Family]:
    return [family for name, family in _FULL.items() if len(word) > 1 and name.startswith(word)]


def family_called(typed: str) -> Family | None:
    """The family with this name, or the only one whose name starts so."""
    begun = _begun(word := _word(typed))
    return _SPELLINGS.get(word) or (begun[0] if len(begun) == 1 else None)


def spelled_with_brackets(text: str) -> str | None:
    """For "normal with mean 70 and sd 10", this is "Normal(mean = 70, sd = 10)"."""
    words = _IN_WORDS.match(text)
    if not (words and (family := _FULL.get(_word(words[1])))):
        return None
    rest = re.sub(r"standard deviation|std\.? dev\.?", "sd", text[words.end() :].rstrip(" ."))
    given = [_GIVEN.fullmatch(part) for part in re.split(r",? and |, +", rest)]
    listed = [f"{each[1]} = {each[2]}" for each in given if each]
    return f"{family.name}({', '.join(listed)})" if all(given) else None


def unknown_family(typed: str, otherwise: str) -> InputError:
    """The error for a name that is no family's. `otherwise` says what can be typed instead."""
    if meant := spelled_with_brackets(typed):
        return InputError(f"Put the numbers in brackets. Did you mean “{meant[:80]}”?")
    if (word := _word(typed)) in ("die", "dice"):
        return InputError("Write a fair die as DiscreteUniform(1, 6).")
    # A longer name, such as Hypergeometric or InverseGamma, is another distribution and no slip.
    alike = [name for name in _SPELLINGS if len(name) > 3 and len(word) < len(name) + 2]
    likely = _begun(word) or [
        _SPELLINGS[w] for w in difflib.get_close_matches(word, alike, 1, _LIKE)
    ]
    advice = f"The names here are {', '.join(FAMILIES)}."
    if likely:
        advice = f"Did you mean {' or '.join(family.name for family in likely)}?"
    return InputError(
        f"“{typed[:20]}” is not a distribution that is known here. {advice} {otherwise}"
    )


@dataclass(frozen=True)
class Named:
    """A family, and a word and a formula for each of its arguments."""

    family: Family
    arguments: tuple[tuple[str, Formula], ...]

    @property
    def names(self) -> set[str]:
        """The names that the arguments use."""
        return {each for _, formula in self.arguments for each in formula.names}

    def given(self, values: Mapping[str, float]) -> dict[str, float]:
        """The arguments' values, from those of the names."""
        return {word: float(formula.evaluate(values)) for word, formula in self.arguments}

    def member(self, values: Mapping[str, float]) -> Distribution:
        return self.family.member(self.given(values))

    @property
    def parameters(self) -> dict[str, Formula]:
        """A formula for each of the family's own parameters."""
        family = self.family
        return {family.parameter_for(w): family.converted(w, f) for w, f in self.arguments}

    def written_out(self, kind: str) -> Formula:
        """Its "cdf" in x, or else its density or mass function."""
        trees = {key: formula.tree for key, formula in self.parameters.items()}
        text = self.family.density
        if kind == "cdf":
            text = self.family.cdf or f"p{text[1:]}"
        return filled(text, {"x": name("x"), **trees})


def name_and_bracket(text: str) -> tuple[str, str] | None:
    """The two parts of a text that has the form Name(…), or Name alone, or Name_5."""
    match = _NAMED.fullmatch(_SUBSCRIPTED.sub(r"\1(\2)", STYLED.sub(r"\1", tidied(text).strip())))
    bracket = (match and match[2]) or "()"
    return (match[1], bracket) if match and inside(bracket) is not None else None


def read_named(
    family: Family, bracket: str, read: Callable[[str], Formula]
) -> tuple[Named, list[str]]:
    """The family with the arguments in this bracket, and a note if books would read it two ways."""
    within = inside(bracket) or ""
    if family.name in ("Uniform", "DiscreteUniform") and (ends := _whole_numbers(within)):
        family, within = FAMILIES["DiscreteUniform"], ends
    elif family.name == "Uniform" and bracket.endswith("}"):
        raise InputError("Write Uniform(0, 1), or DiscreteUniform(1, 6) for whole numbers.")
    parts = split(";" if ";" in within else ",", within) if within.strip() else []
    if not parts and family.standard:
        defaults = family.parameters.items()
        return Named(family, tuple((w, Formula(literal(p.default))) for w, p in defaults)), []
    if ";" not in within:
        refuse_thousands(within, too_many=len(parts) > len(family.parameters))
    if len(parts) != len(family.parameters) or not all(map(str.strip, parts)):
        raise _usage(family)
    keys = [_KEYED.fullmatch(part) or _SPACED.fullmatch(part) for part in parts]
    words = [
        _argument(family, key[1]) if key else usual
        for key, usual in zip(keys, family.parameters, strict=True)
    ]
    if set(map(family.parameter_for, words)) != set(family.parameters):
        raise _usage(family)
    formulas = [read(key[2] if key else part) for key, part in zip(keys, parts, strict=True)]
    last, note = formulas[-1].tree, family.convention
    if not keys[-1] and "variance" in family.instead and _is_a_variance(last):
        words[-1] = "variance"
        note = f"The square in {family.name}(μ, σ²) was taken as the variance."
    elif keys[-1] or (last.value == 1 and words[-1] in ("rate", "sd")):  # 1 is the same either way
        note = ""
    return Named(family, tuple(zip(words, formulas, strict=True))), [note] if note else []


def _whole_numbers(text: str) -> str | None:
    """The two ends of a list such as 1, 2, …, 6."""
    match = _WHOLE_NUMBERS.fullmatch(inside(text) or text)
    if match and (not match[2] or int(match[2]) == int(match[1]) + 1):
        return f"{match[1]}, {match[3]}"
    return None


def _argument(family: Family, typed: str) -> str:
    """The argument that a keyword names."""
    word = canonical(re.sub(r"[\s^*]", "", typed).lower())
    for argument, others in family.keywords.items():
        if word in (argument, *others.split()):
            return argument
    raise _usage(family, f"{family.name} has no argument called “{typed[:20]}”. ")


def _usage(family: Family, cause: str = "") -> InputError:
    others = " or ".join(f"{word} = …" for word in family.instead)
    usual = f"{family.name}({', '.join(family.parameters)})"
    return InputError(
        f"{cause}Write it as {usual}, with decimals as in 0.5."
        + f" It also takes {others}" * bool(others)
    )


def _is_a_variance(tree: Node) -> bool:
    """Whether it has the form σ², σ²/n or nσ², or is a sum of such terms."""
    if tree.op == "+":
        return all(map(_is_a_variance, tree.args))
    if tree.op in ("*", "/"):
        return any(map(_is_a_variance, tree.args if tree.op == "*" else tree.args[:1]))
    return tree.op == "^" and tree.args[1].value == 2
