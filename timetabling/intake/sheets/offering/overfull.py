"""Disciplines with so many meetings or professors that they are probably several sections taken for one."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from django.utils.translation import gettext as _

from scheduler.wording.words import listing
from timetabling.intake.sheets import class_topics
from timetabling.intake.sheets.cells.times import Clock
from timetabling.intake.sheets.cells.words import LONGEST_NAME
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings.fields import say_the_same
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.tables.names import name_of
from timetabling.intake.sheets.tables.table import Table

LONGEST_WEEK, USUAL_PERIOD = 10 * 60, 50  # minutes
MOST_PROFESSOR_ROWS = 2  # rows with different professors, in a discipline that has no times
FEWEST_OVERFULL = 4
MOST_COMPARED, MOST_OFFERED = 12, 4  # unused columns

Columns = tuple[int, ...]


def label_overfull(groups: list[list[Line]]) -> bool:
    """Ask which unused columns tell such sections apart, and label the lines. Returns whether it did."""
    groups = [group for group in groups if not (group[0].id or group[0].row.table.is_grid)]
    overfull = [group for group in groups if _is_overfull(group)]
    if len(overfull) < max(FEWEST_OVERFULL, 0.05 * len(groups)):
        return False
    table, answers = overfull[0][0].row.table, overfull[0][0].row.report.answers
    if class_topics.REPEATED.key in answers and class_topics.overfull({}).key not in answers:
        return False  # the user has said in another way what such rows are
    groups, overfull = ([one for one in own if _is_in(table, one)] for own in (groups, overfull))
    ranked = {"+".join(map(table.letters_of, own)): own for own in _dividing(table, groups, overfull)}
    if not ranked:
        return False
    names = {key: listing(name_of(table, at) for at in columns) for key, columns in ranked.items()}
    topic = class_topics.overfull({key: _("Column %(name)s") % {"name": name} for key, name in names.items()})
    answer = [group[0].row.ask(topic, Column.DISCIPLINE) for group in overfull][-1]
    for group in groups if answer != "together" else ():
        for number, line in enumerate(group, 1):
            labels = _cells(line, ranked[answer]) if answer in ranked else [str(number)] * (len(group) > 1)
            line.section = " ".join(filter(None, [line.section, *labels]))[:LONGEST_NAME]
    return answer != "together"


def _is_in(table: Table, lines: list[Line]) -> bool:
    return all(line.row.table.headings == table.headings for line in lines)


def _is_overfull(lines: list[Line]) -> bool:
    if len(lines) < 2:
        return False
    if not any(line.slots for line in lines):
        return len({tuple(line.professors) for line in lines if line.professors}) > MOST_PROFESSOR_ROWS
    slots = {placed.slot for line in lines for placed in line.slots}
    meetings = {(day, span) for slot in slots for day in slot.days for span in slot.spans}
    lengths = (
        span.end - span.start if isinstance(span, Clock) and span.end else USUAL_PERIOD
        for _day, span in meetings
    )
    return sum(lengths) > LONGEST_WEEK


def _dividing(table: Table, groups: list[list[Line]], overfull: list[list[Line]]) -> list[Columns]:
    """The columns, or pairs of them, that leave few overfull. Those that make fewest sections come first."""
    used = [table.fields[at] for column in (*TIME_COLUMNS, Column.PROFESSOR) for at in table.places[column]]
    unused: list[Columns] = [
        (at,)
        for at, field in enumerate(table.fields)
        if not table.columns[at] and field.fill > 0.8 and not any(say_the_same(field, one) for one in used)
    ]
    left = {one: sum(map(_is_overfull, _divided(overfull, one))) for one in unused}
    useful = sorted((one for one in unused if left[one] < len(overfull)), key=left.__getitem__)
    pairs = [tuple(sorted(one + other)) for one, other in combinations(useful[:MOST_COMPARED], 2)]
    left |= {one: sum(map(_is_overfull, _divided(overfull, one))) for one in pairs}
    sizes = {one: len(_divided(groups, one)) for one in left if left[one] < 0.3 * len(overfull)}
    # A column that gives nearly every row a section of its own only numbers the rows.
    rows = sum(map(len, groups))
    found = [one for one in sizes if sizes[one] - len(groups) < 0.9 * (rows - len(groups))]
    found = [one for one in found if len(one) == 1 or all(left[one] < 0.5 * left[at,] for at in one)]
    return sorted(found, key=lambda one: (left[one] > 0.1 * len(overfull), sizes[one]))[:MOST_OFFERED]


def _divided(groups: list[list[Line]], columns: Columns) -> list[list[Line]]:
    parts = defaultdict(list)
    for number, group in enumerate(groups):
        for line in group:
            parts[number, *_cells(line, columns)].append(line)
    return list(parts.values())


def _cells(line: Line, columns: Sequence[int]) -> list[str]:
    return [line.row.cells[at] for at in columns]
