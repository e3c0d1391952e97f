"""CSV and its relatives, including cells pasted from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from scheduler.formats.errors import FormatError

SEPARATORS = "\t;,|"  # of two that fit equally, the earlier is less likely to be part of a cell
DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*(\r\n|\r|\n)', re.IGNORECASE)
SAMPLE_ROWS = 200


def read_delimited(text: str) -> Iterator[list[str]]:
    text = text.replace("\0", "")
    if (declared := DECLARED.match(text)) and declared[1] not in '"\r ':
        text, separator = text[declared.end() :], declared[1]
    else:
        sample = text[:200_000]
        separator = max(SEPARATORS, key=lambda candidate: _fit(sample, candidate))
    number = 0
    try:
        for number, cells in enumerate(_split(text, separator), 1):
            if _has_swallowed_rows(cells, separator):
                raise _open_quote(number)
            yield cells
    except csv.Error:
        raise _open_quote(number + 1) from None


def _split(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _fit(text: str, separator: str) -> tuple[int, int]:
    """How many rows a separator splits, and how many of those into the same number of cells."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        for cells in islice(_split(text, separator), SAMPLE_ROWS):
            widths[len(cells)] += len(cells) > 1
    return widths.total(), max(widths.values(), default=0)


def _has_swallowed_rows(cells: list[str], separator: str) -> bool:
    """A quote that is never closed takes the following rows into its cell, separators and all."""
    for cell in cells:
        if "\n" in cell or "\r" in cell:
            widths = [line.count(separator) + 1 for line in cell.splitlines()]
            # The rest of its own row, then a whole row at least as wide.
            if len(widths) > 1 and max(widths[1:]) >= max(2, len(cells) + widths[0] - 1):
                return True
    return False


def _open_quote(row: int) -> FormatError:
    return FormatError(_('Row %(row)s opens a quotation mark (") that is not closed.') % {"row": row})
