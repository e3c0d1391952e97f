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
NOTE = re.compile(
    r"\*+ ?\w.* .*|(obs|observac\w+|notas?|notes?|legenda|legend|fonte|source|data|date|assinatura"
    r"|coordena[\w() ]+|(atualizad|emitid|gerad)[oa] em)\.? ?:.*"
)
CALLED_OFF = re.compile(
    r"(turma |disciplina )?(cancelad|suspens|excluid|nao (sera )?(ofertad|oferecid))[ao]"
    r"|cancell?ed|not (offered|running)"
)


def offering_rows(table: Table, report: Report, supplied: dict[Column, str]) -> list[Row]:
    section: dict[Column, str] = {}
    above = [cells for number, cells in table.sheet.rows.items() if number < table.header_row]
    titles = [table.sheet.name, *map(_as_title, above)]
    for title in titles:
        section |= {column: text for column, text in _read_title(title).items() if not table.has(column)}
    rows = []
    for row in data_rows(table, report, Column.DISCIPLINE):
        if all(NOTE.fullmatch(plain(cell[:500])) for cell in row.cells if cell):
            row.notice(_("A title or a note was left out."))
        elif (opened := _section_of(row)) is not None:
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
    return [row for row in rows if not _is_called_off(row)]


def _is_called_off(row: Row) -> bool:
    """By a cell such as `Cancelada`, in any column."""
    if mark := next((cell for cell in row.cells if len(cell) < 40 and CALLED_OFF.fullmatch(plain(cell))), ""):
        row.report.forget(row.number)
        row.notice(_("Left out, since it is marked “%(text)s”.") % {"text": mark})
    return bool(mark)


def _as_title(cells: list[str]) -> str:
    """Each cell is a part of the title, but a label such as `Curso:` goes with the cell after it."""
    label = rf".*:|curso|turma|turno|course|class|shift|{STAGE}"
    texts = filter(None, dict.fromkeys(cells))
    return "".join(f"{text} " if re.fullmatch(label, plain(text)) else f"{text} | " for text in texts)


def _section_of(row: Row) -> dict[Column, str] | None:
    """What a row of titles announces, or None if it is a row of data."""
    texts = set(row.cells) - {""}
    if len(texts) != 1:
        is_title = len(texts) <= len(CLASS_COLUMNS) and all(map(_read_title, texts))
        return _read_title(_as_title(row.cells)) if is_title else None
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
