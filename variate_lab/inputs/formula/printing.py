"""Printing a tree as text: for people, for Python and for R."""

import keyword
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Literal

from variate_lab.inputs.formula.functions import FUNCTIONS
from variate_lab.inputs.formula.symbols import GREEK
from variate_lab.inputs.formula.tree import COMPARISONS, CONDITIONS, ZERO, Node, call

_SUM, _PRODUCT, _NEGATION, _POWER, _ATOM = range(1, 6)
_RANKS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "neg": _NEGATION, "^": _POWER}
_CONSTANTS = {
    "python": {"e": "np.e", "π": "np.pi", "inf": "np.inf", "nan": "np.nan"},
    "r": {"e": "exp(1)", "π": "pi", "inf": "Inf", "nan": "NaN"},
    "plain": {"inf": "∞", "nan": "undefined"},
}
_RUNS_ON = re.compile(r"(?:\be\^[\w.]+|\^[1357])$")  # e^x/2 and x^3/2 can be read in two ways
_SNAPS = {"snap": 2, "snap_to_whole": 1}  # with how many arguments come before the size
_SPELLED = {letter: word for word, letter in GREEK.items()} | {"λ": "lam"}
_RESERVED = {*keyword.kwlist, "np", "special", "function", "next", "repeat", "NULL", "NA", "NaN"}
_RESERVED |= _SNAPS.keys()


def identifier(name: str) -> str:
    """A name that Python and R both accept: lam for λ."""
    spelled = "".join(_SPELLED.get(letter, letter) for letter in name)
    return f"{spelled}_" if spelled in _RESERVED else spelled


def digits(value: float) -> str:
    """The shortest digits that give the same float, without a needless .0."""
    return repr(value).removesuffix(".0")


@dataclass(frozen=True)
class Printer:
    """`rename` gives the text for a name. In R, each name but the `scalars` holds a vector."""

    language: Literal["plain", "python", "r"]
    rename: Mapping[str, str]
    scalars: Collection[str] = ()

    def text(self, node: Node, least: int = 0) -> str:
        """The node, in brackets if it binds less tightly than `least`."""
        text, rank = self._ranked(node)
        return f"({text})" if rank < least else text

    def _number(self, node: Node, least: int = 0) -> str:
        """NumPy adds truths as "or", and refuses to subtract them."""
        if self.language == "python" and node.op in CONDITIONS:
            return f"np.where({self.text(node)}, 1.0, 0.0)"
        return self.text(node, least)

    def _truth(self, node: Node, least: int = 0) -> str:
        return self.text(node if node.op in CONDITIONS else call("!=", node, ZERO), least)

    def _ranked(self, node: Node) -> tuple[str, int]:
        op, args, language = node.op, node.args, self.language
        if op == "number":
            size = node.text if node.text in ("e", "π") else digits(abs(node.value))
            size = _CONSTANTS[language].get(size, size)
            return (f"-{size}", _NEGATION) if node.value < 0 else (size, _ATOM)
        if op == "name":
            usual = node.text if language == "plain" else identifier(node.text)
            return self.rename.get(node.text, usual), _ATOM
        if op == "neg":
            return f"-{self._number(args[0], _PRODUCT)}", _PRODUCT
        if op == "^":
            sign = "**" if language == "python" else "^"
            if language == "python" and not node.names and not 0 < args[1].value <= 100:
                # Python would work out every digit of a whole number's power.
                return f"np.float_power({self._number(args[0])}, {self._number(args[1])})", _ATOM
            return f"{self._number(args[0], _ATOM)}{sign}{self._number(args[1], _ATOM)}", _POWER
        if op in _RANKS:
            rank = _RANKS[op]
            sign = op if language == "plain" and rank == _PRODUCT else f" {op} "
            left = _ATOM if language == "plain" and op == "*" and args[0].op == "/" else rank
            first = self._number(args[0], left)
            if language == "plain" and op == "/" and _RUNS_ON.search(first):
                first = f"({first})"
            return first + sign + self._number(args[1], rank + 1), rank
        if op in COMPARISONS:
            return f"{self._number(args[0], _SUM)} {op} {self._number(args[1], _SUM)}", 0
        if op in CONDITIONS:
            return self._logic(op, [self._truth(arg, _SUM) for arg in args]), 0
        if op == "cases":
            return self._cases(args), 0 if language == "plain" else _ATOM
        inner = [self._number(arg) for arg in args]
        if op in _SNAPS and len(inner) > _SNAPS[op]:
            inner[-1] = f"size{' = ' if language == 'r' else '='}{inner[-1]}"
        if language == "plain" or op in _SNAPS:
            return f"{op}({', '.join(inner)})", _ATOM
        form = FUNCTIONS[op].python if language == "python" else FUNCTIONS[op].r
        return form.format(*inner), _ATOM

    def _logic(self, op: str, parts: list[str]) -> str:
        if self.language == "plain":
            return f"not {parts[0]}" if op == "not" else f" {op} ".join(parts)
        if op == "not":
            return f"np.logical_not{parts[0]}" if self.language == "python" else f"!{parts[0]}"
        return (" & " if op == "and" else " | ").join(parts)

    def _cases(self, args: tuple[Node, ...]) -> str:
        if len(args) == 1:
            return self._number(args[0])
        value, test, rest = self._number(args[0], _SUM), self._truth(args[1]), self._cases(args[2:])
        if self.language == "plain":
            return f"{value} if {test} else {rest}"
        if self.language == "r" and all(name in self.scalars for name in args[1].names):
            return f"(if (isTRUE({test})) {value} else {rest})"  # ifelse would give one value
        return f"{'np.where' if self.language == 'python' else 'ifelse'}({test}, {value}, {rest})"


def plain(node: Node) -> str:
    """Text that reads back as the same formula."""
    return Printer("plain", {}).text(node)
