"""What is too weakly shown, or too unusual, in the reading of a grid to be imported without asking."""

import re

from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.rooms import looks_like_a_room
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.grids.checks import unify_professors
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.grids.strays import ask_about_strays
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import STUDENTS
from timetabling.intake.sheets.report import Doubt, Report
from timetabling.intake.sheets.tables.questions import ask_column
from timetabling.intake.sheets.tables.relations import varying
from timetabling.intake.sheets.tables.table import OWNER_PARTS, Table

ANY_PART = [
    Column.DISCIPLINE,
    Column.PROFESSOR,
    Column.ROOM,
    Column.CLASS,
    Column.GROUP,
    Column.SECTION,
    Column.CODE,
    None,
]
ANY_OWNER = [Column.CLASS, Column.ROOM, Column.PROFESSOR, Column.COURSE, None]
FEW = 0.15  # of the lessons
COUNTED = re.compile(r"\b\d\b").search  # as `Cohort 2` is, and no course
BY_POSITION = re.compile(r"line[2-5]|brackets\d|short2?|lead|title|heading")


def ask_about_grids(table: Table, report: Report) -> None:
    if table.is_grid and table.records:
        _ask_about_parts(table, report)
        unify_professors(table)
        _ask_about_bare_names(table, report)
        _ask_about_nameless(table, report)
        ask_about_strays(table, report)


def _ask_about_parts(table: Table, report: Report) -> None:
    """A part that nothing but its position explains may hold anything, so every meaning is offered."""
    for at, field in sorted(enumerate(table.fields), key=lambda item: item[1].part != "heading"):
        is_open = (BY_POSITION.fullmatch(field.part) or _may_be_rooms(table, at)) and at not in table.pointed
        meaning = table.columns[at]
        if not is_open or (field.heading and meaning):
            continue
        if field.fill > FEW and not _is_evident(table, at):
            ask_column(table, at, _meanings_of(table, at), report)
        elif field.fill <= FEW and meaning and meaning in ANY_OWNER and table.places[meaning] == [at]:
            # A few odd cells would alone give the term its rooms or classes.
            ask_column(table, at, [meaning if _is_evident(table, at) else None, *ANY_PART], report)


def _meanings_of(table: Table, index: int) -> list[Column | None]:
    """The likely one first. Whose a grid is, is most likely whatever its cells do not give."""
    taken = table.columns[index]
    if table.parts[index] not in OWNER_PARTS:
        rooms = sum(table.fields[at].fill for at in table.places[Column.ROOM])
        is_titled = any(Column.ROOM in record.titled for record in table.records)
        is_room = table.parts[index] == "short" and not is_titled and rooms < table.fields[index].fill
        is_said = table.has(Column.CLASS) or Column.CLASS in table.records[0].titled
        is_unsaid = table.fields[index].fill > 0.7 and not is_said and not taken
        is_left = table.parts[index] == "lead" or (table.parts[index] == "short" and not is_room)
        if (is_unsaid and is_left) or _may_be_classes(table, index):
            return [Column.CLASS, *ANY_PART]
        return [taken or (Column.ROOM if is_room else None), *ANY_PART]
    titled = next(record.titled for record in table.records if record.cells[index])
    lacking = [one for one in ANY_OWNER if not (one and (table.has(one) or one in titled))]
    lacking = [None] if table.has(Column.SEMESTER) else lacking  # the cells say whose the lessons are
    if Column.ROOM in lacking and looks.share(table.fields[index].cells, str.isdecimal) > 0.5:
        lacking = [Column.ROOM]
    is_counted = table.parts[index] == "heading" and looks.share(table.fields[index].cells, COUNTED) > 0.5
    if (taken == Column.COURSE and is_counted) or _may_be_classes(table, index):
        taken = Column.CLASS
    if taken == Column.CLASS and Column.ROOM in titled and _crowding(table, index) > 0.5:
        return [None, *ANY_OWNER]  # it groups the rooms, as a floor does
    return [taken or lacking[0], *ANY_OWNER]


def _crowding(table: Table, index: int) -> float:
    """How often one of a part's values has several disciplines at once, as a room or a class hardly does."""
    names, time = [*table.places[Column.DISCIPLINE], *table.places[Column.CODE]], table.parts.index("time")
    lessons = [record.cells for record in table.records if record.cells[index]]
    held = [(cells[index], cells[time]) for cells in lessons]
    return varying(held, (tuple(cells[at] for at in names) for cells in lessons)) / max(1, len(set(held)))


