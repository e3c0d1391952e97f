"""A list's rows set against what is made of them. Whatever rule left a row out or let it in, these ask."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from django.utils.translation import gettext as _

from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.names import is_placeholder
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.meanings.looks import spans_in
from timetabling.intake.sheets.meanings.scoring import hinted_by
from timetabling.intake.sheets.report import Doubt, Report
from timetabling.intake.sheets.tables.rows import TOTAL, Row
from timetabling.intake.sheets.tables.table import Record, Table

FEWEST_ROWS = 10  # that show what a list says of its disciplines
PLACING = (Column.CLASS, Column.SECTION, Column.SEMESTER)
TELLING = (
    *PLACING,
    Column.CODE,
    Column.COURSE,
    Column.PROFESSOR,
    Column.ROOM,
    Column.STUDENTS,
    Column.PLACES,
)


def ask_about_lost_rows(tables: Sequence[Table], rows: list[Row], report: Report) -> None:
    """A row with a time and a professor is somebody's lesson, even if it was taken for none."""
    known = {row.where for row in rows} | report.forgotten
    for table in (table for table in tables if not table.is_grid):
        for record in (record for record in table.records if record.place not in known):
            row = Row(table, report, record.place, record.cells)
            professor = row.own(Column.PROFESSOR)
            is_taught = not (is_placeholder(professor) or is_no_lesson(professor))
            if is_taught and any(spans_in(text[:200]) for text in _times_in(row) if text != professor):
                text = " | ".join(filter(None, record.cells))
                report.ask(topics.LOST_ROWS, Doubt(where=record.place, text=text, meaning=Column.PROFESSOR))


def without_odd_rows(rows: list[Row]) -> list[Row]:
    """A row that lacks what nearly all others have is often a title, a total, a signature or a duty."""
    left_out = set()
    for own in _by_list(rows):
        named = [row for row in own if row.own(Column.DISCIPLINE) or row.own(Column.CODE)]
        held = [_parts_of(row) for row in named]
        uses = Counter(column for parts in held for column in parts)
        usual = {column for column, count in uses.items() if count >= max(FEWEST_ROWS, 0.55 * len(named))}
        for row, parts in zip(named, held, strict=True):
            lacks_a_code = Column.CODE in usual - parts and parts.isdisjoint(PLACING)
            is_bare = len(usual - parts) > max(1, len(usual) / 2) and Column.CODE not in parts
            if Column.TIMES in parts or not (lacks_a_code or is_bare):
                continue
            name = row.own(Column.DISCIPLINE)
            if TOTAL.match(plain(name)) or (name and row.cells.count(name) > 1):
                row.notice(_("A title or a note was left out."))
                left_out.add(row.where)
            else:
                row.ask(topics.ODD_ROWS)
    return [row for row in rows if row.where not in left_out]


def _parts_of(row: Row) -> set[Column]:
    """What it says besides its name. A text that is merged across columns says nothing in any."""
    parts = {column for column in TELLING if row.own(column) not in ("", row.own(Column.DISCIPLINE))}
    parts -= set() if re.search(r"\d", row.own(Column.CODE)) else {Column.CODE}
    is_timed = any(re.search(r"\d", text) and text != row.own(Column.DISCIPLINE) for text in _times_in(row))
    return parts | ({Column.TIMES} if is_timed else set())


def _by_list(rows: list[Row]) -> list[list[Row]]:
    """Our own exports, and grids, have no stray rows."""
    lists = (list(own) for _table, own in groupby(rows, key=lambda row: id(row.table)))
    return [own for own in lists if not (own[0].table.is_grid or own[0].table.has(Column.DISCIPLINE_ID))]


def ask_about_later_tables(rows: list[Row]) -> None:
    """Below a list there may be another table, whose columns hold other things."""
    for own in _by_list(rows):
        top = next(
            (record.place.row for record in own[0].table.records if _heads_a_table(own[0].table, record)), 0
        )
        later = [row for row in own if top and row.where.row >= top]
        if 2 * len(later) < len(own):
            for row in later:
                row.ask(topics.later_table(first=top), Column.DISCIPLINE)


def _heads_a_table(table: Table, record: Record) -> bool:
    """It follows an empty row, and has several headings, of which most are not those of their columns."""
    if (
        table.is_grid
        or record.place.row - 1 in table.sheets[0].rows
        or re.search(r"\d", "".join(record.cells))
    ):
        return False
    named = {at: meaning for at, cell in enumerate(record.cells) if (meaning := hinted_by(cell))}
    others = sum(meaning != table.columns[at] for at, meaning in named.items())
    return len(set(named.values())) > 1 and 2 * others > len(named) >= sum(map(bool, record.cells)) / 5


def _times_in(row: Row) -> list[str]:
    return [row.cells[at] for column in TIME_COLUMNS for at in row.table.places[column]]
