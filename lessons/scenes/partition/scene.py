"""Discrete partitioning as a picture: the cut-up interval is the cdf's vertical axis."""

import altair as alt

from lessons.scenes.histogram import BAR, Histogram
from lessons.scenes.journey import U_AXIS, journey, meets_u_name
from lessons.scenes.labels import rimmed
from lessons.stage.scene import INK, MUTED, ORANGE, PAPER, Axis, Panel, Props, Scene, expr

OUTPUTS = Histogram("outputs", "film.top", "1")
_X = "[film.left, film.right]"
_TICKS: Props = {"values": expr("film.ticks")}
_COLOUR = expr("datum.colour < 0 ? grey : palette[datum.colour % length(palette)]")
_STEP = "datum.colour >= 0 && datum.hi > datum.lo"
_ON_COLOUR = "#10131a"  # text on a piece, in either theme

STRIP = Panel(
    "strip",
    Axis("[0, 1]"),
    U_AXIS,
    wide=(0, 0, 0.18, 0.59),
    narrow=(0, 0, 0.33, 0.59),
    margin=(4.1, 1.5, 0.1, 0.5),
)
STAIRS = Panel(
    "stairs",
    Axis.drawn(_X, "''", labels=False, **_TICKS),
    Axis.drawn("[0, 1]", "''", labels=False, ticks=False),
    wide=(0.18, 0, 1, 0.59),
    narrow=(0.33, 0, 1, 0.59),
    margin=(0, 1.5, 1, 0.5),
)
BELOW = Panel(
    "below",
    Axis.drawn(
        _X,
        "'x'",
        ORANGE,
        labelExpr="film.named ? film.names[datum.value] : written(datum.value, 'g')",
        labelOverlap="greedy",
        labelLimit=expr("7 * em"),
        **_TICKS,
    ),
    OUTPUTS.axis("share of draws"),
    wide=(0, 0.59, 1, 1),
    narrow=(0, 0.59, 1, 1),
    margin=(0, 0.6, 0, 3.1),
    same_x="stairs",
)
LENS = Panel(
    "lens",
    Axis("[0, 1]"),
    Axis("[film.lens, 1]"),
    wide=(0, 0.59, 0.18, 1),
    narrow=(0, 0.59, 0.33, 1),
    margin=(0.5, 3.8, 4.8, 0.5),
)


def _pieces(panel: Panel, words: str, when: str = "true") -> list[alt.Chart]:
    """The pieces at their true lengths, each named if there is room."""
    low = f"max(datum.lo, domain('{panel.name}_y')[0])"
    length = f"scale('{panel.name}_y', {low}) - scale('{panel.name}_y', datum.hi)"
    return [
        panel.mark(
            "rect",
            "pieces",
            when=f"{when} && datum.hi > {low}",
            x=0,
            x2=1,
            y=low,
            y2="datum.hi",
            fill=_COLOUR,
            stroke=PAPER,
            strokeWidth=expr(f"min(1.5, ({length}) / 4)"),
        ),
        panel.label(
            words,
            "pieces",
            when=f"{when} && {length} > em",
            x=0.5,
            y=f"({low} + datum.hi) / 2",
            dx=expr("film.gripped ? 0.4 * em : 0") if panel is STRIP else 0,
            align="center",
            limit=expr(f"box.{panel.name}[2] - box.{panel.name}[0] - 4"),
            fill=_ON_COLOUR,
        ),
    ]


