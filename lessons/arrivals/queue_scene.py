"""A queue: two uniforms for each customer, the line itself, its history, and the waits."""

from collections.abc import Callable

import altair as alt

from lessons.arrivals.inverse import cdf_layer, cdf_panel
from lessons.authoring import (
    ALARM,
    AMBER,
    CROSS,
    GREEN,
    GREY,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    Axis,
    Panel,
    Props,
    Scene,
    beat,
    between,
    em,
    expr,
    part,
    rimmed,
)
from variate_lab.stage.downsample import HEAD

LANES, PLACES = 6, 9  # the customers with a lane, and the places in line that are drawn
_PASSING, _ENTERING = beat(0.3, 0.65), beat(0.65, 0.9)  # her gap goes by, and then she walks in
_CLOCK = f"(now.arrival - now.gap * (1 - {_PASSING}))"
_LEFT = f"max(0, {_CLOCK} - film.span * {between('now.back_before', 'now.back', _PASSING)} / 100)"
_TIME = f"[{_LEFT}, {_LEFT} + film.span]"
_TOP_LANE = f"max(0, now.k - 1 + {_PASSING} - {LANES})"
_LAST, _LONGEST = "max(20, now.k)", f"max(film.top, now.mean * (now.k > {HEAD} ? 1.25 : 2.3))"
_SHORT = "datum.value < 1000 ? written(datum.value, 'g') : format(datum.value, '~s')"
_PLACE = f"min((box.shop[2] - box.shop[0]) / {PLACES + 4.4}, 3 * em)"  # its width in pixels
_WHOLE = "datum.value % 1 ? '' : written(datum.value, 'i')"

GAP = cdf_panel("gap", INK, (0, 0, 0.25, 0.32), (0, 0, 0.5, 0.29))
SERVICE = cdf_panel("service", GREEN, (0.25, 0, 0.5, 0.32), (0.5, 0, 1, 0.29))
SHOP = Panel(
    "shop",
    Axis(f"[{PLACES + 2.7}, -1.7]"),
    Axis("[-1.6, 1]"),
    (0, 0.32, 0.5, 0.54),
    (0, 0.29, 1, 0.47),
    margin=(0.5, 0.3, 0.5, 0.3),
)
GANTT = Panel(
    "lanes",
    Axis.drawn(_TIME, "'minutes'", shares_axis_with="count"),
    Axis(f"[{_TOP_LANE} + {LANES + 0.6}, {_TOP_LANE} + 0.4]"),
    (0.5, 0, 1, 0.62),
    (0, 0.47, 0.52, 0.75),
    margin=(3.8, 1.5, 0.9, 0.4),
)
COUNT = Panel(
    "count",
    Axis.drawn(_TIME, "'minutes'"),
    Axis.drawn(
        "[0, max(5, 1.1 * now.most)]", "'present'", labelExpr=f"datum.value % 1 ? '' : {_SHORT}"
    ),
    (0.5, 0.62, 1, 1),
    (0, 0.75, 0.52, 1),
    margin=(3.8, 0.4, 0.9, 3.1),
)
_ROOMY = (3.8, 1.5, 1.6, 3.1)  # for the words above, and the last number below
_WAITS = (
    Axis.drawn(f"[0, {_LAST}]", "'customer'", labelExpr=_WHOLE),
    Axis.drawn(f"[0, {_LONGEST}]", "'wait in line'", ORANGE, labelExpr=_SHORT),
)
WAITS = Panel("waits", *_WAITS, (0, 0.54, 0.5, 1), (0.52, 0.47, 0.999, 1), _ROOMY)
FIRST_DAY = Panel("waits", *_WAITS, (0, 0, 1, 0.42), margin=_ROOMY)
DAYS = Panel(
    "days",
    Axis.drawn("[0, film.days + 1]", "'day'"),
    Axis.drawn("[0, film.day_top]", '"a day\'s mean wait"', ORANGE),
    (0, 0.42, 1, 1),
)


def _person(place: str, name: str, style: Props) -> list[alt.Chart]:
    """She is orange in line, green at the server, and grey as she leaves."""
    at: Props = {"x": place, "y": 0, **style}
    size, name = expr(f"pow(0.88 * {_PLACE}, 2)"), f"now.k < 100 ? {name} : ''"
    colour = f"abs({place}) < 0.5 ? green : {place} < 0 ? grey : orange"
    return [
        SHOP.dot(size=size, fill=expr(colour), **at),
        SHOP.label(name, align="center", fill=PAPER, fontWeight=700, **at),
    ]


