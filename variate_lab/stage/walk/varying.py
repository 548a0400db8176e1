"""Numbers that vary. `vary: r = 2 to 9` gives each version its own r, and `{{r}}` shows it."""

import re
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

import numpy as np

from sampling import InputError
from variate_lab.inputs.formula import canonical, read
from variate_lab.stage.exercises.dice import Dice
from variate_lab.stage.numbers import read_number
from variate_lab.stage.walk.lines import ANSWER_KEYS, LINK, Line, blaming, outside_code

MOST_VALUES, MOST_NAMES = 1000, 200
VARY = re.compile(r"^vary: +([^\W\d]\w{0,19} *=.*)", re.MULTILINE)
_FORMULA_LINES = (*ANSWER_KEYS, "wrong", "sampler", "proposal", "set")
_CLAUSE = re.compile(r"\s*([^\W\d]\w{0,19})\s*=\s*(\S.*?)\s*")
_RANGE = re.compile(r"(?:from )?(\S+) to (\S+)(?: (?:by|step|in steps of) (\S+))?")
_GAP = re.compile(r"\{\{([^{}\\<\n]{1,200})\}\}")
_TAKES_ARGUMENT = re.compile(r"(\^|\S_|[}\]]|\\[a-zA-Z]+)$")
_EXAMPLE = "Write this like “vary: r = 2 to 9; u = 0.1 to 0.9 by 0.05; k = 2, 3, 5”."


def with_numbers(text: str, version: int) -> str:
    """The text of one version, with as many lines. A name keeps its value until it is varied again.

    A value depends only on the version and on its own clause, so a lecturer can reword her
    questions and mend their answers after she has set them.
    """
    if not VARY.search(text):
        return text
    values: dict[str, float] = {}
    seen: Counter[str] = Counter()
    lines = []
    for number, line, plain in outside_code(list(enumerate(re.split(r"\r\n?|\n", text), 1))):
        with blaming(Line(number, "", line)):
            if plain and (varied := VARY.match(line)):
                for clause in filter(str.strip, varied[1].split(";")):
                    name, options = _options(clause)
                    seen[key := f"{name}/{options}"] += 1
                    if seen.total() > MOST_NAMES:
                        raise InputError(f"A lecture can vary {MOST_NAMES} numbers.")
                    turn, place = divmod(version - 1, len(options))
                    values[name] = options[_order(key, len(options), seen[key], turn)[place]]
                line = ""
            elif not plain:
                line = _in_code(line, values)
            elif line.partition(":")[0] in _FORMULA_LINES or LINK.fullmatch(line.strip()):
                line = _GAP.sub(lambda gap: _in_formula(gap, values), line)
            else:
                line = _GAP.sub(lambda gap: _in_words(gap, values), line)
        lines.append(line)
    return "\n".join(lines)


@lru_cache(maxsize=256)
def _options(clause: str) -> tuple[str, tuple[float, ...]]:
    if not (found := _CLAUSE.fullmatch(" ".join(clause.split()))):
        raise InputError(_EXAMPLE)
    if found[1] in ("e", "pi", "π"):
        raise InputError(f"{found[1]} is a constant. Choose another name.")
    if span := _RANGE.fullmatch(found[2]):
        low, high, step = map(read_number, span.groups("1"))
        if not span[3] and (low.denominator, high.denominator) != (1, 1):
            raise InputError(f"Give this range its step, as in “{span[0]} by 0.1”.")
        if not (step > 0 and 1 <= (high - low) // step < MOST_VALUES):
            raise InputError(f"A range must rise, and have from 2 to {MOST_VALUES:,} values.")
        options: list[Fraction] = [low + i * step for i in range((high - low) // step + 1)]
    else:
        parts = re.split(r", | or ", found[2])
        if not 2 <= len(parts) <= MOST_VALUES:
            raise InputError(_EXAMPLE)
        options = [*map(read_number, parts)]
    return canonical(found[1]), tuple(map(float, options))


@lru_cache(maxsize=1024)
def _order(key: str, count: int, nth: int, turn: int) -> list[int]:
    """Every value has its turn before any returns."""
    return Dice(f"vary/{key}/{nth}", turn).shuffled(range(count))


def _value(text: str, values: Mapping[str, float], digits: int) -> str:
    """A name's own value keeps its digits, since the answer is worked out from them."""
    try:
        formula = read(text, values)
    except InputError:
        names = ", ".join(values) or "none yet"
        raise InputError(
            f"“{{{{{text[:40]}}}}}” is no formula in the names that vary above it ({names}). "
            "If the braces mean something else, put a space between them."
        ) from None
    value = float(formula.evaluate(values))
    if not np.isfinite(value):
        given = ", ".join(f"{name} = {values[name]:g}" for name in formula.names)
        raise InputError(f"“{text[:40]}” has no finite value when {given}.")
    digits = 12 if formula.tree.op == "name" or abs(value) >= 10**digits else digits
    return np.format_float_positional(value + 0.0, digits, fractional=False, trim="-")


def _in_formula(gap: re.Match[str], values: Mapping[str, float]) -> str:
    """With brackets wherever a sign or a neighbour would change its meaning, as in 2{{r}}."""
    value = _value(gap[1], values, 12)
    before, after = gap.string[: gap.start()][-1:], gap.string[gap.end() :][:1]
    alone = re.fullmatch(r"[=(, ]?", before) and re.fullmatch(r"[&),;]?", after)
    touches = re.match(r"[\w.}]", before) or re.match(r"[\d.{eE]", after)
    return f"({value})" if touches or (value.startswith("-") and not alone) else value


def _in_code(line: str, values: Mapping[str, float]) -> str:
    """Code has doubled braces of its own, which stay."""

    def filled(gap: re.Match[str]) -> str:
        try:
            return _in_formula(gap, values) if read(gap[1], values).names else gap[0]
        except InputError:
            return gap[0]

    return _GAP.sub(filled, line)


def _in_words(gap: re.Match[str], values: Mapping[str, float]) -> str:
    """In LaTeX, x^{{k}} and \\sqrt{{k}} keep a pair of braces."""
    value = _value(gap[1], values, 4)
    is_argument = _TAKES_ARGUMENT.search(gap.string[max(0, gap.start() - 20) : gap.start()])
    return f"{{{value}}}" if is_argument else value
