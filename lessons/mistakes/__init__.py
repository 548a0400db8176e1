"""What goes wrong: a faulty sampler beside the right one, and a prediction to make first.

A topic's `mistakes.py` holds `TRIALS`, a `Trial` under each title. Its `mistakes.md` has a section
for each title, in the order shown:

    ### The title

    What the code is meant to do, and the question.

    - [ ] A wrong prediction
    - [x] The right one

    The explanation, shown once the student has chosen.
"""

from lessons.mistakes.comparison import Mistake, Trial, mistakes_of
from lessons.mistakes.pictures import Bars, Density, Plane

__all__ = ["Bars", "Density", "Mistake", "Plane", "Trial", "mistakes_of"]
