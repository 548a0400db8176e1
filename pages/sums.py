"""Sums and counts."""

from lessons.topics.sums import LESSON
from lessons.ui.exercises import exercises
from lessons.ui.frame import frame, next_lesson
from lessons.ui.mistakes import mistakes
from lessons.ui.reading import algorithm, reading
from lessons.ui.stage import stage
from sampling.methods.sums import binomial_by_trials, gamma_by_exponentials, geometric_by_trials

frame(LESSON.title, LESSON.sentence)
stage(LESSON)
reading(LESSON, "why", "try")
algorithm(LESSON, binomial_by_trials, geometric_by_trials, gamma_by_exponentials)
mistakes(LESSON)
exercises(LESSON)
next_lesson(LESSON)
