"""The integrals and equations that SymPy works out, from trees and back to trees.

Any of this may take for ever.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

import sympy
from sympy.integrals.manualintegrate import manualintegrate

from variate_lab.inputs.board import tasks
from variate_lab.inputs.board.tasks import Integral, Integrate, NoAnswer, Piece, Solutions, Solve
from variate_lab.inputs.formula.functions import TRIGONOMETRIC
from variate_lab.inputs.formula.tree import INFINITY, ONE, PI, E, Node, call, joined, literal, name

_LONGEST = 80  # operations in a formula that is still of use on a board
_UNUSABLE = (sympy.Integral, sympy.I, sympy.hyper, sympy.meijerg)
_UNFINISHED = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.Limit, sympy.AccumBounds)
Expr = Any  # SymPy has no type annotations

_ELEMENTARY = {
    "exp": sympy.exp,
    "ln": sympy.log,
    **{f: getattr(sympy, f) for f in TRIGONOMETRIC},
    **{f"arc{f}": getattr(sympy, f"a{f}") for f in TRIGONOMETRIC},
}
_OPERATIONS: dict[str, Callable[..., Expr]] = {
    **_ELEMENTARY,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "sqrt": sympy.sqrt,
    "cbrt": sympy.cbrt,
    "abs": sympy.Abs,
    "expm1": lambda a: sympy.exp(a) - 1,
    "log1p": lambda a: sympy.log(1 + a),
    "gamma": sympy.gamma,
    "choose": sympy.binomial,
    "erf": sympy.erf,
    "Phi": lambda a: (1 + sympy.erf(a / sympy.sqrt(2))) / 2,
}
_NAMES = {function: op for op, function in _ELEMENTARY.items()}
_CONSTANTS = {sympy.E: E, sympy.pi: PI, sympy.oo: INFINITY, -sympy.oo: call("neg", INFINITY)}


def answer(task: tasks.Task) -> tasks.Answer:
    symbols = {task.variable: sympy.Symbol(task.variable, real=True)}
    for letter in task.letters:
        sign = {1: "positive", 0: "real", -1: "negative"}[letter.sign]
        symbols[letter.name] = sympy.Symbol(letter.name, **{sign: True})
    values = {symbols[letter.name]: _exact(letter.value) for letter in task.letters}
    try:
        if isinstance(task, Integrate):
            return _integral(task, symbols, values)
        return _solved(task, symbols, values)
    except Exception:  # SymPy gives up with errors of many kinds
        return NoAnswer.NOT_FOUND


def _integral(task: Integrate, symbols: dict[str, Expr], values: dict[Expr, Expr]) -> Integral:
    x = symbols[task.variable]
    pieces = [[_expression(node, symbols) for node in piece] for piece in task.pieces]
    rows = []
    for f, start, end in pieces:
        if (G := _antiderivative(f, x, start)) is None:
            rows.append((start, end, None, None, sympy.integrate(f, (x, start, end))))
        else:
            first, last = _limit(G, x, start, "+", values), _limit(G, x, end, "-", values)
            rows.append((start, end, G, first, last - first))
    total = sympy.simplify(_generic(sum(area for *_, area in rows)))
    constant, found = None, {}
    if task.unknown:
        unknown = symbols[task.unknown]
        roots = sympy.solve(total - 1, unknown)
        constant = min(roots, key=lambda root: abs((root - unknown).subs(values)))
        found = {unknown: constant}

    def rescaled(expr: Expr) -> Expr:
        return expr.subs(found) if found else expr / total

    def written(expr: Expr) -> Node:
        return _tree(_with_positive_sums(expr, values), x)

    densities = tuple(written(sympy.powsimp(rescaled(f))) for f, _, _ in pieces)
    worked: list[Piece] = []
    below = sympy.S.Zero
    try:
        for density, (start, end, G, first, area) in zip(densities, rows, strict=True):
            if G is None or sympy.count_ops(G) > _LONGEST:
                raise NoClosedFormError
            G = _tidiest(rescaled(G), x)
            cdf = G + sympy.simplify(below - rescaled(first))
            parts = start.subs(found), end.subs(found), G, below, _tidiest(cdf, x)
            worked.append(Piece(density, *map(written, parts)))
            below = sympy.simplify(below + rescaled(area))
    except NoClosedFormError:
        worked = []
    ends = tuple((written(start), written(end)) for _, start, end in pieces)
    value = written(constant) if found else None
    return Integral(ends, densities, written(total), value, tuple(worked))


def _antiderivative(f: Expr, x: Expr, start: Expr) -> Expr | None:
    """Term by term. The rules that a student knows come first, since they give familiar forms."""
    inside = sympy.Dummy(positive=True) if start.is_nonnegative else x
    whole = sympy.S.Zero
    for term in sympy.Add.make_args(f.subs(x, inside)):
        constant, varying = term.as_independent(inside, as_Add=False)
        ways = [(manualintegrate, varying), (manualintegrate, _with_roots_merged(varying))]
        # On a ratio of polynomials those rules may take seconds, and the general method is quick.
        is_ratio = varying.is_rational_function(inside) and not varying.is_polynomial(inside)
        ways.insert(0 if is_ratio and varying.count(inside) > 1 else 2, (sympy.integrate, varying))
        tries = (_generic(way(g, inside)) for way, g in ways)
        if (G := next((G for G in tries if not G.has(*_UNUSABLE)), None)) is None:
            return None
        whole += constant * G
    return whole.subs(inside, x)


def _with_roots_merged(f: Expr) -> Expr:
    """1/√(x - x²), which is in the table of integrals, for 1/(√x √(1 - x))."""
    roots = [each for each in sympy.Mul.make_args(f) if each.as_base_exp()[1] == -sympy.S.Half]
    product = sympy.Mul(*roots)
    return f / product / sympy.sqrt(sympy.expand(product**-2))


def _generic(expr: Expr) -> Expr:
    """Leave out special cases, such as that of the power -1. The numerical check finds them."""

    def usual(*cases: Expr) -> Expr:
        return next(value for value, test in cases if not isinstance(test, sympy.Eq))

    return expr.replace(sympy.Piecewise, usual)


def _limit(G: Expr, x: Expr, end: Expr, side: str, values: dict[Expr, Expr]) -> Expr:
    """Where the letters' signs don't settle it, as for x^(1 - a), their values may show it is 0."""
    if end.is_finite is not False:
        there = G.subs(x, end)
        if not there.has(*_UNFINISHED) and not any(p.base == 0 for p in there.atoms(sympy.Pow)):
            return there
    factor, varying = G.as_independent(x, as_Add=False)
    with suppress(NotImplementedError, RecursionError):
        if not (limit := factor * sympy.limit(varying, x, end, side)).has(*_UNFINISHED):
            return limit
    if sympy.limit(G.subs(values), x, end.subs(values), side) != 0:
        raise NoClosedFormError
    return sympy.S.Zero


def _tidiest(expr: Expr, x: Expr) -> Expr:
    """The shortest form in which x appears once. Failing that, the form that is multiplied out."""
    plain = sympy.powsimp(sympy.expand_mul(expr))
    constant, rest = plain.as_independent(x, as_Add=True)
    forms = [expr, sympy.factor(expr), plain]
    if constant not in (0, 1):  # (1 - e^(-x))/(1 - e^(-1)), say
        bracket = 1 + sympy.powsimp(sympy.factor(rest / constant))
        divisor = sympy.expand(1 / sympy.factor(constant))
        forms.append(sympy.Mul(1 / divisor, bracket, evaluate=False))
    once = [form for form in forms if form.count(x) <= 1]
    if not once and not plain.is_polynomial(x):
        once = [form for form in [sympy.simplify(expr)] if form.count(x) == 1]
    return min(once, key=sympy.count_ops, default=plain)


def _solved(task: Solve, symbols: dict[str, Expr], values: dict[Expr, Expr]) -> Solutions:
    x = symbols[task.variable]
    cdf = _expression(task.cdf, symbols)
    if once := [form for form in _forms(cdf, x) if form.count(x) == 1 and not form.has(sympy.I)]:
        return Solutions(_tree(_with_positive_sums(min(once, key=sympy.count_ops), values), x))
    u = sympy.Symbol(task.uniform, positive=True)
    roots = []
    for root in sympy.solve(cdf - u, x, check=False, cubics=False, quartics=False):
        with suppress(NoClosedFormError):
            tidy = _with_positive_sums(root, {**values, u: sympy.S.Half})
            roots += [_tree(tidy, u)] if sympy.count_ops(root) <= _LONGEST else []
    return Solutions(None, tuple(roots))


def _forms(cdf: Expr, x: Expr) -> Iterator[Expr]:
    """The cdf as a fraction divided out or a square completed, in x or in a part such as e^x."""
    yield cdf
    y = sympy.Dummy()
    for part in sympy.ordered({x, *cdf.atoms(sympy.Function, sympy.Pow)}):
        outer = cdf.subs(part, y)
        if part.count(x) != 1 or outer.has(x) or not outer.is_rational_function(y):
            continue
        if not outer.is_polynomial(y):
            with suppress(sympy.PolynomialError):
                yield sympy.apart(outer, y).subs(y, part)
        elif (degree := sympy.degree(outer, y)) > 1:
            lead, second, *_ = sympy.Poly(outer, y).all_coeffs()
            power = sympy.factor(lead) * (y + sympy.cancel(second / (degree * lead))) ** degree
            yield (power + sympy.factor(sympy.expand(outer - power))).subs(y, part)
    yield sympy.simplify(cdf)


class NoClosedFormError(Exception):
    """An expression holds something that doesn't belong on a first course's board."""


def _exact(value: float) -> Expr:
    """The fraction that a float stands for: 1/3 for 0.333…, and 3/10 for 0.30000000000000004."""
    if math.isinf(value):
        return sympy.oo if value > 0 else -sympy.oo
    simple = Fraction(value).limit_denominator(1000)
    if not math.isclose(simple, value, rel_tol=1e-12):
        simple = Fraction(f"{value:.12g}")
    return sympy.Rational(simple.numerator, simple.denominator)


def _expression(node: Node, symbols: Mapping[str, Expr]) -> Expr:
    """The SymPy expression for an expanded tree."""
    if node.op == "name":
        return symbols[node.text]
    if node.op == "number":
        return {math.e: sympy.E, math.pi: sympy.pi}.get(node.value) or _exact(node.value)
    if node.op not in _OPERATIONS:
        raise NoClosedFormError
    return _OPERATIONS[node.op](*(_expression(arg, symbols) for arg in node.args))


def _with_positive_sums(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """-a/(b - a) for a/(a - b), if the letters' values make b the greater."""

    def turned(product: Expr) -> Expr:
        factors = []
        for factor in sympy.Mul.make_args(product):
            base, power = factor.as_base_exp()
            known = base.is_Add and power.is_Integer and base.free_symbols <= values.keys()
            negative = known and base.subs(values).is_negative
            factors += [(-base) ** power, sympy.S.NegativeOne**power] if negative else [factor]
        return product if len(factors) == len(sympy.Mul.make_args(product)) else sympy.Mul(*factors)

    return expr.replace(lambda part: part.is_Mul or part.is_Pow, turned)


