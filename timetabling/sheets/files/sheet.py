"""A grid of text, and how large one may be."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from django.utils.translation import gettext as _

from scheduler.formats.errors import FormatError
from scheduler.formats.export.cells import unguarded

MEGABYTE = 1024 * 1024
MAX_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_ROWS = 50_000
MAX_COLUMNS = 500
MAX_CELLS = 5_000_000

# Terminal colours, control characters, soft hyphens, zero-width spaces and direction marks.
INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|_x000D_|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)
CONTENT = re.compile(r"[^\s\-–—_=:`*.]")  # more than a rule drawn across the page


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: dict[int, list[str]]  # by the number that a spreadsheet shows, without the empty ones
    hidden: bool = False
    guessed_encoding: str = ""


def numbered(rows: Iterable[Sequence[str]]) -> dict[int, list[str]]:
    """Tidy the rows that hold something, stopping as soon as there are too many."""
    found: dict[int, list[str]] = {}
    width = 0
    for number, cells in enumerate(rows, 1):
        if not CONTENT.search("".join(cells)):
            continue
        if len(found) > MAX_ROWS:  # the headings take one
            raise too_many_rows()
        if any(cells[MAX_COLUMNS:]):
            raise too_many_columns()
        width = max(width, min(len(cells), MAX_COLUMNS))
        if width * len(found) > MAX_CELLS:
            raise FormatError(_("The sheet has more than %(number)s cells.") % {"number": MAX_CELLS})
        found[number] = [tidy(cell) if cell else "" for cell in cells[:MAX_COLUMNS]]
    return found


@lru_cache(maxsize=4096)
def tidy(cell: str) -> str:
    """What a person sees in a cell: composed accents, single plain spaces, and its line breaks."""
    text = unicodedata.normalize("NFC", INVISIBLE.sub("", unguarded(cell)))
    return "\n".join(" ".join(line.split()) for line in text.splitlines() if line.strip())


def too_large() -> FormatError:
    return FormatError(_("The file is larger than %(size)s MB.") % {"size": MAX_BYTES // MEGABYTE})


def too_many_rows() -> FormatError:
    return FormatError(_("The sheet has more than %(number)s rows. Split it.") % {"number": MAX_ROWS})


def too_many_columns() -> FormatError:
    return FormatError(_("The sheet has more than %(number)s columns.") % {"number": MAX_COLUMNS})


def column_letters(index: int) -> str:
    """A column's name in a spreadsheet, where 0 is A."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
