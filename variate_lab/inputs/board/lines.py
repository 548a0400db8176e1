"""The board: a density's constant, its integral, its cdf and its inverse, with words for each."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from variate_lab.inputs.board import tasks
from variate_lab.inputs.board.tasks import Integral, Integrate, NoAnswer, Piece, Solutions
from variate_lab.inputs.formula.expression import Formula, constant, expanded
from variate_lab.inputs.formula.latex import cases, latex
from variate_lab.inputs.formula.tree import (
    COMPARISONS,
    ONE,
    ZERO,
    FormulaError,
    Node,
    literal,
    name,
    substitute,
    walk,
)
from variate_lab.inputs.typed import Typed, free_factor
from variate_lab.inputs.typed.algebra import Stretch, inverted, neat, spare_letter, stretches
from variate_lab.inputs.typed.algebra_steps import undone
from variate_lab.inputs.typed.cumulative import FromCdf
from variate_lab.inputs.typed.density import TypedDensity

Ask = Callable[[tasks.Task], tasks.Answer]
_AGREES = 1e-7  # in probability; the numerical inverse is right to 1e-9
_MOST_ROOTS = 200


@dataclass(frozen=True)
class Line:
    """An `equation` in LaTeX, and `words` in Markdown that say what was done."""

    words: str
    equation: str


@dataclass(frozen=True)
class Board:
    """The `lines` reach the inverse, unless `stopped` says why not."""

    lines: tuple[Line, ...] = ()
    has_cdf: bool = False
    stopped: NoAnswer | None = NoAnswer.NOT_FOUND

    @property
    def solved(self) -> bool:
        return self.stopped is None

    @property
    def pending(self) -> bool:
        return self.stopped is NoAnswer.NOT_YET


def board_of(typed: Distribution, ask: Ask) -> Board:
    """As much as has a closed form that agrees with the numerical distribution."""
    with np.errstate(all="ignore"), suppress(FormulaError):  # the lines may outgrow a formula
        if isinstance(typed, TypedDensity):
            return _from_density(typed, ask)
        if isinstance(typed, FromCdf):
            pieces = stretches(typed, typed.reading.formula.tree)
            return _with_inverse(typed, (), pieces, [ZERO, *(neat(p.high) for p in pieces)], ask)
    return Board()


def _letters(typed: Typed, *trees: Node) -> tuple[tasks.Letter, ...]:
    used = {each for tree in trees for each in tree.names}
    values = [(key, value) for key, value in typed.parameters.items() if key in used]
    return tuple(tasks.Letter(key, int(np.sign(value)), value) for key, value in values)


def _from_density(typed: TypedDensity, ask: Ask) -> Board:
    """The letters are kept if that gives a cdf. Otherwise their values are put in."""
    pieces = stretches(typed, typed.reading.formula.expanded)
    if not pieces:
        return Board()
    places = {place for piece in pieces for place in (piece.start, piece.end)}
    written = _written_ends(typed, places)
    ends = {place: written.get(place, literal(place)) for place in places}
    unknown = _unknown(typed)
    others = {key: value for key, value in typed.parameters.items() if key != unknown}

    def attempt(values: Mapping[str, float]) -> Board:
        put_in = partial(substitute, given={key: literal(value) for key, value in values.items()})
        rows = tuple(tuple(map(put_in, (p.formula, ends[p.start], ends[p.end]))) for p in pieces)
        task = Integrate(rows, typed.reading.variable, _letters(typed, *chain(*rows)), unknown)
        found = ask(task)
        if not isinstance(found, Integral):
            return Board(stopped=found if isinstance(found, NoAnswer) else NoAnswer.NOT_FOUND)
        return _from_integral(typed, pieces, task, found, values, ask)

    lettered = attempt({}) if len(written) == len(places) or not others else Board()
    has_zero = not all(others.values())  # such a letter may take a whole term away
    if lettered.solved or lettered.pending or not others or (lettered.has_cdf and not has_zero):
        return lettered
    numbered = attempt(others)
    if numbered.has_cdf or not lettered.lines:
        return numbered
    return replace(lettered, stopped=numbered.stopped)


def _unknown(typed: Typed) -> str | None:
    """The letter that the reader is meant to find, such as the c of c·x²."""
    reading = typed.reading
    if len(reading.constants) == 1 and math.isclose(typed.total, 1):
        return reading.constants[0]
    factor = free_factor(reading)
    return None if factor in dict(reading.stated) else factor


def _from_integral(
    typed: TypedDensity,
    pieces: list[Stretch],
    task: Integrate,
    found: Integral,
    put_in: Mapping[str, float],
    ask: Ask,
) -> Board:
    values = dict(typed.parameters)
    right = math.isclose(constant(found.total, values), typed.total, rel_tol=_AGREES)
    if task.unknown and found.constant:
        values[task.unknown] = constant(found.constant, values)
        right &= math.isclose(constant(found.total, values), 1, rel_tol=_AGREES)
    if not right:
        return Board()
    lines = tuple(_constant_lines(task, found, put_in))
    pairs = list(zip(pieces, found.pieces, strict=False))
    if not pairs or not all(_agrees(typed, *pair) for pair in pairs):
        return Board(lines)
    lines += tuple(line for piece in found.pieces for line in _cdf_lines(typed, piece, len(pairs)))
    cdfs = [replace(stretch, formula=piece.cdf) for stretch, piece in pairs]
    return _with_inverse(typed, lines, cdfs, [*(piece.below for piece in found.pieces), ONE], ask)


def _agrees(typed: TypedDensity, stretch: Stretch, piece: Piece) -> bool:
    u = stretch.uniforms
    x = typed.quantile(u)

    def at_x(tree: Node) -> Floats:
        return Formula(tree).evaluate({**typed.parameters, typed.reading.variable: x})

    rises = np.diff(at_x(piece.antiderivative))
    errors = [at_x(piece.cdf) - u, at_x(piece.below) - stretch.low, rises - np.diff(u)]
    errors.append(at_x(piece.density) / typed.pdf(x) - 1)
    return bool(np.all(np.abs(np.concatenate(errors)) < _AGREES))


def _integral(f: Node, start: Node, end: Node, variable: str) -> str:
    body = rf"\left({latex(f)}\right)" if f.op in ("+", "-") else latex(f)
    return rf"\int_{{{latex(start)}}}^{{{latex(end)}}} {body}\,d{latex(name(variable))}"


def _constant_lines(
    task: Integrate, found: Integral, put_in: Mapping[str, float]
) -> Iterator[Line]:
    x, parts = latex(name(task.variable)), zip(task.pieces, found.ends, strict=True)
    area = " + ".join(_integral(f, *ends, task.variable) for (f, _, _), ends in parts)
    given = ", ".join(f"${latex(name(key))} = {latex(neat(v))}$" for key, v in put_in.items())
    words = f"Find the area under the curve{f', with {given}' if given else ''}."
    is_one = found.total == ONE
    yield Line(words + " It is 1, as it must be." * is_one, f"{area} = {latex(found.total)}")
    if task.unknown and found.constant:
        letter = latex(name(task.unknown))
        words = f"The area must be 1. Solve for ${letter}$."
        yield Line(words, f"{letter} = {latex(found.constant)}")
    elif not is_one:
        rows = [
            (latex(f), f"{latex(start)} < {x} < {latex(end)}")
            for f, (start, end) in zip(found.densities, found.ends, strict=True)
        ]
        body = cases([" & ".join(row) for row in rows]) if len(rows) > 1 else rows[0][0]
        yield Line("The area must be 1, so divide the formula by it.", f"f({x}) = {body}")


def _cdf_lines(typed: Typed, piece: Piece, count: int) -> Iterator[Line]:
    variable, t = typed.reading.variable, spare_letter(typed, "tsyzrwvTSY")
    x, renamed = latex(name(variable)), {variable: name(t)}
    f, antiderivative = (substitute(g, renamed) for g in (piece.density, piece.antiderivative))
    start = f"F({x}) = " + ("" if piece.below == ZERO else f"{latex(piece.below)} + ")
    words = f"The cdf is the area up to ${x}$."
    if count > 1:
        where = f"{latex(piece.start)} < {x} < {latex(piece.end)}"
        earlier = "" if piece.below == ZERO else ", which includes the earlier pieces"
        words = f"For ${where}$, the cdf is the area up to ${x}$" + earlier + "."
    yield Line(words, start + _integral(f, piece.start, name(variable), t))
    limits = rf"\left[{latex(antiderivative)}\right]_{{{latex(piece.start)}}}^{{{x}}}"
    yield Line("Find an antiderivative.", start + limits)
    yield Line("Put in the limits.", f"F({x}) = {latex(piece.cdf)}")


def _with_inverse(
    typed: Typed, before: tuple[Line, ...], cdfs: list[Stretch], cuts: list[Node], ask: Ask
) -> Board:
    """Go on from the cdf. Piece i takes the u's from cuts[i] to cuts[i + 1]."""
    lines, u = list(before), spare_letter(typed)
    for i, piece in enumerate(cdfs):
        found = _inverse_lines(typed, piece, ask)
        if isinstance(found, NoAnswer):
            return Board(before, True, found)
        first, *rest = found
        if len(cdfs) > 1:
            sign = "<" if i == len(cdfs) - 1 else r"\le"
            where = f"{latex(cuts[i])} < {u} {sign} {latex(cuts[i + 1])}"
            words = f"For ${where}$, {first.words[0].lower()}{first.words[1:]}"
            first = Line(words, first.equation)
        lines += [first, *rest]
    return Board(tuple(lines), True, None if cdfs else NoAnswer.NOT_FOUND)


