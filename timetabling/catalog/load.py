"""How full the weeks of professors and classes are."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import Sum

from scheduler.engine.week import Week
from timetabling.catalog.availability import Availability, read_availabilities
from timetabling.catalog.models import Appointment, ClassGroup, Discipline, Professor, Term


@dataclass(frozen=True)
class Load:
    periods: int  # of lessons, in every course
    available: int
    workload: int | None = None

    @property
    def is_over_workload(self) -> bool:
        return self.workload is not None and self.periods > self.workload

    @property
    def is_short_of_time(self) -> bool:
        return self.periods > self.available


def count_available(availability: Availability, week: Week, shifts: Collection[str] | None = None) -> int:
    times = week.times if availability.available is None else availability.available
    return sum(shifts is None or week.period(time.period).shift in shifts for time in times)


def professor_loads(professors: Collection[Professor], term: Term, week: Week) -> dict[Professor, Load]:
    periods = _periods_by("professors", professors, term)
    appointments = Appointment.objects.filter(term=term, professor__in=professors)
    availability = read_availabilities(appointments, week)
    limits = {
        row.professor_id: (count_available(availability[row.pk], week), row.workload) for row in appointments
    }
    return {
        professor: Load(periods.get(professor.pk, 0), *limits.get(professor.pk, (len(week.times), None)))
        for professor in professors
    }


def class_loads(classes: Collection[ClassGroup], term: Term, week: Week) -> dict[ClassGroup, Load]:
    periods = _periods_by("classes", classes, term)
    availability = read_availabilities(ClassGroup.objects.filter(pk__in=[row.pk for row in classes]), week)
    return {
        group: Load(periods.get(group.pk, 0), count_available(availability[group.pk], week, group.shifts))
        for group in classes
    }


def _periods_by(field: str, owners: Collection[Professor | ClassGroup], term: Term) -> dict[int, int]:
    taught = Discipline.objects.filter(term=term, **{f"{field}__in": owners})
    return dict(taught.order_by().values_list(field).annotate(Sum("periods")))
