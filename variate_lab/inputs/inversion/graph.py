"""A formula in one variable, as a list of steps that are each computed once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sampling.arrays import Floats
from sampling.errors import InputError
from variate_lab.inputs.formula.logs import ORDINARY, Wide, operate, widened
from variate_lab.inputs.formula.tree import DECISIONS, STAIRS, Node, call, literal
from variate_lab.inputs.formula.values import OPERATIONS, operation_cost

_MOST_WORK = 600_000_000  # in units of about a nanosecond

WAVES = ("sin", "cos", "tan")

X = 0  # the step that stands for the variable
_CHUNK = 12_000
_ALMOST_ONE = 1e-4  # nearer than this, a difference from the number loses four digits or more
_EPSILON = 2.0**-52
_CONTRACTING = ("arctan", "tanh", "erf", "ln", "log1p", "arcsinh", "gammainc", "betainc", "stdtr")


@dataclass
class Work:
    """Counts the arithmetic of a set-up, so that the limit is the same on every machine."""

    spent: float = 0

    def spend(self, amount: float) -> None:
        self.spent += amount
        if self.spent > _MOST_WORK:
            raise InputError(
                "This formula takes too much work to resolve: it is too long, or it has too many "
                "turns, or rounding errors drown it. Try a simpler form or a smaller support."
            )


def _upper_tail(node: Node) -> Node | None:
    """1 minus a tree, if that can be written without a subtraction."""
    if node.op == "number" and node.value in (0, 1):
        return literal(1 - node.value)
    if node.op == "-" and node.args[0].equals(1):
        return node.args[1]
    if node.op == "Phi":
        return call("Phi", call("neg", *node.args))
    if node.op == "erf":
        return call("erfc", *node.args)
    if node.op == "cases" and len(node.args) == 3:
        first, last = _upper_tail(node.args[0]), _upper_tail(node.args[2])
        return first and last and call("cases", first, node.args[1], last)
    return None


class Graph:
    """Steps are known by their places in the list. Those without the variable are constants."""

    def __init__(self) -> None:
        self.steps: list[tuple[str, tuple[int, ...]]] = [("x", ())]
        self.constants: dict[int, Wide] = {}
        self._places: dict[object, int] = {}
        self._near_one: dict[int, float] = {}  # the logarithm of a constant such as 1 - 1e-9
        self.zero, self.one = self.number(0), self.number(1)

    def number(self, value: float) -> int:
        return self._constant(widened(np.float64(value)))

    def _constant(self, wide: Wide) -> int:
        key = (repr(float(wide.value)), repr(float(wide.log)))
        if key not in self._places:
            self._places[key] = len(self.steps)
            self.constants[len(self.steps)] = wide
            self.steps.append(("number", ()))
        return self._places[key]

    def include(self, node: Node, variable: str, values: Mapping[str, float]) -> int:
        """Add the steps of an expanded tree."""
        if node.op == "number":
            return self.number(node.value)
        if node.op == "name":
            return X if node.text == variable else self.number(values[node.text])
        args = [self.include(arg, variable, values) for arg in node.args]
        if node.op == "-" and any(map(self._is_almost_one, node.args, args)):
            first, second = map(_upper_tail, node.args)
            if first and second:  # Φ(x) - Φ(8) keeps its digits as Φ(-8) - Φ(-x)
                return self.add("-", *(self.include(t, variable, values) for t in (second, first)))
        return self.add(node.op, *args)

    def _is_almost_one(self, node: Node, place: int) -> bool:
        """Whether a step is a computed constant that has lost digits by being so near to 1."""
        computed = bool(node.args) and place in self.constants
        return computed and 0 <= 1 - float(self.constants[place].value) < _ALMOST_ONE

    def add(self, op: str, *args: int) -> int:
        if (op, args) not in self._places:
            if all(arg in self.constants for arg in args):
                place = self._constant(operate(op, [self.constants[arg] for arg in args]))
                if op in ("+", "-") and args[0] == self.one:
                    small = float(self.constants[args[1]].value) * (1 if op == "+" else -1)
                    if 1e-15 < abs(small) < 1e-4:
                        self._near_one[place] = float(np.log1p(small))
            elif (better := self._without_cancellation(op, args)) is not None:
                place = better
            else:
                place = len(self.steps)
                self.steps.append((op, args))
            self._places[op, args] = place
        return self._places[op, args]

    def _without_cancellation(self, op: str, args: tuple[int, ...]) -> int | None:
        """The same value in a form that keeps its digits, such as expm1(a) for exp(a) - 1."""
        if op == "-" and self.one in args:
            inner, inside = self.steps[args[args[0] == self.one]]
            if inner == "exp":
                less = self.add("neg", self.add("expm1", *inside))
            elif inner == "Phi":
                less = self.add("Phi", self.add("neg", *inside))
            elif inner == "erf":
                less = self.add("erfc", *inside)
            elif inner == "cos":
                two = self.number(2)
                half = self.add("sin", self.add("/", *inside, two))
                less = self.add("*", two, self.add("^", half, two))
            else:
                return None
            return less if args[0] == self.one else self.add("neg", less)
        if op == "^" and args[0] in self._near_one:
            return self.add("exp", self.add("*", args[1], self.number(self._near_one[args[0]])))
        inner, inside = self.steps[args[0]]
        if op == "ln" and inner == "+" and self.one in inside:
            return self.add("log1p", inside[inside[0] == self.one])
        if op == "ln" and inner == "-" and inside[0] == self.one:
            return self.add("log1p", self.add("neg", inside[1]))
        return None

    def needed(self, roots: Iterable[int]) -> list[int]:
        """The steps that these rest on and that vary, in order."""
        wanted = set(roots)
        for place in range(max(wanted), 0, -1):
            if place in wanted:
                wanted.update(self.steps[place][1])
        return sorted(wanted - self.constants.keys() - {X})


class Curve:
    """One step of a graph as a function of x. Callers silence NumPy's warnings."""

    def __init__(self, graph: Graph, root: int, also: Iterable[int] = ()) -> None:
        self.graph, self.root = graph, root
        self.order = graph.needed([root, *also])
        self.ops = {place: graph.steps[place][0] for place in self.order}
        self.args = {place: graph.steps[place][1] for place in self.order}
        self.cost = sum(45 + 2 * operation_cost(*graph.steps[place]) for place in self.order)
        negative = {place for place, wide in graph.constants.items() if wide.value < 0}
        powers = (place for place, op in self.ops.items() if op == "^")
        self._alternating = {p for p in powers if self.args[p][0] in negative}  # (-1)^k
        self.repeats = bool(self._alternating or {*WAVES, *STAIRS} & {*self.ops.values()})

    def work_for(self, x: Floats) -> int:
        return x.size * (self.cost + 30) + 60_000 * (len(self.order) + 2)

    def trace(
        self,
        x: Floats,
        work: Work | None = None,
        phase: float | None = None,
        decided: Mapping[int, Wide] | None = None,
    ) -> dict[int, Wide]:
        """Every step's values.

        A `phase` from 0 to 1 holds each wave and staircase at that point of its period.
        `decided` is another trace, whose conditions and stairs are taken over.
        """
        if work:
            work.spend(self.work_for(x))
        found = {**self.graph.constants, X: widened(x)}
        for place, op in self.ops.items():
            args = [found[arg] for arg in self.args[place]]
            if decided and op in DECISIONS:
                found[place] = decided[place]
            elif phase is not None and op in WAVES:
                found[place] = operate(op, [widened(np.full_like(x, 2 * np.pi * phase))])
            elif phase is not None and place in self._alternating:
                size = operate(op, [operate("abs", args[:1]), args[1]])
                found[place] = operate("*", [size, widened(np.cos(2 * np.pi * phase))])
            elif phase is not None and op in STAIRS:
                found[place] = widened(args[0].value + (phase if op == "ceil" else -phase))
            else:
                found[place] = operate(op, args)
        if self.root in self.graph.constants:
            same = found[self.root]
            found[self.root] = Wide(np.full_like(x, same.value), np.full_like(x, same.log))
        return found

    def at(self, x: Floats, work: Work | None = None, phase: float | None = None) -> Wide:
        flat = x.ravel()
        parts = [
            self.trace(flat[start : start + _CHUNK], work, phase)[self.root]
            for start in range(0, max(flat.size, 1), _CHUNK)
        ]
        values, logs = [part.value for part in parts], [part.log for part in parts]
        return Wide(np.concatenate(values).reshape(x.shape), np.concatenate(logs).reshape(x.shape))

    def log(self, x: Floats, work: Work | None = None) -> Floats:
        """The logarithm, with -∞ wherever the value is undefined or not above 0.

        It is found in plain numbers as far as they hold, which takes a fifth of the time.
        """
        flat, logs = x.ravel(), np.empty(x.size)
        for start in range(0, x.size, _CHUNK):
            part, result = flat[start : start + _CHUNK], logs[start : start + _CHUNK]
            if work:
                work.spend(self.work_for(part))
            try:
                result[:] = np.log(np.fmax(self._plainly(part), 0))
            except FloatingPointError:
                wide = self.trace(part)[self.root]
                result[:] = np.where((wide.sign > 0) & ~np.isnan(wide.log), wide.log, -np.inf)
        return logs.reshape(x.shape)

    def _plainly(self, x: Floats) -> Any:
        found: dict[int, Any] = {X: x}
        for place, wide in self.graph.constants.items():
            if ORDINARY < abs(wide.log) < np.inf:
                raise FloatingPointError
            found[place] = wide.value
        with np.errstate(over="raise", under="raise"):
            for place, op in self.ops.items():
                value = found[place] = OPERATIONS[op](*[found[arg] for arg in self.args[place]])
                silent = op in ("gamma", "choose", "Phi", "erfc")  # these raise no flag
                if silent and (np.isinf(value) | (np.abs(value) < 1e-290)).any():
                    raise FloatingPointError
        return found[self.root]


