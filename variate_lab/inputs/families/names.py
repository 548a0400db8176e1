"""Finding a family by what it is called."""

import difflib
import re

from sampling.errors import InputError
from variate_lab.inputs.families.continuous import CONTINUOUS
from variate_lab.inputs.families.discrete import DISCRETE
from variate_lab.inputs.families.family import Family
from variate_lab.inputs.formula import canonical

FAMILIES = {family.name: family for family in (*CONTINUOUS, *DISCRETE)}

_FULL = {name.lower(): family for name, family in FAMILIES.items()}
_SPELLINGS = _FULL | {name: each for each in FAMILIES.values() for name in each.names.split()}
_LIKE = 0.7  # the share of their letters that a misspelt name and the right one have in common
_IN_WORDS = re.compile(r"\s*+(?:an? )?([^\W\d]++)(?: distribution)?,? ++(?:with ++)?(?:an? )?")
_GIVEN = re.compile(r" *+([^\W\d]++) *+(?:=|of)? *+([-−]?[\d./]++)")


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
