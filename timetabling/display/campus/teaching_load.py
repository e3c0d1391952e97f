"""How much each professor teaches, and for which courses.

A professor's share of a discipline replaces its lessons. A joint discipline counts once, and is divided
equally among its courses. The average week weighs each kind of week by its part of the term, and the fullest
week is the one that a workload limits.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache, partial
from statistics import fmean

from scheduler.dates.hours import teaching_minutes
from scheduler.dates.loading import load_calendar
from scheduler.dates.terms import EXTRA_DAYS, read_terms, term_dates
from scheduler.models.snapshot import Entry
from timetabling.display.campus.campus import Campus

PRIVATE = 0  # stands for all the courses that the reader may not see


@dataclass(slots=True)
class Amount:
    """Teaching in an average week."""

    periods: float = 0
    hours: float = 0

    def add(self, periods: float, hours: float) -> None:
        self.periods += periods
        self.hours += hours


@dataclass(slots=True)
class ProfessorLoad:
    key: int
    name: str
    workload: int | None
    by_kind: defaultdict[str, int] = field(default_factory=lambda: defaultdict(int))  # periods
    average: Amount = field(default_factory=Amount)
    by_course: defaultdict[int, Amount] = field(default_factory=lambda: defaultdict(Amount))

    @property
    def fullest(self) -> int:
        return max(self.by_kind.values(), default=0)

    @property
    def spare(self) -> int | None:
        """The periods of workload that are left. Negative for someone who is over it."""
        return None if self.workload is None else self.workload - self.fullest

    @property
    def is_over(self) -> bool:
        return (self.spare or 0) < 0


def professor_loads(campus: Campus) -> list[ProfessorLoad]:
    """In order of name."""
    loads = {who.key: ProfessorLoad(*who, campus.workloads.get(who.key)) for who in campus.professors}
    hours = {period.id: (period.end - period.start) / 60 for period in campus.week.periods}
    hidden = campus.hidden
    for entry, courses, _is_hidden in campus.timetable.disciplines.values():
        kinds, frequency = campus.kinds_of(entry.weeks), campus.frequency(entry.weeks)
        lessons, length = _lessons(entry, hours)
        for who in entry.professors:
            load, periods = loads[who.key], dict(entry.shares).get(who.key, lessons)
            for kind in kinds:
                load.by_kind[kind] += periods
            average = periods * frequency
            load.average.add(average, average * length)
            part = average / len(courses)
            for course in courses:
                load.by_course[PRIVATE if course in hidden else course].add(part, part * length)
    return list(loads.values())


def _lessons(entry: Entry, hours: dict[str, float]) -> tuple[int, float]:
    """Their number, and their mean length in hours. With none, as in a thesis, that of all the periods."""
    lengths = [hours[period] for sitting in entry.sittings for period in sitting.periods]
    return len(lengths), sum(lengths) / len(lengths) if lengths else fmean(hours.values())


def hours_in_term(campus: Campus, professors: Collection[int] | None = None) -> defaultdict[int, float]:
    """Their clock hours, or everyone's, with holidays, cancellations, substitutes and extra meetings.

    Whoever has a share of a discipline gets that part of each meeting. A substitute gets all of it.
    """
    found: defaultdict[int, float] = defaultdict(float)
    wanted = None if professors is None else [("professor", key) for key in professors]
    if wanted == [] or not (dates := term_dates(campus.term)):
        return found
    first, last = dates[0], dates[1] + EXTRA_DAYS
    calendar = load_calendar(first, last, wanted, terms=read_terms([campus.term.pk]))
    taught = cache(partial(teaching_minutes, campus.week))
    for one, days in calendar.with_dates(first, last, wanted):
        if one.is_held and one.entry:
            hours = len(days) * taught(one.start, one.end) / 60
            for who in one.professors:
                found[who.key] += hours * _part_of(one.entry, who.key) if one.entry.shares else hours
    return found


def _part_of(entry: Entry, professor: int) -> float:
    lessons = sum(len(sitting.periods) for sitting in entry.sittings)
    return dict(entry.shares).get(professor, lessons) / lessons if lessons else 1


@dataclass(slots=True)
class CourseLoad:
    name: str
    professors: int = 0
    average: Amount = field(default_factory=Amount)


def course_loads(campus: Campus, loads: list[ProfessorLoad]) -> dict[int, CourseLoad]:
    """What those professors teach for each course, most first."""
    found: dict[int, CourseLoad] = {}
    for load in loads:
        for key, amount in load.by_course.items():
            if key not in found:
                found[key] = CourseLoad(campus.course_name(key))
            found[key].professors += 1
            found[key].average.add(amount.periods, amount.hours)
    return dict(sorted(found.items(), key=lambda pair: (-pair[1].average.periods, pair[1].name)))
