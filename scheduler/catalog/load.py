"""How full the weeks of professors and classes are."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from django.db.models import Exists, OuterRef

from scheduler.catalog.availability import Availability, read_availabilities
from scheduler.catalog.groups import read_groups
from scheduler.catalog.models import Appointment, ClassGroup, Discipline, Elective, Professor, Share, Term
from scheduler.catalog.times import to_times
from scheduler.engine.week import Time, Week


@dataclass(frozen=True)
class Load:
    periods: int  # that count towards a workload, in every course and in the fullest week
    available: int
    workload: int | None
    lessons: int  # differs from `periods` if the professor has only a share of a discipline

    @property
    def is_over_workload(self) -> bool:
        return self.workload is not None and self.periods > self.workload

    @property
    def is_short_of_time(self) -> bool:
        return self.lessons > self.available


def open_times(availability: Availability, week: Week, shifts: Collection[str] | None = None) -> list[Time]:
    times = week.times if availability.available is None else availability.available
    return [time for time in times if shifts is None or week.period(time.period).shift in shifts]


def professor_loads(professors: Collection[Professor], term: Term, week: Week) -> dict[Professor, Load]:
    staff = Discipline.professors.through.objects.filter(discipline__term=term, professor__in=professors)
    taught = list(staff.values_list("professor", "discipline", "discipline__periods"))
    rows = Share.objects.filter(discipline__term=term, professor__in=professors)
    shares = {
        (who, key): periods for who, key, periods in rows.values_list("professor", "discipline", "periods")
    }
    weeks = _kinds_of_week(term)
    lessons = _fullest_week(taught, weeks)
    counted = _fullest_week(
        ((who, key, shares.get((who, key), periods)) for who, key, periods in taught), weeks
    )
    appointments = Appointment.objects.filter(term=term, professor__in=professors)
    availability, reserved = read_availabilities(appointments, week), to_times(term.reserved, week)
    limits = {row.professor_id: (availability[row.pk], row.workload) for row in appointments}
    loads = {}
    for professor in professors:
        own, workload = limits.get(professor.pk, (Availability(), None))
        available = len(set(open_times(own, week)) - reserved)
        loads[professor] = Load(counted[professor.pk], available, workload, lessons[professor.pk])
    return loads


def class_loads(classes: Collection[ClassGroup], term: Term, week: Week) -> dict[ClassGroup, Load]:
    """A class that has groups has the load of its fullest group. Electives are left out."""
    groups = read_groups(term)
    related = ClassGroup.objects.filter(pk__in=groups.overlapping(row.pk for row in classes))
    audience = Discipline.classes.through.objects.filter(classgroup__in=related)
    same = {"discipline": OuterRef("discipline")}
    optional = Elective.objects.filter(class_group=OuterRef("classgroup"), **same)
    flexible = Discipline.any_section.through.objects.filter(classgroup=OuterRef("classgroup"), **same)
    columns = "classgroup", "discipline__code", "discipline", "discipline__periods", "discipline__subject"
    rows = audience.exclude(Exists(optional)).values_list(*columns, Exists(flexible))
    attended = {
        (leaf, (subject or code) if takes_any else key): (leaf, key, periods)
        for group, code, key, periods, subject, takes_any in rows
        for leaf in groups.leaves([group])
    }.values()
    lessons, availability = _fullest_week(attended, _kinds_of_week(term)), read_availabilities(related, week)
    times = {
        key: set(open_times(availability[key], week, shifts))
        for key, shifts in related.values_list("pk", "shifts")
    }
    unreserved = set(week.times) - to_times(term.reserved, week)
    loads = {}
    for row in classes:
        periods = max(lessons[leaf] for leaf in groups.leaves([row.pk]))
        available = unreserved.intersection(
            *(times[key] for key in groups.containing([row.pk]) if key in times)
        )
        loads[row] = Load(periods, len(available), None, periods)
    return loads


def _kinds_of_week(term: Term) -> dict[int, list[int]]:
    """The kinds of week of each discipline that does not meet every week."""
    found = defaultdict(list)
    for key, kind in Discipline.weeks.through.objects.filter(weekkind__term=term).values_list(
        "discipline", "weekkind"
    ):
        found[key].append(kind)
    return found


def _fullest_week(taught: Iterable[tuple[int, int, int]], weeks: Mapping[int, list[int]]) -> Counter[int]:
    """The periods of each professor's or class's fullest week. `taught` has (owner, discipline, periods)."""
    always: Counter[int] = Counter()
    sometimes: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for owner, key, periods in taught:
        if key in weeks:
            sometimes[owner].update(dict.fromkeys(weeks[key], periods))
        else:
            always[owner] += periods
    return always + Counter({owner: max(by_kind.values()) for owner, by_kind in sometimes.items()})
