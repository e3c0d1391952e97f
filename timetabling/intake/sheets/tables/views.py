"""Sheets of grids that show the same lessons again, by room or by professor."""

from collections import Counter

from timetabling.intake.sheets.cells.words import plain, split
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import STUDENTS
from timetabling.intake.sheets.tables.table import Table

OWNER_PARTS = ("title", "heading")


def other_views(tables: list[Table]) -> list[str]:
    """The sheets whose cells name whose the earlier ones are, or the reverse. Those of classes come first."""
    grids = [table for table in tables if table.is_grid and table.records and not table.sheets[0].hidden]
    owners: set[str] = set()
    named: Counter[str] = Counter()
    views = []
    for table in sorted(grids, key=lambda table: (bool(whose(table)), not _is_of_classes(table))):
        own = _owners(table)
        # A joint lesson names the grid's own class with the others.
        lessons = [names for names in _names_in_lessons(table) if own.isdisjoint(names)]
        repeated = max(sum(not owners.isdisjoint(names) for names in lessons), sum(named[one] for one in own))
        if repeated > 0.6 * len(table.records):
            views.append(table.sheets[0].name)
        else:
            owners |= own
            named.update(name for names in lessons for name in names)
    return views


def whose(grids: Table) -> set[Column]:
    """Whether grids are those of rooms or of professors."""
    parts = (grids.columns[at] for at, part in enumerate(grids.parts) if part in OWNER_PARTS)
    owners = {*grids.records[0].titled, *parts}
    return owners & {Column.ROOM, Column.PROFESSOR} if owners.isdisjoint(STUDENTS) else set()


def _is_of_classes(grids: Table) -> bool:
    is_said = not grids.records[0].titled.keys().isdisjoint(STUDENTS)
    return is_said or any(map(looks.is_plainly_a_class, _owners(grids)))


def _owners(grids: Table) -> set[str]:
    parts = [at for at, part in enumerate(grids.parts) if part in OWNER_PARTS]
    names = {grids.sheets[0].name, *(record.cells[at] for record in grids.records for at in parts)}
    for column in (Column.CLASS, Column.ROOM, Column.PROFESSOR):
        names |= {record.titled.get(column, "") for record in grids.records}
    return {plain(name) for name in names if len(name) > 1}


def _names_in_lessons(grids: Table) -> list[set[str]]:
    parts = [at for at, part in enumerate(grids.parts) if part not in (*OWNER_PARTS, "time")]
    return [
        {plain(name) for at in parts for name in split("[,;]", record.cells[at])} for record in grids.records
    ]
