"""What an unused column may hold, going by how its values go with those of the other columns.

This needs no heading, and so works in any language.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import accumulate

from timetabling.intake.sheets.cells.numbers import read_amount, read_semesters
from timetabling.intake.sheets.cells.rooms import SEATS, looks_like_a_room
from timetabling.intake.sheets.cells.words import KINDS_OF_LESSON, plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import CODE, NO_CLUE, SUBJECT, TEACHER
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.meanings.scoring import by_heading, scores_of
from timetabling.intake.sheets.tables.relations import (
    cells_at,
    cells_under,
    counts_rows,
    is_one_to_one,
    say_the_same,
    varying,
)
from timetabling.intake.sheets.tables.table import Table

OWNERS = {
    Column.PROFESSOR: lambda cell: looks.is_person(cell) and " " in cell and not looks.is_subject(cell),
    Column.CLASS: looks.is_plainly_a_class,
    Column.ROOM: lambda cell: looks_like_a_room(SEATS.sub("", cell)),
}
NAMING = (*OWNERS, Column.DISCIPLINE, Column.CODE, Column.COURSE, Column.SEMESTER, Column.SECTION)
TIMING = (*TIME_COLUMNS, Column.PERIODS)
SEVERAL = 4  # cases, which are too many to be a coincidence

Meanings = list[Column | None]  # the likeliest first, with None for nothing that is needed


def find_codes(table: Table) -> None:
    """Codes go one to one with the disciplines' names, which outweighs a heading such as `Course` or `ID`."""
    if table.is_grid or not table.has(Column.DISCIPLINE) or len(table.places[Column.CODE]) > 1:
        return
    names = cells_under(table, Column.DISCIPLINE)

    # A code that many names share is that of a department.
    codes, count = table.places[Column.CODE], len(set(names))
    if count <= SEVERAL or any(
        at in table.pointed or len(set(cells_at(table, at))) > 0.4 * count for at in codes
    ):
        return
    for at, field in enumerate(table.fields):
        is_coded = re.fullmatch(rf"({SUBJECT} )?({CODE}|key)( {SUBJECT}| curso)?", field.words)
        is_like_codes = (is_coded or share(field.cells, looks.CODE.fullmatch) > 0.8) and not counts_rows(
            field
        )
        is_free = table.columns[at] in (None, Column.COURSE) and at not in table.pointed
        pairs = (pair for pair in zip(cells_at(table, at), names, strict=True) if pair[0])
        if is_free and is_like_codes and field.fill > 0.5 and is_one_to_one(pairs, 1.3 if is_coded else 1.1):
            table.point({table.letters_of(at): Column.CODE})
            return


def possible_meanings(table: Table, index: int) -> Meanings:
    """Empty, if there is no cause to ask."""
    field = table.fields[index]
    words = field.words.split()
    named = (any(re.fullmatch(kind, word) for word in words) for kind in (TEACHER, f"{CODE}|matricula"))
    if all(named) and not table.has(Column.PROFESSOR):
        return [Column.PROFESSOR, None]  # their codes are all that keeps their lessons apart
    if field.fill < 0.3 or counts_rows(field):
        return []
    if field.part:
        return [*_owners_like(table, index), None, *lacking] if (lacking := _lacking(table, *OWNERS)) else []
    used = [table.fields[at] for at, column in enumerate(table.columns) if column in (*NAMING, *TIMING)]
    if len(set(field.cells)) < 2 or any(say_the_same(field, other) for other in used if other.distinct < 0.9):
        return []
    tests = [_times, _owners, _sections, _courses]
    if not by_heading(field.heading):  # a second `Créditos` is known, and not needed
        tests += [_loads, _semesters, _sizes]
    found = [meaning for test in tests for meaning in test(table, index)]
    return list(dict.fromkeys([*found, None])) if found else []


def _lacking(table: Table, *columns: Column) -> list[Column]:
    return [one for one in columns if not table.has(one) and one not in table.records[0].titled]


def _owners_like(table: Table, index: int) -> list[Column]:
    cells = table.fields[index].cells
    is_numbers = share(cells, looks.is_amount) > 0.9
    return [one for one in _lacking(table, *OWNERS) if share(cells, OWNERS[one]) > 0.6 and not is_numbers]


