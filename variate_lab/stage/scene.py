"""A scene: one Altair chart, made of panels whose places the player sets.

Positions are Vega expressions over `datum` and the signals in `SIGNALS`. Nothing that a user
types may enter an expression: it reaches the picture as data.
"""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import altair as alt
from altair.utils.schemapi import disable_debug_mode

# Checking each object as it is made takes ten times as long; the tests check whole scenes.
disable_debug_mode()

COLOURS = (
    "ink",
    "muted",
    "paper",
    "blue",
    "sky",
    "orange",
    "amber",
    "grey",
    "green",
    "alarm",
    "violet",
    "lilac",
)
_OF_A_FRAME = ("film", "show", "now", "phase", "playing", "whatif", "counted", "total")
SIGNALS = (*_OF_A_FRAME, "box", "em", "narrow", "veil", "titles")
_WORD_COLOURS = {"sky": "blue", "amber": "orange", "grey": "muted"}  # too faint for text

CROSS = "M-1,-1L1,1M-1,1L1,-1"
"""The `shape` of a dot that is rejected or wasted."""

Box: TypeAlias = tuple[float, float, float, float]
"""Left, top, right and bottom."""

Props: TypeAlias = dict[str, Any]
"""Properties that several marks share."""

Place: TypeAlias = str | float
"""A coordinate on a panel's axis, as a number or an expression."""


def expr(expression: str) -> alt.ExprRef:
    """A style that is worked out in the browser."""
    return alt.ExprRef(expression)


INK, MUTED, PAPER, BLUE, SKY, ORANGE, AMBER, GREY, GREEN, ALARM, VIOLET, LILAC = map(expr, COLOURS)


def beat(start: float, end: float) -> str:
    """An expression that goes from 0 to 1 during this part of one draw's animation."""
    return f"clamp((phase - {start}) / {end - start:.4g}, 0, 1)"


def between(a: Place, b: Place, share: Place) -> str:
    """An expression for the point this share of the way from a to b."""
    return f"lerp([{a}, {b}], {share})"


def part(name: str, *marks: alt.Chart) -> list[alt.Chart]:
    """Name some marks, so that a step can show or light them.

    A step shows a mark if it names the mark's panel and every part that the mark is in.
    """
    for mark in marks:
        mark.mark.style = [*mark.mark.style, f"part-{name}"]
    return list(marks)


@dataclass(frozen=True)
class Axis:
    """A scale, with a drawn axis unless `style` is None. `domain` and `title` are expressions.

    While the panel `shares_axis_with` is on show, its numbers and title serve for this axis too.
    """

    domain: str
    title: str = "''"
    colour: alt.ExprRef | None = None
    log: bool = False
    style: dict[str, Any] | None = None
    shares_axis_with: str = ""

    @staticmethod
    def drawn(
        domain: str,
        title: str,
        colour: alt.ExprRef = MUTED,
        *,
        log: bool = False,
        shares_axis_with: str = "",
        **style: Any,
    ) -> "Axis":
        """An axis with ticks and labels. `style` takes any of Altair's axis properties."""
        return Axis(domain, title, colour, log, style, shares_axis_with)


