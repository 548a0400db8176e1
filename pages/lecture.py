"""A lecturer's own lecture."""

from lessons.course import LECTURE
from lessons.ui.frame import frame
from lessons.ui.reading import reading
from lessons.ui.stage import stage

frame(LECTURE.title, LECTURE.sentence)
stage(LECTURE)
reading(LECTURE, "writing")
