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


def _word(typed: str) -> str:
    return re.sub(r"[\W_]", "", canonical(typed.replace("^", "").lower()))


def _begun(word: str) -> list[Family]:
    return [family for name, family in _FULL.items() if len(word) > 1 and name.startswith(word)]


def family_called(typed: str) -> Family | None:
    """The family with this name, or the only one whose name starts so."""
    begun = _begun(word := _word(typed))
    return _SPELLINGS.get(word) or (begun[0] if len(begun) == 1 else None)


def unknown_family(typed: str, otherwise: str) -> InputError:
    """The error for a name that is no family's. `otherwise` says what can be typed instead."""
    word = _word(typed)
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
