"""Runs her Python, inside Pyodide, and records every uniform that it takes.

Her generators are the real ones, so a seed gives her the draws that she would get at home.
"""

import ast
import inspect
import random
import re
import time
import traceback
from array import array
from collections.abc import Callable
from typing import Any

import numpy as np

from sampling.arrays import Floats

FILE = "your code"
MOST_UNIFORMS, MOST_DRAWS = 10_000_000, 2_000_000
FEWEST_DRAWS = 1000  # With fewer, too many wrong samplers would pass.
_NO_CHANCE = {"seed", "getstate", "setstate", "get_state", "set_state", "bit_generator"}
_FAMILIES = {
    "exponential": "expovariate standard_exponential",
    "choice": "choices randint randrange integers sample shuffle permutation getrandbits",
}
_ADVICE = {
    SyntaxError: "Python can't read this line: {}. Look for a missing colon, bracket or *.",
    IndentationError: "The spaces at the start of this line are wrong: {}.",
    NameError: "{}. Check its spelling, and that it is imported or given a value first.",
    ZeroDivisionError: "This divides by zero.",
    IndexError: "This looks beyond the end of a list. The first place is 0.",
    MemoryError: "This needs too much memory. Make the array smaller.",
    RecursionError: "A function calls itself without end.",
}
_PLOTTING = ("matplotlib", "seaborn", "plotly", "pylab", "plt", "sns")
_NO_PLOTS = "Plots can't be made here. Remove the lines that plot: the stage draws a histogram."
_SKIPPED = "The lines that plot were skipped. The stage draws your histogram."
_IN_MATH = ("ln", "log", "exp", "sqrt", "sin", "cos", "tan", "pi")
_LAMBDA_AS_A_NAME = re.compile(r"\blambda\b(?!.*\w*:.*\S)")

uniforms = array("d")
blocks: list[tuple[int, int]] = []
ready_made: dict[str, tuple[str, int]] = {}  # by family: the function's name, and her line


class LimitError(Exception):
    """Its message is for her."""


def _note(name: str) -> None:
    family = next((each for each, names in _FAMILIES.items() if name in names.split()), name)
    if family not in ready_made:
        ready_made[family] = name, _her_line(traceback.extract_stack())


def _her_line(frames: traceback.StackSummary) -> int:
    return next((frame.lineno or 0 for frame in reversed(frames) if frame.filename == FILE), 0)


def _noted(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*args: Any, **options: Any) -> Any:
        _note(name)
        return function(*args, **options)

    return call


def _refuse_too_many(more: float) -> None:
    if len(uniforms) + more > MOST_UNIFORMS:
        raise LimitError(
            f"This would take more than {MOST_UNIFORMS:,} uniforms. Is there a loop that never "
            "ends, or an array that is too large?"
        )


class _Random(random.Random):
    """All of `random`'s samplers are built on this one method."""

    def random(self) -> float:
        if len(uniforms) >= MOST_UNIFORMS:
            _refuse_too_many(1)
        uniforms.append(u := _next_uniform(self))
        return u

    def uniform(self, a: float, b: float) -> float:
        if (a, b) != (0, 1):
            _note("uniform")
        return super().uniform(a, b)


class _Generator:
    """Stands in for one of NumPy's generators, old or new."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._real, name)
        return found if name in _NO_CHANCE else _noted(name, found)

    def random(self, size: Any = None) -> Any:
        _refuse_too_many(1 if size is None else np.prod(size, dtype=float))
        u = self._real.random(size)
        if size is None:
            uniforms.append(u)
        else:
            blocks.extend([(len(uniforms), u.size)] * (u.size > 9))
            uniforms.frombytes(u.tobytes())
        return u

    random_sample = sample = ranf = random

    def rand(self, *shape: int) -> Any:
        return self.random(shape or None)

    def uniform(self, low: Any = 0, high: Any = 1, size: Any = None) -> Any:
        if not (np.isscalar(low) and np.isscalar(high)):
            size = np.broadcast(low, high).shape if size is None else size
        elif (low, high) != (0, 1):
            _note("uniform")
        return low + (high - low) * self.random(size)

    def exponential(self, scale: Any = 1, size: Any = None) -> Any:
        """By inversion, so that accept–reject's tries can be traced."""
        _note("exponential")
        return -scale * np.log1p(-self.random(np.shape(scale) or None if size is None else size))


