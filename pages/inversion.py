"""Continuous inversion."""

from lessons.topics.inversion import LESSON
from lessons.ui.exercises import exercises
from lessons.ui.frame import frame, next_lesson
from lessons.ui.mistakes import mistakes
from lessons.ui.reading import algorithm, reading
from lessons.ui.stage import stage
from sampling import Exponential
from sampling.methods.inversion import invert

frame(LESSON.title, LESSON.sentence)
stage(LESSON)
reading(LESSON, "why", "try")
algorithm(LESSON, invert, Exponential._plain_quantile)
mistakes(LESSON)
exercises(LESSON)
next_lesson(LESSON)
