"""Runs her Python, inside Pyodide, and records every uniform that it takes.

Her generators are the real ones, so a seed gives her the draws that she would get at home.
"""

import inspect
import random
import time
import traceback
from array import array
from collections.abc import Callable
from typing import Any

import numpy as np

from sampling.arrays import Floats

FILE = "your code"
MOST_UNIFORMS, MOST_DRAWS = 10_000_000, 2_000_000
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

uniforms = array("d")
blocks: list[tuple[int, int]] = []
ready_made: dict[str, tuple[str, int]] = {}  # by family: the function's name, and her line


class LimitError(Exception):
    """Its message is for her."""


def _note(name: str, family: str = "") -> None:
    family = family or next((f for f, names in _FAMILIES.items() if name in names.split()), name)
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
        method = getattr(plain, name)
        setattr(
            random,
            name,
            method if name in (*_NO_CHANCE, "random", "uniform") else _noted(name, method),
        )
    for name in (name for name in np.random.__all__ if hasattr(old, name)):
        setattr(np.random, name, getattr(old, name))
    vars(random)["Random"] = _Random
    vars(np.random).update(
        default_rng=lambda seed=None: _Generator(generator(np.random.PCG64(seed))),
        Generator=lambda bits: _Generator(generator(bits)),
        RandomState=lambda seed=None: _Generator(random_state(seed)),
    )


class Run:
    """One press of Run. Each call of `more` gives all that has come so far."""

    def __init__(self, code: str) -> None:
        self._code: str | None = code
        self._names: dict[str, Any] = {}
        self._x: list[Any] = []
        self._ends: list[int] = []

    def more(self, count: int, seconds: float) -> dict[str, Any]:
        """Draw until there are `count` values, or for that long. A script runs just once."""
        try:
            if self._code is not None:
                self._start(self._code)
            if is_function := callable(draw := self._names.get("draw")):
                self._draw(draw, count, time.monotonic() + seconds)
            x = _flat(self._x if is_function else self._names["x"])
        except BaseException as error:  # her code may raise anything, even SystemExit
            return _explained(error)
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
        _forget_uniforms()
        ready_made.clear()
        self._names.update(__name__="__main__", random=random.random, input=_no_input)
        exec(compile(code, FILE, "exec"), self._names)
        if callable(draw := self._names.get("draw")):
            parameters = inspect.signature(draw).parameters.values()
            if any(each.default is each.empty for each in parameters):
                raise LimitError(
                    "draw() should take nothing between its brackets, and return one value."
                )
            _forget_uniforms()  # those of her own trial calls
        elif "x" not in self._names:
            raise LimitError(
                "Define a function draw() that returns one value, or leave your draws in x."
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


def _forget_uniforms() -> None:
    del uniforms[:], blocks[:]


def _no_input(*_: Any) -> None:
    raise LimitError("input() can't be used here. Write the number into the code.")


def _flat(values: Any) -> Floats | list[str]:
    x = np.ravel(list(values) if inspect.isgenerator(values) else values)
    if len(x) > MOST_DRAWS:
        raise LimitError(f"That is {len(x):,} draws. Make at most {MOST_DRAWS:,}.")
    return x.astype(float) if x.dtype.kind in "fiub" else [str(each)[:100] for each in x]


def _explained(error: BaseException) -> dict[str, Any]:
    line, said = _her_line(traceback.extract_tb(error.__traceback__)), str(error)[:300].rstrip(".")
    missing = (getattr(error, "name", None) or "").partition(".")[0]
    if isinstance(error, SyntaxError):
        line, said = error.lineno or 0, error.msg
    if isinstance(error, ImportError | NameError) and missing in _PLOTTING:
        said = _NO_PLOTS
    elif isinstance(error, ModuleNotFoundError):
        said = (
            f"{missing} isn't here: there are only NumPy and Python's own modules. Remove it, or "
            "run your code at home and paste its draws into Check mine."
        )
    elif "array is too big" in said or "Maximum allowed" in said:
        said = _ADVICE[MemoryError]
    elif isinstance(error, TypeError) and "for ^" in said:
        said = "In Python a power is written **, not ^."
    elif isinstance(error, LimitError):
        said = str(error)
    else:
        advice = next((_ADVICE[kind] for kind in type(error).__mro__ if kind in _ADVICE), None)
        said = (
            advice.format(said)
            if advice
            else f"Python stopped here: {said or type(error).__name__}."
        )
    return {"error": said[0].upper() + said[1:] if said.startswith("name ") else said, "line": line}
