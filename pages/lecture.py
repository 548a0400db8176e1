"""A lecturer's own lecture."""

from lessons.course import LECTURE
from variate_lab.hosts.streamlit.components import reading
from variate_lab.hosts.streamlit.frame import frame
from variate_lab.hosts.streamlit.stage import stage

frame(LECTURE.title, LECTURE.sentence)
stage(LECTURE)
reading(LECTURE, "writing")