def rounding_errors(curve: Curve, trace: Mapping[int, Wide]) -> dict[int, Any]:
    """The error in each step's logarithm, which is its relative error while that is small."""
    errors: dict[int, Any] = {}
    for place, op in curve.ops.items():
        places = curve.args[place]
        args, given = [trace[arg] for arg in places], [errors.get(arg, 0.0) for arg in places]
        log = trace[place].log
        if op in ("+", "-"):
            parts = (e * np.exp(a.log - log) for a, e in zip(args, given, strict=True))
            carried = sum(np.fmax(part, 0) for part in parts)
        elif op == "exp":
            carried = given[0] * np.abs(log)
        elif op == "^":
            carried = given[0] * np.abs(args[1].value) + np.fmax(given[1] * np.abs(log), 0)
        elif op == "cases":
            carried = OPERATIONS[op](*(args[i].value if i % 2 else e for i, e in enumerate(given)))
        elif op in DECISIONS:
            carried = 0.0
        else:
            carried = np.minimum(sum(given), 1e-9) if op in _CONTRACTING else sum(given)
        errors[place] = np.fmax(carried, 0) + _own_error(op, trace[place])
    return errors


def _own_error(op: str, result: Wide) -> Any:
    """One rounding, of the value or else of its logarithm."""
    by_logs = op in ("gamma", "choose")
    if result.usable is True and not by_logs:
        return np.full_like(result.log, _EPSILON)
    size = np.where(np.isfinite(result.log), np.abs(result.log), 0)
    return _EPSILON * np.where((size > ORDINARY) | by_logs, 1 + size, 1)
