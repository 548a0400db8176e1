"""Mixed exercises, and the student's progress."""

from lessons.ui.exercises_practice import SENTENCE, TITLE, practice
from lessons.ui.frame import frame

frame(TITLE, SENTENCE)
practice()