_next_uniform = random.Random.random
_REAL = np.random.Generator, np.random.RandomState


def _replace_generators() -> None:
    """Put new, unseeded ones in the modules' place."""
    generator, random_state = _REAL
    plain, old = _Random(), _Generator(random_state())
    for name in (name for name in random.__all__ if hasattr(plain, name)):
        method, is_allowed = getattr(plain, name), name in (*_NO_CHANCE, "random", "uniform")
        setattr(random, name, method if is_allowed else _noted(name, method))
    for name in (name for name in np.random.__all__ if hasattr(old, name)):
        setattr(np.random, name, getattr(old, name))
    vars(random)["Random"] = _Random
    vars(np.random).update(
        default_rng=lambda seed=None: _Generator(generator(np.random.PCG64(seed))),
        Generator=lambda bits: _Generator(generator(bits)),
        RandomState=lambda seed=None: _Generator(random_state(seed)),
    )


class _WithoutPlots(ast.NodeTransformer):
    """Leaves out the imports of plotting modules, and the statements that call them."""

    def __init__(self) -> None:
        self.names = set(_PLOTTING)  # and what her code makes of them, such as fig and ax
        self.skipped = False

    def visit(self, node: ast.AST) -> Any:
        match node:
            case ast.Import(names=[module]) if module.name.partition(".")[0] in _PLOTTING:
                self.names.add(module.asname or module.name)
            case ast.ImportFrom(module=str(name)) if name.partition(".")[0] in _PLOTTING:
                self.names |= {each.asname or each.name for each in node.names}
            case ast.Expr(value) | ast.Assign(value=value) if self._plots(value):
                names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
                self.names |= {each.id for each in names if isinstance(each.ctx, ast.Store)}
            case ast.Assign(targets=[ast.Subscript() as setting]) if self._plots(setting):
                pass
            case _:
                return self.generic_visit(node)
        self.skipped = True
        return ast.copy_location(ast.Pass(), node)

    def _plots(self, node: ast.expr) -> bool:
        while isinstance(node, ast.Call | ast.Attribute | ast.Subscript):
            node = node.func if isinstance(node, ast.Call) else node.value
            if isinstance(node, ast.Name):
                return node.id in self.names
        return False


