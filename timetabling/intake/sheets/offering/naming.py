"""Cells that name courses or professors, read in the light of the other cells of their column."""

import re
from collections.abc import Callable

from scheduler.wording.words import listing
from timetabling.intake.sheets.cells.names import (
    SOFT_JOIN,
    Names,
    read_courses,
    read_professors,
)
from timetabling.intake.sheets.cells.words import CellError, plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.roster import Roster
from timetabling.intake.sheets.tables.rows import Row

ONE_NAME = re.compile(rf"(?:(?!{SOFT_JOIN})[^;/|&+\n])+", re.IGNORECASE)


def known_names(rows: list[Row], column: Column, roster: Roster) -> set[str]:
    """Names that are certainly one: those in the catalog, and those that some cell holds alone."""
    texts = {row.text(column) for row in rows}
    return {*roster.by_plain, *roster.same, *(plain(text) for text in texts if _is_one_name(text, column))}


def _is_one_name(text: str, column: Column) -> bool:
    if len(text) > 200 or not ONE_NAME.fullmatch(text):
        return False
    try:
        return (read_courses if column == Column.COURSE else read_professors)(text, ()).names == [text]
    except CellError:
        return False


def names_in(row: Row, column: Column, reader: Callable[[str], Names]) -> list[str] | None:
    cells = row.read_all(column, reader)
    for cell in cells:
        if not cell.is_certain and (
            cell.names != [row.text(column)] or ("," in row.text(column) and column == Column.PROFESSOR)
        ):
            row.tell_reading(row.text(column), listing(f"“{name}”" for name in cell.names), kind=column)
    return [name for cell in cells for name in cell.names] if cells else None
