"""What follows a ~: a named distribution, a table, a typed pdf, pmf or cdf, or a mixture."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from lessons.simulate.problem import mixtures
from lessons.simulate.problem.dependent import Dependent, quick_member
from lessons.simulate.problem.mends import MendableError
from lessons.simulate.problem.mixtures import Mixture
from lessons.simulate.problem.scope import Scope
from sampling import Discrete, InputError
from sampling.distributions.base import Distribution
from variate_lab.inputs.brackets import inside, outside, refuse_thousands, split
from variate_lab.inputs.families import (
    Named,
    family_called,
    name_and_bracket,
    read_named,
    unknown_family,
)
from variate_lab.inputs.formula import Formula, FormulaError
from variate_lab.inputs.formula.functions import SPELLINGS
from variate_lab.inputs.formula.tree import ONE
from variate_lab.inputs.typed import Kind, Typed, free_factor, from_reading, read_distribution

Variable = Distribution | Dependent | Mixture

_TABLE_USAGE = "write a table as Table(1: 0.2, 2: 0.5, 3: 0.3), each number with its probability."
_TABLE = re.compile(r"(?:table|discrete|disc|categorical)\s*(?=[(\[{])|(?=\{)", re.IGNORECASE)
_KIND = re.compile(r"(pdf|density|pmf|cdf)(?![A-Za-z])\s*:?", re.IGNORECASE)
_HEADING = re.compile(r"([fFpP])(?:_\w)?\s*\([^()]*\)\s*[=∝]")
_HEADED: dict[str, Kind] = {"f": "pdf", "F": "cdf", "p": "pmf", "P": "pmf"}
_read_distribution = lru_cache(maxsize=32)(read_distribution)


@dataclass(frozen=True)
class Tabled:
    values: tuple[Formula, ...]
    chances: tuple[Formula, ...]

    @property
    def names(self) -> set[str]:
        return {name for formula in self.values + self.chances for name in formula.names}

    def variable(self, sliders: Mapping[str, float]) -> Variable:
        values, chances = (
            [float(formula.evaluate(sliders)) for formula in column]
            for column in (self.values, self.chances)
        )
        return Discrete(values, chances)


@dataclass(frozen=True)
class Written:
    """A typed formula. `names` are those of its parameters that the page gives values."""

    kind: Kind
    text: str
    names: frozenset[str]
    constants: tuple[tuple[str, float], ...]

    def variable(self, sliders: Mapping[str, float]) -> Variable:
        given = tuple((name, sliders[name]) for name in sorted(self.names))
        return _typed(self.kind, self.text, self.constants + given)


@dataclass(frozen=True)
class Mixed:
    weights: tuple[Formula, ...]
    parts: tuple["Law", ...]

    @property
    def names(self) -> set[str]:
        return {name for each in self.weights + self.parts for name in each.names}

    def variable(self, sliders: Mapping[str, float]) -> Variable:
        weights = [float(weight.evaluate(sliders)) for weight in self.weights]
        parts = [cast(Distribution, variable_of(part, sliders)) for part in self.parts]
        return mixtures.mixture_of(weights, parts)


Law = Named | Tabled | Written | Mixed


def variable_of(law: Law, sliders: Mapping[str, float]) -> Variable:
    if not isinstance(law, Named):
        return law.variable(sliders)
    if law.names <= sliders.keys():
        return quick_member(law.family, law.given(sliders))
    return Dependent(law.family, law.arguments)


@lru_cache(maxsize=16)
def _typed(kind: Kind, text: str, given: tuple[tuple[str, float], ...]) -> Typed:
    return from_reading(_read_distribution(text, kind), dict(given))


def is_written(text: str) -> bool:
    """Whether this is a typed formula, whose pieces may go on over further lines."""
    return bool(_KIND.match(text.strip()) or _HEADING.match(text.strip()))


def looks_drawn(name: str, text: str, names: Collection[str]) -> bool:
    """Whether `name = text` names a distribution. X = Exp(2) does, and Y = Exp(X) doesn't."""
    word, bracket = name_and_bracket(text) or ("", "")
    count = len(split(",", bracket[1:-1]))
    if word in names and count == 1:  # a product
        return False
    if _TABLE.match(text.strip()) or _KIND.match(text.strip()):
        return True
    if not (family := family_called(word)):
        return False
    if word.lower() not in SPELLINGS or "=" in bracket:
        return True
    constant = not any(each in bracket for each in names)
    capital = word[0].isupper() or (constant and name[0].isupper())
    return count == len(family.parameters) and capital and (constant or count > 1)


