"""What an unused column may hold, going by how its values go with those of the other columns.

This needs no heading, and so works in any language.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from timetabling.intake.sheets.cells.clocks import with_hours
from timetabling.intake.sheets.cells.numbers import read_amount, read_semesters
from timetabling.intake.sheets.cells.rooms import SEATS, looks_like_a_room
from timetabling.intake.sheets.cells.words import KINDS_OF_LESSON, plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.fields import Field, counts_rows, say_the_same
from timetabling.intake.sheets.meanings.scoring import ASIDE, by_heading, scores_of
from timetabling.intake.sheets.tables.relations import (
    cells_at,
    varying,
)
from timetabling.intake.sheets.tables.table import ROWS_SAMPLED, Table

OWNERS: dict[Column, Callable[[str], object]] = {
    Column.PROFESSOR: lambda cell: (
        looks.is_person(cell) and re.search("[ _]", cell) and not looks.is_subject(cell)
    ),
    Column.CLASS: looks.is_plainly_a_class,
    Column.ROOM: lambda cell: looks_like_a_room(SEATS.sub("", cell)),
}
NAMING = (*OWNERS, Column.DISCIPLINE, Column.CODE, Column.COURSE, Column.SEMESTER, Column.SECTION)
TIMING = (*TIME_COLUMNS, Column.PERIODS)
STARTING_TIME = re.compile(r"(0?[6-9]|1\d|2[0-2])[0-5][05]")  # as in `0830`
SEVERAL = 4  # cases, which are too many to be a coincidence
MANY = 30

Cells = tuple[str, ...]
Meanings = list[Column | None]  # the likeliest first, with None for nothing that is needed


@dataclass
class Unused:
    """A column with no meaning, beside those that have one."""

    table: Table
    index: int

    @property
    def field(self) -> Field:
        return self.table.fields[self.index]

    @cached_property
    def values(self) -> list[str]:
        return cells_at(self.table, self.index)

    def under(self, *columns: Column) -> list[Cells]:
        """What each record has in the columns with these meanings."""
        places = [at for column in columns for at in self.table.places[column]]
        return [tuple(record.cells[at] for at in places) for record in self.table.records]

    def share(self, test: Callable[[str], object]) -> float:
        return looks.share(self.field.cells, test)

    def lacking(self, *columns: Column) -> list[Column]:
        return [one for one in columns if not self.table.has(one) and one not in self.table.records[0].titled]


def possible_meanings(table: Table, index: int) -> Meanings:
    """Empty, if there is no cause to ask."""
    column, field = Unused(table, index), table.fields[index]
    is_id = "professor" in field.words and {"code", "id", "students"}.intersection(field.words)
    if is_id and not table.has(Column.PROFESSOR) and ASIDE.isdisjoint(field.words):
        return [Column.PROFESSOR, None]  # their codes are all that keeps their lessons apart
    if field.fill < 0.3 or counts_rows(field):
        return []
    if field.part:
        return [*_owners_like(column), None, *column.lacking(*OWNERS)] if column.lacking(*OWNERS) else []
    used = [table.fields[at] for at, meaning in enumerate(table.columns) if meaning in (*NAMING, *TIMING)]
    if len(set(field.cells)) < 2 or any(say_the_same(field, other) for other in used if other.distinct < 0.9):
        return []
    if "kind" in field.words or "spare" in field.words:
        return _sections(column) if "kind" in field.words else _sizes(column)
    tests = [_terms, _times, _owners, _sections, _courses]
    if by_heading(field.heading) in (None, Column.TIMES):  # a second `Créditos` is known, and not needed
        tests += [_loads, _semesters, _sizes]
    found = [meaning for test in tests for meaning in test(column)]
    return list(dict.fromkeys([*found, None])) if found else []


def _terms(column: Unused) -> Meanings:
    """Its few values start with years, or rooms and professors are double-booked only across them."""
    if not column.lacking(Column.TERM):
        return []
    is_named = not {"semester", "period", "quarter", "term", "meeting"}.isdisjoint(column.field.words)
    if (
        is_named
        and column.share(re.compile(r"20[0-3]\d\w{1,2}$").match) > 0.8
        and column.field.distinct < 0.1
    ):
        return [Column.TERM]
    if not is_named:
        return []
    rows = [
        row
        for owner in (Column.ROOM, Column.PROFESSOR)
        for row in zip(
            column.under(owner),
            column.under(*TIME_COLUMNS),
            column.values,
            column.under(Column.DISCIPLINE),
            strict=True,
        )
    ]
    return [Column.TERM] if _explains_clashes(rows) else []


def _explains_clashes(rows: Iterable[tuple[Cells, Cells, str, Cells]]) -> bool:
    """Each row has an owner, a time, a value and a discipline. Few owners clash within one value."""
    timed = [row for row in rows if any(row[0]) and any(row[1])]
    before, after = (varying((row[:end] for row in timed), (row[3] for row in timed)) for end in (2, 3))
    return before > max(SEVERAL, 0.1 * len(timed)) and after < 0.25 * before


def _times(column: Unused) -> Meanings:
    """The table lacks days or times, and the cells or the heading hint at them."""
    table = column.table
    is_timed = any(
        looks.spans_in(with_hours(cell))
        for at in table.places[Column.GRID]
        for cell in table.fields[at].cells
    )
    if not (is_timed or table.has(Column.TIMES, Column.START)):
        if table.has(Column.DAY, Column.GRID) and column.share(looks.spans_in) > 0.6:
            return [Column.TIMES]
        if table.has(Column.DAY, Column.GRID) and column.share(STARTING_TIME.fullmatch) > 0.8:
            return [Column.START, None]
        hinted = [
            one.meaning for one in scores_of(column.field) if one.meaning in TIME_COLUMNS and one.clue.points
        ]
        return [None, *hinted] if hinted else []
    times = [" ".join(cells)[:200] for cells in column.under(Column.TIMES, Column.START)[:ROWS_SAMPLED]]
    has_days = looks.share(times, lambda cell: any(slot.days for slot in looks.slots_in(cell))) > 0.5
    if has_days or table.has(Column.DAY, Column.GRID):
        return []
    return [Column.DAY] if column.share(lambda cell: looks.is_days(cell) or cell in "01234567") > 0.6 else []


def _owners(column: Unused) -> Meanings:
    lacking, likely = column.lacking(*OWNERS), _owners_like(column)
    if lacking and _is_an_owner(column):
        if not likely and (_sections(column) or column.share(lambda cell: len(cell) > 40) > 0.1):
            return []
        if Column.ROOM in lacking and column.share(lambda cell: re.match(r"\d{3,4}\b", cell)) > 0.9:
            likely.append(Column.ROOM)
        return [*likely, None, *lacking]
    # With no times to go by, many different names may still be those of professors.
    are_many = len(set(column.field.cells)) > SEVERAL and column.field.variety == 1
    are_people = (
        column.share(lambda cell: looks.is_person(cell) or (cell.isupper() and cell.isalpha())) > 0.8
        and column.share(looks.is_subject) <= 0.4
    )
    return (
        [*likely[:1], None, Column.PROFESSOR]
        if Column.PROFESSOR in lacking and are_many and are_people
        else []
    )


def _owners_like(column: Unused) -> list[Column]:
    is_numbers = column.share(looks.is_amount) > 0.9
    return [one for one in column.lacking(*OWNERS) if column.share(OWNERS[one]) > 0.6 and not is_numbers]


def _is_an_owner(column: Unused) -> bool:
    """Rooms, professors and classes are named again and again, but hardly ever for two lessons at once."""
    lessons = zip(column.values, column.under(*TIME_COLUMNS), column.under(Column.DISCIPLINE), strict=True)
    uses = [(name, time) for name, time, _discipline in set(lessons) if name and any(time)]
    names = {name for name, _time in uses}
    if column.share(lambda cell: read_amount(cell) < 100) > 0.7 or not 2 < len(names) < 0.75 * len(uses):
        return False
    # A name that always has one start is that of a slot.
    starts = column.under(*[Column.START] if column.table.has(Column.START) else [Column.TIMES, Column.GRID])
    is_a_slot = len(set(starts)) > 2 and varying(column.values, starts) <= 0.2 * len(names)
    return len(set(uses)) > 0.75 * len(uses) and not is_a_slot


def _sections(column: Unused) -> Meanings:
    """Its short values part the rows of many disciplines, as their professors or their weeks do."""
    table = column.table
    named = [*table.places[Column.DISCIPLINE], *table.places[Column.CODE], column.index][0]
    if table.has(Column.CLASS, Column.SECTION) or column.field.fill < 0.8 * table.fields[named].fill:
        return []
    if column.share(lambda cell: len(cell) > 16 or re.fullmatch(KINDS_OF_LESSON, plain(cell))) > 0.3:
        return []
    # A row that continues another leaves its name empty.
    filled: Iterator[str] = accumulate(cells_at(table, named), lambda above, own: own or above)
    rows = zip(filled, column.values, column.under(Column.PROFESSOR), column.under(Column.DAY), strict=True)
    names, values, people, days = zip(*(row for row in rows if row[1]), strict=True)
    parts = list(zip(names, values, strict=True))
    sizes, parted, shared = Counter(parts), varying(names, values), varying(names, people)
    if parted < SEVERAL:
        return [Column.CLASS] if parted > 1 and column.share(re.compile(r"([A-F]|0\d+)$").match) > 0.9 else []
    has_weeks = varying(parts, days) > 0.3 * len(sizes)
    if has_weeks and varying(values, names) < 0.05 * len(set(values)):
        return [Column.SECTION, Column.CLASS]  # each value is one discipline's own
    is_by_professor = shared > SEVERAL and varying(parts, people) < 0.3 * shared
    are_equal = varying((name for name, _value in sizes), sizes.values()) < 0.3 * parted
    # Labels start again in each discipline, so the first of them is common.
    are_labels = max(Counter(value for _name, value in sizes).values()) > 0.3 * len(set(names))
    if is_by_professor or (has_weeks and (are_equal or are_labels) and not table.has(Column.PROFESSOR)):
        return [Column.CLASS, Column.SECTION] if are_labels or column.share(looks.is_amount) < 0.5 else []
    if not are_labels or len(set(values)) < 3 or max(map(len, values)) > 6:
        return []
    return [None, Column.CLASS] if column.share(looks.is_amount) > 0.5 else [Column.CLASS]


def _courses(column: Unused) -> Meanings:
    """It has a few names, without which the semesters would have several disciplines at once."""
    is_few_names = column.field.distinct <= 0.25 and column.share(re.compile(r"[^\W\d]{2}").search) > 0.5
    if not (is_few_names and column.table.has(Column.SEMESTER, Column.CLASS)):
        return []
    whose = column.under(Column.COURSE, Column.SEMESTER, Column.CLASS, Column.SHIFT)
    rows = zip(
        whose, column.under(*TIME_COLUMNS), column.values, column.under(Column.DISCIPLINE), strict=True
    )
    return [*column.lacking(Column.COURSE, Column.CLASS)] if _explains_clashes(rows) else []


def _semesters(column: Unused) -> Meanings:
    """Its numbers are those of semesters, each about as common as the others, which credits are not."""
    if (
        not column.lacking(Column.SEMESTER)
        or column.share(lambda cell: max(read_semesters(cell)) <= 12) < 0.7
    ):
        return []
    uses, names = Counter(column.field.cells), column.under(Column.DISCIPLINE, Column.COURSE)
    is_steady = varying(names, column.values) < 0.2 * len(set(names))
    is_even = 2 < len(uses) < uses.total() / 2 and max(uses.values()) < 0.4 * uses.total()
    return [None, Column.SEMESTER] if is_steady and is_even else []


def _loads(column: Unused) -> Meanings:
    if column.table.has(Column.PERIODS, Column.HOURS, *TIME_COLUMNS) or column.share(looks.is_amount) < 0.8:
        return []
    if column.share(looks.is_weekly_amount) > 0.8:
        return [] if _semesters(column) else [Column.PERIODS]
    return [Column.HOURS] if _are_hours(_numbers(column)) else []


def _sizes(column: Unused) -> Meanings:
    """Its numbers are as large as classes, and more varied than a term's hours."""
    numbers = _numbers(column)
    if column.table.has(Column.STUDENTS, Column.PLACES) or len(numbers) <= SEVERAL or _are_hours(numbers):
        return []
    are_sizes = column.share(lambda cell: 10 <= read_amount(cell) <= 150) > 0.6
    return [None, Column.STUDENTS, Column.PLACES] if are_sizes else []


def _numbers(column: Unused) -> set[int]:
    return {int(found[0]) for cell in column.field.cells if (found := re.match(r"\d{1,3}(?!\d)", cell))}


def _are_hours(numbers: set[int]) -> bool:
    """Most are a whole number of weekly periods, in a term of 15 to 20 weeks."""
    return any(sum(one % weeks == 0 for one in numbers) > 0.7 * len(numbers) for weeks in range(15, 21))
