"""A formula that a student typed, and the symbols that a question lets her use."""

import re
from dataclasses import dataclass

from sampling import InputError
from sampling.arrays import Floats
from variate_lab.inputs.formula import Formula, canonical, read

LONGEST = 200
_UNIFORM = ("u", "U", "u1", "U1")
_EQUALS = re.compile(r"(?<![<>=!])=(?!=)|[≈≃≅]")
_TIMES = re.compile(r"(?<=[\d)])\s*x(?=\s*[\d.(√]|\s+[a-z])", re.IGNORECASE)
_GROUPS = r"(?<![\w.,])[1-9]\d{0,2}(?:%s\d{3})+(?!\d)"
_SPACED, _COMMAS = re.compile(_GROUPS % r"\s"), re.compile(_GROUPS % ",")
_GIVEN = re.compile(r"\$(\\[a-z]+|[a-z](?:_\d)?) = (-?\d+(?:\.\d+)?)\$")


@dataclass(frozen=True)
class Meaning:
    """One way to read an answer. `doubt` says, in plain text, what else it may have meant."""

    formula: Formula
    doubt: str = ""

    def value(self, u: Floats) -> Floats:
        return self.formula.evaluate(dict.fromkeys(_UNIFORM, u))


def given_in(question: str) -> dict[str, float]:
    """The symbols to which a question gives one value, as in $u_1 = 0.85$: u1, or λ and lambda."""
    found = [(re.sub(r"[\\_]", "", name), float(x)) for name, x in _GIVEN.findall(question)]
    pairs = sorted({(spelled, x) for name, x in found for spelled in (name, canonical(name))})
    names = [name for name, _ in pairs]
    return {name: x for name, x in pairs if names.count(name) == 1}


def formulas_in_u(typed: str) -> list[Meaning]:
    """The likeliest comes first. The comma of 1,600 may mark thousands or decimals."""
    text = _TIMES.sub("*", _answer_in(typed))
    text = _SPACED.sub(lambda group: "".join(group[0].split()), text)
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
            formula = read(spelled, _UNIFORM)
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
    return text