def _stairs() -> list[alt.Chart]:
    rise: Props = {"x": "datum.x", "y": "datum.lo", "y2": "datum.hi"}
    radius: Props = {"when": f"{_STEP} && film.few", "x": "datum.x"}
    return [
        STAIRS.mark("rect", "pieces", x2="film.left", fill=_COLOUR, opacity=0.17, **rise),
        STAIRS.line("rule", "pieces", 1.5, when=_STEP, strokeDash=[2, 4], **rise),
        STAIRS.line("rule", weight=3, x="film.left", x2="film.first", y="film.floor"),
        STAIRS.line(
            "rule",
            "pieces",
            3,
            when="datum.colour >= 0",
            x="datum.x",
            x2="datum.next",
            y="datum.hi",
        ),
        STAIRS.dot("pieces", 4, y="datum.lo", fill=PAPER, stroke=INK, **radius),
        STAIRS.dot("pieces", 4.5, y="datum.hi", **radius),
        STAIRS.label(
            "film.named ? ['running', 'total'] : 'F(x)'",
            size=1.1,
            x="film.right",
            y=0.9,
            align="right",
            fontStyle="italic",
            when="film.high && !(film.named && narrow)",  # a phone has it above the strip
        ),
        STAIRS.label("split(film.rest, '|')", x="film.right", y=0.55, align="right", fill=MUTED),
    ]


def _totals() -> list[alt.Chart]:
    """The running total above each step that has room for it. It gives way to u's name."""
    left, top = "scale('stairs_x', datum.x)", "scale('stairs_y', datum.hi)"
    right = f"{left} + 0.5 * em * (length(datum.cut) + 1)"
    roomy = f"scale('stairs_y', datum.lo) - {top} > 1.3 * em"
    roomy += f" && scale('stairs_x', datum.next) > {right}"
    covered = meets_u_name(STAIRS, left, right, f"{top} - 0.75 * em")
    return rimmed(
        STAIRS,
        "datum.cut",
        "pieces",
        when=f"{_STEP} && {roomy} && (playing || !{covered})",
        x="datum.x",
        y="datum.hi",
        dx=expr("0.45 * em"),
        dy=expr("-0.75 * em"),
    )


def _layers() -> list[alt.LayerChart]:
    reach = "(datum.hi - datum.lo) * 0.15"
    spaced = "scale('below_x', datum.hi) - scale('below_x', datum.lo) > 1.7 * em"
    lens = "film.lens < 1 && !narrow"
    return [
        STRIP.layer(
            *_pieces(
                STRIP, "(film.named || narrow || datum.colour < 0 ? '' : 'x = ') + datum.name"
            ),
            STRIP.dot("cuts", 8, x=0.14, y="datum.at", shape="diamond", fill=PAPER, stroke=INK),
            STRIP.label(
                "'running total'",
                when="film.named && narrow",
                x=1,
                y=1,
                dx=expr("-0.8 * em"),
                dy=expr("-0.95 * em"),
                align="right",
                fontStyle="italic",
            ),
        ),
        LENS.layer(
            *_pieces(LENS, "datum.name", lens),
            LENS.label(
                "['The top ' + written(100 * (1 - film.lens), 'g') + '%,', 'enlarged']",
                when=lens,
                x=0,
                y=1,
                dy=expr("-1.9 * em"),
                fill=MUTED,
            ),
        ),
        BELOW.layer(
            *OUTPUTS.marks(BELOW, fill=_COLOUR),
            BELOW.line(
                "rule",
                "outputs",
                3,
                when=f"show.theory && datum.kind == {BAR} && datum.p <= film.top",
                x=f"datum.lo - {reach}",
                x2=f"datum.hi + {reach}",
                y="datum.p",
            ),
            BELOW.label(
                "datum.words",
                "outputs",
                when=f"show.theory && film.few && {spaced}",
                x="(datum.lo + datum.hi) / 2",
                y=f"min(max(datum.p, {OUTPUTS.height}), film.top * 0.9)",
                dy=expr("-0.75 * em"),
                align="center",
            ),
        ),
        STAIRS.layer(
            *_stairs(),
            *journey(
                STAIRS,
                "(film.named ? written(now.x, '@names', film) : written(now.x, 'g'))",
                "'' + now.digits",
            ),
            *_totals(),
        ),
    ]


SCENE = Scene("partition", (STRIP, STAIRS, BELOW, LENS), _layers)
