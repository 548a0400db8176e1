"""The start page."""

from lessons.course import START
from variate_lab.hosts.streamlit.components import reading
from variate_lab.hosts.streamlit.frame import contents, frame, start_link
from variate_lab.hosts.streamlit.stage import stage

frame(START.title, START.sentence)
start_link()
stage(START)
contents()
reading(START, "methods")
