"""Marking the homework that a class has handed in."""

from variate_lab.hosts.streamlit.components import load_runtime
from variate_lab.hosts.streamlit.frame import frame
from variate_lab.hosts.streamlit.marks import marks_page

frame(
    "Mark homework", "Drop in your lecture file and your students' hand-ins, and get their marks."
)
load_runtime()
marks_page()
