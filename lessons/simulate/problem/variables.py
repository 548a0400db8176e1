"""Reading the Variables box: lines such as "X, Y ~ Normal(0, 1)" and "S = X + Y"."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from lessons.authoring import SettingError
from lessons.simulate.problem.laws import (
    Law,
    Mixed,
    Variable,
    Written,
    is_written,
    looks_drawn,
    read_law,
    variable_of,
)
from lessons.simulate.problem.lists import MOST_LISTS, read_list, with_ranges_first
from lessons.simulate.problem.mends import MendableError
from lessons.simulate.problem.mixtures import WITH_CHANCE
from lessons.simulate.problem.names import OPEN_ENDED, read_names, refuse_too_many, stems
from lessons.simulate.problem.scope import Scope
from sampling import InputError
from variate_lab.inputs.brackets import DOTS, outside, refuse_unpaired, split, tidied

MOST_WRITTEN = 3  # typed formulas, each of which may take a third of a second to invert
_MOST_CHARACTERS = 1000
_EXAMPLE = "X ~ Normal(0, 1)"
_INDEPENDENT = re.compile(
    r"(?:,\s*)?\(?\b(?:(?:are\s+)?(?:i\.?i\.?d\b\.?|independent(?:ly)?\b))\)?", re.IGNORECASE
)
_NAME = r"\\?[^\W\d][\w{}]*"
_NAMES = rf"{_NAME}(?:(?:\s*(?:[,&{DOTS}]|\band\b))+\s*{_NAME})*(?:[\s,]*{DOTS})?"
# Within a line, what comes before the next variable's "Y ~" or "S =".
_WORD = r"(?:and|where|with)\s+"
_NEXT = rf"(?:,\s*(?:{_WORD})?|\s+{_WORD}|(?<=\))\s+)(?={_NAMES}\s*(?:\|[^~]*)?(~|=))"
_DEFINITION = re.compile(rf"\s*{_NAME}\s*=(?!=)")


@dataclass(frozen=True)
class Line:
    """Some names, each drawn from this law with a uniform of its own, or else a list's stem."""

    names: tuple[str, ...]
    law: Law

    def variable(self, sliders: Mapping[str, float]) -> Variable:
        with about(self.names[0]):
            return variable_of(self.law, sliders)


@contextmanager
def about(name: str) -> Iterator[None]:
    """Put any message beside the Variables box, after the variable's name."""
    try:
        yield
    except MendableError as error:
        raise MendableError(f"{name}: {error}", error.label, error.typed, error.meant) from None
    except InputError as error:
        raise SettingError("variables", f"{name}: {error}") from None


def read_variables(text: str, slider: str, questions: str = "") -> tuple[tuple[Line, ...], Scope]:
    """The lines that draw variables, and the scope in which to read the `questions` about them."""
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"This is too long: the limit is {_MOST_CHARACTERS:,} characters.")
    refuse_unpaired(text)
    parts: list[tuple[tuple[str, ...], str, str]] = []
    lists: dict[str, str] = {}
    for statement in _statements(text):
        before, sign, rest = statement.partition("~")
        if listed := sign and read_list(before, tidied(f"{text}\n{questions}")):
            lists[listed[0]] = listed[1]
        parts.append(((listed[0],), sign, rest) if listed else _sides(statement))
    named = [name for names, _, _ in parts for name in names]
    drawn = [name for names, sign, _ in parts if sign == "~" for name in names if name not in lists]
    for names, sign, rest in parts:
        if sign == "=":
            _check_definition(names, rest, [*named, slider])
    if not drawn:
        usage = f"Name at least one variable. A line should look like {_EXAMPLE}."
        raise InputError(OPEN_ENDED if lists else usage)
    if len(lists) > MOST_LISTS:
        raise InputError(f"There can be {MOST_LISTS} lists of random length.")
    refuse_too_many(len(drawn))
    counted = Counter([*named, *(lists.keys() & stems(named).keys())])
    if repeated := [name for name, times in counted.items() if times > 1]:
        raise InputError(f"{repeated[0]} is named twice. Give each variable its own name.")
    defined = [name for name in named if name not in drawn and name not in lists]
    scope, lines, waiting = Scope(drawn, [*defined, slider], lists), [], set(named)
    for names, sign, rest in sorted(parts, key=lambda part: not _is_constant(*part[1:])):
        with about(names[0]):
            if sign == "=":
                scope.definitions[names[0]] = scope.read(rest).tree
                used = scope.uses(scope.definitions[names[0]].names)
            else:
                lines.append(Line(names, read_law(rest, scope)))
                used = scope.uses(lines[-1].law.names)
                _check_lists(used, scope, is_list=names[0] in lists)
            if later := sorted(used & waiting):
                raise InputError(f"it can depend only on earlier lines, and so not on {later[0]}.")
        waiting -= set(names)
    laws = (line.law.parts if isinstance(line.law, Mixed) else [line.law] for line in lines)
    if sum(isinstance(law, Written) for some in laws for law in some) > MOST_WRITTEN:
        raise InputError(f"Up to {MOST_WRITTEN} distributions can have a typed pdf, pmf or cdf.")
    for stem in filter(scope.lists.get, lists):
        with about(stem):
            scope.length(stem)
    return tuple(lines), scope


