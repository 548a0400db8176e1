"""Text beyond a plain label: readable over lines and dots, or with an exponent."""

from typing import Any

import altair as alt

from variate_lab.stage.scene import PAPER, Panel, Props, expr

_RIM: Props = {"stroke": PAPER, "strokeWidth": expr("em / 4"), "strokeJoin": "round"}


def rimmed(panel: Panel, text: str, data: str | None = None, **style: Any) -> list[alt.Chart]:
    """`panel.label`, with a rim of paper behind it."""
    return [panel.label(text, data, **style | rim) for rim in (_RIM, {})]


def formula(panel: Panel, text: str, **style: Any) -> list[alt.Chart]:
    """A curve's name that ends at its x. Whatever follows a "^" is raised as an exponent."""
    base, power = f"split({text}, '^')[0]", f"(split({text}, '^')[1] || '')"
    joint: Props = {"dx": expr(f"-6 - 0.45 * em * length({power})"), "fontStyle": "italic", **style}
    return [
        panel.label(base, size=1.2, align="right", **joint),
        panel.label(power, dy=expr("-0.5 * em"), **joint),
    ]
