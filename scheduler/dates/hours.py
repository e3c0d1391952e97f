"""The hours that the calendar really gives each discipline, against those that it needs."""

import math
from collections import Counter
from datetime import timedelta
from typing import NamedTuple

from scheduler.catalog.models import Course
from scheduler.dates.calendar import Occurrence, days_between
from scheduler.dates.changes import LESSON_KINDS
from scheduler.dates.loading import load_calendar
from scheduler.dates.terms import TermDays
from scheduler.engine.week import Week
from scheduler.models import RequiredWeeks
from scheduler.models.snapshot import Entry


class Hours(NamedTuple):
    """In minutes of teaching, which leave the breaks between periods out."""

    entry: Entry
    needed: int
    given: int
    cancelled: int  # meetings that were not made up
    periods_to_add: int  # in its next make-up lesson

    @property
    def short(self) -> int:
        return max(self.needed - self.given, 0)


def required_weeks(term: TermDays, course: Course) -> int:
    """Those that the course has stated, or else the term's, without the weeks that are wholly a recess."""
    if stated := RequiredWeeks.objects.filter(term=term.key, course=course).first():
        return stated.weeks
    working_weeks = (days_between(monday, monday + timedelta(days=4)) for monday in term.mondays(()))
    recess = sum(all(day in term.holiday_names for day in days) for days in working_weeks)
    return max(round(((term.last - term.first).days + 1) / 7) - recess, 1)


def hours_of(term: TermDays, course: Course) -> list[Hours]:
    """For the disciplines of the course's newest version, with those that fall shortest first.

    An exam counts only if it takes the place of a lesson.
    """
    calendar = load_calendar(term.first, term.last_extra_day, terms={term.key: term}, course=course.pk)
    given: Counter[int] = Counter()
    cancelled: Counter[int] = Counter()
    for one, days in calendar.with_dates(term.first, term.last_extra_day):
        if one.entry and one.version and _is_lesson(one):
            minutes = teaching_minutes(one.version.week.snapshot.week, one.start, one.end)
            given[one.entry.key] += one.is_held * len(days) * minutes
            cancelled[one.entry.key] += bool(one.change and one.change.kind == one.change.Kind.CANCELLED)
    weeks, found = required_weeks(term, course), []
    for snapshot in (version.week.snapshot for version in calendar.versions if not version.replaced_on):
        for entry in (entry for entry in snapshot.entries if entry.sittings):
            periods = [snapshot.week.period(period) for one in entry.sittings for period in one.periods]
            weekly = sum(period.end - period.start for period in periods)
            needed = weekly * round(weeks * len(term.mondays(entry.weeks)) / len(term.mondays(())))
            lacking = math.ceil((needed - given[entry.key]) * len(periods) / weekly)
            to_add = max(min(lacking, max(len(one.periods) for one in entry.sittings)), 0)
            found.append(Hours(entry, needed, given[entry.key], cancelled[entry.key], to_add))
    return sorted(found, key=lambda hours: (-hours.short, hours.entry.title))


def _is_lesson(one: Occurrence) -> bool:
    return not one.change or bool(one.usual) or one.change.kind in LESSON_KINDS


def teaching_minutes(week: Week, start: int, end: int) -> int:
    """A meeting that keeps to the bells counts without its breaks."""
    inside = [period for period in week.periods if start <= period.start and period.end <= end]
    is_by_bells = inside and (inside[0].start, inside[-1].end) == (start, end)
    return sum(period.end - period.start for period in inside) if is_by_bells else end - start
