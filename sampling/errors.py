"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that can't be used, with a message that a student can act on."""
