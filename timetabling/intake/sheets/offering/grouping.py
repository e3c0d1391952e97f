"""Which lines are one discipline, since it may take several rows: for its professors or its times."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import lru_cache

from django.utils.translation import gettext as _

from timetabling.intake.sheets import class_topics
from timetabling.intake.sheets.cells.names import label_key
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.offering.habits import (
    Habit,
    drop_idle_labels,
    drop_shifts_of_meetings,
    habit_of,
    rows_in,
)
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.overfull import label_overfull


def group_lines(lines: list[Line]) -> Iterator[list[Line]]:
    drop_idle_labels(lines)
    drop_shifts_of_meetings(lines)
    wholes = _groups(lines)
    wholes = _groups(lines) if label_overfull(wholes) else wholes
    parted = [_by_professor(whole) for whole in wholes]
    # Where nearly every labelled section has one staff, the few others are hardly two disciplines.
    divided = sum(len(parts) > 1 for parts in parted)
    is_rare = all(line.section for line in lines) and divided < 0.02 * len(wholes)
    groups = []
    for whole, parts in zip(wholes, parted, strict=True):
        _check_id(whole)
        answers = {part[0].row.ask(class_topics.professors(is_rare)) for part in parts[1:]}
        groups += _without_common_count(parts) if answers == {"apart"} else [whole]
    # Where every row names its section or class, a second room does not make another section.
    are_labelled = all(line.section or line.classes or line.row.is_flagged for line in lines)
    habit = habit_of(groups)
    for group in groups:
        if len(group) == 1 or group[0].id or group[0].row.table.is_grid:
            yield group
            continue
        for section in _by_habit(group, habit):
            yield from _by_room(section, are_labelled)


def hold_back(lines: list[Line]) -> None:
    for line in lines:
        if not line.row.is_flagged:
            line.row.report.flagged.add(line.row.where)
            line.row.notice(_("The row waits for a doubt in another row of the same discipline."))


@lru_cache(maxsize=16384)
def name_key(name: str) -> str:
    """`B. Dados (Lab)` is `B.Dados(Lab)`."""
    return re.sub(r"(?<=\W) | (?=\W)", "", plain(name))


def homes_of(line: Line) -> list[Hashable]:
    """Where a name is unique: in each class or, for a discipline of no class, in its course."""
    return [*line.classes] or [(course,) for course in line.courses[:1]]


def _groups(lines: list[Line]) -> list[list[Line]]:
    """A name is unique within a class, unless codes, sections or weeks tell two disciplines apart."""
    codes: defaultdict[Hashable, set[str]] = defaultdict(set)
    for line in lines:
        for home in homes_of(line):
            codes[home, name_key(line.name)] |= {plain(line.code)} - {""}
    parents = list(range(len(lines)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = parents[parents[index]]
            index = parents[index]
        return index

    firsts: dict[Hashable, int] = {}
    for index, line in enumerate(lines):
        named = [(home, name_key(line.name)) for home in homes_of(line)]
        # A lecture for two classes and a seminar for one of them are not one discipline.
        attending = frozenset(line.classes if line.row.table.has(*TIME_COLUMNS) else ())
        own = (
            label_key(line.section),
            line.number,
            line.weeks or None,
            () if line.classes else line.shifts,
            attending,
        )
        keys: list[Hashable] = [(key, plain(line.code) if len(codes[key]) > 1 else "", own) for key in named]
        for key in [line.id] if line.id else keys:
            parents[root(index)] = root(firsts.setdefault(key, index))
    groups = defaultdict(list)
    for index, line in enumerate(lines):
        groups[root(index)].append(line)
    # A row whose class is in doubt may belong to any discipline of its name in its courses.
    lost = {
        (course, plain(line.name), plain(line.code), line.section)
        for line in lines
        if line.row.is_flagged and not line.classes
        for course in line.courses
    }
    for group in groups.values() if lost else ():
        if any(
            (c, plain(line.name), plain(line.code), line.section) in lost
            for line in group
            for c in line.courses
        ):
            hold_back(group)
    return list(groups.values())


def _by_professor(group: list[Line]) -> list[list[Line]]:
    """Professors who come at different times would otherwise all be tied to each other's lessons."""
    if len(group) == 1 or group[0].id:
        return [group]
    present: defaultdict[Hashable, frozenset[str]] = defaultdict(frozenset)
    for line in group:
        if line.professors and line.slots:
            present[_meetings_of(line)] |= set(line.professors)
    teams = list(dict.fromkeys(present.values()))
    if len(teams) < 2:
        return [group]
    parts = defaultdict(list)
    for line in group:
        own = frozenset(line.professors or ())
        people = (
            present[_meetings_of(line)] if line.slots else next((one for one in teams if own <= one), own)
        )
        # Where only the professor tells sections apart, two rows at one time may be two sections.
        is_unsure = own and people != own and not (line.classes or line.rooms or line.section)
        if is_unsure and line.row.ask(class_topics.TEAMS, Column.PROFESSOR) == "apart":
            people = own
        parts[people].append(line)
    return list(parts.values())


def _without_common_count(parts: list[list[Line]]) -> list[list[Line]]:
    """A count that every row repeats is the whole discipline's, which is now in parts."""
    lines = [line for part in parts for line in part]
    for line in lines if all(line.section or line.classes for line in lines) else ():
        if all(placed.slot.spans and getattr(placed.slot.spans[0], "end", True) for placed in line.slots):
            line.periods = line.hours = None
    return parts


def _by_room(group: list[Line], are_labelled: bool) -> list[list[Line]]:
    """Rows with the same times in different rooms may be sections."""
    rooms = defaultdict(list)
    for line in group:
        rooms[tuple(placed.room for placed in line.slots)].append(line)
    if len({tuple(placed.slot for placed in line.slots) for line in group}) > 1 or sum(map(any, rooms)) < 2:
        return [group]
    parts = list(rooms.values())
    topic = class_topics.other_room(are_labelled)
    is_apart = {part[0].row.ask(topic, Column.ROOM) for part in parts[1:]} == {"apart"}
    return _as_sections(parts) if is_apart else [group]


def _by_habit(group: list[Line], habit: Habit) -> list[list[Line]]:
    parts = habit.sections_in(group)
    if group[0].row.report.answers.get(class_topics.REPEATED.key) == "rows" and not group[0].section:
        parts = rows_in(group)
    column = next((column for column in sorted(TIME_COLUMNS) if group[0].row.own(column)), Column.PROFESSOR)
    answers = {part[0].row.ask(class_topics.REPEATED, column, f"“{part[0].name}”") for part in parts[1:]}
    return _as_sections(parts) if answers - {"together"} else [group]


def _as_sections(parts: list[list[Line]]) -> list[list[Line]]:
    """They are numbered, so that a class takes one of them and a later import finds each again."""
    for number, part in enumerate(parts, 1):
        for line in part:
            line.section = f"{line.section} {number}".strip()
    return parts


def _meetings_of(line: Line) -> Hashable:
    """In a grid, professors who teach together share a cell."""
    cell = line.row.where if line.row.table.is_grid and line.professors else None
    return frozenset((placed.slot, placed.room, cell) for placed in line.slots)


def _check_id(group: list[Line]) -> None:
    for line in group[1:]:
        if line.id and plain(line.name) != plain(group[0].name):
            message = _("Row %(row)s has this ID too. Empty the cell to mean a new discipline.")
            line.row.doubt(Column.DISCIPLINE_ID, message % {"row": group[0].row.where.cell})
