"""What an unused column may hold, going by how its values go with those of the other columns.

This needs no heading, and so works in any language.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from itertools import accumulate, pairwise

from timetabling.intake.sheets.cells.numbers import read_amount
from timetabling.intake.sheets.cells.rooms import SEATS, looks_like_a_room
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import CODE, SUBJECT, TEACHER
from timetabling.intake.sheets.meanings.fields import Field
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.tables.table import Table

OWNERS = {
    Column.PROFESSOR: lambda cell: looks.is_person(cell) and " " in cell and not looks.is_subject(cell),
    Column.CLASS: looks.is_plainly_a_class,
    Column.ROOM: lambda cell: looks_like_a_room(SEATS.sub("", cell)),
}
NAMING = (*OWNERS, Column.DISCIPLINE, Column.CODE, Column.COURSE, Column.SEMESTER, Column.SECTION)
TIMING = (*TIME_COLUMNS, Column.PERIODS)
SEVERAL = 4  # cases, which are too many to be a coincidence


def say_the_same(one: Field, other: Field) -> bool:
    """Each value of one goes with one value of the other, as a code does with its name."""
    return _is_one_to_one((one.sample[at], other.sample[at]) for at in one.rows)


def find_codes(table: Table) -> None:
    """Codes go one to one with the disciplines' names, which outweighs a heading such as `Course` or `ID`."""
    if table.is_grid or not table.has(Column.DISCIPLINE) or len(table.places[Column.CODE]) > 1:
        return
    names = _texts(table, Column.DISCIPLINE)

    # A code that many names share is that of a department.
    codes, count = table.places[Column.CODE], len(set(names))
    if count <= SEVERAL or any(
        at in table.pointed or len(set(_values(table, at))) > 0.4 * count for at in codes
    ):
        return
    for at, field in enumerate(table.fields):
        is_coded = re.fullmatch(rf"({SUBJECT} )?({CODE}|key)( {SUBJECT}| curso)?", field.words)
        is_like_codes = (is_coded or share(field.cells, looks.CODE.fullmatch) > 0.8) and not _counts_rows(
            field
        )
        is_free = table.columns[at] in (None, Column.COURSE) and at not in table.pointed
        pairs = (pair for pair in zip(_values(table, at), names, strict=True) if pair[0])
        if is_free and is_like_codes and field.fill > 0.5 and _is_one_to_one(pairs, 1.3 if is_coded else 1.1):
            table.point({table.letters_of(at): Column.CODE})
            return


def possible_meanings(table: Table, index: int) -> list[Column | None]:
    """The likeliest first, with None for nothing that is needed. Empty, if there is no cause to ask."""
    field = table.fields[index]
    words = field.words.split()
    named = (any(re.fullmatch(kind, word) for word in words) for kind in (TEACHER, f"{CODE}|matricula"))
    if all(named) and not table.has(Column.PROFESSOR):
        return [Column.PROFESSOR, None]  # their codes are all that keeps their lessons apart
    if field.fill < 0.3 or _counts_rows(field):
        return []
    used = [table.fields[at] for at, column in enumerate(table.columns) if column in (*NAMING, *TIMING)]
    if not field.part and any(say_the_same(field, other) for other in used if other.distinct < 0.9):
        return []
    lacking = [one for one in OWNERS if not table.has(one) and one not in table.records[0].titled]
    is_numbers = share(field.cells, looks.is_amount) > 0.9
    likely = [one for one in lacking if share(field.cells, OWNERS[one]) > 0.6 and not is_numbers]
    is_staff = likely[:1] == [Column.PROFESSOR] and len(set(field.cells)) > SEVERAL and field.variety == 1
    if lacking and (field.part or is_staff or (_is_an_owner(table, index) and likely)):
        return [*likely, None, *lacking]
    if not (table.is_grid or table.has(Column.CLASS, Column.SECTION)) and (found := _sections(table, index)):
        return found
    if _counts_students(table, index):
        return [None, Column.STUDENTS, Column.PLACES]
    if not (lacking and _is_an_owner(table, index)) or share(field.cells, lambda cell: len(cell) > 40) > 0.1:
        return []
    is_numbered_room = (
        Column.ROOM in lacking and share(field.cells, lambda cell: re.match(r"\d{3,4}\b", cell)) > 0.9
    )
    return [*[Column.ROOM] * is_numbered_room, None, *lacking]


