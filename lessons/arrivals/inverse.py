"""A small cdf on which a uniform becomes a length of time, for both of the lesson's scenes."""

import altair as alt
import numpy as np

from lessons.authoring import BLUE, PAPER, Axis, Box, Panel, Table, beat, em, rimmed
from sampling.distributions.base import Distribution

_LEVELS = np.linspace(0.0001, 0.9999, 121)


def cdf_table(times: Distribution) -> Table:
    x = times.quantile(_LEVELS)
    return {"x": np.r_[0, x, 50 * x[-1]], "u": np.r_[0, _LEVELS, 1]}


def cdf_panel(name: str, colour: alt.ExprRef, wide: Box, narrow: Box) -> Panel:
    """`name` is also that of the draws' column, and of the table `<name>_cdf`."""
    across = Axis.drawn(f"[0, film.{name}_right]", f"'{name}'", colour)
    up = Axis.drawn("[0, 1]", "''", BLUE, values=[0, 1], minExtent=0)
    return Panel(name, across, up, wide, narrow, margin=(1.7, 1.7, 0.9, 3.1))


def cdf_layer(panel: Panel, u: str, symbol: str, *, dragged: bool = False) -> alt.LayerChart:
    """The column `u` moves right to the cdf, and drops to the axis."""
    name, colour = panel.name, panel.x.colour
    x, u = f"min(now.{name}, film.{name}_right)", f"now.{u}"
    across, down = beat(0, 0.15), beat(0.15, 0.3)
    value = f"written(now.{name}, '' + film.digits)"
    return panel.layer(
        panel.line("line", f"{name}_cdf", 2, x="datum.x", y="datum.u", clip=True),
        panel.line("rule", x=0, x2=f"{x} * {across}", y=u, stroke=BLUE),
        panel.line("rule", x=x, y=u, y2=f"{u} * (1 - {down})", stroke=colour),
        panel.ring(x=0, y=u) if dragged else panel.dot(x=0, y=u, fill=BLUE, stroke=PAPER),
        panel.dot(when=f"{down} == 1", x=x, y=0, fill=colour, stroke=PAPER),
        *rimmed(panel, f"'{symbol} = ' + written({u}, '2')", x=0, y=1, dy=em(-1), fill=BLUE),
        *rimmed(
            panel,
            f"{down} == 1 ? {value} : ''",
            x=f"film.{name}_right",
            y=0,
            dy=em(-0.8),
            align="right",
            fill=colour,
            fontWeight=700,
        ),
    )