def _check_lists(used: set[str], scope: Scope, *, is_list: bool) -> None:
    """A draw makes its variables first, and then the terms of its lists."""
    if used & {*scope.lists, *(scope.variables if is_list else ())}:
        raise InputError(
            "a list of random length can't depend on a variable, nor a distribution on such a "
            "list. Combine them in g, as in sum(Y X)."
        )


def _is_constant(sign: str, rest: str) -> bool:
    """A line such as λ = 2 may come after the line that uses it."""
    return sign == "=" and not re.search(r"[^\W\d]", rest)


def _check_definition(names: tuple[str, ...], rest: str, known: list[str]) -> None:
    if looks_drawn(names[0], rest, known):
        raise InputError(
            f"Write ~ in place of = to draw from a distribution: {', '.join(names)} ~ "
            f"{rest.strip()[:40]}. An = gives a name to a formula."
        )
    if len(names) > 1:
        raise InputError("An = gives one name to a formula. Give each name a line of its own.")
    if re.fullmatch(rf"[\d\s,]+{DOTS}[\w\s,]+", rest):
        raise InputError("List the variables before the ~, as in X1, ..., X10 ~ Normal(0, 1).")


def _statements(text: str) -> list[str]:
    """The text cut at new lines, at semicolons, and wherever the next variable begins."""
    text = _INDEPENDENT.sub(" ", tidied(re.sub(r"[∼～˜]|\\sim\b", "~", text)))
    text = with_ranges_first(text)
    statements: list[str] = []
    for line in filter(str.strip, split("[\n;]", text)):
        first, *others = (part.strip(" ,").removesuffix(".") for part in _cut(line))
        law = statements[-1].partition("~")[2] if statements else ""
        goes_on = is_written(law) or WITH_CHANCE.search(law) or (law and first.startswith("+"))
        if goes_on and "~" not in first and not _DEFINITION.match(first):
            statements[-1] += f"\n{first}"
        elif first:
            statements.append(first)
        statements += others
    return statements


def _cut(line: str) -> list[str]:
    """The commas of "Z, W ~" part names, so only the first mark after each ~ or = counts."""
    parts, start = [], 0
    for match in outside(_NEXT, line):
        before = line[start : match.start()]
        # In a typed formula, "x = 1, 2, 3" is a range and defines nothing.
        defines = (
            "~" in before and before.endswith(")") and not is_written(before.partition("~")[2])
        )
        defines |= "~" not in before and "," in match[0] and bool(_DEFINITION.match(before))
        if re.search("[~=]", before) if match[1] == "~" else defines:
            parts.append(before)
            start = match.end()
    return [*parts, line[start:]]


def _sides(statement: str) -> tuple[tuple[str, ...], str, str]:
    """The names, then ~ or =, then the rest."""
    names, sign, rest = statement.partition("~")
    if sign:
        return read_names(names), sign, rest
    if definition := re.fullmatch(rf"\s*({_NAMES})\s*=(?!=)(.*)", statement, re.DOTALL):
        return read_names(definition[1]), "=", definition[2]
    shown = " ".join(statement.split())[:30]
    raise InputError(f"“{shown}” has no ~. A line should look like {_EXAMPLE}.")
