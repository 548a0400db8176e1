"""Words that give an answer away, and so go when "Show the theory" is unticked."""


def answer(template: str, otherwise: str = "?") -> str:
    """Part of a sentence, verdict, figure or note, and what stands there with the theory hidden.

    One answer can't hold another.
    """
    return f"{{?}}{template}{{:}}{otherwise}{{.}}"
