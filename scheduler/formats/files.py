"""Reading a problem from a file of any supported kind."""

from pathlib import Path
from typing import NamedTuple

from scheduler.engine.problem import Problem
from scheduler.formats.errors import FormatError
from scheduler.formats.fet.contents import Contents
from scheduler.formats.fet.reading import Reading, read_contents
from scheduler.formats.itc import parse_itc
from scheduler.formats.problem_json import parse_problem
from scheduler.formats.text import decode

LARGEST_FILE = 20 * 1024 * 1024


class ProblemFile(NamedTuple):
    problem: Problem
    fet: Reading | None = None  # if it is one of FET's


def read_problem(path: Path | str) -> Problem:
    """A .fet file is read as FET's, a .ctt or .ectt file as ITC-2007, and any other as JSON."""
    return read_file(path).problem


def read_file(path: Path | str) -> ProblemFile:
    path = Path(path)
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
        if len(data) > LARGEST_FILE:
            raise FormatError("the file is larger than the limit of 20 MB")
        text, _, guessed = decode(data)
        if not text.strip():
            raise FormatError("the file is empty")
        if path.suffix.lower() == ".fet":
            reading = read_contents(Contents(text)).require_every_hard_constraint()
            return ProblemFile(reading.problem, reading)
        if guessed:
            line, letter = next(
                (n, c) for n, row in enumerate(text.split("\n"), 1) for c in row if not c.isascii()
            )
            raise FormatError(f"line {line}: {letter!r} is not in the UTF-8 encoding; save the file as UTF-8")
        return ProblemFile(
            parse_itc(text) if path.suffix.lower() in (".ctt", ".ectt") else parse_problem(text)
        )
    except OSError as error:
        raise FormatError(f"{path}: {error.strerror}") from None
    except FormatError as error:
        raise FormatError(f"{path}: {error}") from None
