"""Mixed exercises, and the student's progress."""

from variate_lab.hosts.streamlit.exercises_practice import SENTENCE, TITLE, practice
from variate_lab.hosts.streamlit.frame import frame

frame(TITLE, SENTENCE)
practice()
