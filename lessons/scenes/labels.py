"""Text that stays readable over lines and dots."""

from typing import Any

import altair as alt

from lessons.stage.scene import PAPER, Panel, Props, expr

_RIM: Props = {"stroke": PAPER, "strokeWidth": expr("em / 4"), "strokeJoin": "round"}


def rimmed(panel: Panel, text: str, data: str | None = None, **style: Any) -> list[alt.Chart]:
    """`panel.label`, with a rim of paper behind it."""
    return [panel.label(text, data, **style | rim) for rim in (_RIM, {})]
