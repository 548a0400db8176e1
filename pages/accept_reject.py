"""Accept–reject."""

from lessons.topics.accept_reject import LESSON
from lessons.ui.exercises import exercises
from lessons.ui.frame import frame, next_lesson
from lessons.ui.mistakes import mistakes
from lessons.ui.reading import algorithm, reading
from lessons.ui.stage import stage
from sampling.methods.rejection import accept_reject, try_each

frame(LESSON.title, LESSON.sentence)
stage(LESSON)
reading(LESSON, "why", "try")
algorithm(LESSON, try_each, accept_reject)
mistakes(LESSON)
exercises(LESSON)
next_lesson(LESSON)
