"""Sets of times stored as clock times, so that they stay right when the bell schedule changes."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from scheduler.engine.week import MINUTES_A_DAY, Time, TimeSet, Week

Stretch = Sequence[Any]  # a day, and the minutes after midnight at which it starts and ends
LONGEST_PAIRED_PERIOD = 60  # minutes


def overlapped(week: Week, start: int, end: int) -> list[str]:
    """The periods that some clock hours overlap."""
    return [period.id for period in week.periods if period.start < end and start < period.end]


def stretches_of(week: Week, times: Collection[Time]) -> list[tuple[str, list[int]]]:
    """The day and the rows of each run of neighbouring periods among some times, in the week's order."""
    return [
        (day, rows)
        for day in week.days
        for rows in week.stretches(week.position[time.period] for time in times if time.day == day)
    ]


def to_stretches(times: Iterable[Time], week: Week) -> list[Stretch]:
    """A whole day is stored from midnight to midnight, so it includes any period that is added later."""
    rows: dict[str, set[int]] = {day: set() for day in week.days}
    for day, period in times:
        rows[day].add(week.position[period])
    found: list[Stretch] = []
    for day, taken in rows.items():
        if len(taken) == len(week.periods):
            found.append([day, 0, MINUTES_A_DAY])
        else:
            found += [[day, week.periods[r[0]].start, week.periods[r[-1]].end] for r in week.stretches(taken)]
    return found


def covered(day: str, start: int, end: int, week: Week) -> list[Time]:
    """The periods whose midpoint lies within a stretch."""
    periods = week.periods if day in week.days else ()
    return [Time(day, period.id) for period in periods if start <= (period.start + period.end) / 2 < end]


def to_times(stretches: Iterable[Stretch], week: Week) -> TimeSet:
    return frozenset(time for day, start, end in stretches for time in covered(day, start, end, week))


def usual_starts(week: Week) -> TimeSet:
    """The times at which meetings start when shifts are filled with pairs of periods, or long ones."""
    step = 2 if all(period.end - period.start <= LONGEST_PAIRED_PERIOD for period in week.periods) else 1
    rows = [row for shift in week.stretches(week.position.values()) for row in shift[::step]]
    return frozenset(Time(day, week.periods[row].id) for day in week.days for row in rows)