def _is_an_owner(table: Table, index: int) -> bool:
    """Rooms, professors and classes are named again and again, but hardly ever twice at one time."""
    uses = [
        (name, time)
        for name, time in zip(_values(table, index), _texts(table, *TIME_COLUMNS), strict=True)
        if name and any(time)
    ]
    names = {name for name, _time in uses}
    is_an_amount = share(table.fields[index].cells, lambda cell: read_amount(cell) < 100) > 0.7
    # A name that always has one start is that of a slot.
    starts = [Column.START] if table.has(Column.START) else [Column.TIMES, Column.GRID]
    moves = _varying(_values(table, index), _texts(table, *starts))
    is_often = 2 < len(names) < 0.75 * len(uses) and moves > 0.2 * len(names)
    return is_often and len(set(uses)) > 0.75 * len(uses) and not is_an_amount


def _sections(table: Table, index: int) -> list[Column | None]:
    """Its short values part the rows of a discipline: by professor, or each for the days of one week."""
    field = table.fields[index]
    [named] = table.places[Column.DISCIPLINE][:1] or table.places[Column.CODE][:1] or [index]
    if field.fill < 0.9 * table.fields[named].fill or max(map(len, field.cells)) > 12:
        return []
    # Rows that continue another leave its cells empty.
    values, names = (list(accumulate(_values(table, at), lambda a, b: b or a)) for at in (index, named))
    parts = list(zip(names, values, strict=True))
    people = [
        own for own, text in zip(_texts(table, Column.PROFESSOR), _values(table, index), strict=True) if text
    ]
    labelled = [part for part, text in zip(parts, _values(table, index), strict=True) if text]
    if _varying(names, values) < SEVERAL:
        return []
    has_weeks = _varying(parts, _texts(table, Column.DAY)) > 0.3 * len(set(parts))
    is_a_key = _varying(values, names) < 0.05 * len(set(values))
    sizes = Counter(parts)
    are_equal = _varying((name for name, _value in sizes), sizes.values()) < 0.3 * _varying(names, values)
    if has_weeks and (is_a_key or (are_equal and not table.has(Column.PROFESSOR))):
        return [Column.SECTION, None]
    shared = _varying((name for name, _value in labelled), people)
    is_by_professor = shared > SEVERAL and _varying(labelled, people) < 0.1 * shared
    return [Column.CLASS, Column.SECTION, None] if is_by_professor and max(map(len, field.cells)) < 6 else []


def _counts_students(table: Table, index: int) -> bool:
    """Its numbers are as large as classes, and more varied than a term's hours."""
    cells = table.fields[index].cells
    sizes = {int(cell) for cell in cells if cell.isdecimal() and len(cell) < 4}
    if table.has(Column.STUDENTS, Column.PLACES) or len(sizes) <= SEVERAL or not table.fields[index].words:
        return False
    are_hours = any(
        sum(size % divisor == 0 for size in sizes) > 0.7 * len(sizes) for divisor in range(15, 21)
    )
    return share(cells, lambda cell: 10 <= read_amount(cell) <= 100) > 0.6 and not are_hours


def _counts_rows(field: Field) -> bool:
    is_numbers = all(cell.isdecimal() for cell in field.cells) and len(field.cells) > 1
    return is_numbers and int(field.cells[0]) < 2 and all(int(a) < int(b) for a, b in pairwise(field.cells))


def _values(table: Table, index: int) -> list[str]:
    return [record.cells[index] for record in table.records]


def _texts(table: Table, *columns: Column) -> list[tuple[str, ...]]:
    places = [at for column in columns for at in table.places[column]]
    return [tuple(record.cells[at] for at in places) for record in table.records]


def _varying(keys: Iterable[Hashable], values: Iterable[Hashable]) -> int:
    """How many keys go with more than one value."""
    found = defaultdict(set)
    for key, value in zip(keys, values, strict=True):
        found[key].add(value)
    return sum(len(own) > 1 for own in found.values())


def _is_one_to_one(pairs: Iterable[tuple[Hashable, Hashable]], tolerance: float = 1.1) -> bool:
    found = set(pairs)
    return len(found) <= tolerance * min(
        len({first for first, _ in found}), len({second for _, second in found})
    )
