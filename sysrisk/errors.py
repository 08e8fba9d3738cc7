"""The one error that users are meant to see."""


class InputError(ValueError):
    """The data, selection or settings cannot give a result. The message says why and where."""