def _inverse_lines(typed: Typed, piece: Stretch, ask: Ask) -> list[Line] | NoAnswer:
    """The steps are undone one by one. SymPy is asked only if that can't be done."""
    if inverse := inverted(typed, piece):
        return list(map(Line, inverse.steps, inverse.lines))
    variable, u, cdf = typed.reading.variable, spare_letter(typed), expanded(piece.formula)
    found = ask(tasks.Solve(cdf, variable, _letters(typed, cdf), u))
    if not isinstance(found, Solutions):
        return found if isinstance(found, NoAnswer) else NoAnswer.NOT_FOUND
    x = latex(name(variable))
    first = Line(f"Set ${u}$ equal to the cdf.", f"{u} = {latex(piece.formula)}")
    inverse = inverted(typed, replace(piece, formula=found.rewritten)) if found.rewritten else None
    if inverse and _inverts(typed, piece, inverse.formula):
        steps = f"Rewrite it so that ${x}$ appears only once.", *inverse.steps[1:]
        return [first, *map(Line, steps, inverse.lines)]
    for root in found.roots:
        if _inverts(typed, piece, Formula(root)):
            words = f"Solve for ${x}$, and take the solution that is in range."
            return [first, Line(words, f"{x} = {latex(root)}")]
    return NoAnswer.NOT_FOUND


