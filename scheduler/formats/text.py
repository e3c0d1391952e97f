"""Bytes into text, however the file was saved."""

import codecs
from typing import NamedTuple

from scheduler.formats.errors import FormatError

# UTF-32 comes first because its little-endian mark begins like UTF-16's.
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]


class UnknownEncodingError(FormatError):
    def __init__(self, line: int) -> None:
        super().__init__(f"line {line}: the encoding is unknown or damaged; save the file as UTF-8")
        self.line = line


class Decoded(NamedTuple):
    text: str
    encoding: str
    guessed: bool  # nothing in the file says that it is in this encoding


def decode(data: bytes) -> Decoded:
    """Follow a byte-order mark if there is one. Otherwise try Unicode, then Windows-1252."""
    marked = next((encoding for mark, encoding in MARKS if data.startswith(mark)), None) or _wide_encoding(
        data
    )
    try:
        return Decoded(data.decode(marked or "utf-8").lstrip("\ufeff"), marked or "utf-8", False)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    # A file with some UTF-8 accents is damaged UTF-8: reading it as Windows-1252 would garble them all.
    if not marked and not any("\xc0" <= letter <= "\xff" for letter in data.decode("utf-8", "ignore")):
        try:
            return Decoded(data.decode("cp1252"), "windows-1252", True)
        except UnicodeDecodeError:
            pass
    raise UnknownEncodingError(line)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, which shows in where the zero bytes fall."""
    head = data[:400]
    zeros = "".join("0" if 2 * head[start::4].count(0) > len(head[start::4]) else "x" for start in range(4))
    return {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)
