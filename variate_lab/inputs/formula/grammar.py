"""The grammar, the tree that it builds, and the reading taken where the signs leave two."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import lark

from variate_lab.inputs.formula import tree
from variate_lab.inputs.formula.calls import applied, membership
from variate_lab.inputs.formula.marks import settled
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.tokens import Token
from variate_lab.inputs.formula.tree import CONDITIONS, PI, E, FormulaError, Node, call, joined

_GRAMMAR = """
?start: choice
?choice: either | either IF either ELSE choice
?either: both (OR both)*
?both: denial (AND denial)*
?denial: comparison | NOT denial
?comparison: sum (COMPARE sum)* | sum IN group (UNION group)* -> member | sum CHOOSE sum -> infix
?sum: term (SIGN term)*
term: run (TIMES run)*
run: SIGN* factor (GAP? factor)*
?factor: postfix | postfix POWER exponent -> infix
?exponent: factor | SIGN exponent -> signed
?postfix: atom | postfix POSTFIX
?atom: NUMBER -> number | NAME -> name | BARE -> bare | group
     | CALL group -> call | ROOT atom -> root | PAIR atom GAP? atom -> pair
group: OPEN item (COMMA item)* CLOSE
?item: choice | KEY choice -> keyed

%declare NUMBER NAME BARE CALL ROOT PAIR KEY OPEN CLOSE COMMA GAP SIGN TIMES POWER POSTFIX
%declare COMPARE IN UNION CHOOSE NOT AND OR IF ELSE
"""
_CONSTANTS = {"e": E, "π": PI, "∞": tree.INFINITY}
_ENCLOSING = {"|": "abs", "⌊": "floor", "⌈": "ceil"}


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer="basic")


def parse(tokens: list[Token], source: Source) -> Node:
    """The tree of one expression."""
    if not tokens:
        raise FormulaError("Type a formula, such as 3x^2.", 0)
    parser: Any = _parser().parse_interactive("")  # the tokens have been cut already
    try:
        for kind, value, start, end in settled(tokens, source):
            parser.feed_token(lark.Token(kind, value, start, end_pos=end))
        return _finished(_Builder(source).transform(parser.feed_eof()), source)
    except lark.exceptions.VisitError as error:
        raise error.orig_exc from None
    except lark.UnexpectedToken as error:
        raise _unexpected(error, tokens, source) from None


def _unexpected(error: lark.UnexpectedToken, tokens: list[Token], source: Source) -> FormulaError:
    token, expected = error.token, error.expected
    if token.type == "$END":
        unfinished = sum((each.kind == "IF") - (each.kind == "ELSE") for each in tokens) > 0
        missing = "“else” and a value are" if unfinished and "ELSE" in expected else "Something is"
        return source.error(f"{missing} missing", tokens[-1].end)
    typed = source.text[token.start_pos : token.end_pos].strip() or "a new line"
    if "NUMBER" in expected and "SIGN" in expected and "POWER" not in expected:
        return source.error(f"A number or a letter is missing before “{typed}”", token.start_pos)
    return source.error(f"“{typed}” was not expected", token.start_pos)


@dataclass
class _Factor:
    node: Node
    spaced: bool  # whether a space comes before it


_Run = tuple[bool, list[_Factor]]  # whether it has a minus, and factors side by side: -2x(1 - x)


def _base(node: Node) -> Node:
    while node.op in ("^", "factorial"):
        node = node.args[0]
    return node


def _is_letter(node: Node) -> bool:
    return _base(node).op == "name" or _base(node) == PI


def _is_digits(node: Node) -> bool:
    return node.op == "number" and node not in _CONSTANTS.values()


def _with_base(node: Node, base: Node) -> Node:
    """The same powers and factorials, on another base."""
    if node.op not in ("^", "factorial"):
        return base
    return node.with_args([_with_base(node.args[0], base), *node.args[1:]])


@lark.v_args(inline=True)
class _Builder(lark.visitors.Transformer_NonRecursive[lark.Token, Node]):
    """One method for each rule. Brackets stay in the tree, as "group", until it is finished."""

    def __init__(self, source: Source) -> None:
        super().__init__(visit_tokens=False)
        self.source = source

    def _say(self, taken: Node, other: Node) -> None:
        read, instead = (plain(_finished(node, self.source)) for node in (taken, other))
        self.source.note(f"This was read as {read}. If you meant {instead}, type it that way.")

    def number(self, token: lark.Token) -> Node:
        if token in _CONSTANTS:
            return _CONSTANTS[token]
        value, digits = float(token), token.lower().partition("e")[0]
        if math.isinf(value) or (value == 0 and digits.strip("0.")):
            problem = f"The computer can't hold a number so {'large' if value else 'small'},"
            raise self.source.error(problem, token.start_pos or 0)
        return tree.literal(value, str(token))

    def name(self, token: lark.Token) -> Node:
        if self.source.closed and token not in self.source.known:
            advice = self.source.how_to_name(token)
            raise self.source.error(f"“{token[:30]}” is not known,", token.start_pos or 0, advice)
        return tree.name(str(token))

    def bare(self, token: lark.Token) -> Node:
        return Node("bare", value=token.start_pos or 0, text=str(token))

    def keyed(self, key: lark.Token, value: Node) -> Node:
        return Node("keyed", (value,), text=str(key))

    def group(self, opening: lark.Token, *rest: Any) -> Node:
        group = Node("group", rest[::2], opening.start_pos or 0, opening + rest[-1])
        return call(_ENCLOSING[opening], group) if opening in _ENCLOSING else group

    def call(self, function: lark.Token, group: Node) -> Node:
        args = group.args if group.op == "group" else (group,)
        if group.text in ("(]", "[)"):
            args = (group,)
        return applied(str(function), args, function.start_pos or 0, self.source)

    def root(self, sign: lark.Token, inner: Node) -> Node:
        return call(str(sign), inner)

    def pair(self, kind: lark.Token, first: Node, *rest: Any) -> Node:
        if kind == "root":
            return call("^", rest[-1], call("/", tree.ONE, first))
        return Node("group", (call(str(kind), first, rest[-1]),), text="()")

    def postfix(self, inner: Node, sign: lark.Token) -> Node:
        if sign == "%":
            return call("/", inner, tree.literal(100))
        if sign == "°":
            return call("radians", inner)
        if inner.op == "factorial":
            raise self.source.error("Double factorials are not known,", sign.start_pos or 0)
        return call("factorial", inner)

    def signed(self, sign: lark.Token, inner: Node) -> Node:
        return call("neg", inner) if sign == "-" else inner

    def run(self, *parts: Any) -> _Run:
        factors = [
            _Factor(part, getattr(before, "type", "") == "GAP")
            for before, part in pairwise([None, *parts])
            if isinstance(part, Node)
        ]
        negative = sum(part == "-" for part in parts if isinstance(part, str)) % 2 == 1
        return negative, self._apply_bare(self._widen_exponents(factors))

    def _widen_exponents(self, factors: list[_Factor]) -> list[_Factor]:
        """e^-2x is e^(-2x), though x^2y is x²·y."""
        result = factors[:1]
        for factor in factors[1:]:
            last = result[-1].node
            if last.op == "^" and last.args[0] == E and not factor.spaced:
                negative = last.args[1].op == "neg"
                exponent = last.args[1].args[0] if negative else last.args[1]
                fresh = not set(_base(factor.node).names) & set(exponent.names)
                open_ended = exponent.op in ("number", "name", "*")
                if open_ended and fresh and (_is_letter(factor.node) or factor.node.op == "abs"):
                    exponent = call("*", exponent, factor.node)
                    result[-1].node = call("^", E, call("neg", exponent) if negative else exponent)
                    self._say(result[-1].node, call("*", last, factor.node))
                    continue
            if last.op == "sqrt" and _is_digits(last.args[0]) and factor.node == PI:
                result[-1].node = call("sqrt", call("*", last.args[0], PI))
                self._say(result[-1].node, call("*", last, PI))
                continue
            result.append(factor)
        return result

    def _apply_bare(self, factors: list[_Factor]) -> list[_Factor]:
        """Give their arguments to functions without brackets: sin 2x, ln x, cos²(x)."""
        after: list[_Factor] = []
        for factor in reversed(factors):
            function = _base(factor.node)
            if function.op != "bare":
                after.insert(0, factor)
                continue
            place = int(function.value)
            if not after:
                raise self.source.error(f"“{function.text}” needs something to act on,", place)
            first = after.pop(0).node
            outer = first if _base(first).op == "group" else _base(first)
            if _base(first).op == "group":
                args = _base(first).args
                if function.text == "indicator":
                    named = after and after[0].node.op == "group" and not after[0].spaced
                    interval = len(args) == 2 or args[0].op == "group"
                    args = (_base(first), *([after.pop(0).node] if named and interval else []))
            else:
                while after and not after[0].spaced and _is_letter(after[0].node):
                    first = call("*", first, after.pop(0).node)
                args = (first,)
            name, powers = function.text, factor.node
            if powers.op == "^" and plain(_finished(powers.args[1], self.source)) == "-1":
                name, powers = {"Phi": "probit", "erf": "erfinv"}.get(name, f"arc{name}"), function
            whole = _with_base(powers, applied(name, args, place, self.source))
            after.insert(0, _Factor(_with_base(outer, whole), factor.spaced))
        return after

    def term(self, first: _Run, *rest: Any) -> Node:
        negative, factors = first
        whole = joined("*", [factor.node for factor in factors])
        for sign, (minus, factors) in zip(rest[::2], rest[1::2], strict=True):
            nodes = [factor.node for factor in factors]
            taken = self._denominator(whole, factors) if sign == "/" else 1
            operand = joined("*", nodes[:taken])
            whole = call(str(sign), whole, call("neg", operand) if minus else operand)
            self._doubt_exponent(whole)
            whole = joined("*", [whole, *nodes[taken:]])
        return call("neg", whole) if negative else whole

    def _denominator(self, above: Node, factors: list[_Factor]) -> int:
        """How many of the factors after a / lie under it: one, but for x²/2σ² and 1/π(1 + x²)."""
        first, taken = factors[0].node, 1
        for factor in factors[1:]:
            node = factor.node
            letter = _is_letter(node) and "x" not in node.names and not _is_digits(above)
            if factor.spaced or not (
                (_is_digits(first) and (letter or node == PI))
                or (first == PI and taken == 1 and node.op == "group")
                or (_is_letter(first) and node.op == "sqrt" and not node.names)
            ):
                break
            taken += 1
        if len(factors) > 1 and not factors[1].spaced:
            nodes = [factor.node for factor in factors[: max(taken, 2)]]
            under = call("/", above, joined("*", nodes))
            beside = joined("*", [call("/", above, first), *nodes[1:]])
            self._say(*((under, beside) if taken > 1 else (beside, under)))
        return taken

    def _doubt_exponent(self, node: Node) -> None:
        """e^-x/2 and x^1/2 are read by the usual rules, which may not be what was meant."""
        power, below = node.args
        power = power.args[1] if power.op == "*" else power
        if node.op == "/" and power.op == "^" and power.args[1].op != "group":
            base, exponent = power.args
            unit = (exponent.args[0] if exponent.op == "neg" else exponent).value == 1
            simple = below.op in ("number", "name")
            if simple and ((base == E and exponent.names) or unit):
                self._say(call("/", power, below), call("^", base, call("/", exponent, below)))

    def infix(self, whole: Node, *rest: Any) -> Node:
        for sign, operand in zip(rest[::2], rest[1::2], strict=True):
            whole = call({"&": "and", "|": "or"}.get(sign, str(sign)), whole, operand)
        return whole

    sum = both = either = infix

    def comparison(self, *parts: Any) -> Node:
        places = range(1, len(parts), 2)
        for i in places[1:]:
            self._refuse_opposed_signs(*parts[i - 3 : i + 2])
        return joined("and", [call(str(parts[i]), parts[i - 1], parts[i + 1]) for i in places])

    def _refuse_opposed_signs(
        self, low: Node, first: lark.Token, middle: Node, second: lark.Token, high: Node
    ) -> None:
        """0 < x > 1 is a slip, though X < Y > Z says that Y is the largest of three."""
        if {first[0], second[0]} != {"<", ">"} or (self.source.closed and low.names and high.names):
            return
        if middle.op == "*" and low.names:
            advice = "Join two conditions with “and”, as in x > 0 and x < 1."
            raise self.source.error("Two conditions run together", second.start_pos or 0, advice)
        wrong = first if first[0] == ">" else second
        span = wrong.start_pos or 0, wrong.end_pos or 0
        problem = "The two signs of a range must point the same way, but one is turned round"
        raise self.source.question(problem, span, wrong.replace(">", "<"))

    def member(self, value: Node, *rest: Any) -> Node:
        return joined("or", [membership(value, group, self.source) for group in rest[1::2]])

    def denial(self, _: lark.Token, inner: Node) -> Node:
        return call("not", inner)

    def choice(self, value: Node, _: str, condition: Node, __: str, other: Node) -> Node:
        return call("cases", value, condition, other)


def _finished(node: Node, source: Source) -> Node:
    """Drop the brackets, whose work is done, and join a chain of cases into one."""
    if node.op == "group":
        if len(node.args) > 1:
            advice = "Write a range as 0 < x < 1, and a decimal as 0.5."
            raise source.error("A list was not expected in the bracket", int(node.value), advice)
        if node.text in ("(]", "[)"):
            problem = f"“{node.text[0]}” is closed by “{node.text[1]}”"
            raise source.error(problem, int(node.value))
        return _finished(node.args[0], source)
    if node.op == "bare":
        raise source.error(f"“{node.text}” needs brackets after it,", int(node.value))
    if node.op == "keyed":
        raise FormulaError(f"“{node.text} =” was not expected here.")
    args = [_finished(arg, source) for arg in node.args]
    if node.op == "cases" and args[-1].op == "cases":
        args[-1:] = args[-1].args
    if node.op == "*" and args[0] == tree.literal(1, "1") and args[1].op in CONDITIONS:
        return args[1]
    return node.with_args(args)
