"""Your own distribution."""

from lessons.topics.workbench import LESSON
from lessons.ui.frame import frame, next_lesson
from lessons.ui.reading import reading
from lessons.ui.workbench import workbench

frame(LESSON.title, LESSON.sentence)
workbench(LESSON)
reading(LESSON, "typing", "try")
next_lesson(LESSON)
