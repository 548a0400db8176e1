"""One step of algebra: undoing the last thing that was done to x, and tidying the other side."""

from collections.abc import Iterator
from fractions import Fraction

from variate_lab.inputs.formula.functions import TRIGONOMETRIC
from variate_lab.inputs.formula.latex import latex
from variate_lab.inputs.formula.tree import ONE, PI, TWO, E, Node, call, literal

_PAIRS = {
    "exp": "ln",
    "expm1": "log1p",
    "Phi": "probit",
    "erf": "erfinv",
    "logit": "plogis",
    **{f: f"arc{f}" for f in TRIGONOMETRIC},
}
_INVERSES = _PAIRS | {inverse: function for function, inverse in _PAIRS.items()}
_WORDS = {"exp": "Take logarithms.", "ln": "Raise $e$ to the power of each side."}
_BASES = {"log10": literal(10), "log2": TWO}


def negated(a: Node) -> Node:
    if a.op == "neg":
        return a.args[0]
    if a.op == "number" and a.value < 0:
        return literal(-a.value)
    return call("-", a.args[1], a.args[0]) if a.op == "-" else call("neg", a)


def _times(factor: Node, a: Node) -> Node:
    if a.op == "neg" or factor.op == "neg":
        inner = _times(factor, a.args[0]) if a.op == "neg" else _times(factor.args[0], a)
        return negated(inner)
    if a.op == "/" and a.args[0].equals(1):
        return call("/", factor, a.args[1])
    if a.equals(1):
        return factor
    return a if factor.equals(1) else call("*", factor, a)


def _over(a: Node, divisor: Node) -> Node:
    if divisor.op == "neg" or divisor.equals(-1):
        return _over(negated(a), negated(divisor))
    if a.op == "neg":
        return negated(_over(a.args[0], divisor))
    if divisor.op == "/":
        return _over(_times(divisor.args[1], a), divisor.args[0])
    if divisor.equals(0.5):
        return _times(TWO, a)
    return a if divisor.equals(1) else call("/", a, divisor)


def _plus(a: Node, b: Node) -> Node:
    return call("-", b, a.args[0]) if a.op == "neg" else call("+", a, b)


def _root(a: Node, degree: Node) -> Node:
    if degree.op == "neg":
        return (
            _over(ONE, _root(a, degree.args[0])) if degree.args[0].equals(1) else _power(a, degree)
        )
    if degree.equals(2) or degree.equals(3):
        return call("sqrt" if degree.equals(2) else "cbrt", a)
    return a if degree.equals(1) else _power(a, degree)


def _power(a: Node, degree: Node) -> Node:
    """a^(1/degree)."""
    if degree.op == "number" and 1e-3 < degree.value < 1:
        whole = 1 / Fraction(repr(degree.value))
        if whole.denominator == 1:
            return call("^", a, literal(whole.numerator))
    return call("^", a, _over(ONE, degree))


def undone(left: Node, right: Node, x: str) -> Iterator[tuple[Node, Node, str]]:
    """The equations that may follow from left = right, with x one step nearer to the top.

    Each comes with a sentence that says what was done.
    """
    op, first = left.op, x in left.args[0].names
    inner = left.args[0] if first else left.args[1]
    other = left.args[-1] if first else left.args[0]
    if x not in inner.names:
        return
    if op == "neg" and inner.op in ("*", "/"):  # -λx = r gives x = -r/λ at once
        for side, result, words in undone(inner, negated(right), x):
            yield side, result, f"Change the signs, and {words[0].lower()}{words[1:]}"
    else:
        for result, words in _other_sides(op, first, other, right, len(left.args)):
            yield inner, result, words


def _other_sides(
    op: str, first: bool, other: Node, right: Node, arity: int
) -> Iterator[tuple[Node, str]]:
    """`first` is whether x is in the first argument of `op`, and `other` is the one without x."""
    it = f"${latex(other)}$"
    if op == "neg":
        yield negated(right), "Change the signs."
    elif op == "+":
        yield call("-", right, other), f"Subtract {it}."
    elif op == "-" and first:
        yield _plus(right, other), f"Add {it}."
    elif op == "-":
        yield call("-", other, right), f"Subtract both sides from {it}."
    elif op == "*":
        yield _over(right, other), f"Divide by {it}."
    elif op == "/" and first:
        yield _times(other, right), f"Multiply by {it}."
    elif op == "/":
        scaled = "" if other.equals(1) else f", and multiply by {it}"
        yield _over(other, right), f"Take reciprocals{scaled}."
    elif op == "^" and first:
        words = f"Raise both sides to the power ${latex(_power(E, other).args[1])}$."
        words = {TWO: "Take the square root.", literal(3): "Take the cube root."}.get(other, words)
        yield _root(right, other), words
        negative = f"{words} The negative root is the one in range."
        yield negated(_root(right, other)), negative
        yield negated(_root(negated(right), other)), negative
    elif op == "^" and other == E:
        yield call("ln", right), "Take logarithms."
    elif op == "^":
        words = f"Take logarithms, and divide by ${latex(call('ln', other))}$."
        yield _over(call("ln", right), call("ln", other)), words
    elif op == "sqrt":
        yield call("^", right, TWO), "Square both sides."
    elif op == "cbrt":
        yield call("^", right, literal(3)), "Cube both sides."
    elif op == "surd" and first:
        yield call("^", right, other), f"Raise both sides to the power {it}."
    elif op == "abs":
        yield right, "What is between the bars is positive here."
        yield negated(right), "What is between the bars is negative here."
    elif op in _BASES or (op == "logbase" and first):
        base = _BASES.get(op, other)
        yield call("^", base, right), f"Raise ${latex(base)}$ to the power of each side."
    elif op in _INVERSES and arity == 1:
        principal = call(_INVERSES[op], right)
        words = _WORDS.get(op, f"Apply the inverse of {'Φ' if op == 'Phi' else op}.")
        yield principal, words
        turns = call("-", PI, principal), call("+", PI, principal)
        for branch in (negated(principal), *turns, call("-", call("*", TWO, PI), principal)):
            yield branch, f"{words} Take the solution that is in range."