def _tree(expr: Expr, x: Expr) -> Node:
    """Positive terms come first, and so do factors without x. Negative powers go below a bar."""
    if expr in _CONSTANTS:
        return _CONSTANTS[expr]
    if expr.is_Symbol:
        return name(expr.name)
    if expr.is_Add:
        first, *rest = sorted(expr.as_ordered_terms(), key=_is_negative)
        whole = _tree(first, x)
        for term in rest:
            whole = call("-" if _is_negative(term) else "+", whole, _unsigned(term, x))
        return whole
    if _is_negative(expr):
        number, factors = expr.as_coeff_mul()
        for factor in factors:  # (1 - cos x)/2 for -(cos x - 1)/2
            if factor.is_Add and any(map(_is_negative, factor.args)):
                return _fraction(-number, [-f if f is factor else f for f in factors], x)
        return call("neg", _unsigned(expr, x))
    if expr.is_Integer:
        return literal(int(expr))
    if expr.is_Rational or expr.is_Mul or (expr.is_Pow and _is_negative(expr.exp)):
        return _unsigned(expr, x)
    if expr.is_Pow and expr.exp == sympy.S.Half:
        return call("sqrt", _tree(expr.base, x))
    if expr.is_Pow:
        return call("^", _tree(expr.base, x), _tree(expr.exp, x))
    if expr.func in _NAMES:
        return call(_NAMES[expr.func], _tree(expr.args[0], x))
    if expr.func == sympy.gamma and not expr.has(x):
        return call("gamma", _tree(expr.args[0], x))
    raise NoClosedFormError


