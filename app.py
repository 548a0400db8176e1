"""The start page."""

from lessons.course import START
from variate_lab.hosts.streamlit.bookmarks import start_link
from variate_lab.hosts.streamlit.contents import contents
from variate_lab.hosts.streamlit.frame import frame
from variate_lab.hosts.streamlit.reading import reading
from variate_lab.hosts.streamlit.stage import stage

frame(START.title, START.sentence)
start_link()
stage(START)
contents()
reading(START, "methods")
