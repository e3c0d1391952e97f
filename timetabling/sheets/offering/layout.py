"""What an offering says by its layout: section titles, and cells left empty under a merged one."""

import re
from itertools import pairwise

from django.utils.translation import gettext as _

from timetabling.sheets.cells.numbers import STAGE, read_semester
from timetabling.sheets.cells.times import SHIFT_WORDS
from timetabling.sheets.cells.words import CellError, plain, split
from timetabling.sheets.columns import TIME_COLUMNS, Column
from timetabling.sheets.report import Report
from timetabling.sheets.rows import Row, data_rows, looks_merged
from timetabling.sheets.table import Table

CLASS_COLUMNS = (Column.COURSE, Column.SEMESTER, Column.CLASS, Column.SHIFT)
CONTINUING = (Column.PROFESSOR, *TIME_COLUMNS)
LABELLED = {
    Column.COURSE: r"(?:curso|course|program(?:me)?) ?: ?(.+)",
    Column.CLASS: r"(?:turma|class) ?:? (\w{1,3})",
    Column.SHIFT: rf"(?:(?:turno|shift|periodo) ?:? ?)?({'|'.join(SHIFT_WORDS)})",
}


def offering_rows(table: Table, report: Report, supplied: dict[Column, str]) -> list[Row]:
    section: dict[Column, str] = {}
    above = [cells for number, cells in table.sheet.rows.items() if number < table.header_row]
    titles = [table.sheet.name, *(" ".join(filter(None, dict.fromkeys(cells))) for cells in above)]
    for title in titles:
        section |= {column: text for column, text in _read_title(title).items() if not table.has(column)}
    rows = []
    for row in data_rows(table, report, Column.DISCIPLINE):
        if (opened := _section_of(row)) is not None:
            # An unknown title, such as "Electives", at least ends the semester before it.
            section = (
                section | opened if opened else {k: v for k, v in section.items() if k != Column.SEMESTER}
            )
        elif any(cell and column for cell, column in zip(row.cells, table.columns, strict=True)):
            row.implied = {column: text for column, text in section.items() if column not in supplied}
            rows.append(row)
    for row in rows:
        for column, text in row.implied.items():
            if not row.own(column):
                row.notice(
                    _("%(column)s “%(text)s” is taken from a title above.")
                    % {"column": column.label, "text": text}
                )
    if not table.has(Column.DISCIPLINE_ID):  # our own export leaves nothing implied
        _fill_down(rows)
    for row in rows:
        row.implied = supplied | row.implied
    return rows


def _section_of(row: Row) -> dict[Column, str] | None:
    """What a row with a single text announces, or None if it is a row of data."""
    texts = set(row.cells) - {""}
    if len(texts) != 1:
        return None
    text, column = texts.pop(), row.table.columns[next(i for i, cell in enumerate(row.cells) if cell)]
    is_merged = row.cells.count(text) > 2
    if said := _read_title(text) if column not in CONTINUING or is_merged else {}:
        return said
    if not is_merged and column in (Column.DISCIPLINE, *CONTINUING):
        return None
    if column in CLASS_COLUMNS and not is_merged and _heads_rows(row, column):
        return {column: text}
    row.notice(_("A title or a note was left out."))
    return {}


def _heads_rows(row: Row, column: Column) -> bool:
    """A lone cell in a class's column opens a section only where the rows below leave that column empty."""
    below = row.table.sheet.rows.get(row.number + 1, [])
    index = row.table.places[column][0]
    return bool(below) and not any(below[index : index + 1])


def _read_title(title: str) -> dict[Column, str]:
    """`Curso: Letras – 3º semestre – Noturno`, but not `2º semestre de 2026`."""
    said = {}
    for part in split(r" [-–—|] |[,;()\n]", title[:500]):
        for column, pattern in LABELLED.items():
            if found := re.fullmatch(pattern, part if column != Column.SHIFT else plain(part), re.IGNORECASE):
                said[column] = found[1]
        is_stage = re.search(rf"\b{STAGE}\b", plain(part)) and not re.search(r"\b20\d\d\b", title)
        if is_stage:
            try:
                said[Column.SEMESTER] = str(read_semester(part.replace(":", "")))
            except CellError:
                continue
    return said


def _fill_down(rows: list[Row]) -> None:
    """Saved as CSV or pasted, a merged cell keeps its value only in its first row."""
    merged = [column for column in CLASS_COLUMNS if looks_merged(rows, column)]
    for above, row in pairwise(rows):
        taken = []
        if not any(row.own(column) for column in (Column.DISCIPLINE, Column.CODE)) and any(
            map(row.own, CONTINUING)
        ):
            taken = [Column.DISCIPLINE, Column.CODE, *CLASS_COLUMNS]
        else:
            for column in (Column.COURSE, Column.SEMESTER):
                # A new course starts its semesters afresh.
                starts_course = (
                    column == Column.SEMESTER and Column.COURSE in merged and row.own(Column.COURSE)
                )
                if column in merged and above.text(column) and not row.text(column) and not starts_course:
                    taken.append(column)
            if Column.SEMESTER in taken:
                taken += [column for column in (Column.CLASS, Column.SHIFT) if column in merged]
            elif taken and Column.SHIFT in merged:
                taken.append(Column.SHIFT)
        for column in taken:
            if above.text(column) and not row.text(column):
                row.implied[column] = above.text(column)
                row.notice(_("An empty “%(column)s” is taken from the row above.") % {"column": column.label})