def _is_negative(expr: Expr) -> bool:
    """Whether it is written with a minus sign in front."""
    return bool(expr.as_coeff_Mul()[0].is_negative)


def _unsigned(product: Expr, x: Expr) -> Node:
    number, rest = product.as_coeff_Mul(rational=True)
    return _fraction(abs(number), rest.as_ordered_factors(), x)


def _fraction(number: Expr, factors: list[Expr], x: Expr) -> Node:
    root_2, root_pi = sympy.sqrt(2), sympy.sqrt(sympy.pi)
    if root_2 in factors and {root_pi, 1 / root_pi} & {*factors}:  # SymPy takes √(2π) apart
        sign, number = (1, number) if root_pi in factors else (-1, 2 * number)
        root = sympy.Pow(2 * sympy.pi, sign * sympy.S.Half, evaluate=False)
        factors = [root, *(f for f in factors if f not in (root_2, root_pi, 1 / root_pi))]
    above, below = [sympy.Integer(number.p)], [sympy.Integer(number.q)]
    for factor in sorted(factors, key=lambda each: each.has(x)):
        if factor.is_Pow and _is_negative(factor.exp):
            power = sympy.Pow(factor.base, -factor.exp, evaluate=False)
            below.append(factor.base if factor.exp == -1 else power)
        else:
            above.append(factor)
    top, bottom = ([_tree(each, x) for each in side if each != 1] for side in (above, below))
    whole = joined("*", top or [ONE])
    return call("/", whole, joined("*", bottom)) if bottom else whole
