"""The board: a density's constant, its integral, its cdf and its inverse, with words for each."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from variate_lab.inputs.board.ends import written_ends
from variate_lab.inputs.board.tasks import (
    Answer,
    Integral,
    Integrate,
    Letter,
    NoAnswer,
    Piece,
    Solutions,
    Solve,
    Task,
)
from variate_lab.inputs.formula.expression import Formula, constant, expanded
from variate_lab.inputs.formula.latex import cases, latex
from variate_lab.inputs.formula.tree import ONE, ZERO, FormulaError, Node, literal, name, substitute
from variate_lab.inputs.typed import Typed, free_factor
from variate_lab.inputs.typed.algebra import (
    Stretch,
    inverted,
    neat,
    spare_letter,
    stretches,
    values_of,
)
from variate_lab.inputs.typed.density import TypedDensity

Ask = Callable[[Task], Answer]
_AGREES = 1e-7  # in probability; the numerical inverse is right to 1e-9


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
    try:
        with np.errstate(all="ignore"):
            if isinstance(typed, TypedDensity):
                return _from_density(typed, ask)
            if (
                isinstance(typed, Typed)
                and typed.reading.kind == "cdf"
                and hasattr(typed, "breaks")
            ):
                pieces = stretches(typed, typed.reading.formula.tree)
                cuts = [ZERO, *(neat(piece.high) for piece in pieces)]
                return _with_inverse(typed, (), pieces, cuts, ask)
    except FormulaError:  # the lines have outgrown the limits on a formula
        pass
    return Board()


def _letters(typed: Typed, *trees: Node) -> tuple[Letter, ...]:
    used = {each for tree in trees for each in tree.names}
    values = typed.parameters.items()
    return tuple(Letter(key, int(np.sign(value)), value) for key, value in values if key in used)


def _from_density(typed: TypedDensity, ask: Ask) -> Board:
    """The letters are kept if that gives a cdf. Otherwise their values are put in."""
    pieces = stretches(typed, typed.reading.formula.expanded)
    if not pieces:
        return Board()
    places = {place for piece in pieces for place in (piece.start, piece.end)}
    written = written_ends(typed, places)
    ends = {place: written.get(place, literal(place)) for place in places}
    unknown = _unknown(typed)
    others = {key: value for key, value in typed.parameters.items() if key != unknown}

    def attempt(values: Mapping[str, float]) -> Board:
        numbers = {key: literal(value) for key, value in values.items()}
        f, starts, stops = (
            [substitute(tree, numbers) for tree in trees]
            for trees in zip(
                *((p.formula, ends[p.start], ends[p.end]) for p in pieces), strict=True
            )
        )
        rows = tuple(zip(f, starts, stops, strict=True))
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
        return values_of(tree, {**typed.parameters, typed.reading.variable: x}, x)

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
    density, antiderivative = (
        substitute(f, renamed) for f in (piece.density, piece.antiderivative)
    )
    start = f"F({x}) = " + ("" if piece.below == ZERO else f"{latex(piece.below)} + ")
    words = f"The cdf is the area up to ${x}$."
    if count > 1:
        where = f"{latex(piece.start)} < {x} < {latex(piece.end)}"
        earlier = "" if piece.below == ZERO else ", which includes the earlier pieces"
        words = f"For ${where}$, the cdf is the area up to ${x}$" + earlier + "."
    yield Line(words, start + _integral(density, piece.start, name(variable), t))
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
            first = replace(
                first, words=f"For ${where}$, {first.words[0].lower()}{first.words[1:]}"
            )
        lines += [first, *rest]
    return Board(tuple(lines), True, None if cdfs else NoAnswer.NOT_FOUND)


def _inverse_lines(typed: Typed, piece: Stretch, ask: Ask) -> list[Line] | NoAnswer:
    """The steps are undone one by one. SymPy is asked only if that can't be done."""
    if inverse := inverted(typed, piece):
        return list(map(Line, inverse.steps, inverse.lines))
    variable, u, cdf = typed.reading.variable, spare_letter(typed), expanded(piece.formula)
    found = ask(Solve(cdf, variable, _letters(typed, cdf), u))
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
