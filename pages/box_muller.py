"""Box–Muller."""

from lessons.box_muller import LESSON
from variate_lab.hosts.streamlit.lesson_page import lesson_page

lesson_page(LESSON)
