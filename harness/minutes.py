"""Print how long each lesson's main path and optional chapters take.

python -m harness.minutes [LESSON …]
"""

import sys
from itertools import groupby

from lessons.course import BY_PATH, LESSONS
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.timing import main_path, minutes

if __name__ == "__main__":
    for lesson in [BY_PATH[path] for path in sys.argv[1:]] or LESSONS:
        walk = steps_of(lesson)
        optional = groupby((step for step in walk if step.optional), lambda step: step.chapter)
        parts = [(f"{lesson.path}, main path", main_path(walk))]
        for name, steps in parts + [(f"  {name}", list(steps)) for name, steps in optional]:
            clicks = sum(len(step.beats) for step in steps)
            print(f"{name}: {minutes(steps)} min, {len(steps)} steps, {clicks} clicks")
