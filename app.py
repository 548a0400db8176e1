"""The start page."""

from lessons.course import START
from lessons.ui.bookmarks import start_link
from lessons.ui.contents import contents
from lessons.ui.frame import frame
from lessons.ui.reading import reading
from lessons.ui.stage import stage

frame(START.title, START.sentence)
start_link()
stage(START)
contents()
reading(START, "methods")
