"""The rooms that bookings and dated changes take, from today to the end of a term."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils import timezone

from scheduler.catalog.models import Term
from scheduler.catalog.times import times_during
from scheduler.dates.calendar import Occurrence
from scheduler.dates.loading import load_calendar
from scheduler.dates.terms import term_dates
from scheduler.engine.week import Week


class Hold(NamedTuple):
    occurrence: Occurrence  # on its first date
    times: int  # a mask of the periods that it overlaps
    is_weekly: bool


def room_holds(term: Term, week: Week) -> Iterator[Hold]:
    if not (dates := term_dates(term)) or (first := max(dates[0], timezone.localdate())) > dates[1]:
        return
    calendar = load_calendar(first, dates[1])
    for change in calendar.changes.values():
        one = calendar.result_of(change)
        takes_a_room = one and one.is_held and one.rooms and (change.rooms or one.is_moved)
        is_to_come = (change.repeats_until or change.day) >= first
        if one and takes_a_room and is_to_come and (times := week.mask(times_during(week, *one.time))):
            yield Hold(one, times, bool(change.repeats_until))
