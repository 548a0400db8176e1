"""The small picture on the start page."""

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    queue = s.single_server_queue(s.Exponential(1.2), s.Exponential(1), 5, source)
    times = [queue.arrival, queue.arrival + queue.x, queue.departure] / queue.departure[-1]
    return [
        card.line(times[i : i + 2, k], 1 - k / 4, colour, width, "butt")
        for k in range(5)
        for i, colour, width in ((0, card.AMBER, 4), (1, "#1fae85", 9))
    ]
