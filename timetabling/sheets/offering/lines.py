"""What each row of an offering says, cell by cell."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import product
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from scheduler.display.words import listing
from scheduler.engine.week import Week
from timetabling.catalog.bells import shift_name
from timetabling.sheets.cells.names import Names, read_courses, read_labels, read_professors, surnames_first
from timetabling.sheets.cells.numbers import read_amount, read_count, read_semesters
from timetabling.sheets.cells.times import ROOMS, read_shifts
from timetabling.sheets.cells.words import CellError, plain, read_name, says_nothing
from timetabling.sheets.choices import Choices, TimesAs
from timetabling.sheets.columns import TIME_COLUMNS, Column
from timetabling.sheets.roster import Roster
from timetabling.sheets.rows import LONGEST_CELL, Row
from timetabling.sheets.slots import Placed, SlotReader

N = TypeVar("N", int, Fraction)

MOST_STUDENTS = 100_000
MOST_CLASSES = 100  # of one row
ONE_NAME = re.compile(r"(?:(?! e | and )[^,;/|&+\n])+", re.IGNORECASE)
CODED_NAME = re.compile(r"([A-Z]{0,6}\d{3,}[A-Z]?) [-–] (.+)")  # as in "DIM0101 - Lógica"
SEMESTER_IN_LABEL = re.compile(r"(?:[^\W\d_]+[- ]?)?([1-9]|1[0-2]) ?[º°ª]?[- ]?[^\W\d_]{0,2}")


@dataclass(frozen=True)
class Audience:
    """A class, as a row describes it."""

    course: str
    semester: int
    label: str
    shifts: tuple[str, ...]
    id: str = ""


@dataclass
class Line:
    row: Row
    name: str
    code: str
    id: str  # from our own export
    courses: list[str]
    professors: list[str] | None  # None: the row does not say
    periods: int | None
    hours: Fraction | None
    students: int | None
    slots: list[Placed]
    rooms: list[str]
    email: str
    audiences: list[Audience] = field(default_factory=list)
    classes: list[str] = field(default_factory=list)  # their codes


def read_lines(
    rows: list[Row], week: Week, choices: Choices, courses: Roster, professors: Roster
) -> list[Line]:
    """Names come out resolved, and a course that the user chose to leave out as ""."""
    if not rows:
        return []
    slots = SlotReader(rows[0].table, week)
    known_courses = _known(rows, Column.COURSE, courses)
    known_people = _known(rows, Column.PROFESSOR, professors)
    known_people |= surnames_first({row.text(Column.PROFESSOR)[:LONGEST_CELL] for row in rows})
    # Most cells repeat another.
    courses_in = cache(lambda text: read_courses(text, known_courses))
    people_in = cache(lambda text: read_professors(text, known_people))
    shifts_in = cache(lambda text: _read_shifts(text, week))
    lines = [
        Line(
            row,
            name=_read_discipline(row),
            code=row.read(Column.CODE, lambda text: "" if says_nothing(text) else read_name(text)) or "",
            id=row.read(Column.DISCIPLINE_ID, read_name) or "",
            courses=_names(row, Column.COURSE, courses_in) or [],
            professors=_names(row, Column.PROFESSOR, people_in),
            periods=_sum(row, Column.PERIODS, read_count),
            hours=_sum(row, Column.HOURS, read_amount) if not _states_periods(row) else None,
            students=_read_students(row),
            slots=slots.read(row) if _needs_times(row, choices) else [],
            rooms=_read_rooms(row),
            email=_read_email(row),
        )
        for row in rows
    ]
    for line in lines:
        if not (line.code or line.id) and (coded := CODED_NAME.fullmatch(line.name)):
            line.code, line.name = coded.groups()
        courses.meet(line.courses)
        professors.meet(line.professors or ())
    for line in lines:
        line.courses = [courses.resolve(name) for name in line.courses]
        if line.professors:
            line.professors = list(dict.fromkeys(map(professors.resolve, line.professors)))
        line.audiences = _read_audiences(line, shifts_in)
    return lines


def _known(rows: list[Row], column: Column, roster: Roster) -> set[str]:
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


def _read_discipline(row: Row) -> str:
    text = row.text(Column.DISCIPLINE)
    if not text or (says_nothing(text) and not row.own(Column.DISCIPLINE_ID)):
        row.doubt(Column.DISCIPLINE, _("The row names no discipline."))
    return row.read(Column.DISCIPLINE, read_name) or ""


def _names(row: Row, column: Column, reader: Callable[[str], Names]) -> list[str] | None:
    cells = row.read_all(column, reader)
    for cell in cells:
        if not cell.is_certain:
            names = listing(f"“{name}”" for name in cell.names)
            row.notice(_("“%(text)s” is read as %(names)s.") % {"text": row.text(column), "names": names})
    return [name for cell in cells for name in cell.names] if cells else None


def _states_periods(row: Row) -> bool:
    return not says_nothing(row.text(Column.PERIODS))


def _needs_times(row: Row, choices: Choices) -> bool:
    is_counted = _states_periods(row) or (choices.divisor and row.own(Column.HOURS))
    return choices.times != TimesAs.IGNORE or not is_counted


def _sum(row: Row, column: Column, reader: Callable[[str], N]) -> N | None:
    """Theory and practice may have a column each."""
    amounts = row.read_all(column, lambda text: None if says_nothing(text) else reader(text))
    stated = [amount for amount in amounts if amount is not None]
    return sum(stated[1:], stated[0]) if stated else None


def _read_students(row: Row) -> int | None:
    text = row.text(Column.STUDENTS)[:100]
    if says_nothing(text):
        return None
    with suppress(CellError):
        if (students := read_count(text)) <= MOST_STUDENTS:
            return students
    row.notice(_("“%(text)s” is not a number of students, and is ignored.") % {"text": text})
    return None


def _read_rooms(row: Row) -> list[str]:
    """From their own columns, and from beside the times."""
    listed = [name for text in row.read_all(Column.ROOM, str) for name in re.split(r" ?[;\n] ?", text)]
    timed = (row.cells[index] for column in TIME_COLUMNS for index in row.table.places[column])
    return listed + [name for text in timed for name in ROOMS.findall(text[:LONGEST_CELL])]


def _read_email(row: Row) -> str:
    if not (text := row.own(Column.EMAIL)):
        return ""
    try:
        validate_email(text)
    except ValidationError:
        return ""
    return text if len(text) <= 254 else ""


def _read_audiences(line: Line, shifts_in: Callable[[str], tuple[str, ...]]) -> list[Audience]:
    row, courses = line.row, line.courses
    if not courses and not row.is_flagged:
        row.doubt(Column.COURSE, _("The row names no course."))
    if not any(courses):
        return []
    class_id = row.read(Column.CLASS_ID, read_name) or ""
    labels = row.read(Column.CLASS, (lambda text: [read_name(text)]) if class_id else read_labels) or [""]
    shifts = row.read(Column.SHIFT, shifts_in) or ()
    semesters = row.read(Column.SEMESTER, lambda text: read_semesters(text, len(courses)))
    if not row.text(Column.SEMESTER):
        if line.id and not class_id:
            return []  # a discipline of no class
        semesters = _semesters_in(row, labels)
    if not semesters:
        return []
    if len(semesters) == len(courses) > 1:
        row.notice(_("Each course is paired with the semester in the same position."))
        stages = list(zip(courses, semesters, strict=True))
    else:
        stages = list(product(courses, semesters))
    if len(stages) * len(labels) > MOST_CLASSES:
        row.doubt(Column.COURSE, _("The row names more than %(number)s classes.") % {"number": MOST_CLASSES})
        return []
    return [
        Audience(course, semester, label, shifts, class_id)
        for (course, semester), label in product(stages, labels)
        if course
    ]


def _semesters_in(row: Row, labels: list[str]) -> list[int]:
    """With no semester of its own, a row may still have one in a class such as `3A` or `CC-3`."""
    found = [SEMESTER_IN_LABEL.fullmatch(label) if not label.isdecimal() else None for label in labels]
    numbers = {int(match[1]) for match in found if match}
    if not row.table.has(Column.SEMESTER) and all(found) and len(numbers) == 1:
        row.notice(_("The semester is taken from the number in the class's name."))
        return list(numbers)
    row.doubt(Column.SEMESTER, _("The row names no semester."))
    return []


def _read_shifts(text: str, week: Week) -> tuple[str, ...]:
    named = () if says_nothing(text) else read_shifts(text, week)
    shifts = tuple(dict.fromkeys(period.shift for period in week.periods if period.shift in named))
    if named and not shifts:
        raise CellError(_("The bell schedule has no %(time)s.") % {"time": listing(map(shift_name, named))})
    return shifts
