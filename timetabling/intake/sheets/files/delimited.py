"""CSV and its relatives, including cells pasted from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from django.utils.translation import gettext as _

from scheduler.formats.errors import FormatError
from timetabling.intake.sheets.files.sheet import MAX_BYTES

SEPARATORS = "\t;,|"  # of two that fit equally, the earlier is less likely to be part of a cell
RARE_SEPARATORS = "_^~"  # chosen in a spreadsheet's export, so that no cell needs quotes
DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*(\r\n|\r|\n)', re.IGNORECASE)
SAMPLE_ROWS = 200

csv.field_size_limit(MAX_BYTES)  # an overlong cell is for the preview to point out


def read_delimited(text: str) -> Iterator[list[str]]:
    text = text.replace("\0", "")
    if (declared := DECLARED.match(text)) and declared[1] not in '"\r ':
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator_of(text[:200_000])
    for number, (cells, lines) in enumerate(_records(text, separator), 1):
        if len(lines) > 1 and _has_swallowed_rows(cells, lines, separator):
            raise FormatError(
                _('Row %(row)s opens a quotation mark (") that is not closed.') % {"row": number}
            )
        yield cells


def _records(text: str, separator: str) -> Iterator[tuple[list[str], list[str]]]:
    """Each row's cells, and the lines that it takes. The empty last line shows a quote that is left open."""
    lines = [*io.StringIO(text, newline=""), ""]
    reader, first = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    for cells in reader:
        yield cells, lines[first : reader.line_num]
        first = reader.line_num


def _separator_of(text: str) -> str:
    fits = {separator: _fit(text, separator) for separator in SEPARATORS + RARE_SEPARATORS}
    usual, rare = (max(candidates, key=fits.__getitem__) for candidates in (SEPARATORS, RARE_SEPARATORS))
    return rare if fits[usual][0] < 1.5 < fits[rare][0] and fits[rare][-1] > 3 else usual


def _fit(text: str, separator: str) -> tuple[float, bool, int]:
    """The share of rows that it splits plus that of the usual width, whether the first has it, and the width.

    Every row of data may have some other separator inside a cell, but the headings hardly do.
    """
    rows = [cells for cells, _lines in islice(_records(text, separator), SAMPLE_ROWS) if cells]
    # Under the wrong separator, quotes end up in the middle of cells.
    stray = re.compile(f'[{SEPARATORS}]"|"[{SEPARATORS}]')
    widths = Counter(len(cells) for cells in rows if len(cells) > 1 and not any(map(stray.search, cells)))
    if not widths:
        return (0.0, False, max(map(len, rows), default=0))
    width, usual = widths.most_common(1)[0]
    return round((widths.total() + usual) / len(rows), 1), len(rows[0]) == width, width


def _has_swallowed_rows(cells: list[str], lines: list[str], separator: str) -> bool:
    """A quote that is not closed takes the following rows into its cell, up to the next quote or the end."""
    mark = re.escape(separator)
    field = rf' *+(?:"(?:[^"]++|"")*+" *+|(?!")[^{mark}\r\n]*+)'
    if not re.fullmatch(rf"{field}(?:{mark}{field})*+[\r\n]*", "".join(lines)):
        return True
    # A second stray quote may close it. Each line is then a whole row, with no space after its separators.
    widths = {len(re.findall(f"{mark}(?! )", line)) + 1 for line in lines}
    return widths == {len(cells)} and len(cells) > 2
