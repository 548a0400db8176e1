"""Discrete partitioning."""

from lessons.discrete import LESSON
from variate_lab.hosts.streamlit.exercises import exercises
from variate_lab.hosts.streamlit.frame import frame, next_lesson
from variate_lab.hosts.streamlit.mistakes import mistakes
from variate_lab.hosts.streamlit.stage import stage

frame(LESSON.title, LESSON.sentence)
stage(LESSON)
mistakes(LESSON)
exercises(LESSON)
next_lesson(LESSON)
