"""Words that give an answer away, and so go when "Show the theory" is unticked."""

import re


def answer(template: str, otherwise: str = "?") -> str:
    """Part of a sentence, verdict, figure or note, and what stands there with the theory hidden.

    One answer can't hold another.
    """
    return f"{{?}}{template}{{:}}{otherwise}{{.}}"


def without_answers(template: str) -> str:
    """The template as it reads with the theory hidden."""
    return re.sub(r"\{\?\}.*?\{:\}(.*?)\{\.\}", r"\1", template, flags=re.DOTALL)
