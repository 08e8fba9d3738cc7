"""The one error that users are meant to see."""

import re

LONGEST = 1800


class InputError(ValueError):
    """The data, selection or settings cannot give a result. The message says why and where."""

    def __init__(self, message: str) -> None:
        # It quotes what was given, which may be of any length.
        message = re.sub(r"(\S{300})\S+(\S{20})", r"\1…\2", message)
        if len(message) > LONGEST:
            message = f"{message[: LONGEST // 2]} … {message[-LONGEST // 2 :]}"
        super().__init__(message)


class WrongArgument(InputError, TypeError):
    """An unknown keyword or a wrong type, for which Python's callers expect a TypeError."""
