"""Accept–reject as a picture: points under c·g, the kept ones' histogram, and what they cost."""

from collections.abc import Callable
from functools import partial

import altair as alt

from lessons.scenes.marks import THEORY, VALUE_NAME, caption, em
from lessons.scenes.rejection import one_try
from lessons.scenes.rejection.one_try import MOST_POINTS
from variate_lab.stage.parts.histogram import Histogram
from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.parts.pile import X_AXIS
from variate_lab.stage.parts.tally import BAR
from variate_lab.stage.scene import (
    ALARM,
    AMBER,
    BLUE,
    GREY,
    MUTED,
    ORANGE,
    Axis,
    Panel,
    Props,
    Scene,
    expr,
    part,
)

OUTPUTS = Histogram("outputs", "film.top", "film.width", bricks=10, unit="value")
WAITS = Histogram("waits", "1", "1", bricks=10, unit="value")
LID: Props = {"stroke": BLUE, "strokeDash": [8, 5]}
_LANDING = (one_try.FALL[1], 1)  # the beat in which a kept value's brick falls

RATE = Panel(
    "rate",
    Axis.drawn(
        "[1, max(10, film.n)]",
        "'tries so far'",
        log=True,
        values=[10**power for power in range(7)],
        labelExpr="written(datum.value, 'i')",
        labelFlush=True,
        tickCount=7,
    ),
    Axis.drawn("[0, film.most_rate]", "'share kept'"),
    wide=(0.71, 0, 1, 0.52),
    narrow=(0, 0.72, 0.52, 1),
    margin=(3.9, 0.8, 0.4, 3.1),
)
_WAIT_TICKS: Props = {"values": expr("film.wait_ticks"), "format": "d", "tickCount": 8}
COST = Panel(
    "cost",
    Axis.drawn("[0.4, film.longest + 0.6]", "'tries for a value'", **_WAIT_TICKS),
    WAITS.axis("share of values"),
    wide=(0.71, 0.52, 1, 1),
    narrow=(0.52, 0.72, 1, 1),
    margin=(3.9, 0.8, 0.4, 3.1),
)


def panels(bars: bool) -> tuple[Panel, Panel]:
    """The board on which the tries land, and the histogram below it."""
    ticks: Props = {"values": expr("film.ticks"), "tickCount": 12} if bars else {}
    ticks["labelExpr"] = VALUE_NAME
    unticked: Props = {"tickSize": 0, "labelPadding": em(1.5), **ticks}
    board = Panel(
        "board",
        Axis.drawn(X_AXIS, "'proposed value y'", shares_axis_with="below", **unticked),
        Axis.drawn("[0, film.ceiling]", "'height u₂·c·g(y)'"),
        wide=(0, 0, 0.71, 0.62),
        narrow=(0, 0, 1, 0.42),
        margin=(3.9, 0.8, 1, 1.3),
    )
    below = Panel(
        "below",
        Axis.drawn(X_AXIS, "'kept values x'", ORANGE, **ticks),
        OUTPUTS.axis("share of values" if bars else "density"),
        wide=(0, 0.62, 0.71, 1),
        narrow=(0, 0.42, 1, 0.72),
        margin=(0, 0.6, 0, 3.1),
        same_x="board",
    )
    return board, below


def _shading(area: Callable[..., alt.Chart], waste: str = "", poke: str = "") -> list[alt.Chart]:
    """The areas between f and c·g. `waste` and `poke` say when those two are drawn."""
    return [
        *part("lid", area(y="datum.covered", y2="datum.roof", fill=GREY, opacity=0.1)),
        *part("waste", area(when=waste, y="datum.needed", y2="datum.roof", fill=GREY, opacity=0.2)),
        *part("poke", area(when=poke, y="datum.covered", y2="datum.f", fill=ALARM, opacity=0.3)),
    ]


def _curves(board: Panel) -> tuple[list[alt.Chart], list[alt.Chart]]:
    """What lies under the points, and what lies over them."""
    area = partial(board.mark, "area", "curves", clip=True, x="datum.x")
    line = partial(board.line, "line", clip=True, x="datum.x")
    under = [
        *part("target", area(y="datum.f", y2=0, fill=AMBER, opacity=0.14)),
        *_shading(area, waste="film.wasteful", poke="film.wrong"),
        *part("mirror", line("mirror", 1.5, y="datum.f", stroke=MUTED, strokeDash=[2, 4])),
    ]
    pokes = board.line("rule", "pokes", 5, x="datum.lo", x2="datum.hi", y=0, stroke=ALARM)
    flips = "['u₃ < ½ flips a kept', 'value to this side']"
    empty_side: Props = {"x": "film.left / 2", "y": "0.72 * film.ceiling", "align": "center"}
    top: Props = {"y": "film.ceiling", "dy": em(-0.3), "fill": MUTED}
    first, later = f"'only the first {MOST_POINTS} tries are drawn'", f"now.k > {MOST_POINTS}"
    count = "'↑ ' + written(now.above, 'i') + ' above'"
    above = rimmed(board, count, when="now.above > 0", x="film.left", dx=em(0.9), **top)
    return under, [
        *part("target", line("curves", 3, y="datum.f")),
        *part("lid", line("curves", y="datum.roof", **LID)),
        *part("poke", pokes),
        *part("lid", board.dot("touches", 4.5, x="datum.x", y="datum.f", fill=BLUE, clip=True)),
        *part("sign", board.label(flips, when="film.signed", fill=MUTED, **empty_side)),
        *part("points", board.label(first, when=later, x="film.right", align="right", **top)),
        *part("points", *above),
    ]


