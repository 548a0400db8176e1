"""Accept–reject as a picture: points under c·g, the kept ones' histogram, and what they cost."""

from functools import partial
from typing import Any

import altair as alt

from lessons.scenes.rejection.one_try import (
    FALL,
    MOST_POINTS,
    current_try,
    past_tries,
    segment,
    word_height,
)
from variate_lab.stage.parts.histogram import Histogram
from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.parts.tally import BAR
from variate_lab.stage.scene import (
    ALARM,
    AMBER,
    BLUE,
    GREY,
    INK,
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
_X = "[film.left, film.right]"
_THEORY: Props = {"opacity": expr("show.theory ? 1 : 0")}
_DASHED: Props = {"stroke": BLUE, "strokeDash": [8, 5]}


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
COST = Panel(
    "cost",
    Axis.drawn(
        "[0.4, film.longest + 0.6]",
        "'tries for a value'",
        values=expr("film.wait_ticks"),
        format="d",
        tickCount=8,
    ),
    WAITS.axis("share of values"),
    wide=(0.71, 0.52, 1, 1),
    narrow=(0.52, 0.72, 1, 1),
    margin=(3.9, 0.8, 0.4, 3.1),
)


def panels(bars: bool) -> tuple[Panel, Panel]:
    """The board on which the tries land, and the histogram below it."""
    ticks: Props = {"values": expr("film.ticks"), "tickCount": 12} if bars else {}
    unticked: Props = {"tickSize": 0, **ticks}
    words = "film.named ? film.names[datum.value] : written(datum.value, 'g')"
    board = Panel(
        "board",
        Axis.drawn(
            _X,
            "'proposed value y'",
            shares_axis_with="below",
            labelExpr=words,
            labelPadding=expr("1.5 * em"),
            **unticked,
        ),
        Axis.drawn("[0, film.ceiling]", "'height u₂·c·g(y)'"),
        wide=(0, 0, 0.71, 0.62),
        narrow=(0, 0, 1, 0.42),
        margin=(3.9, 0.8, 1, 1.3),
    )
    below = Panel(
        "below",
        Axis.drawn(_X, "'kept values x'", ORANGE, labelExpr=words, **ticks),
        OUTPUTS.axis("share of values" if bars else "density"),
        wide=(0, 0.62, 0.71, 1),
        narrow=(0, 0.42, 1, 0.72),
        margin=(0, 0.6, 0, 3.1),
        same_x="board",
    )
    return board, below


def _band(board: Panel, low: str, high: str, **style: Any) -> alt.Chart:
    edges: Props = {"x": "datum.x", "y": f"datum.{low}", "y2": f"datum.{high}"}
    return board.mark("area", "curves", clip=True, **edges, **style)


def _curves(board: Panel) -> tuple[list[alt.Chart], list[alt.Chart]]:
    """What lies under the points, and what lies over them."""
    along: Props = {"clip": True, "x": "datum.x"}
    mirror = board.line(
        "line", "mirror", 1.5, y="datum.f", stroke=MUTED, strokeDash=[2, 4], **along
    )
    flips = board.label(
        "['u₃ < ½ flips a kept', 'value to this side']",
        when="film.signed",
        x="film.left / 2",
        y="0.72 * film.ceiling",
        align="center",
        fill=MUTED,
    )
    area = board.mark("area", "curves", y="datum.f", y2=0, fill=AMBER, opacity=0.14, **along)
    under = [
        *part("target", area),
        *part("lid", _band(board, "covered", "roof", fill=GREY, opacity=0.1)),
        *part(
            "waste", _band(board, "needed", "roof", when="film.wasteful", fill=GREY, opacity=0.2)
        ),
        *part("poke", _band(board, "covered", "f", when="film.wrong", fill=ALARM, opacity=0.3)),
        *part("mirror", mirror),
    ]
    over = [
        *part("target", board.line("line", "curves", 3, y="datum.f", **along)),
        *part("lid", board.line("line", "curves", y="datum.roof", **along, **_DASHED)),
        *part(
            "poke", board.line("rule", "pokes", 5, x="datum.lo", x2="datum.hi", y=0, stroke=ALARM)
        ),
        *part("lid", board.dot("touches", 4.5, x="datum.x", y="datum.f", fill=BLUE, clip=True)),
        *part("sign", flips),
    ]
    remarks = [
        board.label(
            f"'only the first {MOST_POINTS} tries are drawn'",
            when=f"now.k > {MOST_POINTS}",
            x="film.right",
            y="film.ceiling",
            align="right",
            dy=expr("-0.3 * em"),
            fill=MUTED,
        ),
        *rimmed(
            board,
            "'↑ ' + written(now.above, 'i') + ' above'",
            when="now.above > 0",
            x="film.left",
            y="film.ceiling",
            dx=expr("0.9 * em"),
            dy=expr("-0.3 * em"),
            fill=MUTED,
        ),
    ]
    return under, [*over, *part("points", *remarks)]


def _columns(board: Panel) -> tuple[list[alt.Chart], list[alt.Chart]]:
    """A column for each value: f(y) within c·g(y), and how often it is proposed and kept."""
    span: Props = {"x": "datum.lo", "x2": "datum.hi", "clip": True}
    block = partial(board.mark, "rect", "columns", **span)
    under = [
        *part("target", block(y=0, y2="datum.f", fill=AMBER, opacity=0.14)),
        *part("lid", block(y="datum.covered", y2="datum.roof", fill=GREY, opacity=0.1)),
        *part("waste", block(y="datum.needed", y2="datum.roof", fill=GREY, opacity=0.2)),
        *part("poke", block(y="datum.covered", y2="datum.f", fill=ALARM, opacity=0.3)),
    ]
    roomy = "scale('board_x', film.gap) - scale('board_x', 0) > 5.6 * em"
    share = "'kept ' + written(datum.count / counted, '3')"
    exact = "show.theory ? film.joint_name + ' ' + written(datum.joint, '3') : ''"
    column: Props = {
        "when": f"datum.kind == {BAR} && {roomy}",
        "x": "(datum.lo + datum.hi) / 2",
        "y": "film.ceiling",
        "align": "center",
        "baseline": "top",
    }
    over = [
        *part("target", board.line("rule", "columns", 3, y="datum.f", **span)),
        *part("lid", board.line("rule", "columns", y="datum.roof", **span, **_DASHED)),
        *part("shares", board.label(share, "outputs", dy=expr("-0.5 * em"), **column)),
        *part("exact-shares", board.label(exact, "outputs", dy=expr("0.65 * em"), **column)),
    ]
    return under, over


def _names(panel: Panel, colour: str = "") -> list[alt.Chart]:
    """The curves' names, each where the film found room for it, unless the point is there.

    On the board, `colour` picks one curve's. Below, they are hidden with the theory.
    """
    side = "(datum.align == 'left' ? 1 : datum.align == 'right' ? -1 : 0)"
    half = "0.28 * em * length(datum.text)"
    middle = f"(scale('board_x', datum.x) + {side} * {half})"
    across = f"abs(scale('board_x', now.place) + 2 * em - {middle}) < 3 * em + {half}"
    down = f"abs(scale('board_y', {word_height('now.height')})"
    down += " - scale('board_y', datum.y) - datum.lift * em) < 1.2 * em"
    clear = f"playing || !now.k || !({across} && {down})"
    return rimmed(
        panel,
        "datum.text",
        f"{panel.name}_names",
        when=f"datum.colour == '{colour}' && ({clear})" if colour else "show.theory",
        x="datum.x",
        y="datum.y",
        align=expr("datum.align"),
        dx=expr(f"0.4 * em * {side}"),
        dy=expr("datum.lift * em"),
        size=1.1,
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
        below.line("rule", "columns", 3, y="datum.f", **span, **aim, **_THEORY),
        below.line("rule", "columns", 3, y="datum.got", **span, **got),
    ]


def _costs() -> list[alt.LayerChart]:
    """The running share kept, and the tries that each value took."""
    corner: Props = {"align": "right", "fontWeight": 600, "when": "show.theory"}
    return [
        RATE.layer(
            *part(
                "exact-rate",
                RATE.line("rule", weight=1.5, x=1, x2="max(10, film.n)", y="film.rate", **_THEORY),
            ),
            RATE.line(
                "line",
                "running",
                2,
                when="datum.k <= counted",
                clip=True,
                x="datum.k",
                y="datum.share",
                stroke=ORANGE,
            ),
            RATE.dot(
                radius=4,
                when="phase == 1",
                x="now.k",
                y="min(now.share, film.most_rate)",
                fill=ORANGE,
            ),
            *part(
                "exact-rate",
                RATE.label(
                    "film.rate_name",
                    x="max(10, film.n)",
                    y="film.rate",
                    dy=expr("(film.rate > 0.85 * film.most_rate ? 1.1 : -0.9) * em"),
                    **corner,
                ),
            ),
        ),
        COST.layer(
            *WAITS.marks(COST, (FALL[1], 1)),
            *part(
                "geometric",
                COST.dot("geometric", 3.5, x="datum.x", y="datum.p", fill=INK, when="show.theory"),
                COST.label(
                    "['● geometric,', film.mean_name]",
                    x="film.longest + 0.6",
                    y=0.74,
                    **corner,
                ),
            ),
        ),
    ]


def board_layer(board: Panel, bars: bool) -> alt.LayerChart:
    """The target, the envelope c·g, and the tries that land under it."""
    under, over = _columns(board) if bars else _curves(board)
    return board.layer(
        *under,
        *part("points", *past_tries(board)),
        *over,
        *part("try", *segment(board)),
        *part("target-name", *_names(board, "ink")),
        *part("lid-name", *_names(board, "blue")),
        *part("poke", *_names(board, "alarm")),
        *part("try", *current_try(board)),
    )


def _scene(name: str, bars: bool) -> Scene:
    board, below = panels(bars)

    def layers() -> list[alt.LayerChart]:
        return [
            below.layer(
                *part("pile", *OUTPUTS.marks(below, (FALL[1], 1))),
                *part("density", *_theory(below, bars), *_names(below)),
            ),
            board_layer(board, bars),
            *_costs(),
        ]

    return Scene(name, (board, below, RATE, COST), layers, tall=1.4)


CURVES, COLUMNS = _scene("rejection", bars=False), _scene("rejection-columns", bars=True)
