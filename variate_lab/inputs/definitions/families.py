"""Turning the name of a distribution, such as Exp(1) or X ~ N(0, 1), into its formula."""

import re

from sampling.errors import InputError
from variate_lab.inputs import families
from variate_lab.inputs.brackets import outside, split
from variate_lab.inputs.families import Family, family_called, name_and_bracket, read_named
from variate_lab.inputs.formula import canonical, read
from variate_lab.inputs.formula.functions import SPELLINGS
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.tree import FormulaError

_HEADING = re.compile(r"\s*+\w+(?:\(\w\))? *+([~∼=]|\\sim\b) *+")
_STATED = re.compile(r",\s*(?:where |with )?\s*(\w+)\s*=[^<>≤≥]*")  # a value, and no range
_VARIABLES = set("xXtyzkjiuvw")


def written_out(text: str, kind: str, has_support: bool) -> tuple[str, str] | None:
    """If the text names a distribution: its formula, and a note on what its numbers mean."""
    heading = _HEADING.match(text)
    body = text[heading.end() :] if heading else text
    if meant := families.spelled_with_brackets(body):
        raise FormulaError(str(families.unknown_family(body, "")), mend=("Yes, use that", meant))
    cut = next(outside(r",|\bfor ", body), None)
    typed, rest = (body[: cut.start()], body[cut.start() :]) if cut else (body, "")
    if not (parts := name_and_bracket(typed.strip().removesuffix("."))):
        return None
    (word, bracket), typed = parts, typed.strip()[:60]
    stated = _STATED.fullmatch(rest)
    family = family_called(word)
    ranged = has_support or bool(rest and not (stated and stated[1] in bracket))
    drawn = heading is not None and heading[1] != "="
    if _is_a_formula(word, bracket, family, ranged=ranged and not drawn, drawn=drawn):
        return None
    if family and ranged and bracket == "()":
        usual = f"{family.name}({', '.join(family.parameters)})"
        raise FormulaError(f"Give “{typed}” its numbers in brackets, as in {usual}.")
    if not family:
        raise FormulaError(str(families.unknown_family(word, "For any other, type its formula.")))
    try:
        named, notes = read_named(family, bracket, read)
        if not named.names:
            named.member({})  # its message on bad numbers is plainer than the formula's would be
    except InputError as error:
        raise FormulaError(f"“{typed}” looks like the name of a distribution. {error}") from None
    discrete = named.family.discrete
    if kind != "cdf" and discrete != (kind == "pmf"):
        raise FormulaError(
            f"“{typed}” is the name of a {'discrete' if discrete else 'continuous'} "
            f"distribution, and here a {'continuous' if discrete else 'discrete'} one is "
            f"needed. To sample it, switch to “{'Mass function' if discrete else 'Density'}”."
        )
    listed = ", ".join(f"{key} = {plain(formula.tree)}" for key, formula in named.arguments)
    note = f"“{typed}” was read as a distribution's name: {named.family.name}({listed})."
    return f"{plain(named.written_out(kind).tree)} {rest}", " ".join([note, *notes])


def _is_a_formula(
    word: str, bracket: str, family: Family | None, *, ranged: bool, drawn: bool
) -> bool:
    """A name may also be a function or a letter, as in Exp(-s), Exp(s), s < 0 and t(1 - a)."""
    numbers = [part.rpartition("=")[2] for part in split("[,;]", bracket[1:-1])]
    letters = set(re.findall(r"[^\W\d_]+", " ".join(numbers))) - SPELLINGS.keys() - {"pi"}
    if family and len(numbers) == len(family.parameters) and len(word) > 2:
        letters -= {*" ".join(family.keywords.values()).split()} & {"k", "xm"}  # Weibull(k, λ)
    if letters & _VARIABLES or any("x" in each for each in letters):
        return True
    if re.search(r"\^(?!2)|\bx\b", word):  # e^x and e - x only look like the start of a name
        return True
    has_another_meaning = word.lower() in SPELLINGS or len(canonical(word)) <= 2
    if bracket == "()":
        return not (drawn and family) and (has_another_meaning or not family)
    if not family:
        return has_another_meaning or ranged or not (drawn or word.replace("-", "").isalpha())
    if not has_another_meaning:
        return False
    if letters and re.search("[-+−]", numbers[0]):
        return True
    lone_letter = len(numbers) == 1 and any(each.isascii() for each in letters)
    return ranged and (word.islower() or lone_letter or len(numbers) != len(family.parameters))
