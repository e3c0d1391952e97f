"""Sets of times stored as clock times, so that they stay right when the bell schedule changes."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Any

from scheduler.engine.week import DAYS, MINUTES_A_DAY, Time, TimeSet, Week

Stretch = Sequence[Any]  # a day, and the minutes after midnight at which it starts and ends
LONGEST_PAIRED_PERIOD = 60  # minutes


def overlapped(week: Week, start: int, end: int) -> list[str]:
    """The periods that some clock hours overlap."""
    return [period.id for period in week.periods if period.start < end and start < period.end]


def times_during(week: Week, day: date, start: int, end: int) -> set[Time]:
    """The times of the week that some clock hours of a date overlap."""
    weekday = DAYS[day.weekday()]
    return {Time(weekday, period) for period in overlapped(week, start, end) if weekday in week.days}


def spans_of(week: Week, times: Iterable[Time]) -> list[tuple[str, int, int]]:
    """The day, start and end of each run of neighbouring periods, in the week's order."""
    return [
        (day, week.periods[rows[0]].start, week.periods[rows[-1]].end)
        for day, rows in stretches_of(week, times)
    ]


def stretches_of(week: Week, times: Iterable[Time]) -> list[tuple[str, list[int]]]:
    """The day and the rows of each run of neighbouring periods, in the week's order."""
    taken = defaultdict(list)
    for day, period in times:
        taken[day].append(week.position[period])
    return [(day, rows) for day in week.days if day in taken for rows in week.stretches(taken[day])]


def to_stretches(times: Collection[Time], week: Week) -> list[Stretch]:
    """A whole day is stored from midnight to midnight, so it includes any period that is added later."""
    counts = Counter(time.day for time in times)
    spans = (
        (x[0], 0, MINUTES_A_DAY) if counts[x[0]] == len(week.periods) else x for x in spans_of(week, times)
    )
    return list(map(list, dict.fromkeys(spans)))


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
