"""Sheets of grids that show the same lessons again, by room or by professor."""

from timetabling.intake.sheets.cells.words import plain, split
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import STUDENTS
from timetabling.intake.sheets.tables.table import OWNER_PARTS, Record, Table

Busy = tuple[str, str]  # a name, and a day and time


def other_views(tables: list[Table]) -> list[str]:
    """The sheets whose cells name whose the earlier ones are, or the reverse. Those of classes come first."""
    grids = [table for table in tables if table.is_grid and table.records and not table.sheets[0].hidden]
    owned: set[Busy] = set()
    named: set[Busy] = set()
    views = []
    for table in sorted(grids, key=lambda table: (bool(whose(table)), not _is_of_classes(table))):
        lessons = [_busy(table, record) for record in table.records]
        repeated = sum(bool(owners & named or names & owned) for owners, names in lessons)
        if repeated > 0.6 * len(lessons):
            views.append(table.sheets[0].name)
        else:
            owned.update(*(owners for owners, _names in lessons))
            named.update(*(names for _owners, names in lessons))
    return views


def whose(grids: Table) -> set[Column]:
    """Whether grids are those of rooms or of professors."""
    parts = (grids.columns[at] for at, part in enumerate(grids.parts) if part in OWNER_PARTS)
    owners = {*grids.records[0].titled, *parts}
    return {Column.ROOM, Column.PROFESSOR}.intersection(owners) if owners.isdisjoint(STUDENTS) else set()


def is_unowned(grids: Table) -> bool:
    """No label says whose they are, so they may be of the same kind as the other sheets."""
    return not (whose(grids) or _is_of_classes(grids) or "heading" in grids.parts)


def _is_of_classes(grids: Table) -> bool:
    owners, _names = _busy(grids, grids.records[0])
    is_said = not grids.records[0].titled.keys().isdisjoint(STUDENTS)
    return is_said or any(looks.is_plainly_a_class(name) for name, _time in owners)


def _busy(grids: Table, record: Record) -> tuple[set[Busy], set[Busy]]:
    """Whose a lesson is, and what its cell names. A joint lesson names the grid's own class with others."""
    cells = dict(zip(grids.parts, record.cells, strict=True))
    time = cells.pop("time", "")
    titles = [record.titled.get(column, "") for column in (Column.CLASS, Column.ROOM, Column.PROFESSOR)]
    titles += [grids.sheets[0].name, *(cells.pop(part, "") for part in OWNER_PARTS)]
    owners = {(plain(name), time) for name in titles if len(name) > 1}
    names = {(plain(name), time) for text in cells.values() for name in split("[,;]", text)}
    return owners, names if names.isdisjoint(owners) else set()
