"""Continuous inversion."""

from lessons.topics.inversion import LESSON
from lessons.ui.exercises import exercises
from lessons.ui.frame import frame, next_lesson
from lessons.ui.mistakes import mistakes
from lessons.ui.reading import algorithm, reading
from lessons.ui.stage import stage
from sampling import Exponential, inverse_transform

frame(LESSON.title, LESSON.sentence)
stage(LESSON)
reading(LESSON, "why", "try")
algorithm(LESSON, inverse_transform, Exponential._plain_quantile)
mistakes(LESSON)
exercises(LESSON)
next_lesson(LESSON)
