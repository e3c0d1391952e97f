"""Where no label tells sections apart, the way in which a list writes its other disciplines may.

If nearly every discipline has one row, a second row is likely a second section. If each meeting has a row,
and a discipline's rows nearly always give one number of students, another number is likely another section.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import chain
from statistics import median

from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.offering.lines import Line

ENOUGH_TO_TELL = 10  # disciplines
FEW_REPEATS = 2
MOST_TEACHERS = 3  # of one section, each at their own times


@dataclass(frozen=True)
class Habit:
    has_whole_rows: bool  # a row gives all the times of its section
    repeats_untimed_rows: bool  # too many disciplines with no times have several rows for that to be a slip
    repeats_students: bool  # each row of a section gives the same number of students

    def sections_in(self, lines: list[Line]) -> list[list[Line]]:
        """The sections that the lines of one discipline would be."""
        if lines[0].section:
            return [lines]
        is_whole = self.has_whole_rows or _are_weeks(lines)
        is_timed = any(line.slots for line in lines)
        parts: defaultdict[Hashable, list[Line]] = defaultdict(list)
        mark: Hashable = None
        for line in lines:
            if self.repeats_students and not is_whole and is_timed:
                mark = mark if line.students is None else line.students
            elif not _is_named(line):
                pass  # it continues the row above
            elif self.repeats_untimed_rows:
                mark = line.row.where
            elif not is_timed:
                mark = tuple(line.professors or ()) if is_whole else None
            elif is_whole:
                mark = (tuple(placed.slot for placed in line.slots), line.students)
            parts[mark].append(line)
        return list(parts.values())


def habit_of(groups: list[list[Line]]) -> Habit:
    named = [own for group in groups if (own := list(filter(_is_named, group)))]
    timed = [group for group in named if any(line.slots for line in group)]
    single = [group[0] for group in timed if len({tuple(line.slots) for line in group}) == 1]
    sizes = ([line.students for line in group if line.students is not None] for group in groups)
    counted = [own for own in sizes if len(own) > 1]
    steady = sum(len(set(own)) == 1 for own in counted)
    untimed = [group for group in named if not timed and not group[0].section and not group[0].id]
    return Habit(
        has_whole_rows=len(single) >= max(ENOUGH_TO_TELL, 0.8 * len(timed))
        and sum(len(_days(line)) > 1 for line in single) > 0.1 * len(single),
        repeats_untimed_rows=len(untimed) >= ENOUGH_TO_TELL
        and sum(len(group) > 1 and not _add_up(group) for group in untimed) > FEW_REPEATS,
        repeats_students=steady >= max(ENOUGH_TO_TELL, 0.7 * len(counted)),
    )


def rows_in(lines: list[Line]) -> list[list[Line]]:
    """Each row that names its discipline, with the rows that continue it."""
    parts: list[list[Line]] = []
    for line in lines:
        if _is_named(line) or not parts:
            parts.append([])
        parts[-1].append(line)
    return parts


def drop_idle_labels(lines: list[Line]) -> None:
    """Labels are no sections' if they hardly tell namesakes apart, and one has many professors and weeks."""
    labels, offers = defaultdict(set), defaultdict(set)
    for line in lines:
        if line.section and line.professors and line.slots:
            labels[line.name].add(line.section)
            offers[line.name, line.section].add((line.professors[0], line.slots[0].slot))
    crowded = sum(min(map(len, map(set, zip(*own, strict=True)))) > MOST_TEACHERS for own in offers.values())
    if crowded > max(FEW_REPEATS, sum(len(own) > 1 for own in labels.values())):
        for line in lines:
            line.section = ""


def drop_shifts_of_meetings(lines: list[Line]) -> None:
    """Shifts are those of single meetings if sections with several have hardly more rows than others."""
    sections = defaultdict(list)
    for line in lines:
        if line.section and line.shifts and line.slots and not line.classes:
            sections[line.name, line.code, line.section].append(line)
    mixed = [own for own in sections.values() if len({line.shifts for line in own}) > 1]
    steady = [len(own) for own in sections.values() if len({line.shifts for line in own}) == 1]
    if mixed and len(steady) > FEW_REPEATS and median(map(len, mixed)) < 1.5 * median(steady):
        for line in chain(*mixed):
            line.shifts = ()


def _is_named(line: Line) -> bool:
    return bool(line.row.own(Column.DISCIPLINE) or line.row.own(Column.CODE))


def _days(line: Line) -> set[str]:
    return {day for placed in line.slots for day in placed.slot.days}


def _are_weeks(lines: list[Line]) -> bool:
    """Each row has several days, and all have one day in common, so they are hardly one section's week."""
    days = list(map(_days, lines))
    return not lines[0].classes and min(map(len, days)) > 1 and bool(set.intersection(*days))


def _add_up(lines: list[Line]) -> bool:
    """Rows with different weekly periods are the parts of one discipline, as each professor's share is."""
    return len({(line.periods, line.hours) for line in lines}) > 1
