"""Carrying a question's button from the formula that was read to the box that holds it."""

from sampling import InputError


class MendableError(InputError):
    """A question about the formula `typed`, whose button would make it `meant`."""

    def __init__(self, message: str, label: str, typed: str, meant: str) -> None:
        super().__init__(message)
        self.label, self.typed, self.meant = label, typed, meant

    def mend_in(self, box: str) -> tuple[str, str] | None:
        """The label and the box's whole text, unless the place isn't in the box as it was typed.

        The formula was tidied before it was read, so the change goes where most of it matches.
        """
        typed, meant = self.typed, self.meant
        start = _shared(typed, meant)
        tail = _shared(typed[start:][::-1], meant[start:][::-1])
        end = len(typed) - tail
        before, old, after = typed[:start], typed[start:end], typed[end:]

        def likeness(at: int) -> int:
            return _shared(before[::-1], box[:at][::-1]) + _shared(after, box[at + len(old) :])

        places = (at for at in range(len(box) + 1) if box.startswith(old, at))
        if (at := max(places, key=likeness, default=None)) is None:
            return None
        return self.label, box[:at] + meant[start : len(meant) - tail] + box[at + len(old) :]


def _shared(one: str, other: str) -> int:
    """How many characters the two texts begin with in common."""
    unlike = (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(unlike, min(len(one), len(other)))