def read_law(text: str, scope: Scope) -> Law:
    text = text.strip()
    formula = is_written(text) and not any(outside(mixtures.WITH_CHANCE.pattern, text))
    pairs = [] if formula else mixtures.weights_and_parts(text, _is_law)
    law = _mixed(pairs, scope) if pairs else _unmixed(text, scope)
    random = sorted(scope.uses(law.names) & {*scope.variables, *scope.summaries})
    if random and not isinstance(law, Named):
        raise InputError(
            f"a table, mixture or typed formula that depends on another variable, here {random[0]}"
            ", is beyond this page. A named distribution can depend on one, and so can g."
        )
    return law


def _unmixed(text: str, scope: Scope) -> Law:
    if table := _TABLE.match(text):
        return _table(text[table.end() :], scope)
    return _written(text, scope) if is_written(text) else _named(text, scope)


def _is_law(text: str) -> bool:
    """Whether it is a name with its bracket, so that it can't be a weight such as t."""
    word, bracket = name_and_bracket(text) or ("", "")
    known = family_called(word) or _TABLE.match(text) or _KIND.match(text)
    return bool(known and bracket and not text[-1].isalpha())


def _mixed(pairs: list[tuple[str, str]], scope: Scope) -> Mixed:
    def part(text: str) -> Law:
        if re.fullmatch(r"[-−]?[\d./]+", text):  # a value that is certain
            return Tabled((scope.read(text),), (Formula(ONE),))
        return _unmixed(text, scope)

    if len(pairs) > mixtures.MOST_PARTS:
        raise InputError(f"a mixture can have {mixtures.MOST_PARTS} parts.")
    scope.note("A mixture, not a weighted sum.")
    weights, parts = zip(*pairs, strict=True)
    return Mixed(tuple(map(scope.read, weights)), tuple(map(part, parts)))


def _named(text: str, scope: Scope) -> Named:
    if not (parts := name_and_bracket(text)):
        raise InputError(
            f"“{text[:30]}” should look like Normal(0, 1), Table(1: 0.3, 2: 0.7) or "
            "pdf(3x^2, 0 < x < 1)."
        )
    if not (family := family_called(parts[0])):
        raise unknown_family(parts[0], "Give any other as Table(…), pdf(…), pmf(…) or cdf(…).")
    named, notes = read_named(family, parts[1], scope.read)
    scope.note(*notes)
    return named


def _table(text: str, scope: Scope) -> Tabled:
    """Pairs as in (1: 0.3, 2: 0.7), or two lists as in ([1, 2], [0.3, 0.7])."""
    within = inside(text) or ""
    cells = [cell for cell in split("[,;\n]", inside(within) or within) if cell.strip()]
    lists = [inside(re.sub(r"^\s*(?:\w+\s*=)?\s*c?", "", cell)) for cell in cells]
    pairs = [split("[:,]", inside(cell) or cell) for cell in cells]
    if len(lists) == 2 and all(lists) and not _are_pairs(cells):
        columns = [split(",", column or "") for column in lists]
    elif pairs and all(len(pair) == 2 for pair in pairs):
        columns = [list(column) for column in zip(*pairs, strict=True)]
    else:
        refuse_thousands(within, too_many=True)
        raise InputError(_TABLE_USAGE)
    try:
        values, chances = (tuple(map(scope.read, column)) for column in columns)
    except MendableError:
        raise
    except InputError as error:
        raise InputError(f"{_TABLE_USAGE} {error}") from None
    return Tabled(values, chances)


def _are_pairs(cells: list[str]) -> bool:
    """Whether these are like (1, 0.3), (2, 0.7), and so no list of values and one of chances."""
    return all(
        cell.strip().startswith("(") and len(split(",", inside(cell) or "")) == 2 for cell in cells
    )


def _written(text: str, scope: Scope) -> Written:
    if heading := _HEADING.match(text):
        kind = _HEADED[heading[1]]
    else:
        word, text = _KIND.split(text, 1)[1:]
        kind = cast(Kind, word.lower().replace("density", "pdf"))
        text = (inside(text) or text).strip().strip("\"'")
    try:
        reading = _read_distribution(text, kind)
    except FormulaError as error:
        if error.mend:
            raise MendableError(str(error), error.mend[0], text, error.mend[1]) from None
        raise
    settled = {*dict(reading.stated), free_factor(reading)} - {*scope.variables}
    names: set[str] = set()
    constants = []
    for name in (p.name for p in reading.parameters if p.name in scope and p.name not in settled):
        formula = scope.read(name)
        if formula.names:
            names.update(formula.names)
        else:
            constants.append((name, float(formula.evaluate())))
    return Written(kind, text, frozenset(names), tuple(constants))