@dataclass(frozen=True)
class Panel:
    """A rectangle with its own two scales.

    `wide` and `narrow` are its cell, in shares of the picture, on a large screen and, if it
    differs, on a phone. The `margin`, in ems, leaves room for the axes. A `square` panel shrinks
    to equal sides, and `same_x` and `same_y` name an earlier panel to line up with.
    """

    name: str
    x: Axis
    y: Axis
    wide: Box
    narrow: Box | None = None
    margin: Box = (3.8, 0.7, 0.9, 3.1)
    square: bool = False
    same_x: str = ""
    same_y: str = ""

    def mark(
        self,
        kind: str,
        data: str | None = None,
        *,
        when: str = "",
        clip: bool = False,
        prepare: Sequence[dict[str, Any]] = (),
        series: str = "",
        **properties: Any,
    ) -> alt.Chart:
        """One mark for each row of the named data that passes `when`; with no data, one mark.

        x, y, x2 and y2 are places on the scales. The other properties are Altair's for this kind
        of mark. `series` names the column that splits a line or an area, and `prepare` holds
        Vega-Lite transforms.
        """
        joined = kind in ("line", "area")
        encoding: Props = {
            channel: _position(channel, properties.pop(channel), joined)
            for channel in ("x", "y", "x2", "y2")
            if channel in properties
        }
        if series:
            encoding["detail"] = {"field": series, "type": "nominal"}
        mark = {"type": kind, "opacity": 1, "aria": False, **properties}
        if joined:
            mark["order"] = False
        # Vega-Lite passes styles on, so they carry what the player adds: clipping and fading.
        mark["style"] = [f"in-{self.name}", *[f"clip-{self.name}"] * clip]
        # A mark that needs a draw is hidden before the first, unless it tests `!now.k` itself.
        read = f"{when} {encoding} {prepare} {[getattr(p, 'expr', p) for p in properties.values()]}"
        if re.search(r"\bnow\.|datum\.current", read) and not re.search(r"!now\.k\b", read):
            mark["style"].append("current")
        return alt.Chart(
            alt.NamedData(data or "once"),
            mark=alt.MarkDef(**mark),
            encoding=alt.FacetedEncoding(**encoding),
            transform=[*([{"filter": when}] if when else []), *prepare],
        )

    def line(
        self, kind: str, data: str | None = None, weight: float = 2.5, **more: Any
    ) -> alt.Chart:
        """A "line" through rows, or a "rule" for each, that thickens with the text."""
        style: Props = {
            "stroke": INK,
            "strokeWidth": expr(f"{weight} * em / 15"),
            "strokeJoin": "round",
        }
        return self.mark(kind, data, **style | more)

    def dot(self, data: str | None = None, radius: float = 5, **more: Any) -> alt.Chart:
        """A point that grows with the text. `shape`, `fill` and `stroke` are Altair's."""
        size, width = expr(f"pow({2 * radius} * em / 15, 2)"), expr("em / 8")
        style: Props = {"filled": True, "fill": INK, "size": size, "strokeWidth": width}
        return self.mark("point", data, **style | more)

    def ring(self, **more: Any) -> alt.Chart:
        """The hollow circle that marks a what-if handle."""
        style: Props = {"fill": PAPER, "stroke": BLUE, "strokeWidth": expr("em / 4.5")}
        return self.dot(radius=9, **style | more)

    def label(self, text: str, data: str | None = None, size: float = 1, **more: Any) -> alt.Chart:
        """The text that an expression gives. `size` is in ems, and 1 is the least."""
        style: Props = {"fill": INK, "fontSize": expr(f"{size} * em"), "align": "left"}
        return self.mark("text", data, text=expr(text), **style | more)

    def layer(self, *marks: alt.Chart) -> alt.LayerChart:
        """The panel with its axes and these marks, the last on top."""
        box = f"box.{self.name}"
        x = _scale(self.x, f"{box}[0]", f"{box}[2]", "bottom", f"{box}[3] - height")
        y = _scale(self.y, f"{box}[3]", f"{box}[1]", "left", f"-{box}[0]")
        frame = alt.Chart(
            alt.NamedData("never"), mark="point", encoding=alt.FacetedEncoding(x=x, y=y)
        )
        return alt.LayerChart(layer=[frame, *marks], name=self.name)


def _position(channel: str, place: Place, joined: bool) -> dict[str, Any]:
    typed = {} if channel.endswith("2") else {"type": "quantitative"}
    column = str(place).removeprefix("datum.")
    if joined and column != place and column.isidentifier():  # a field, so that NaN is a break
        return {"field": column, **typed, **({"stack": None} if typed else {})}
    return {"datum": {"expr": str(place)}, **typed}


