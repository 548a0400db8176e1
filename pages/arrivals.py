"""Arrivals and queues."""

from lessons.arrivals import LESSON
from variate_lab.hosts.streamlit.lesson_page import lesson_page

lesson_page(LESSON)
