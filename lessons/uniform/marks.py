"""Marks that the lesson's scenes share."""

from typing import Any

import altair as alt

from lessons.authoring import PAPER, Panel, expr, rimmed


def named(panel: Panel, text: str, data: str | None = None, **style: Any) -> list[alt.Chart]:
    """A bold label with a rim of paper, so that it can be read over other marks."""
    return rimmed(panel, text, data, size=1.1, fontWeight=700, **style)


def handle(panel: Panel, x: str, y: str | float, data: str | None = None) -> alt.Chart:
    """The hollow diamond that marks a setting handle."""
    return panel.dot(data, radius=9, x=x, y=y, shape="diamond", fill=PAPER, stroke=expr("ink"))


def equal_scale(name: str, axis: int, reach: float) -> str:
    """A domain about 0 for x (0) or y (1), so that a circle of this radius just fits the panel."""
    sides = [f"(box.{name}[{i + 2}] - box.{name}[{i}])" for i in (0, 1)]
    end = f"{reach} * {sides[axis]} / min({sides[0]}, {sides[1]})"
    return f"[-{end}, {end}]"
