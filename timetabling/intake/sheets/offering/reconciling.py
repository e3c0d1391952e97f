"""A list's rows set against what is made of them. Whatever rule left a row out or let it in, these ask."""

import re
from collections.abc import Sequence
from itertools import groupby

from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.names import is_placeholder
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.meanings.looks import spans_in
from timetabling.intake.sheets.meanings.scoring import hinted_by
from timetabling.intake.sheets.report import Doubt, Report
from timetabling.intake.sheets.tables.rows import Row
from timetabling.intake.sheets.tables.table import Record, Table

FEWEST_CODED = 10  # rows, which show that a list gives its disciplines codes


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


def ask_about_uncoded_rows(rows: list[Row]) -> None:
    """Among disciplines with codes, a row with no code and no time is often a title, a total or a duty."""
    listed = [row for row in rows if row.table.has(Column.CODE) and not row.table.is_grid]
    uncoded = [row for row in listed if not re.search(r"\d", row.text(Column.CODE))]
    is_usual = len(listed) - len(uncoded) >= max(FEWEST_CODED, 0.55 * len(listed))
    for row in uncoded if is_usual else ():
        has_more = any(map(row.own, (Column.CLASS, Column.SECTION, Column.SEMESTER, Column.DISCIPLINE_ID)))
        if not (has_more or any(_times_in(row))):
            row.ask(topics.UNCODED_ROWS)


def ask_about_later_tables(rows: list[Row]) -> None:
    """Below a list there may be another table, whose columns hold other things."""
    for _key, group in groupby(rows, key=lambda row: id(row.table)):
        own = list(group)
        top = next(
            (record.place.row for record in own[0].table.records if _heads_a_table(own[0].table, record)), 0
        )
        later = [row for row in own if top and row.where.row >= top]
        if 2 * len(later) < len(own):
            for row in later:
                row.ask(topics.later_table(first=top))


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