def _shop() -> alt.LayerChart:
    """Place 0 is at the server. Those who leave during her gap pass on to the right."""
    place = f"(datum.place + now.left * (1 - {_PASSING}))"
    there = "inrange(datum.place, [-now.left, now.count - 2]) && now.left + now.count > 1"
    others: Props = {
        "data": "places",
        "when": f"{there} && {place} <= {PLACES}",
        "opacity": expr(f"clamp(1 + {place}, 0, 1)"),
    }
    hers = between(
        PLACES + 2, f"now.count - 1 > {PLACES} ? {PLACES + 2} : now.count - 1", _ENTERING
    )
    in_line = f"max(0, now.count - ({_ENTERING} < 1 ? 2 : 1))"
    words: Props = {"y": 0, "dy": expr(f"0.7 * {_PLACE} + 0.7 * em")}
    floor = expr(f"1.3 * {_PLACE}")
    desk: Props = {"x": 0, "y": 0, "shape": "square", "fill": PAPER, "stroke": GREEN}
    return SHOP.layer(
        *part(
            "server",
            SHOP.mark("rect", x=PLACES + 2.6, x2=-0.6, y=0, height=floor, fill=GREY, opacity=0.15),
            SHOP.label("'door →'", x=PLACES + 2.6, fill=MUTED, **words),
            SHOP.dot(size=expr(f"pow(1.06 * {_PLACE}, 2)"), **desk),
            SHOP.label("'server'", x=0, align="center", fill=GREEN, **words),
        ),
        *part(
            "people",
            *_person(place, "now.k - now.count + 1 + datum.place", others),
            *_person(hers, "now.k", {"when": f"{_ENTERING} > 0"}),
            SHOP.label(
                f"now.count - 1 > {PLACES + 1} ? '…' : ''", x=PLACES + 1, y=0, align="center"
            ),
            SHOP.label(
                f"written({in_line}, 'i') + ' in line'",
                x=PLACES / 2,
                align="center",
                fill=ORANGE,
                **words,
            ),
        ),
    )


def _latest(marks: Callable[[str, Props], list[alt.Chart]]) -> list[alt.Chart]:
    """Marks for each of the customers just before, and for the current one."""
    before: Props = {"data": "recent", "when": f"now.k && datum.k >= now.k - {LANES}"}
    return [*marks("datum", before), *marks("now", {})]


def _lane(row: str, data: Props) -> list[alt.Chart]:
    """She arrives at the dot, waits, and is served."""
    grown = _ENTERING if row == "now" else 1
    arrival, start = f"{row}.arrival", f"{row}.arrival + {row}.x * {grown}"
    end = f"{start} + {row}.service * {grown}"
    lane: Props = {"y": f"{row}.k", "clip": True, **data}
    name: Props = {"x": _LEFT, "dx": em(-0.7), "align": "right", "fill": MUTED}
    outside: Props = {"clip": False}
    named = f"{row}.k > {_TOP_LANE} + 0.5 && {row}.k < min(10000, {_TOP_LANE} + {LANES + 0.5})"
    return [
        *part("waiting", GANTT.line("rule", weight=5, x=arrival, x2=start, stroke=ORANGE, **lane)),
        *part("served", GANTT.line("rule", weight=12, x=start, x2=end, stroke=GREEN, **lane)),
        GANTT.dot(radius=4, x=f"min({arrival}, {_CLOCK})", stroke=PAPER, **lane),
        GANTT.label(f"{named} ? {row}.k : ''", **name | lane | outside),
    ]


def _present(row: str, data: Props) -> list[alt.Chart]:
    """During her gap the count falls at each of the `falls`, which are in hundredths of it."""
    pieces = [
        {"calculate": f"split('0 ' + {row}.falls + '100', ' ')", "as": "cuts"},
        {"calculate": "sequence(length(datum.cuts) - 1)", "as": "j"},
        {"flatten": ["j"]},
    ]
    x, x2 = (
        f"min({row}.arrival - {row}.gap * (1 - datum.cuts[{j}] / 100), {_CLOCK})"
        for j in ("datum.j", "datum.j + 1")
    )
    y = f"{row}.count - 1 + {row}.left * (1 - datum.j / max(1, length(datum.cuts) - 2))"
    style: Props = {"prepare": pieces, "clip": True, "fill": GREY, "stroke": GREY, **data}
    return [COUNT.mark("rect", x=x, x2=x2, y=0, y2=y, strokeWidth=1, **style)]


