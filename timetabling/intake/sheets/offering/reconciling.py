"""A list's rows set against what is made of them, whichever rule kept a row or left it out."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import count, groupby

from django.utils.translation import gettext as _

from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.names import is_placeholder
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.meanings.looks import spans_in
from timetabling.intake.sheets.meanings.scoring import hinted_by
from timetabling.intake.sheets.report import SKIP, Doubt, Report
from timetabling.intake.sheets.tables.rows import TOTAL, Row
from timetabling.intake.sheets.tables.table import Record, Table

FEWEST_ROWS = 10  # that show what a list says of its disciplines
PLACING = (Column.CLASS, Column.SECTION, Column.SEMESTER)
DETAILS = (*PLACING, Column.COURSE, Column.PROFESSOR, Column.ROOM, Column.STUDENTS, Column.PLACES)


def reconcile_rows(tables: Sequence[Table], rows: list[Row], report: Report) -> list[Row]:
    """Ask about lessons that were left out and rows that seem to be none. Returns the rows to read."""
    known = {row.where for row in rows} | report.forgotten
    for table in (table for table in tables if not table.is_grid):
        for record in (record for record in table.records if record.place not in known):
            _ask_if_lost(Row(table, report, record.place, record.cells))
    kept = []
    for _table, group in groupby(rows, key=lambda row: id(row.table)):
        own = list(group)
        # Grids and our own exports have no stray rows.
        if not (own[0].table.is_grid or own[0].table.has(Column.DISCIPLINE_ID)):
            own = _without_odd_rows(_without_later_table(own))
        kept += own
    return kept


def _ask_if_lost(row: Row) -> None:
    """A row with a time and a professor is somebody's lesson."""
    professor = row.own(Column.PROFESSOR)
    is_taught = not (is_placeholder(professor) or is_no_lesson(professor))
    if is_taught and any(spans_in(text[:200]) for text in _times_in(row) if text != professor):
        text = " | ".join(filter(None, row.cells))
        row.report.ask(topics.LOST_ROWS, Doubt(where=row.where, text=text, meaning=Column.PROFESSOR))


def _without_later_table(rows: list[Row]) -> list[Row]:
    """Below a list there may be another table, whose columns hold other things."""
    table = rows[0].table
    top = next((record.place.row for record in table.records if _heads_a_table(table, record)), 0)
    later = [row for row in rows if top and row.where.row >= top]
    if 2 * len(later) >= len(rows):
        return rows
    answers = {row.ask(topics.later_table(first=top), Column.DISCIPLINE) for row in later}
    return [row for row in rows if row.where.row < top] if SKIP in answers else rows


def _heads_a_table(table: Table, record: Record) -> bool:
    """It follows an empty row, and has several headings, of which most are not those of their columns."""
    if record.place.row - 1 in table.sheets[0].rows or re.search(r"\d|:", "".join(record.cells)):
        return False
    named = {at: meaning for at, cell in enumerate(record.cells) if (meaning := hinted_by(cell))}
    others = sum(meaning != table.columns[at] for at, meaning in named.items())
    return len(set(named.values())) > 1 and 2 * others > len(named) >= sum(map(bool, record.cells)) / 5


def _without_odd_rows(rows: list[Row]) -> list[Row]:
    """A row that lacks what most others have is often a title, a total, a signature or a duty."""
    named = [(row, _parts_of(row)) for row in rows if row.own(Column.DISCIPLINE) or row.own(Column.CODE)]
    uses = Counter(column for _row, parts in named for column in parts)
    usual = {column for column, number in uses.items() if number >= max(FEWEST_ROWS, 0.55 * len(named))}
    whole = [row for row, parts in named if parts & usual & {Column.CODE, Column.TIMES}] or rows
    end = next(at for at in count(whole[-1].where.row) if at not in rows[0].table.sheets[0].rows)
    left_out = set()
    for row, parts in named:
        lacking, is_below = usual - parts, row.where.row > end
        lacks_its_code = Column.CODE in lacking and parts.isdisjoint(PLACING)
        is_bare = Column.CODE not in parts and len(lacking) > max(1, len(usual) / 2)
        if Column.TIMES in parts or not (lacks_its_code or is_bare or is_below):
            continue
        if _is_plainly_a_note(row):
            row.notice(_("A title or a note was left out."))
            left_out.add(row.where)
        else:
            row.ask(topics.ODD_ROWS)
    return [row for row in rows if row.where not in left_out]


def _parts_of(row: Row) -> set[Column]:
    """What it says besides its name. A text that is merged across columns says nothing in any."""
    name = row.own(Column.DISCIPLINE)
    numbered = {Column.CODE: [row.own(Column.CODE)], Column.TIMES: _times_in(row)}
    return {column for column in DETAILS if row.own(column) not in ("", name)} | {
        column
        for column, texts in numbered.items()
        if any(text != name and re.search(r"\d", text) for text in texts)
    }


def _is_plainly_a_note(row: Row) -> bool:
    """It is a total, or is merged across columns, or signs below a label such as `Approved by:`."""
    name, index = row.own(Column.DISCIPLINE), row.place(Column.DISCIPLINE) or 0
    above = row.table.sheets[0].rows.get(row.where.row - 1, [])[index : index + 1]
    is_merged = bool(name) and row.cells[index + 1 : index + 2] == [name] and row.cells.count(name) > 2
    return bool(TOTAL.match(plain(name))) or is_merged or "".join(above).endswith(":")


def _times_in(row: Row) -> list[str]:
    return [row.cells[at] for column in TIME_COLUMNS for at in row.table.places[column]]
