"""One try in beats: propose y, raise the segment to c·g(y), pick a height, keep or reject."""

from typing import Any

import altair as alt

from lessons.scenes.marks import caption, em, in_view
from variate_lab.stage.scene import (
    AMBER,
    CROSS,
    GREY,
    MUTED,
    ORANGE,
    Panel,
    Props,
    beat,
    between,
    expr,
)

RAISE, PICK, JUDGE, FLIP, FALL = (0.1, 0.3), (0.34, 0.52), 0.56, (0.62, 0.74), (0.74, 0.86)
MOST_POINTS = 300  # tries that stay on the board
_PLACE = in_view("now.place")


def _cross(panel: Panel, data: str | None, radius: float, **style: Any) -> alt.Chart:
    plain: Props = {"shape": CROSS, "filled": False, "fill": None, "stroke": GREY}
    return panel.dot(data, radius, **plain | style)


def past_tries(panel: Panel) -> list[alt.Chart]:
    """The first tries as dots and crosses and, once they stop staying, a flash of the latest."""
    seen = "datum.place >= film.left && datum.place <= film.right && datum.height <= film.ceiling"
    early = f"datum.k <= {MOST_POINTS} && {seen}"
    late = f"datum.k > {MOST_POINTS} && {seen}"
    at: Props = {"x": "datum.place", "y": "datum.height"}
    fading: Props = {"opacity": expr("1 - datum.age"), **at}
    thin = expr("em / 11")
    return [
        _cross(panel, "past", 2.6, when=f"{early} && !datum.kept", strokeWidth=thin, **at),
        panel.dot("past", 2.9, when=f"{early} && datum.kept", fill=AMBER, **at),
        _cross(panel, "recent", 3.2, when=f"{late} && !datum.kept", stroke=MUTED, **fading),
        panel.dot("recent", 3.6, when=f"{late} && datum.kept", fill=ORANGE, **fading),
    ]


def segment(panel: Panel) -> list[alt.Chart]:
    """The current try's rise to c·g(y), orange up to f(y). It reads `now.place`, `f` and `roof`."""
    raised = f"min(now.roof, film.ceiling) * {beat(*RAISE)}"
    return [
        panel.line("rule", weight=5, x=_PLACE, y=0, y2=raised, stroke=GREY),
        panel.line("rule", weight=5, x=_PLACE, y=0, y2=f"min(now.f, {raised})", stroke=ORANGE),
    ]


def word_height(point: str) -> str:
    """Where "keep" or "reject" stands for a point of this height, clear of the board's edges."""
    return f"clamp({point}, 0.05 * film.ceiling, 0.91 * film.ceiling)"


def current_try(panel: Panel) -> list[alt.Chart]:
    """It reads `now.y`, `place`, `height`, `kept`, and `x` if the film is signed."""
    x = _PLACE
    point = f"min(now.height, film.ceiling) * {beat(*PICK)}"
    judged = f"phase >= {JUDGE}"
    far = f"({x} - film.left) / (film.right - film.left) > 0.84"
    near = f"({x} - film.left) / (film.right - film.left) < 0.08"
    y_words = "(film.named ? film.names[now.y] : written(now.y, film.form))"
    y_words += f" + (now.place == {x} ? '' : now.place > {x} ? ' →' : ' ←')"
    end = f"(film.signed ? clamp(now.x, film.left, film.right) : {x})"
    falling = f"pow(clamp((phase - film.falls) / ({FALL[1]} - film.falls), 0, 1), 2)"
    flipped = f"film.signed && now.kept && now.x < 0 && phase > {FLIP[0]}"
    moved = between(x, end, beat(*FLIP))
    kept = f"now.kept && {judged} && (phase < {FALL[1]} || ({flipped} && phase == 1))"
    dropped = f"{point} * (phase == 1 ? 1 : 1 - {falling})"
    trace: Props = {"weight": 2, "stroke": ORANGE, "strokeDash": [4, 4]}
    y_name = panel.label(
        f"'y = ' + {y_words}",
        size=1.1,
        fontWeight=700,
        when="!playing",
        x=x,
        y=0,
        dy=em(1.05),
        align=expr(f"{far} ? 'right' : {near} ? 'left' : 'center'"),
        dx=em(f"{far} ? 0.6 : {near} ? -0.6 : 0"),
    )
    verdict, colour = "now.kept ? 'keep' : 'reject'", expr("now.kept ? orange : muted")
    beside: Props = {"x": x, "y": word_height(point), "dx": em(f"{far} ? -1 : 1")}
    beside["align"] = expr(f"{far} ? 'right' : 'left'")
    return [
        panel.dot(radius=6.5, x=x, y=0, shape="triangle-up"),
        panel.line("rule", when=flipped, x=x, x2=moved, y=point, **trace),
        panel.dot(radius=6, when=kept, x=moved, y=dropped, fill=ORANGE),
        y_name,
        *caption(panel, verdict, when=f"{judged} && !playing", fill=colour, **beside),
        panel.ring(when=f"phase >= {PICK[0]}", x=x, y=point),
        panel.dot(radius=4.5, when=f"{judged} && now.kept", x=x, y=point, fill=ORANGE),
        _cross(panel, None, 3.6, when=f"{judged} && !now.kept", x=x, y=point, stroke=MUTED),
    ]