def _owners(table: Table, index: int) -> Meanings:
    field, lacking, likely = table.fields[index], _lacking(table, *OWNERS), _owners_like(table, index)
    are_people = Column.PROFESSOR in lacking and share(field.cells, looks.is_person) > 0.8
    are_many = len(set(field.cells)) > SEVERAL and field.variety == 1
    if not (lacking and _is_an_owner(table, index)):
        return (
            [*likely[:1], None, Column.PROFESSOR]
            if are_people and are_many and not _is_about_names(table, index)
            else []
        )
    if not likely and (_sections(table, index) or share(field.cells, lambda cell: len(cell) > 40) > 0.1):
        return []
    if Column.ROOM in lacking and share(field.cells, lambda cell: re.match(r"\d{3,4}\b", cell)) > 0.9:
        likely.append(Column.ROOM)
    return [*likely, None, *lacking]


def _is_about_names(table: Table, index: int) -> bool:
    """Its words are those of subjects, as in a translation or in the name of a prerequisite."""
    return share(table.fields[index].cells, looks.is_subject) > 0.4


def _semesters(table: Table, index: int) -> Meanings:
    """Its numbers are those of semesters, each about as common as the others, which credits are not."""
    cells = table.fields[index].cells
    if (
        not _lacking(table, Column.SEMESTER)
        or share(cells, lambda cell: max(read_semesters(cell)) <= 12) < 0.7
    ):
        return []
    uses = Counter(cells)
    names = cells_under(table, Column.DISCIPLINE, Column.COURSE)
    is_steady = varying(names, cells_at(table, index)) < 0.2 * len(set(names))
    is_even = len(uses) > 2 and max(uses.values()) < 0.4 * len(cells) and len(cells) > 2 * len(uses)
    return [None, Column.SEMESTER] if is_steady and is_even else []


def _courses(table: Table, index: int) -> Meanings:
    """It has a few names, without which the semesters would have several disciplines at once."""
    field = table.fields[index]
    if (
        not table.has(Column.SEMESTER, Column.CLASS)
        or field.distinct > 0.25
        or share(field.cells, looks.is_amount) > 0.5
    ):
        return []
    whose = cells_under(table, Column.COURSE, Column.SEMESTER, Column.CLASS, Column.SHIFT)
    timed = [
        ((owner, time), value, name)
        for owner, time, value, name in zip(
            whose,
            cells_under(table, *TIME_COLUMNS),
            cells_at(table, index),
            cells_under(table, Column.DISCIPLINE),
            strict=True,
        )
        if any(time) and any(owner)
    ]
    names = [name for _key, _value, name in timed]
    before = varying((key for key, _value, _name in timed), names)
    after = varying(((key, value) for key, value, _name in timed), names)
    lacking = _lacking(table, Column.COURSE, Column.CLASS)
    return [*lacking] if before > max(SEVERAL, 0.1 * len(timed)) and after < 0.25 * before else []


def _sizes(table: Table, index: int) -> Meanings:
    """Its numbers are as large as classes, and more varied than a term's hours."""
    cells = table.fields[index].cells
    sizes = {int(cell) for cell in cells if cell.isdecimal() and len(cell) < 4}
    if table.has(Column.STUDENTS, Column.PLACES) or len(sizes) <= SEVERAL:
        return []
    are_sizes = share(cells, lambda cell: 10 <= read_amount(cell) <= 150) > 0.6 and not _are_hours(
        list(set(cells))
    )
    return [None, Column.STUDENTS, Column.PLACES] if are_sizes else []


def _times(table: Table, index: int) -> Meanings:
    """The table lacks days or times, and the cells or the heading hint at them."""
    field = table.fields[index]
    has_times = table.has(Column.TIMES, Column.START, Column.GRID)
    if table.has(Column.DAY) and not has_times and share(field.cells, looks.spans_in) > 0.6:
        return [Column.TIMES]
    timed = [
        cell
        for at in (*table.places[Column.TIMES], *table.places[Column.START])
        for cell in table.fields[at].cells
    ]
    if timed and not table.has(Column.DAY, Column.GRID) and share(timed, _has_a_day) < 0.5:
        return (
            [Column.DAY]
            if share(field.cells, lambda cell: looks.is_days(cell) or cell in "01234567") > 0.6
            else []
        )
    hinted = [score.meaning for score in scores_of(field) if score.clue is not NO_CLUE]
    return [one for meaning in hinted if meaning in TIME_COLUMNS and not has_times for one in (None, meaning)]


