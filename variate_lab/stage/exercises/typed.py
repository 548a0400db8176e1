"""What a student typed, read by the formula reader."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from sampling import InputError
from sampling.arrays import Floats
from variate_lab.inputs.formula import Formula, canonical, number, read
from variate_lab.stage.numbers import read_number

T = TypeVar("T")

LONGEST = 200
_UNIFORM = ("u", "U", "u1", "U1")
_EQUALS = re.compile(r"(?<![<>=!])=(?!=)|[≈≃≅]")
_BEFORE = re.compile(
    r"\A(?:\s*(?:[±~∼]|\+/?[-−]|about|approximately|approx\.?|around|roughly|at least"
    r"|[a-z]?\s*(?:≥|>=?)))+",
    re.IGNORECASE,
)
# Only the units that questions ask for: "2 thousand" and "12 years" must not pass as 2 and 12.
_UNIT = re.compile(
    r"(?<![a-z])(?:(?:month|pair|draw|uniform|value|step|trial|dart|radian)s?"
    r"|tr(?:y|ies)|success(?:es)?)\.?\Z",
    re.IGNORECASE,
)
_PERCENT = re.compile(r"\s*per ?cent\Z", re.IGNORECASE)
_TIMES = re.compile(r"(?<=[\d)])\s*x(?=\s*[\d.(√]|\s+[a-z])", re.IGNORECASE)
_GROUPS = r"(?<![\w.,])[1-9]\d{0,2}(?:%s\d{3})+(?!\d)"
_SPACED, _COMMAS = re.compile(_GROUPS % r"\s"), re.compile(_GROUPS % ",")
_GIVEN = re.compile(r"\$(\\[a-z]+|[a-z](?:_\d)?) = (-?\d+(?:\.\d+)?)\$")


@dataclass(frozen=True)
class Meaning(Generic[T]):
    """One way to read an answer. `doubt` says, in plain text, what else it may have meant."""

    value: T
    latex: str = ""
    doubt: str = ""


def given_in(question: str) -> dict[str, float]:
    """The symbols to which a question gives one value, as in $u_1 = 0.85$."""
    pairs = {(canonical(name.lstrip("\\")), float(x)) for name, x in _GIVEN.findall(question)}
    names = [name for name, _ in pairs]
    return {name: x for name, x in pairs if names.count(name) == 1}


def numbers_in(typed: str, given: Mapping[str, float], *, large: bool) -> list[Meaning[float]]:
    """The likeliest comes first. Where a `large` number is due, 2,500 alone is no decimal."""
    text = _answer_in(typed)
    text = _PERCENT.sub("%", _UNIT.sub("", _BEFORE.sub("", text))).strip() or text
    if re.search(r"±|\+/[-−]", text):
        raise InputError("Type one number here: the value or its margin, whichever is asked for.")
    if large and "/" not in text:
        with suppress(InputError):
            return [Meaning(float(read_number(text, whole=True)))]

    def meaning(spelled: str) -> tuple[float, Formula]:
        formula = read(spelled, given)
        if not formula.names:
            return number(spelled), formula
        return float(formula.evaluate(given)), formula

    return _meanings(text, meaning)


def formulas_in_u(typed: str) -> list[Meaning[Callable[[Floats], Floats]]]:
    """The likeliest comes first."""

    def meaning(spelled: str) -> tuple[Callable[[Floats], Floats], Formula]:
        formula = read(spelled, _UNIFORM)
        return lambda u: formula.evaluate(dict.fromkeys(_UNIFORM, u)), formula

    return _meanings(_answer_in(typed), meaning)


def _meanings(text: str, meaning: Callable[[str], tuple[T, Formula]]) -> list[Meaning[T]]:
    """The comma of 1,600 may mark thousands, as in the questions, or decimals."""
    text = _SPACED.sub(lambda group: "".join(group[0].split()), _TIMES.sub("*", text))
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
            value, formula = meaning(spelled)
        except InputError as error:
            errors.append(error)
            continue
        # The course has no logarithm but the natural one, so that note raises no doubt.
        notes = [note for note in formula.notes if not note.startswith("log ")]
        plain = re.fullmatch(r"[-−]?[\d./]+", text)
        found.append(Meaning(value, "" if plain else formula.latex, doubt or " ".join(notes)))
    if not found:
        raise errors[-1]  # the one that quotes the commas as they were typed
    return found


def _answer_in(typed: str) -> str:
    """The end of a line such as x = ln(4/3) ≈ 0.288."""
    if len(typed) > LONGEST:
        raise InputError(f"This is too long: an answer has at most {LONGEST} characters.")
    text: str = _EQUALS.split(typed.replace("{,}", ","))[-1].strip()
    if not text:
        raise InputError("Type your answer here, then press Check.")
    return text
