"""The start page."""

from lessons.course import START
from lessons.ui.contents import contents
from lessons.ui.frame import frame
from lessons.ui.reading import reading
from lessons.ui.stage import stage

frame(START.title, START.sentence)
stage(START)
contents()
reading(START, "methods")
