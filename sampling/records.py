"""A method's record as a table."""

from typing import Any

import pandas as pd
from numpy.typing import NDArray


def numbered_frame(row: str, **columns: NDArray[Any]) -> pd.DataFrame:
    """The columns as a frame whose index is called `row` and counts from 1."""
    frame = pd.DataFrame(columns)
    return frame.set_axis(pd.RangeIndex(1, len(frame) + 1, name=row))
