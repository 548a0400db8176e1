"""Your own distribution."""

from lessons.workbench import LESSON
from variate_lab.hosts.streamlit.components import reading
from variate_lab.hosts.streamlit.frame import frame, next_lesson
from variate_lab.hosts.streamlit.workbench import workbench

frame(LESSON.title, LESSON.sentence)
workbench(LESSON)
reading(LESSON, "typing", "try")
next_lesson(LESSON)