def _scale(axis: Axis, start: str, end: str, side: str, offset: str) -> Any:
    scale = {
        "type": "log" if axis.log else "linear",
        "domain": {"expr": axis.domain},
        "range": [{"expr": start}, {"expr": end}],
        "zero": False,
        "nice": False,
    }
    if axis.log:
        del scale["zero"]
    spacing, extent = (5, "1.3 * em") if side == "bottom" else (2.8, "2.4 * em")
    drawn = axis.style is not None and {
        "orient": side,
        "offset": {"expr": offset},
        "title": axis.title,  # the player reads it as an expression, which Vega-Lite can't
        "titleColor": axis.colour or MUTED,
        "tickCount": {"expr": f"max(2, abs({end} - {start}) / ({spacing} * em))"},
        "minExtent": {"expr": extent},
        **({} if "format" in axis.style else {"labelExpr": "written(datum.value, 'g')"}),
        **axis.style,
    }
    return {"field": "none", "type": "quantitative", "scale": scale, "axis": drawn or None}


_CONFIG: Props = {
    "font": "'Source Sans', 'Helvetica Neue', Arial, sans-serif",
    "view": {"stroke": None},
    "axis": {
        "aria": False,
        "grid": False,
        "domainColor": MUTED,
        "tickColor": MUTED,
        "labelColor": MUTED,
        "labelFlush": False,
        "labelOverlap": "parity",
        "labelSeparation": 6,
        "labelFontSize": expr("em"),
        "titleFontSize": expr("em"),
        "titleFontWeight": 600,
        "titlePadding": 2,
    },
}


@dataclass(frozen=True)
class Scene:
    """Panels, and a function that gives their layers. The chart is built when first needed.

    `tall` is the picture's height over its width on a phone.
    """

    name: str
    panels: Sequence[Panel]
    layers: Callable[[], Sequence[alt.LayerChart]]
    tall: float = 1.15

    def chart(self) -> alt.LayerChart:
        apart = {"x": "independent", "y": "independent"}
        return alt.LayerChart(
            layer=list(self.layers()),
            resolve=alt.Resolve(scale=apart, axis=apart),
            config=alt.Config(**_CONFIG),
            params=[alt.VariableParameter(name=name) for name in (*SIGNALS, *COLOURS, "palette")],
            autosize=alt.AutoSizeParams(type="none"),
            padding=0,
            width=800,
            height=500,
        )

    @cached_property
    def spec(self) -> str:
        """What the player embeds, as JSON."""
        layout = ("name", "wide", "margin", "square", "same_x", "same_y")
        panels = [
            {key: getattr(panel, key) for key in layout}
            | {"narrow": panel.narrow or panel.wide}
            | {"shares_axis_with": {"x": panel.x.shares_axis_with, "y": panel.y.shares_axis_with}}
            for panel in self.panels
        ]
        chart = self.chart().to_dict(validate=False)
        marks = [mark for panel in chart["layer"] for mark in panel["layer"]]
        drawn = [mark for mark in marks if "style" in mark["mark"]]  # not the panels' frames
        parts = _part_colours([mark["mark"] for mark in drawn])
        data = sorted({mark["data"]["name"] for mark in marks})
        return json.dumps(
            {"chart": chart, "panels": panels, "parts": parts, "data": data, "tall": self.tall}
        )


def _part_colours(marks: list[dict[str, Any]]) -> dict[str, str]:
    """The colour for words about each part: that of its first line, or else its first fill."""
    found: dict[str, list[str]] = {}
    for paint in ("stroke", "fill"):
        for mark in marks:
            name = mark[paint].get("expr") if isinstance(mark.get(paint), dict) else None
            colours = [_WORD_COLOURS.get(name, name)] if name in COLOURS and name != "paper" else []
            for style in mark["style"]:
                if style.startswith("part-"):
                    found.setdefault(style.removeprefix("part-"), []).extend(colours)
    return {name: [*colours, "ink"][0] for name, colours in found.items()}
