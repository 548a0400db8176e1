"""Which of a film's numbers a scene reads, when only some of its panels and parts are on show."""

import json
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

_THEORY = "show.theory"
_TOKEN = re.compile(r"'[^']*'|\|\||show\.theory|.", re.DOTALL)
# These move a label aside, as from the line at the exact value. They show nothing themselves.
_NUDGES = ("dx", "dy", "baseline")


@dataclass(frozen=True)
class Mark:
    """A mark or a panel's axes: the names of its panel and parts, its data, and its expressions."""

    names: frozenset[str]
    data: str
    expressions: tuple[str, ...]
    nudges: tuple[str, ...] = ()
    needs_theory: bool = False


def marks_on_show(spec: str, show: Collection[str], *, theory: bool) -> list[Mark]:
    """The marks of a `Scene.spec` that can be seen. An empty `show` is the whole picture."""
    marks = [mark for mark in _marks(spec) if not show or mark.names <= set(show)]
    return [mark for mark in marks if theory or not mark.needs_theory]


def theory_parts(spec: str) -> set[str]:
    """The parts that "Show the theory" changes."""
    panels = {panel["name"] for panel in json.loads(spec)["panels"]}
    marks = [mark for mark in _marks(spec) if any(_THEORY in text for text in mark.expressions)]
    return {name for mark in marks for name in mark.names} - panels


def without_theory(expression: str) -> str:
    """The expression less whatever is worked out only if `show.theory` is true."""
    kept: list[str] = []
    depth: int | None = None  # of brackets, since the `show.theory` that is being skipped
    for token in _TOKEN.findall(expression):
        if depth is None:
            depth = 0 if token == _THEORY else None
        elif depth == 0 and token in (")", "]", ",", ":", "||"):
            depth = None
        else:
            depth += (token in "([") - (token in ")]")
        if depth is None:
            kept.append(token)
    return "".join(kept)


@lru_cache(maxsize=64)
def _marks(spec: str) -> list[Mark]:
    panels = json.loads(spec)["chart"]["layer"]
    return [_mark(panel["name"], layer) for panel in panels for layer in panel["layer"]]


def _mark(panel: str, layer: dict[str, Any]) -> Mark:
    mark = layer["mark"]
    parts = [style[5:] for style in mark.pop("style", ()) if style.startswith("part-")]
    nudges = [mark.pop(key, None) for key in _NUDGES]
    # It can't be seen if one of these is false, or 0.
    gates = [*_texts(mark.get("opacity")), *(t.get("filter") for t in layer.get("transform", ()))]
    return Mark(
        frozenset([panel, *parts]),
        layer.pop("data")["name"],
        tuple(_texts(layer)),
        tuple(_texts(nudges)),
        any(without_theory(gate).strip() in ("", ": 0") for gate in gates if isinstance(gate, str))
        or any(re.search(r"^[^|?]*&& show\.theory &&", str(gate)) for gate in gates),
    )


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _texts(each)