def _refuse_a_decimal_comma(tree: ast.AST, code: str) -> None:
    """Python takes `return 0,5 * u` for two draws."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Return) and isinstance(pair := node.value, ast.Tuple):
            first = ast.get_source_segment(code, pair.elts[0]) if pair.elts else ""
            rest = (ast.get_source_segment(code, pair) or "").removeprefix(first or "")
            if re.search(r"(?<![\w.])\d+$", first or "") and re.match(r",\d", rest):
                raise LimitError(
                    f"The comma in line {node.lineno} parts two values. Write decimals with a "
                    "point, as in 0.5. If two values are meant, put a space after the comma."
                )


class Run:
    """One press of Run. Each call of `more` gives all that has come so far."""

    def __init__(self, code: str) -> None:
        self._code: str | None = code
        self._names: dict[str, Any] = {}
        self._x: list[Any] = []
        self._ends: list[int] = []
        self._plots = _WithoutPlots()

    def more(self, count: int, seconds: float) -> dict[str, Any]:
        """Draw until there are `count` values, or for that long. A script runs just once."""
        try:
            if self._code is not None:
                self._start(self._code)
            if is_function := callable(draw := self._names.get("draw")):
                self._draw(draw, count, time.monotonic() + seconds)
            x = _flat(self._x if is_function else self._names["x"])
        except BaseException as error:  # her code may raise anything, even SystemExit
            frames = traceback.extract_tb(error.__traceback__)
            line = error.lineno if isinstance(error, SyntaxError) else _her_line(frames)
            return {"error": _explained(error, self._plots.names), "line": line or 0}
        return {
            "x": x,
            "u": np.array(uniforms),
            "ends": np.array(self._ends, float),
            "starts": [start for start, _ in blocks],
            "sizes": [size for _, size in blocks],
            "families": [*ready_made],
            "functions": [name for name, _ in ready_made.values()],
            "lines": [line for _, line in ready_made.values()],
        }

    def _start(self, code: str) -> None:
        self._code = None
        _replace_generators()
        del uniforms[:], blocks[:]
        ready_made.clear()
        self._names.update(__name__="__main__", random=random.random, input=_no_input)
        tree = self._plots.visit(ast.parse(code, FILE))
        _refuse_a_decimal_comma(tree, code)
        if self._plots.skipped:
            print(_SKIPPED)
        exec(compile(tree, FILE, "exec"), self._names)
        if callable(draw := self._names.get("draw")):
            parameters = inspect.signature(draw).parameters.values()
            if any(each.default is each.empty for each in parameters):
                raise LimitError(
                    "draw() should take nothing between its brackets, and return one value."
                )
            del uniforms[:], blocks[:]  # those of her own trial calls
        else:
            self._require_x()

    def _require_x(self) -> None:
        """A script may have left its draws under another name, or only the last of them in x."""
        long = [
            name
            for name, value in self._names.items()
            if isinstance(value, list | np.ndarray) and np.iterable(value)
            if len(value) >= FEWEST_DRAWS
        ]
        x = self._names.get("x")
        if long and (x is None or isinstance(x, float | int)):
            raise LimitError(
                f"Your draws must be left in x. If they are in {long[-1]}, end with the line "
                f"x = {long[-1]}."
            )
        if x is None:
            raise LimitError(
                "Define a function draw() that returns one value, or leave your draws in x."
            )
        if isinstance(x, float | int):
            raise LimitError(
                f"x holds only one number. Make it a list of at least {FEWEST_DRAWS:,} draws: "
                "start with x = [], and use x.append(…) in a loop."
            )

    def _draw(self, draw: Callable[[], Any], count: int, until: float) -> None:
        x, ends = self._x, self._ends
        while len(x) < count and (len(x) % 64 > 1 or time.monotonic() < until):
            value = draw()
            if value is None:
                raise LimitError(
                    "draw() ended without a value. Does every way through it reach a return?"
                )
            if isinstance(value, float | int | str):
                x.append(value)
                ends.append(len(uniforms))
            else:
                x.extend(values := np.ravel(value).tolist())
                ends.extend([len(uniforms)] * len(values))


def _no_input(*_: Any) -> None:
    raise LimitError("input() can't be used here. Write the number into the code.")


def _flat(values: Any) -> Floats | list[str]:
    x = np.ravel(list(values) if inspect.isgenerator(values) else values)
    if len(x) > MOST_DRAWS:
        raise LimitError(f"That is {len(x):,} draws. Make at most {MOST_DRAWS:,}.")
    return x.astype(float) if x.dtype.kind in "fiub" else [str(each)[:100] for each in x]


def _explained(error: BaseException, plotting: set[str]) -> str:
    said = str(error)[:300].rstrip(".")
    missing = (getattr(error, "name", None) or "").partition(".")[0]
    match error:
        case LimitError():
            return str(error)
        case ImportError() | NameError() if missing in plotting:
            return _NO_PLOTS
        case SyntaxError() if _LAMBDA_AS_A_NAME.search(error.text or ""):
            return "Python keeps the word lambda for itself. Call your number lam or rate."
        case SyntaxError():
            said = error.msg
        case NameError() if missing in _IN_MATH:
            name = missing.replace("ln", "log")
            return f"{missing} is not defined. Add import math, and write math.{name}."
        case NameError():
            said = re.sub("^name ", "Name ", said)
        case ModuleNotFoundError():
            return (
                f"{missing} isn't here: there are only NumPy and Python's own modules. Remove it, "
                "or run your code at home and paste its draws into Check mine."
            )
        case TypeError() if "for ^" in said:
            return "In Python a power is written **, not ^."
        case _ if "array is too big" in said or "Maximum allowed" in said:
            return _ADVICE[MemoryError]
    if advice := next((_ADVICE[kind] for kind in type(error).__mro__ if kind in _ADVICE), None):
        return advice.format(said)
    return f"Python stopped here: {said or type(error).__name__}{'.' * (said[-1:] != '?')}"
