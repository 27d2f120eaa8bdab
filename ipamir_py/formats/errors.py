"""What the readers raise and warn."""


class FormatError(ValueError):
    """A file that cannot be read as meant. Prints as FILE:LINE: cause."""

    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(file, line, cause)
        self.file = file
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.cause}"


class FormatWarning(UserWarning):
    """A file that can be read, but perhaps not as its writer meant."""


class UnreadableError(Exception):
    """A fault in the bytes beneath the text. The reader, which knows the line, reports it."""


def shown(token: bytes) -> str:
    """A token as a message can safely quote it."""
    return repr(token[:48])[1:] + ("..." if len(token) > 48 else "")
