"""Better estimates."""

from lessons.topics.better_estimates import LESSON
from lessons.ui.exercises import exercises
from lessons.ui.frame import frame, next_lesson
from lessons.ui.mistakes import mistakes
from lessons.ui.stage import stage

frame(LESSON.title, LESSON.sentence)
stage(LESSON)
mistakes(LESSON)
exercises(LESSON)
next_lesson(LESSON)
