"""Reading the rows of an offering into lines, cell by cell."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from scheduler.engine.week import Week
from scheduler.formats.problem_json import MOST_FEATURES
from timetabling.intake.sheets.cells.numbers import ELECTIVE_WORD
from timetabling.intake.sheets.cells.rooms import read_rooms
from timetabling.intake.sheets.cells.weeks import Weeks, read_weeks, take_weeks
from timetabling.intake.sheets.cells.words import plain, read_name, says_nothing, split
from timetabling.intake.sheets.choices import Choices, TimesAs
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.looks import CODED_NAME
from timetabling.intake.sheets.offering.amounts import read_hours, read_periods, read_size, states_periods
from timetabling.intake.sheets.offering.courses import add_courses
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.professors import add_professors
from timetabling.intake.sheets.offering.room_cells import common_names, is_a_remark, pair_rooms
from timetabling.intake.sheets.roster import Professors, Roster
from timetabling.intake.sheets.slots import SlotReader
from timetabling.intake.sheets.tables.rows import Row

MOST_CODES = 50
# Our published lists add this to the name of a discipline that students choose.
CHOICE_MARK = re.compile(r"(.+) · (?:(Elective|Eletiva)|(?:One of|Uma d\w+) \d+ \w+)")


def read_lines(
    rows: list[Row], week: Week, choices: Choices, courses: Roster, professors: Professors
) -> list[Line]:
    tables = {id(row.table): row.table for row in rows}
    readers = {key: SlotReader(table, week) for key, table in tables.items()}
    rooms_in = cache(read_rooms)
    lines = [
        Line(
            row,
            name=_read_discipline(row),
            codes=row.read(Column.CODE, _read_codes) or [],
            id=row.read(Column.DISCIPLINE_ID, read_name) or "",
            periods=read_periods(row),
            hours=read_hours(row),
            students=read_size(row, Column.STUDENTS),
            slots=readers[id(row.table)].read(row) if _needs_times(row, choices) else [],
            rooms=[room for rooms in row.read_all(Column.ROOM, rooms_in) for room in rooms],
            email=_read_email(row),
            places=read_size(row, Column.PLACES),
            room_kinds=row.read(Column.ROOM_KIND, _read_kinds) or [],
            is_elective=row.read(Column.CATEGORY, lambda text: bool(re.match(ELECTIVE_WORD, plain(text)))),
            weeks=row.read(Column.WEEKS, partial(_read_selectors, row)),
            number=row.read(Column.SECTION, lambda text: "" if says_nothing(text) else read_name(text)) or "",
        )
        for row in rows
    ]
    common = common_names(rows)
    for line in lines:
        if not line.id and (marked := CHOICE_MARK.fullmatch(line.name)):
            line.name, line.is_elective = marked[1], bool(marked[2]) or None
        if line.students is None and not line.id:
            line.students = line.places
        if not line.id and (coded := CODED_NAME.fullmatch(line.name)) and line.code in ("", coded[1]):
            line.codes, line.name = line.codes or [coded[1]], coded[2]
        if line.rooms and not line.id and is_a_remark(line.row):
            line.rooms = []
        line.rooms, line.slots = pair_rooms(line.row, line.rooms, line.slots, common)
    lines = [part for line in lines for part in _by_professor(line)]
    add_courses(lines, courses)
    add_professors(lines, professors)
    return [part for line in lines for part in _by_weeks(line)]


def _read_discipline(row: Row) -> str:
    text = row.text(Column.DISCIPLINE)
    if text and (not says_nothing(text) or row.own(Column.DISCIPLINE_ID)):
        name = row.read(Column.DISCIPLINE, read_name) or ""
        return name if row.own(Column.DISCIPLINE_ID) else name.rstrip(" -")
    if says_nothing(row.text(Column.CODE)):
        row.doubt(Column.DISCIPLINE, _("The row names no discipline."))
        return ""
    row.notice(_("A discipline with no name is called by its code."))
    return row.read(Column.CODE, read_name) or ""


def _read_codes(text: str) -> list[str]:
    parts = split(r"[;\n]", text)
    if all(re.fullmatch(r"[^\W\d]+ ?\d{2,}\w*", part) for part in split(r"[;\n/,]", text)):
        parts = split(r"[;\n/,]", text)
    return [read_name(part) for part in parts[:MOST_CODES] if not says_nothing(part)]


def _read_kinds(text: str) -> list[str]:
    return [read_name(kind) for kind in split(r"[;\n]", text) if not says_nothing(kind)][:MOST_FEATURES]


def _needs_times(row: Row, choices: Choices) -> bool:
    is_counted = states_periods(row) or (choices.divisor and row.own(Column.HOURS))
    return choices.times != TimesAs.IGNORE or not is_counted


def _read_selectors(row: Row, text: str) -> tuple[str, ...] | None:
    """`Odd weeks · First half + Even weeks`. Our own export may also name the term's own kinds."""

    def trait(words: str) -> str:
        is_own = row.own(Column.DISCIPLINE_ID) and not take_weeks(words)[1]
        return read_name(words) if is_own else (read_weeks(words) or Weeks.ALL).value

    if says_nothing(text):
        return None
    selectors = tuple(", ".join(map(trait, split(" · ", part))) for part in split(r" \+ ", text))
    return () if Weeks.ALL.value in selectors else selectors


def _by_professor(line: Line) -> list[Line]:
    """Where each time names its professor, the row is a line for each of them."""
    names = dict.fromkeys(placed.professor for placed in line.slots)
    if len(names) < 2:
        return [line]
    return [
        replace(line, slots=[one for one in line.slots if one.professor == name], audiences=[], classes=[])
        for name in names
    ]


def _by_weeks(line: Line) -> Iterator[Line]:
    """A weekly lecture and a fortnightly lab in one row are two disciplines."""
    slots = defaultdict(list)
    for placed in line.slots:
        slots[None if placed.weeks == Weeks.ALL else placed.weeks].append(placed)
    if slots.keys() <= {None}:
        yield line
        return
    for weeks, own in slots.items():
        part = replace(
            line, slots=own, weeks=(weeks.value,) if weeks else line.weeks, audiences=[], classes=[]
        )
        rooms = [room for placed in own for room in read_rooms(placed.room)] or line.rooms
        yield replace(part, periods=None, hours=None, rooms=rooms) if len(slots) > 1 else part


def _read_email(row: Row) -> str:
    if not (text := row.own(Column.EMAIL)):
        return ""
    try:
        validate_email(text)
    except ValidationError:
        return ""
    return text if len(text) <= 254 else ""