def _columns(board: Panel) -> tuple[list[alt.Chart], list[alt.Chart]]:
    """A column for each value: f(y) within c·g(y), and how often it is proposed and kept."""
    span: Props = {"x": "datum.lo", "x2": "datum.hi", "clip": True}
    block = partial(board.mark, "rect", "columns", **span)
    under = [*part("target", block(y=0, y2="datum.f", fill=AMBER, opacity=0.14)), *_shading(block)]
    roomy = "scale('board_x', film.gap) - scale('board_x', 0) > 5.6 * em"
    share = "'kept ' + written(datum.count / counted, '3')"
    exact = "show.theory ? film.joint_name + ' ' + written(datum.joint, '3') : ''"
    top: Props = {"x": "(datum.lo + datum.hi) / 2", "y": "film.ceiling", "baseline": "top"}
    top |= {"when": f"datum.kind == {BAR} && {roomy}", "align": "center"}
    return under, [
        *part("target", board.line("rule", "columns", 3, y="datum.f", **span)),
        *part("lid", board.line("rule", "columns", y="datum.roof", **span, **LID)),
        *part("shares", board.label(share, "outputs", dy=em(-0.5), **top)),
        *part("exact-shares", board.label(exact, "outputs", dy=em(0.65), **top)),
    ]


def _names(panel: Panel, colour: str = "") -> list[alt.Chart]:
    """The curves' names, each where the film found room for it, unless the point is there.

    On the board, `colour` picks one curve's. Below, they are hidden with the theory.
    """
    side = "(datum.align == 'left' ? 1 : datum.align == 'right' ? -1 : 0)"
    half = "0.28 * em * length(datum.text)"
    middle = f"(scale('board_x', datum.x) + {side} * {half})"
    across = f"abs(scale('board_x', now.place) + 2 * em - {middle}) < 3 * em + {half}"
    down = f"abs(scale('board_y', {one_try.word_height('now.height')})"
    down += " - scale('board_y', datum.y) - datum.lift * em) < 1.2 * em"
    clear = f"playing || !now.k || !({across} && {down})"
    return caption(
        panel,
        "datum.text",
        f"{panel.name}_names",
        when=f"datum.colour == '{colour}' && ({clear})" if colour else "show.theory",
        x="datum.x",
        y="datum.y",
        align=expr("datum.align"),
        dx=expr(f"0.4 * em * {side}"),
        dy=expr("datum.lift * em"),
        fontWeight=600,
        fill=expr("datum.colour == 'blue' ? blue : datum.colour == 'alarm' ? alarm : ink"),
    )


def _theory(below: Panel, bars: bool) -> list[alt.Chart]:
    """The target and, if c is too small, the distribution that comes out instead."""
    aim: Props = {"strokeDash": expr("film.wrong ? [2, 4] : []")}
    got: Props = {"stroke": ALARM, "opacity": expr("show.theory && film.wrong ? 1 : 0")}
    if not bars:
        return [
            OUTPUTS.curve(below, "density", "x", "f", **aim),
            OUTPUTS.curve(below, "density", "x", "got", **got),
        ]
    reach = "(datum.hi - datum.lo) * 0.08"
    span: Props = {"x": f"datum.lo - {reach}", "x2": f"datum.hi + {reach}", "clip": True}
    return [
        below.line("rule", "columns", 3, y="datum.f", **span, **aim, **THEORY),
        below.line("rule", "columns", 3, y="datum.got", **span, **got),
    ]


def _costs() -> list[alt.LayerChart]:
    """The running share kept, and the tries that each value took."""
    corner: Props = {"align": "right", "fontWeight": 600, "when": "show.theory"}
    last, lift = "max(10, film.n)", em("film.rate > 0.85 * film.most_rate ? 1.1 : -0.9")
    so_far: Props = {"when": "datum.k <= counted", "clip": True, "x": "datum.k", "y": "datum.share"}
    share = "min(now.share, film.most_rate)"
    rate = RATE.layer(
        *part("exact-rate", RATE.line("rule", weight=1.5, x=1, x2=last, y="film.rate", **THEORY)),
        RATE.line("line", "running", 2, stroke=ORANGE, **so_far),
        RATE.dot(radius=4, when="phase == 1", x="now.k", y=share, fill=ORANGE),
        *part("exact-rate", RATE.label("film.rate_name", x=last, y="film.rate", dy=lift, **corner)),
    )
    geometric = [
        COST.dot("geometric", 3.5, x="datum.x", y="datum.p", when="show.theory"),
        COST.label("['● geometric,', film.mean_name]", x="film.longest + 0.6", y=0.74, **corner),
    ]
    return [rate, COST.layer(*WAITS.marks(COST, _LANDING), *part("geometric", *geometric))]


def board_layer(board: Panel, bars: bool) -> alt.LayerChart:
    """The target, the envelope c·g, and the tries that land under it."""
    under, over = _columns(board) if bars else _curves(board)
    return board.layer(
        *under,
        *part("points", *one_try.past_tries(board)),
        *over,
        *part("try", *one_try.segment(board)),
        *part("target-name", *_names(board, "ink")),
        *part("lid-name", *_names(board, "blue")),
        *part("poke", *_names(board, "alarm")),
        *part("try", *one_try.current_try(board)),
    )


def _scene(name: str, bars: bool) -> Scene:
    board, below = panels(bars)

    def layers() -> list[alt.LayerChart]:
        return [
            below.layer(
                *part("pile", *OUTPUTS.marks(below, _LANDING)),
                *part("density", *_theory(below, bars), *_names(below)),
            ),
            board_layer(board, bars),
            *_costs(),
        ]

    return Scene(name, (board, below, RATE, COST), layers, tall=1.4)


CURVES, COLUMNS = _scene("rejection", bars=False), _scene("rejection-columns", bars=True)
