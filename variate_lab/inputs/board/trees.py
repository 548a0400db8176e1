"""From a formula's tree to a SymPy expression, and back to a tree that reads as on paper."""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import sympy

from variate_lab.inputs.formula.functions import TRIGONOMETRIC
from variate_lab.inputs.formula.tree import INFINITY, ONE, PI, E, Node, call, joined, literal, name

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


class NoClosedFormError(Exception):
    """An expression holds something that doesn't belong on a first course's board."""


def exact(value: float) -> Expr:
    """The fraction that a float stands for: 1/3 for 0.333…, and 3/10 for 0.30000000000000004."""
    if math.isinf(value):
        return sympy.oo if value > 0 else -sympy.oo
    simple = Fraction(value).limit_denominator(1000)
    if not math.isclose(simple, value, rel_tol=1e-12):
        simple = Fraction(f"{value:.12g}")
    return sympy.Rational(simple.numerator, simple.denominator)


def expression(node: Node, symbols: Mapping[str, Expr]) -> Expr:
    """The SymPy expression for an expanded tree."""
    if node.op == "name":
        return symbols[node.text]
    if node.op == "number":
        return {math.e: sympy.E, math.pi: sympy.pi}.get(node.value) or exact(node.value)
    if node.op not in _OPERATIONS:
        raise NoClosedFormError
    return _OPERATIONS[node.op](*(expression(arg, symbols) for arg in node.args))


def with_positive_sums(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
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


def tree(expr: Expr, x: Expr) -> Node:
    """Positive terms come first, and so do factors without x. Negative powers go below a bar."""
    if expr in _CONSTANTS:
        return _CONSTANTS[expr]
    if expr.is_Symbol:
        return name(expr.name)
    if expr.is_Add:
        first, *rest = sorted(expr.as_ordered_terms(), key=_is_negative)
        whole = tree(first, x)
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
        return call("sqrt", tree(expr.base, x))
    if expr.is_Pow:
        return call("^", tree(expr.base, x), tree(expr.exp, x))
    if expr.func in _NAMES:
        return call(_NAMES[expr.func], tree(expr.args[0], x))
    if expr.func == sympy.gamma and not expr.has(x):
        return call("gamma", tree(expr.args[0], x))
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
        root = sympy.Pow(
            2 * sympy.pi, sympy.S.Half / (1 if root_pi in factors else -1), evaluate=False
        )
        number *= 1 if root_pi in factors else 2
        factors = [root, *(f for f in factors if f not in (root_2, root_pi, 1 / root_pi))]
    above, below = [sympy.Integer(number.p)], [sympy.Integer(number.q)]
    for factor in sorted(factors, key=lambda each: each.has(x)):
        if factor.is_Pow and _is_negative(factor.exp):
            below.append(
                factor.base
                if factor.exp == -1
                else sympy.Pow(factor.base, -factor.exp, evaluate=False)
            )
        else:
            above.append(factor)
    top, bottom = ([tree(each, x) for each in side if each != 1] for side in (above, below))
    whole = joined("*", top or [ONE])
    return call("/", whole, joined("*", bottom)) if bottom else whole
