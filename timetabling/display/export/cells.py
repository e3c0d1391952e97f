"""Spreadsheet cells and CSV files, in which text stays text and never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable

Value = str | int | float | None

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CSV_TYPE = "text/csv; charset=utf-8"

# Leading apostrophes match too, so that `unguarded` can always undo `guarded`.
FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")


def guarded(text: str) -> str:
    """Text for a CSV cell: an apostrophe goes before what a spreadsheet would run."""
    return f"'{text}" if FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


def write_csv(rows: Iterable[Iterable[Value]], separator: str = ",") -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles accents."""
    output = io.StringIO()
    writer = csv.writer(output, delimiter=separator)
    writer.writerows([guarded(value) if isinstance(value, str) else value for value in row] for row in rows)
    return output.getvalue().encode("utf-8-sig")
