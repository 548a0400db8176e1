"""About how long steps take a student alone. The rates are estimates, not measurements."""

import re
from collections.abc import Sequence

from variate_lab.stage.walk.steps import Step

_PER_WORD = 0.4  # 150 words a minute, which is slow reading, since she looks at the picture too
_PER_CLICK = 4  # for the picture to move
_PER_QUESTION = {"choice": 15, "mark": 15, "sketch": 20, "goal": 25, "number": 35}
_PER_TASK = 120
_FORMULA, _TAG = re.compile(r"<math.*?</math>", re.S), re.compile(r"<[^>]*>")


def seconds(step: Step) -> int:
    """A formula counts as two words."""
    html = " ".join(beat.alone or beat.html for beat in step.beats)
    thinking = _PER_TASK if step.task else 0
    if question := step.question:
        html = " ".join([html, question.prompt, *(option.html for option in question.options)])
        thinking += _PER_QUESTION[question.kind]
    words = _TAG.sub("", _FORMULA.sub(" two words", html)).split()
    return round(_PER_WORD * len(words) + _PER_CLICK * len(step.beats) + thinking)


def minutes(steps: Sequence[Step]) -> int:
    """Rounded as `route.js` rounds them."""
    return max(1, (sum(step.seconds for step in steps) + 30) // 60)


def main_path(steps: Sequence[Step]) -> list[Step]:
    """The steps that Next leads a student alone through."""
    return [step for step in steps if not (step.optional or step.needs_room)]
