"""What goes wrong: a faulty sampler beside the right one, and a prediction to make first.

A topic's `mistakes.py` holds `COMPARISONS`, a `Comparison` under each title. Its `mistakes.md`
has a section for each title, in the order shown:

    ### The title

    What the code is meant to do, and the question.

    - [ ] A wrong prediction
    - [x] The right one

    The explanation, shown once the student has chosen.
"""

from variate_lab.stage.mistakes.comparison import (
    Comparison,
    FaultySampler,
    mistakes_of,
    typical_error,
)
from variate_lab.stage.mistakes.pictures import Bars, Density, Plane

__all__ = [
    "Bars",
    "Comparison",
    "Density",
    "FaultySampler",
    "Plane",
    "mistakes_of",
    "typical_error",
]
