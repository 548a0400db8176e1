"""Her work in violet: her curve or her tries above, and her histogram under the target below."""

from dataclasses import replace

import altair as alt

from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.parts.pile import OUTPUTS, X_AXIS
from variate_lab.stage.parts.tally import BAR
from variate_lab.stage.scene import (
    ALARM,
    BLUE,
    CROSS,
    GREY,
    MUTED,
    ORANGE,
    VIOLET,
    Axis,
    Panel,
    Props,
    Scene,
    beat,
    between,
    expr,
)

_TOP, _BOTTOM = (0, 0, 1, 0.48), (0, 0.48, 1, 1)
_NAMES: Props = {
    "labelExpr": "film.names ? film.names[datum.value] || '' : written(datum.value, 'g')",
    "tickMinStep": expr("film.least_tick"),
    "labelLimit": expr("5 * em"),
}
_ABOVE_AXES = (
    Axis.drawn(X_AXIS, "''", labels=False),
    Axis.drawn("[0, film.above_top]", "film.above_title"),
)
_HEIGHTS = OUTPUTS.axis("@")
_BELOW_AXES = (
    Axis.drawn(X_AXIS, "'x'", VIOLET, **_NAMES),
    replace(_HEIGHTS, title=_HEIGHTS.title.replace("'@'", "film.below_title")),
)
ABOVE = Panel("above", *_ABOVE_AXES, _TOP, _TOP, margin=(3.9, 2.8, 0.9, 0.6))
BELOW = Panel("below", *_BELOW_AXES, _BOTTOM, _BOTTOM, margin=(3.9, 0.7, 0.9, 3.1))
_XY: Props = {"x": "datum.x", "y": "datum.y", "clip": True}


def _on_axis(x: str) -> str:
    return f"clamp({x}, film.left, film.right)"


def _journey() -> list[alt.Chart]:
    """Right from u, then down from her curve, and from the true one if that is known."""
    hers, true = _on_axis("now.x"), _on_axis("now.true")
    down: Props = {"y": "now.u", "y2": f"now.u * (1 - {beat(0.5, 0.75)})", "weight": 3}
    end = f"isValid(now.true) ? max({hers}, {true}) : {hers}"
    across = between("film.left", end, beat(0.1, 0.45))
    return [
        ABOVE.line("rule", when="isValid(now.u)", x="film.left", x2=across, y="now.u", stroke=BLUE),
        ABOVE.line("rule", when="isValid(now.true)", x=true, stroke=ORANGE, **down),
        ABOVE.line("rule", when="isValid(now.u) && isValid(now.x)", x=hers, stroke=VIOLET, **down),
    ]


def _tries() -> list[alt.Chart]:
    """Each try is in the table with the number `k` of the draw that it belongs to."""
    past, now = "datum.k <= counted", "datum.k == now.k && !playing"
    return [
        ABOVE.dot("tries", 2.5, when=f"!datum.kept && {past}", shape=CROSS, stroke=GREY, **_XY),
        ABOVE.dot("tries", 2.5, when=f"datum.kept && {past}", fill=VIOLET, **_XY),
        ABOVE.dot("tries", 6, when=f"!datum.kept && {now}", shape=CROSS, stroke=MUTED, **_XY),
        ABOVE.dot("tries", 7, when=f"datum.kept && {now}", fill=VIOLET, **_XY),
    ]


def _layers() -> list[alt.LayerChart]:
    key: Props = {"x": "film.left", "y": "film.above_top", "fontWeight": 700}
    low, high, is_faulty = _on_axis("film.low"), _on_axis("film.high"), "film.low < film.high"
    faulty: Props = {"x": low, "x2": high, "y": 0, "y2": "film.top"}
    middle = f"({low} + {high}) / 2"
    along = f"({middle} - film.left) / (film.right - film.left)"
    align = expr(f"{along} < 0.15 ? 'left' : {along} > 0.85 ? 'right' : 'center'")
    pointer: Props = {"x": middle, "y": "0.83 * film.top", "align": align}
    name: Props = {"x": "film.name_x", "y": "film.name_y", "dx": 8, "dy": expr("-0.7 * em")}
    fill, accent = expr("film.ours ? amber : lilac"), expr("film.ours ? orange : violet")
    has_chance = f"show.theory && datum.kind == {BAR} && datum.p > 0"
    chance: Props = {"x": "datum.lo", "x2": "datum.hi", "y": "datum.p"}
    return [
        BELOW.layer(
            BELOW.mark("rect", when=is_faulty, fill=ALARM, opacity=0.1, **faulty),
            *OUTPUTS.marks(BELOW, fill=fill, accent=accent),
            OUTPUTS.curve(BELOW, "density", "x", "y"),
            BELOW.line("line", "her_density", 3, stroke=VIOLET, strokeDash=[7, 4], **_XY),
            BELOW.line("rule", "outputs", 3, when=has_chance, **chance),
            *rimmed(BELOW, "'target'", **name),
            *rimmed(BELOW, "'look here'", when=is_faulty, fill=ALARM, **pointer),
        ),
        ABOVE.layer(
            *_tries(),
            ABOVE.line("line", "true", 2.5, **_XY),
            ABOVE.line("line", "hers", 3, stroke=VIOLET, strokeDash=[7, 4], **_XY),
            *_journey(),
            ABOVE.label("'— ' + film.true_name", dy=expr("-2.1 * em"), **key),
            ABOVE.label("'╌ ' + film.her_name", dy=expr("-0.9 * em"), fill=VIOLET, **key),
        ),
    ]


SCENE = Scene("own-work", (ABOVE, BELOW), _layers, tall=1.1)