def _inverts(typed: Typed, piece: Stretch, inverse: Formula) -> bool:
    x = inverse.evaluate({**typed.parameters, spare_letter(typed): piece.uniforms})
    return bool(np.isfinite(x).all() and np.abs(typed.cdf(x) - piece.uniforms).max() < _AGREES)


def _written_ends(typed: Typed, places: set[float]) -> dict[float, Node]:
    """A formula such as θ for each place that the conditions explain in just one way."""
    x = typed.reading.variable
    equations = dict.fromkeys(_equations(typed.reading.formula.expanded, x))
    roots = islice((root for sides in equations for root in _roots(*sides, x)), _MOST_ROOTS)
    valued = [(root, constant(root, typed.parameters)) for root in roots]
    ends = {place: literal(place) for place in places if math.isinf(place)}
    for place in places - ends.keys():
        fits = [end for end, at in valued if math.isclose(at, place, rel_tol=1e-12, abs_tol=1e-99)]
        if len({frozenset(root.names) for root in fits}) == 1:
            ends[place] = fits[0]
    return ends


def _equations(tree: Node, x: str) -> Iterator[tuple[Node, Node]]:
    """What holds where the formula may change or stop, with x once on the left."""
    for node in walk(tree):
        if node.op in (*COMPARISONS, "min", "max", "abs", "sign", "sqrt", "ln"):
            left, right = sorted([*node.args, ZERO][:2], key=lambda side: x not in side.names)
            if x not in right.names and sum(each == name(x) for each in walk(left)) == 1:
                yield left, right


def _roots(left: Node, right: Node, x: str) -> Iterator[Node]:
    if left.op == "name":
        yield right
    else:
        for inner, other, _ in undone(left, right, x):
            yield from _roots(inner, other, x)