def _has_a_day(cell: str) -> bool:
    return any(slot.days for slot in looks.slots_in(cell))


def _loads(table: Table, index: int) -> Meanings:
    cells = table.fields[index].cells
    if table.has(Column.PERIODS, Column.HOURS, *TIME_COLUMNS) or share(cells, looks.is_amount) < 0.8:
        return []
    if share(cells, looks.is_weekly_amount) > 0.8:
        return [] if _semesters(table, index) else [Column.PERIODS]
    return [Column.HOURS] if _are_hours(cells) else []


def _are_hours(cells: list[str]) -> bool:
    """Most are a whole number of weekly periods in a term of some length."""
    return any(share(cells, partial(_is_a_multiple, weeks)) > 0.7 for weeks in range(15, 21))


def _is_a_multiple(weeks: int, cell: str) -> bool:
    return read_amount(cell) % weeks == 0 and read_amount(cell) < 1000


def _is_an_owner(table: Table, index: int) -> bool:
    """Rooms, professors and classes are named again and again, but hardly ever for two lessons at once."""
    values, times = cells_at(table, index), cells_under(table, *TIME_COLUMNS)
    lessons = zip(values, times, cells_under(table, Column.DISCIPLINE), strict=True)
    uses = [(name, time) for name, time, _discipline in set(lessons) if name and any(time)]
    names = {name for name, _time in uses}
    is_an_amount = share(table.fields[index].cells, lambda cell: read_amount(cell) < 100) > 0.7
    # A name that always has one start is that of a slot.
    starts = (
        cells_under(table, Column.START)
        if table.has(Column.START)
        else cells_under(table, Column.TIMES, Column.GRID)
    )
    is_usual = len({time for time in starts if any(time)}) < 2 or varying(values, starts) > 0.2 * len(names)
    is_often = 2 < len(names) < 0.75 * len(uses) and is_usual
    return is_often and len(set(uses)) > 0.75 * len(uses) and not is_an_amount


def _sections(table: Table, index: int) -> Meanings:
    """Its short values part the rows of many disciplines, as their professors or their weeks do."""
    field = table.fields[index]
    [named] = table.places[Column.DISCIPLINE][:1] or table.places[Column.CODE][:1] or [index]
    if table.has(Column.CLASS, Column.SECTION) or field.fill < 0.8 * table.fields[named].fill:
        return []
    if share(field.cells, lambda cell: len(cell) > 16 or re.fullmatch(KINDS_OF_LESSON, plain(cell))) > 0.3:
        return []
    # A row that continues another leaves its name empty.
    filled: Iterator[str] = accumulate(cells_at(table, named), lambda above, own: own or above)
    rows = zip(
        filled,
        cells_at(table, index),
        cells_under(table, Column.PROFESSOR),
        cells_under(table, Column.DAY),
        strict=True,
    )
    names, values, people, days = zip(*(row for row in rows if row[1]), strict=True)
    parts, parted = Counter(zip(names, values, strict=True)), varying(names, values)
    if parted < SEVERAL:
        return []
    has_weeks = varying(zip(names, values, strict=True), days) > 0.3 * len(parts)
    if has_weeks and varying(values, names) < 0.05 * len(set(values)):
        return [Column.SECTION, Column.CLASS]  # each value is one discipline's own
    shared = varying(names, people)
    is_by_professor = shared > SEVERAL and varying(zip(names, values, strict=True), people) < 0.3 * shared
    is_by_week = (
        has_weeks and not shared and varying((name for name, _value in parts), parts.values()) < 0.3 * parted
    )
    # Labels start again in each discipline, so the first of them is common.
    are_labels = max(Counter(value for _name, value in parts).values()) > 0.3 * len(set(names))
    if (is_by_professor or is_by_week) and (are_labels or share(field.cells, looks.is_amount) < 0.5):
        return [Column.CLASS, Column.SECTION]
    return [None, Column.CLASS] if are_labels and len(set(values)) > 2 and max(map(len, values)) < 4 else []
