"""What another sheet explains: the times of slots such as `A1`, and the names behind codes and IDs."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from timetabling.intake.sheets.cells.words import split
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.labels import read_labels
from timetabling.intake.sheets.meanings.headings import words_in
from timetabling.intake.sheets.meanings.looks import is_time, share
from timetabling.intake.sheets.tables.table import Table

SLOTS_AND_ROOM = re.compile(r"([^()]+)(\([^()]*\)?)?")

MOST_KEY_ROWS = 40
# What a sheet may list with IDs, and the heading that the column of their names gets.
KINDS = {"subject": "Discipline name", "professor": "Professor name", "room": "Room name"}
SlotTimes = dict[str, list[str]]  # by a slot's name
Names = dict[str, str]  # by a code or an ID


class Lookups:
    def __init__(self, tables: Sequence[Table]) -> None:
        """`tables` has each sheet of the file, read alone."""
        self.keys = {table.sheets[0].name: _slot_times(table.sheets[0]) for table in tables}
        self.slots = {name: times for key in self.keys.values() for name, times in key.items()}
        self.codes = _names_by_code(tables)
        self.ids = {kind: _names_by_id(tables, kind) for kind in KINDS}

    def explained(self, table: Table) -> Table:
        if table.is_grid:
            return table
        table = _with_slot_times(table, self.slots)
        if self.codes and table.has(Column.CODE) and not table.has(Column.DISCIPLINE):
            table = _with_names(table, table.places[Column.CODE][0], self.codes, KINDS["subject"])
        for kind, names in self.ids.items():
            for index, field in enumerate(
                table.fields if names and KINDS[kind] not in table.headings else ()
            ):
                if {*field.words} - {"code", "id"} == {kind}:
                    table = _with_names(table, index, names, KINDS[kind])
        return table

    def without_keys(self, tables: list[Table]) -> list[Table]:
        """A grid that only gives the times of a list's slots is no timetable."""
        if all(table.is_grid or _with_slot_times(table, self.slots) is table for table in tables):
            return tables
        return [table for table in tables if not self.keys[table.sheets[0].name]] or tables


def _slot_times(sheet: Sheet) -> SlotTimes:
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
    slots = {name: times for name, times in found.items() if len(name) < 6}
    is_a_key = 2 * sum(not name.isdecimal() for name in slots) > len(found) - len(slots)
    return slots if is_a_key else {}


def _days_in(cells: list[str]) -> dict[int, str]:
    return {at: label.days[0] for at, label in enumerate(read_labels(cells)) if label and label.days}


def _with_slot_times(table: Table, slots: SlotTimes) -> Table:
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
        if table.columns[at] in (None, Column.TIMES, Column.ROOM)
        and "room" not in field.words
        and share(field.cells, spelled_out) > 0.5
    ]
    if not columns:
        return table
    records = [
        record._replace(cells=[(at in columns and spelled_out(c)) or c for at, c in enumerate(record.cells)])
        for record in table.records
    ]
    return replace(table, records=records)


def _names_by_code(lists: Sequence[Table]) -> Names:
    return {
        record.cells[table.places[Column.CODE][0]]: record.cells[table.places[Column.DISCIPLINE][0]]
        for table in lists
        if table.has(Column.CODE) and table.has(Column.DISCIPLINE)
        for record in table.records
    }


def _names_by_id(lists: Sequence[Table], kind: str) -> Names:
    """From a sheet such as `Teachers`, with IDs in its first column and names in a later one."""
    for table in lists:
        named = [
            at
            for at, field in enumerate(table.fields)
            if at and ({"name", "title", "description"}.intersection(field.words) or field.words == (kind,))
        ]
        if named and words_in(table.sheets[0].name) == (kind,) and table.fields[0].distinct == 1:
            return {record.cells[0]: record.cells[named[0]] for record in table.records}
    return {}


def _with_names(table: Table, index: int, names: Names, heading: str) -> Table:
    """The list with a further column of names, if those are known for the column's cells."""
    if share(table.fields[index].cells, names.get) < 0.6:
        return table
    records = [
        record._replace(
            cells=[*record.cells, names.get(record.cells[index], "")], origins=[*record.origins, index]
        )
        for record in table.records
    ]
    return replace(table, headings=[*table.headings, heading], records=records)
