"""Arrivals and queues: random gaps in time, and the line that they cause."""

from pathlib import Path

from lessons.arrivals import process, queue
from lessons.authoring import Film, Lesson, Settings


def make_film(settings: Settings) -> Film:
    examples: dict[str, queue.Shop | process.Process] = {**queue.SHOPS, **process.PROCESSES}
    return settings.example(examples).make_film(settings)


LESSON = Lesson(
    "arrivals",
    "Arrivals and queues",
    "Customers arrive at random, and one server works through them. How long will the queue get?",
    make_film,
    Path(__file__).parent,
    number=10,
)
