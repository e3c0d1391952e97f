"""Reading a problem from a file of any supported kind."""

from pathlib import Path

from scheduler.engine.problem import Problem
from scheduler.formats.errors import FormatError
from scheduler.formats.itc import parse_itc
from scheduler.formats.problem_json import parse_problem
from scheduler.formats.text import decode

LARGEST_FILE = 20 * 1024 * 1024


def read_problem(path: Path | str) -> Problem:
    """A .ctt or .ectt file is read as ITC-2007, and any other as JSON."""
    path = Path(path)
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
        if len(data) > LARGEST_FILE:
            raise FormatError("the file is larger than the limit of 20 MB")
        text, _, guessed = decode(data)
        if guessed:
            line, letter = next(
                (n, c) for n, row in enumerate(text.split("\n"), 1) for c in row if not c.isascii()
            )
            raise FormatError(f"line {line}: {letter!r} is not in the UTF-8 encoding; save the file as UTF-8")
        if not text.strip():
            raise FormatError("the file is empty")
        return parse_itc(text) if path.suffix.lower() in (".ctt", ".ectt") else parse_problem(text)
    except OSError as error:
        raise FormatError(f"{path}: {error.strerror}") from None
    except FormatError as error:
        raise FormatError(f"{path}: {error}") from None
