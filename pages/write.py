"""Write it yourself: the lessons' tasks."""

from lessons.course import LESSONS
from variate_lab.hosts.export.practice_data import TASKS_SENTENCE, TASKS_TITLE, tasks_data
from variate_lab.hosts.streamlit.components import load_runtime
from variate_lab.hosts.streamlit.exercises import show_practice
from variate_lab.hosts.streamlit.frame import frame

frame(TASKS_TITLE, TASKS_SENTENCE)
load_runtime()
show_practice("tasks", {"lessons": tasks_data(LESSONS)})
