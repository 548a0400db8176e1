"""A formula or a number that a student typed, and the symbols that a question lets her use.

A browser with no server reads the same texts in `player/base/typed_answer.js`.
`tests/player/answer_cases.json` has the cases on which the two must agree.
"""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from sampling import InputError
from sampling.arrays import Floats
from variate_lab.inputs.formula import Formula, canonical, read

LONGEST = 200
LARGE = 100  # an answer from which 2,500 is read as thousands
_EQUALS = re.compile(r"(?<![<>=!])=(?!=)|[≈≃≅]|\\approx")
_TIMES = re.compile(r"(?<=[\d)])\s*x(?=\s*[\d.(√]|\s+[a-z])", re.IGNORECASE)
_GROUPS = r"(?<![\w.,])[1-9]\d{0,2}(?:%s\d{3})+(?!\d)"
_SPACED, _COMMAS = re.compile(_GROUPS % r"\s"), re.compile(_GROUPS % ",")
_GIVEN = re.compile(r"\$(\\[a-z]+|[a-z](?:_\d)?) = (-?\d+(?:\.\d+)?)\$")
# The words round a number, and the ways to write one that a formula doesn't have.
_AROUND = re.compile(
    r"^(\s*([±~∼]|\+/?-|about|approximately|approx\.?|around|roughly|at least|[a-z]?\s*(≥|>=?)))+"
    r"|(?<![a-z])((month|pair|draw|uniform|value|step|trial|dart|radian|lamp)s?|tr(y|ies)"
    r"|success(es)?)\.?$",
    re.IGNORECASE,
)
_MIXED = re.compile(r"(?<![\w.,^/])(\d+)(?: (\d+)/(\d+)(?![\d.,^])| ?([¼-¾⅐-⅞]))")
_DEGREES = re.compile(r"([\d.,]+) ?(?:[°º]|\^?\\circ|deg(?:rees?)?\b)")


@dataclass(frozen=True)
class Meaning:
    """One way to read an answer. `doubt` says, in plain text, what else it may have meant."""

    formula: Formula
    doubt: str = ""

    def value(self, at: Floats) -> Floats:
        return self.formula.evaluate(dict.fromkeys([*self.formula.names, "u"], at))


def given_in(question: str) -> dict[str, float]:
    """The symbols to which a question gives one value, as in $u_1 = 0.85$: u1, or λ and lambda."""
    found = [(re.sub(r"[\\_]", "", name), float(x)) for name, x in _GIVEN.findall(question)]
    pairs = sorted({(spelled, x) for name, x in found for spelled in (name, canonical(name))})
    names = [name for name, _ in pairs]
    return {name: x for name, x in pairs if names.count(name) == 1}


def formulas_in(typed: str, variable: str = "u") -> list[Meaning]:
    """The likeliest comes first."""
    names = ("u", "U", "u1", "U1") if variable == "u" else (variable, variable.swapcase())
    return _meanings(_answer_in(typed), names)


def numbers_in(typed: str, given: Mapping[str, float], *, large: bool) -> list[float]:
    """What it may mean. Where the answer is `large`, 2,500 alone is a whole number."""
    text = re.sub(r"(?i) ?per ?cent\b", "%", _AROUND.sub("", _answer_in(typed)).strip())
    text = _MIXED.sub(_mixed_number, re.sub(r"\bLOG\b", "log10", text))  # as in a spreadsheet
    meanings = _meanings(_DEGREES.sub(r"(\1*pi/180)", text), given)
    if degrees := _DEGREES.fullmatch(text):
        meanings += _meanings(degrees[1], ())
    if large and re.fullmatch(r"-?[\d.,]+", text):
        meanings = meanings[:1]
    values = [float(each.formula.evaluate(given)) for each in meanings]
    if not (finite := [value for value in values if math.isfinite(value)]):
        raise InputError(f"“{text}” has no finite value.")
    return finite


def _mixed_number(found: re.Match[str]) -> str:
    whole, above, below, sign = found.groups()
    if sign:
        return f"({whole}+{sign})"
    return f"({whole}+{above}/{below})" if int(above) < int(below) else found[0]


def _meanings(text: str, names: Collection[str]) -> list[Meaning]:
    """The comma of 1,600 may mark thousands or decimals."""
    text = text if "x" in names else _TIMES.sub("*", text)
    spellings = {text: ""}
    if first := _COMMAS.search(text):
        whole, decimal = first[0].replace(",", ""), first[0].replace(",", ".")
        advice = f"“{first[0]}” could mean {whole} or {decimal}. Type it without the comma."
        doubt = advice if first[0].count(",") == 1 else ""
        thousands = _COMMAS.sub(lambda group: group[0].replace(",", ""), text)
        decimals = _COMMAS.sub(lambda group: group[0].replace(",", "."), text)
        spellings = dict.fromkeys([thousands, decimals, text], doubt)
    found, errors = [], []
    for spelled, doubt in spellings.items():
        try:
            formula = read(spelled, names)
        except InputError as error:
            errors.append(error)
            continue
        # The course has no logarithm but the natural one, so that note raises no doubt.
        notes = [note for note in formula.notes if not note.startswith("log ")]
        found.append(Meaning(formula, doubt or " ".join(notes)))
    if not found:
        raise errors[-1]  # the one that quotes the commas as they were typed
    return found


def _answer_in(typed: str) -> str:
    """The end of a line such as x = ln(4/3) ≈ 0.288."""
    if len(typed) > LONGEST:
        raise InputError(f"This is too long: an answer has at most {LONGEST} characters.")
    text: str = _EQUALS.split(typed.replace("{,}", ","))[-1].strip()
    if not text:
        raise InputError("Type your answer here first.")
    return _SPACED.sub(lambda group: "".join(group[0].split()), text)
