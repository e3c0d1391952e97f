"""What another sheet explains: the times of slots such as `A1`, and the names of disciplines' codes."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from timetabling.intake.sheets.cells.words import split
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.labels import read_labels
from timetabling.intake.sheets.meanings.looks import is_time, share
from timetabling.intake.sheets.tables.table import Table

SLOTS_AND_ROOM = re.compile(r"([^()]+)(\([^()]*\)?)?")

MOST_KEY_ROWS = 40
SlotTimes = dict[str, list[str]]  # by a slot's name


def slot_times(sheet: Sheet) -> SlotTimes:
    """The slots of a small sheet that has days across, times down, and short names in its cells."""
    found = defaultdict(list)
    days: dict[int, str] = {}
    for cells in sheet.rows.values() if len(sheet.rows) < MOST_KEY_ROWS else ():
        if not days and len(named := _days_in(cells)) > 1:
            days = named
        elif time := next(filter(is_time, cells[: min(days, default=0)]), ""):
            for at, day in days.items():
                for name in split(r"[/,\n]", "".join(cells[at : at + 1])):
                    found[name.upper()].append(f"{day} {' '.join(time.split())}")
    return {name: times for name, times in found.items() if len(name) < 6}


def _days_in(cells: list[str]) -> dict[int, str]:
    return {at: label.days[0] for at, label in enumerate(read_labels(cells)) if label and label.days}


def with_slot_times(table: Table, slots: SlotTimes) -> Table:
    """The list with times in place of the names, or the same table if no column holds such names."""

    def spelled_out(cell: str) -> str:
        """Each slot with the room that follows it, as in `A1, A2 (B12)`."""
        found = []
        for listed, room in SLOTS_AND_ROOM.findall(cell[:200]):
            if not slots.keys() >= set(names := re.findall(r"\w+", listed.upper())):
                return ""
            found += [f"{time} {' '.join(room.split())}".strip() for name in names for time in slots[name]]
        return "; ".join(found)

    columns = [
        at
        for at, field in enumerate(table.fields if slots else ())
        if table.columns[at] in (None, Column.TIMES) and share(field.cells, spelled_out) > 0.5
    ]
    if not columns:
        return table
    records = [
        record._replace(cells=[(at in columns and spelled_out(c)) or c for at, c in enumerate(record.cells)])
        for record in table.records
    ]
    return replace(table, records=records)


def names_by_code(lists: Sequence[Table]) -> dict[str, str]:
    return {
        record.cells[table.places[Column.CODE][0]]: record.cells[table.places[Column.DISCIPLINE][0]]
        for table in lists
        if table.has(Column.CODE) and table.has(Column.DISCIPLINE)
        for record in table.records
    }


def with_names(table: Table, names: dict[str, str]) -> Table:
    """A list that gives only codes, with a further column for their names."""
    codes = table.places[Column.CODE]
    if not codes or table.has(Column.DISCIPLINE) or share(table.fields[codes[0]].cells, names.get) < 0.6:
        return table
    records = [
        record._replace(
            cells=[*record.cells, names.get(record.cells[codes[0]], "")], origins=[*record.origins, codes[0]]
        )
        for record in table.records
    ]
    return replace(table, headings=[*table.headings, "Discipline name"], records=records)
