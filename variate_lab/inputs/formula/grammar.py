"""The grammar, and the way from tokens to a tree."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import lark
from lark.lexer import Lexer

from variate_lab.inputs.formula.marks import settled
from variate_lab.inputs.formula.readings import Builder, finished
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.tokens import Token
from variate_lab.inputs.formula.tree import FormulaError, Node

_GRAMMAR = """
?start: choice
?choice: either | either IF either ELSE choice
?either: both (OR both)*
?both: denial (AND denial)*
?denial: comparison | NOT denial
?comparison: sum (COMPARE sum)* | sum IN group (UNION group)* -> member | sum CHOOSE sum -> choose
?sum: term (SIGN term)*
term: run (TIMES run)*
run: SIGN* factor (GAP? factor)*
?factor: postfix | postfix POWER exponent -> power
?exponent: factor | SIGN exponent -> signed
?postfix: atom | postfix POSTFIX
?atom: NUMBER -> number | NAME -> name | BARE -> bare | group
     | CALL group -> call | ROOT atom -> root | PAIR atom GAP? atom -> pair
group: OPEN item (COMMA item)* CLOSE
?item: choice | KEY choice -> keyed

%declare NUMBER NAME BARE CALL ROOT PAIR KEY OPEN CLOSE COMMA GAP SIGN TIMES POWER POSTFIX
%declare COMPARE IN UNION CHOOSE NOT AND OR IF ELSE
"""


class _Given(Lexer):
    """Hands Lark the tokens that have been cut already."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        for token in tokens:
            yield lark.Token(token.kind, token.value, token.start, end_pos=token.end)


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer=_Given)


def parse(tokens: list[Token], source: Source) -> Node:
    """The tree of one expression."""
    if not tokens:
        raise FormulaError("Type a formula, such as 3x^2.", 0)
    given: Any = settled(tokens, source)
    try:
        return finished(Builder(source).transform(_parser().parse(given)), source)
    except lark.exceptions.VisitError as error:
        raise error.orig_exc from None
    except lark.UnexpectedToken as error:
        raise _unexpected(error, tokens, source) from None


def _unexpected(error: lark.UnexpectedToken, tokens: list[Token], source: Source) -> FormulaError:
    token = error.token
    if token.type == "$END":
        missing = "“else” and a value are" if "ELSE" in error.expected else "Something is"
        unfinished = sum((each.kind == "IF") - (each.kind == "ELSE") for each in tokens) > 0
        return source.error(f"{missing if unfinished else 'Something is'} missing", tokens[-1].end)
    typed = source.text[token.start_pos : token.end_pos].strip() or "a new line"
    if "NUMBER" in error.expected and "SIGN" in error.expected and "POWER" not in error.expected:
        return source.error(f"A number or a letter is missing before “{typed}”", token.start_pos)
    return source.error(f"“{typed}” was not expected", token.start_pos)
