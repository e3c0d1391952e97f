"""The offering as a sheet that imports back unchanged, and templates to fill in."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.bells import shift_name
from scheduler.catalog.models import ClassGroup
from scheduler.catalog.offering.schema import Discipline
from scheduler.catalog.times import to_times
from scheduler.catalog.weeks import ODD, name_weeks
from scheduler.engine.week import Time, Week, clock
from scheduler.wording.words import day_name
from timetabling.display.export.cells import Value
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.offering.matching import stored_disciplines

Rows = list[list[Value]]
Record = dict[Column, Any]
HEADINGS = [
    Column.COURSE,
    Column.SEMESTER,
    Column.CLASS,
    Column.SHIFT,
    Column.DISCIPLINE,
    Column.PERIODS,
    Column.PROFESSOR,
    Column.STUDENTS,
    Column.TIMES,
    Column.ROOM,
    Column.WEEKS,
]
# What only an export has. The IDs come last, out of the way.
DETAILS = [
    *(
        Column.CATEGORY,
        Column.PLACES,
        Column.SHARES,
        Column.CODE,
        Column.ROOM_KIND,
        Column.SEATS,
        Column.BUILDING,
    ),
    *(Column.PART_OF, Column.SUBJECT_ID, Column.CLASS_ID, Column.DISCIPLINE_ID),
]


def export_offering(workspace: Workspace) -> Rows:
    """A row for each discipline of each class. The IDs join a discipline's rows, and let its name change."""
    term, course, week = workspace.term, workspace.course.name, workspace.week
    classes = {group.code: group for group in workspace.classes().prefetch_related("parents")}
    rooms = {name: rest for name, *rest in term.rooms.values_list("room__name", "capacity", "building")}
    records: list[Record] = []
    for entry in stored_disciplines(term, week, [course]):
        own = {Column.COURSE: course, **_discipline(entry, week, rooms)}
        records += [own | _class(classes[code], entry) for code in entry.classes if code in classes]
        records += [] if entry.classes else [own]
    records.sort(
        key=lambda r: (r.get(Column.SEMESTER) or 0, r.get(Column.CLASS_ID) or "", r[Column.DISCIPLINE])
    )
    if reserved := _times(week, to_times(term.reserved, week)):
        records.append({Column.DISCIPLINE: _("Reserved times"), Column.TIMES: reserved})
    columns = [*HEADINGS, *DETAILS]
    return [
        [str(column.label) for column in columns],
        *([record.get(c) for c in columns] for record in records),
    ]


def _discipline(entry: Discipline, week: Week, rooms: dict[str, list[Any]]) -> Record:
    allowed = [name for name in entry.rooms if name in rooms and entry.needs_room]
    shares = [str(entry.shares.get(name, "-")) for name in entry.professors] if entry.shares else []
    seats = ["-" if rooms[name][0] is None else str(rooms[name][0]) for name in allowed]
    buildings = [rooms[name][1] or "-" for name in allowed]
    return {
        Column.DISCIPLINE: entry.name,
        Column.PERIODS: entry.periods,
        Column.PROFESSOR: "; ".join(entry.professors),
        Column.STUDENTS: entry.students or None,
        Column.TIMES: _times(week, entry.pins),
        Column.ROOM: "; ".join(allowed),
        Column.WEEKS: name_weeks(entry.weeks),
        Column.SHARES: "; ".join(shares),
        Column.CODE: "; ".join(entry.codes),
        Column.SEATS: "; ".join(seats) if set(seats) != {"-"} else "",
        Column.BUILDING: "; ".join(buildings) if set(buildings) != {"-"} else "",
        Column.PLACES: entry.places,
        Column.ROOM_KIND: "; ".join(entry.room_features),
        Column.SUBJECT_ID: entry.subject,
        Column.DISCIPLINE_ID: entry.id,
    }


def _class(group: ClassGroup, entry: Discipline) -> Record:
    required = _("Any section") if group.code in entry.any_section else _("Required")
    return {
        Column.CATEGORY: _("Elective") if group.code in entry.electives else required,
        Column.SEMESTER: group.semester,
        Column.CLASS: group.label,
        Column.SHIFT: "; ".join(map(shift_name, group.shifts or ())),
        Column.PART_OF: "; ".join(whole.code for whole in group.parents.all()),
        Column.CLASS_ID: group.code,
    }


def offering_template(week: Week) -> dict[str, Rows]:
    """An empty table to fill in, and examples that are never taken for one."""
    first, shift = week.times[0], shift_name(week.periods[0].shift)
    examples = {
        Column.COURSE: ("EC", _("Two courses that attend together: EC; EM")),
        Column.SEMESTER: ("2", _("The stage of the course, from 1.")),
        Column.CLASS: ("A", _("Optional. Only if the semester has more than one class.")),
        Column.SHIFT: (shift, _("Optional. With none, lessons may be in any shift.")),
        Column.DISCIPLINE: (_("Calculus"), _("One row for each discipline of each class.")),
        Column.PERIODS: ("4", _("Its lessons in a week, or credits.")),
        Column.PROFESSOR: ("Ipê; Cedro", _("Optional. Leave it empty if nobody is chosen yet.")),
        Column.STUDENTS: ("40", _("Optional. Used to choose a room that seats them all.")),
        Column.TIMES: (
            _times(week, [first]),
            _("Optional. Times that are settled. Codes like 24M12 work too."),
        ),
        Column.ROOM: ("Lab 1", _("Optional. The room, or those that it may use. New rooms are created.")),
        Column.WEEKS: (
            name_weeks([ODD]),
            _("Optional. Odd or even weeks, or the first or second half of the term."),
        ),
    }
    notes: Rows = [[str(column.label), *examples[column]] for column in HEADINGS]
    return {
        _("Offering"): [[str(column.label) for column in HEADINGS]],
        _("How to fill it in"): [[_("Column"), _("Example"), _("Note")], *notes],
    }


def availability_template(workspace: Workspace) -> dict[str, Rows]:
    """The course's professors, to be given a shift, periods or clock times under each day."""
    headings: list[Value] = [str(Column.PROFESSOR.label), *map(day_name, workspace.week.days)]
    rows: Rows = [[professor.name] for professor in workspace.course.professors.all()]
    return {_("Availability"): [headings, *rows]}


def write_xlsx(sheets: dict[str, Rows]) -> bytes:
    from timetabling.display.export.workbook import write_lists  # openpyxl is slow to import

    return write_lists(sheets, for_typing=True)


def _times(week: Week, times: Iterable[Time]) -> str:
    held = [time for time in times if time in week.slot]
    return "; ".join(
        f"{day_name(day)} {clock(week.periods[rows[0]].start)}-{clock(week.periods[rows[-1]].end)}"
        for day in week.days
        for rows in week.stretches(week.position[time.period] for time in held if time.day == day)
    )
