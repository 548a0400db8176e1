"""The histogram that every lesson fills: bricks that can be counted, easing into a density."""

from dataclasses import dataclass
from typing import Any

import altair as alt

from variate_lab.stage.parts.tally import ABOVE, BAR, BELOW, JUMP
from variate_lab.stage.scene import (
    AMBER,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    Axis,
    Panel,
    Props,
    beat,
    between,
    expr,
)

_MOST_BRICKS = 400


@dataclass(frozen=True)
class Histogram:
    """How the tally `name` is drawn. `top` and `width` (of a bin) are expressions.

    A draw is a brick, a `bricks`-th of the height, until the density needs it thinner.
    """

    name: str
    top: str
    width: str
    sideways: bool = False
    bricks: int = 14
    unit: str = "draw"

    def axis(self, title: str = "density", **style: Any) -> Axis:
        """The axis of heights. Until a brick is to scale, a key takes the place of its numbers."""
        colour = expr(f"{self._early} ? 'transparent' : muted")
        hiding: Props = {"labelColor": colour, "tickColor": colour}
        key = f"(total.{self.name} ? '1 brick = 1 {self.unit}' : '')"
        words = f"{self._early} ? {key} : '{title}'"
        return Axis.drawn(f"[0, {self.top}]", words, **hiding | style)

    @property
    def _early(self) -> str:
        return f"total.{self.name} * {self.width} * {self.top} < {self.bricks}"

    @property
    def _unit(self) -> str:
        return f"min({self.top} / {self.bricks}, 1 / (max(1, total.{self.name}) * datum.width))"

    @property
    def height(self) -> str:
        """An expression for a bin's height, within the axis."""
        return f"min(datum.count * {self._unit}, {self.top})"

    def marks(
        self,
        panel: Panel,
        falling: tuple[float, float] = (0.75, 1),
        fill: alt.ExprRef = AMBER,
        accent: alt.ExprRef = ORANGE,
    ) -> list[alt.Chart]:
        """Bars, bricks, the brick that is `falling` during that beat, and what doesn't fit."""
        name, top, unit = self.name, self.top, self._unit
        bar = f"(datum.kind == {BAR} || datum.kind == {JUMP})"
        landing = f"min(datum.count * {unit}, {top} - {unit})"
        base = f"(phase < 1 ? {between(f'{top} - {unit}', landing, f'pow({beat(*falling)}, 2)')}"
        base += f" : (datum.count - 1) * {unit})"
        shape = "triangle-up" if not self.sideways else "diamond"
        return [
            panel.mark(
                "rect",
                name,
                when=f"{bar} && datum.count > 0",
                fill=fill,
                stroke=PAPER,
                strokeWidth=1,
                **self._span("0", self.height),
            ),
            self._joints(panel, bar),
            panel.mark(
                "rect",
                name,
                when=f"datum.current && {bar} && phase > {falling[0]} && !whatif"
                f" && (phase < 1 || datum.count * {unit} <= {top})",
                fill=accent,
                **self._span(base, f"{base} + {unit}"),
            ),
            panel.dot(
                name,
                when=f"{bar} && datum.count * {unit} > {top} * 1.0001",
                shape=shape,
                **self._place("(datum.lo + datum.hi) / 2", top),
            ),
            *([] if self.sideways else self._beyond(panel)),
        ]

    def _joints(self, panel: Panel, bar: str) -> alt.Chart:
        """The gaps between a bar's bricks are the dashes of one line, as wide as the bar."""
        along, up = (f"{panel.name}_{axis}" for axis in ("yx" if self.sideways else "xy"))
        brick = f"abs(scale('{up}', {self._unit}) - scale('{up}', 0))"  # in pixels
        end = f"min((datum.count - 0.5) * {self._unit}, {self.top})"
        line = self._place("(datum.lo + datum.hi) / 2", f"{self._unit} / 2")
        line["x2" if self.sideways else "y2"] = end
        return panel.mark(
            "rule",
            self.name,
            when=f"{bar} && datum.count > 1 && total.{self.name} <= {_MOST_BRICKS}",
            stroke=PAPER,
            strokeWidth=expr(f"abs(scale('{along}', datum.hi) - scale('{along}', datum.lo))"),
            strokeDash=expr(f"[1, max(0, {brick} - 1)]"),
            strokeDashOffset=expr(f"({brick} + 1) / 2"),
            opacity=expr(f"clamp({brick} / 2 - 1, 0, 1)"),
            **line,
        )

    def _beyond(self, panel: Panel) -> list[alt.Chart]:
        count, edge = "written(datum.count, 'i')", "written(datum.lo, 'g')"
        if self.width == "1":  # separate values, whose bars end at no round number
            words = {BELOW: f"'← ' + {count} + ' more'", ABOVE: f"{count} + ' more →'"}
        else:
            words = {
                BELOW: f"'← ' + {count} + ' below ' + {edge}",
                ABOVE: f"{count} + ' beyond ' + {edge} + ' →'",
            }
        return [
            panel.label(
                text,
                self.name,
                when=f"datum.kind == {kind} && datum.count >= 1",
                x=f"domain('{panel.name}_x')[{int(kind == ABOVE)}]",
                y=self.top,
                dx=-4 * kind,
                align="right" if kind == ABOVE else "left",
                baseline="top",
                fill=MUTED,
            )
            for kind, text in words.items()
        ]

    def curve(self, panel: Panel, data: str, x: str, height: str, **style: Any) -> alt.Chart:
        """The exact density, from two columns of a table. It is hidden with the theory."""
        place = self._place(f"datum.{x}", f"datum.{height}")
        shown: Props = {"opacity": expr("show.theory ? 1 : 0"), "stroke": INK}
        return panel.line("line", data, clip=True, **place, **shown | style)

    def _place(self, along: str, height: str) -> dict[str, Any]:
        return {"y": along, "x": height} if self.sideways else {"x": along, "y": height}

    def _span(self, low: str, high: str) -> dict[str, Any]:
        far = {f"{axis}2": place for axis, place in self._place("datum.hi", high).items()}
        return self._place("datum.lo", low) | far