def _history() -> list[alt.LayerChart]:
    clock: Props = {"weight": 1.2, "x": _CLOCK, "stroke": MUTED, "strokeDash": [4, 3]}
    key: Props = {"x": f"{_LEFT} + film.span", "y": f"{_TOP_LANE} + 0.4", "align": "right"}
    key |= {"dy": em(-0.7), "fontWeight": 600}
    latest: Props = {"when": f"{_PASSING} == 1", "x": _CLOCK, "y": "now.count"}
    return [
        GANTT.layer(
            GANTT.line("rule", y=f"{_TOP_LANE} + 0.4", y2=f"{_TOP_LANE} + {LANES + 0.6}", **clock),
            *_latest(_lane),
            GANTT.label("'thin: waits'", dx=em(-6.7), fill=ORANGE, **key),
            GANTT.label("'thick: served'", fill=GREEN, **key),
        ),
        COUNT.layer(
            *part("present", *_latest(_present)),
            COUNT.line("rule", y=0, y2="max(5, 1.1 * now.most)", **clock),
            COUNT.dot(radius=4, **latest),
            COUNT.label("written(now.count, 'i') + ' now'", dx=8, **latest),
        ),
    ]


def _waits(panel: Panel) -> alt.LayerChart:
    """Each wait, for as long as the browser has them all, and their running mean."""
    each: Props = {"when": f"datum.k <= {HEAD}", "opacity": expr(f"now.k <= {HEAD} ? 0.7 : 0")}
    along: Props = {"x": "datum.k", "clip": True}
    level: Props = {"when": "show.theory && isFinite(film.exact)", "x": 0}
    level |= {"y": "film.exact", "clip": True}
    tip: Props = {"x": "now.k", "y": "now.mean", "fill": ORANGE}
    name: Props = {"x": _LAST, "align": "right", "dy": em(-0.8)}
    return panel.layer(
        *part("each", panel.mark("area", "past", y="datum.x", y2=0, fill=AMBER, **each, **along)),
        *part(
            "mean",
            panel.line("line", "past", y="datum.mean", stroke=ORANGE, **along),
            panel.dot(stroke=PAPER, **tip),
            panel.label(
                "'mean so far ' + written(now.mean, '' + film.places)",
                y=_LONGEST,
                fill=ORANGE,
                **name,
            ),
        ),
        *part(
            "exact",
            panel.line("rule", weight=1.8, x2=_LAST, **level),
            *rimmed(panel, "film.exact_name", dx=em(-0.6), **level | name),
        ),
    )


def _days() -> alt.LayerChart:
    """Each day's mean with the interval that it falsely claims, and the interval from them all."""
    day: Props = {"x": "datum.day", "clip": True}
    across: Props = {"x": 0, "x2": "film.days + 1"}
    missed = "show.theory && datum.missed"
    level: Props = {"when": "show.theory && isFinite(film.day_exact)", "y": "film.day_exact"}
    band: Props = {"when": "isFinite(film.high)", "y": "film.low", "y2": "film.high", **across}
    name: Props = {"x": "film.days + 1", "y": "film.day_top", "align": "right", "baseline": "top"}
    return DAYS.layer(
        *part("band", DAYS.mark("rect", fill=AMBER, opacity=0.6, clip=True, **band)),
        *part(
            "claims",
            DAYS.line("rule", "days", 1.5, y="datum.low", y2="datum.high", stroke=MUTED, **day),
            DAYS.dot("days", 3.5, when=missed, y="datum.mean", shape=CROSS, stroke=ALARM, **day),
        ),
        *part("means", DAYS.dot("days", 2.5, y="datum.mean", fill=ORANGE, **day)),
        *part(
            "truth",
            DAYS.line("rule", weight=1.8, **level, **across),
            *rimmed(
                DAYS,
                "'true mean in a day: ' + written(film.day_exact, '' + film.places)",
                **level | name,
            ),
        ),
    )


def _layers() -> list[alt.LayerChart]:
    uniforms = [cdf_layer(GAP, "u1", "u₁"), cdf_layer(SERVICE, "u2", "u₂", dragged=True)]
    return [*uniforms, _shop(), *_history(), _waits(WAITS)]


QUEUE = Scene("queue", (GAP, SERVICE, SHOP, GANTT, COUNT, WAITS), _layers, 1.37)
MANY_DAYS = Scene("queue_days", (FIRST_DAY, DAYS), lambda: [_waits(FIRST_DAY), _days()])
