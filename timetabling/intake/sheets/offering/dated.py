"""Rows that have dates: a weekly meeting with a row for each week, or a single event such as a test."""

from collections import Counter, defaultdict
from collections.abc import Hashable

from django.utils.translation import gettext as _

from timetabling.intake.sheets import time_topics
from timetabling.intake.sheets.cells.numbers import dates_in
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.offering.lines import Line

# A meeting with this many dates is weekly. It takes more where weekly rows give a first and a last date.
SEVERAL_DATES, MANY_DATES = 4, 8


def weekly_lines(lines: list[Line]) -> list[Line]:
    """Without single events, and with each weekly meeting only in the room that it usually has."""
    dates = {id(line): _dates_of(line) for line in lines}
    has_ranges = any(len(own) > 1 for own in dates.values())
    meetings = defaultdict(list)
    for line in lines:
        if len(dates[id(line)]) == 1 and line.slots:
            meetings[_section(line), tuple(placed.slot for placed in line.slots)].append(line)
    counts = {key: len(set().union(*(dates[id(line)] for line in own))) for key, own in meetings.items()}
    regular = {section for (section, _slots), count in counts.items() if count >= SEVERAL_DATES}
    left_out = set()
    for key, own in meetings.items():
        is_single = counts[key] < MANY_DATES if has_ranges else counts[key] == 1 and key[0] in regular
        if is_single and {line.row.ask(time_topics.SINGLE_DATES) for line in own} == {"leave"}:
            message = _(
                "Left out, since it is for a single date. Book its room once the timetable is published."
            )
            others = own
        else:
            message = _("Left out, since the meeting is in another room in most weeks.")
            others = _in_other_rooms(own, dates)
        for line in others:
            line.row.notice(message)
            left_out.add(id(line))
    return [line for line in lines if id(line) not in left_out]


def _in_other_rooms(lines: list[Line], dates: dict[int, set[str]]) -> list[Line]:
    rooms = defaultdict(set)
    for line in lines:
        rooms[min(dates[id(line)])].update(line.rooms)
    usual = Counter(frozenset(own) for own in rooms.values() if own).most_common(1)
    return [line for line in lines if usual and not usual[0][0].issuperset(line.rooms)]


def _dates_of(line: Line) -> set[str]:
    row = line.row
    texts = (row.cells[at] for column in (Column.DATES, *TIME_COLUMNS) for at in row.table.places[column])
    return {date for text in texts if len(text) > 5 for date in dates_in(text)}


def _section(line: Line) -> Hashable:
    return line.name, line.row.own(Column.CLASS), line.number