def _is_evident(table: Table, index: int) -> bool:
    """Whether a part's texts look like what they are taken for."""
    field, texts = table.fields[index], list(set(table.fields[index].cells))
    match None if field.part == "label" else table.columns[index]:
        case None:
            return False
        case Column.PROFESSOR:
            are_names = looks.share(texts, looks.is_plainly_a_person) > 0.6
            is_usual = field.fill > 0.6 or field.part == "brackets2"
            return are_names and (is_usual or looks.share(texts, looks.is_surely_a_person) > 0.25)
        case Column.ROOM:
            are_rooms = looks.share(texts, lambda text: looks_like_a_room(text) and ";" not in text) > 0.6
            is_other = _may_be_codes(table, index) or _may_be_classes(table, index)
            return are_rooms and not is_other and _crowding(table, index) < FEW
        case Column.CLASS:
            is_all_that_is_left = table.has(Column.PROFESSOR) and table.has(Column.ROOM)
            are_classes = is_all_that_is_left or looks.share(texts, looks.COHORT.fullmatch) > 0.6
            return are_classes and _crowding(table, index) <= 0.5
        case Column.DISCIPLINE:
            return (
                field.part == next((part for part in table.parts if part.startswith("line")), "")
                or field.fill < 0.3
            )
    return table.columns[index] != Column.COURSE


def _may_be_rooms(table: Table, index: int) -> bool:
    """Labels such as `(S1)` and `(M4)`, where most lessons have one and no room."""
    field = table.fields[index]
    letters = {text[0] for text in field.cells if re.fullmatch(r"[A-Z]\d", text)}
    rooms = sum(table.fields[at].fill for at in table.places[Column.ROOM])
    is_housed = rooms > 0.5 or Column.ROOM in table.records[0].titled
    return field.part == "label" and field.fill > 0.5 and len(letters) > 1 and not is_housed


def _may_be_codes(table: Table, index: int) -> bool:
    """Each discipline has one of its own."""
    names = table.places[Column.DISCIPLINE]
    pairs = {
        (one.cells[index], *(one.cells[at] for at in names)) for one in table.records if one.cells[index]
    }
    return not table.has(Column.CODE) and len({pair[0] for pair in pairs}) == len(pairs) > 4


def _may_be_classes(table: Table, index: int) -> bool:
    """They are like `3A` or `CS 2B`, and nothing else says who attends."""
    field = table.fields[index]
    if field.part in OWNER_PARTS:  # a semester has classes, and its lessons have the rooms
        is_staged = Column.SEMESTER in table.records[0].titled and not table.has(Column.CLASS)
        return is_staged and looks.share(field.cells, looks.is_plainly_a_class) > 0.6
    is_said = any(one.titled.keys() & STUDENTS for one in table.records[:1]) or any(
        table.fields[at].fill > 0.7 for column in STUDENTS for at in table.places[column]
    )
    return not is_said and looks.share(field.cells, re.compile(r"(?<!\d)\d[ºª°]? ?-?[^\W\d]+$").search) > 0.5


def _ask_about_bare_names(table: Table, report: Report) -> None:
    """Among lessons with codes, a bare text is often a holiday. In a room's grid it is a booking."""
    given = [at for column in (Column.CODE, Column.PROFESSOR, Column.ROOM) for at in table.places[column]]
    coded = [one for one in table.records if any(one.cells[at] for at in table.places[Column.CODE])]
    for record in table.records if len(coded) > 0.6 * len(table.records) else ():
        if not any(record.cells[at] for at in given) and Column.ROOM not in record.titled:
            name = " ".join(record.cells[at] for at in table.places[Column.DISCIPLINE])
            report.ask(topics.BARE_NAMES, Doubt(where=record.place, text=name))


def _ask_about_nameless(table: Table, report: Report) -> None:
    """A professor or a room alone is the rest of a lesson whose name was not found."""
    names = [*table.places[Column.DISCIPLINE], *table.places[Column.CODE]]
    for record in table.records if names else ():
        given = [
            record.cells[at]
            for at, part in enumerate(table.parts)
            if part not in ("title", "heading", "time")
        ]
        if any(record.cells[at] for at in names) or is_no_lesson(text := " ".join(filter(None, given))):
            continue
        if report.ask(topics.NAMELESS_CELLS, Doubt(where=record.place, text=text)) == "name":
            for at, part in enumerate(table.parts):
                own = record.cells[at] if part in ("title", "heading", "time") else ""
                record.cells[at] = text if at == names[0] else own
