"""Places, styles and small marks that recur in the scenes."""

from typing import Any

import altair as alt

from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.scene import INK, PAPER, Panel, Props, expr

HOLLOW: Props = {"fill": PAPER, "stroke": INK}
THEORY: Props = {"opacity": expr("show.theory ? 1 : 0")}
VALUE_NAME = "film.named ? film.names[datum.value] : written(datum.value, 'g')"  # at a tick


def em(length: float | str) -> alt.ExprRef:
    """A distance in text sizes, from a number or an expression."""
    return expr(f"({length}) * em" if isinstance(length, str) else f"{length} * em")


def in_view(x: str) -> str:
    """An expression for x, or for the nearer end of the axis if x is beyond it."""
    return f"clamp({x}, film.left, film.right)"


def caption(panel: Panel, text: str, data: str | None = None, **style: Any) -> list[alt.Chart]:
    """Bold words that can be read over lines and dots."""
    return rimmed(panel, text, data, **{"size": 1.1, "fontWeight": 700} | style)
