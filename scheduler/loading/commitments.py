"""Which published lessons a draft replaces, and which stay as commitments that it must work around."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache

from django.db.models import Q, QuerySet

from scheduler.catalog.models import Discipline, Term
from scheduler.engine.week import Week
from scheduler.loading.scope import Scope
from scheduler.loading.snapshots import MOST_VERSIONS_IN_MEMORY, snapshots_of, with_snapshots
from scheduler.models import Involvement, Publication, Semesters
from scheduler.models.snapshot import Entry, Group, match_bells


@dataclass(frozen=True)
class Resources:
    """The primary keys of what a scope may share with lessons outside it."""

    professors: Collection[int]
    classes: Collection[int]
    rooms: Collection[int]
    disciplines: Collection[int] = ()  # those that an own rule or some students relate to the scope's

    def are_used_by(self, entry: Entry) -> bool:
        return (
            any(sitting.room.key in self.rooms for sitting in entry.sittings if sitting.room)
            or any(professor.key in self.professors for professor in entry.professors)
            or any(group.key in self.classes for group in entry.classes)
            or entry.key in self.disciplines
        )


@dataclass(frozen=True)
class Commitment:
    """A discipline whose lessons are settled outside a scope."""

    discipline: int  # its key, though it may have left the catalog
    title: str  # with its classes, as in "Cálculo I (SI-1)"
    professors: Collection[int]
    classes: Collection[int]
    lessons: Collection[tuple[str, str, int | None]]  # day, period's code, room
    weeks: Collection[str] = ()  # selectors, as in scheduler.catalog.weeks; none for every week
    shares: Mapping[int, int] = field(default_factory=dict)  # by professor


class Coverage:
    """Which classes and entries of the published versions a scope replaces."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        whole_courses = Scope(scope.term, scope.course_ids)
        self.semester_of = dict(whole_courses.classes().order_by().values_list("pk", "semester"))

    def has_course(self, course: int) -> bool:
        return self.scope.course_ids is None or course in self.scope.course_ids

    def replaces(self, group: Group) -> bool:
        """Whether a published class is in the scope, by its semester today or, if deleted, its last one."""
        if group.key in self.semester_of:
            return self.scope.semesters.holds(self.semester_of[group.key])
        return self.has_course(group.course) and self.scope.semesters.holds(group.semester)

    def classes_outside(self, entry: Entry, version: Publication) -> list[Group]:
        """The version's own classes that attend an entry and are outside the scope."""
        own = version.snapshot.class_keys
        return [group for group in entry.classes if group.key in own and not self.replaces(group)]

    def keeps(self, entry: Entry, version: Publication) -> bool:
        """Whether an entry of a version stays published."""
        if entry.classes:
            return bool(self.classes_outside(entry, version))
        return not (self.has_course(version.course_id) and self.scope.semesters == Semesters.ALL)


def current_versions(term: Term) -> QuerySet[Publication]:
    return term.publications.filter(is_current=True)


def involving(keys: Mapping[str, Collection[int]]) -> Q:
    """A filter for the versions in force that hold any of these keys, given by kind."""
    wanted = Q(*(Q(kind=kind, key__in=some) for kind, some in keys.items()), _connector=Q.OR)
    return Q(pk__in=Involvement.objects.filter(wanted).values("publication"))


def published_commitments(scope: Scope, resources: Resources, week: Week) -> list[Commitment]:
    """The disciplines published outside a scope that use any of these resources, each once."""
    keys = {"professor": resources.professors, "class": resources.classes, "room": resources.rooms}
    rows = current_versions(scope.term).filter(involving(keys | {"discipline": resources.disciplines}))
    if scope.semesters == Semesters.ALL:
        rows = rows.none() if scope.course_ids is None else rows.exclude(course__in=scope.course_ids)
    if not (versions := with_snapshots(rows)):
        return []
    coverage = Coverage(scope)
    held = [
        (version, entry, commitment)
        for version in versions
        for entry, commitment in _commitments_of(version.pk, version.published_at, week)
        if resources.are_used_by(entry) and coverage.keeps(entry, version)
    ]
    held_keys = {entry.key for _version, entry, _commitment in held}
    own = held_keys.intersection(scope.disciplines_among(held_keys).order_by().values_list("pk", flat=True))
    audience = Discipline.classes.through.objects.filter(discipline__in=own)
    attending = set(audience.values_list("discipline", "classgroup"))
    released = set(scope.term.releases.filter(discipline__in=own).values_list("discipline", "course"))

    def binds(entry: Entry, version: Publication) -> bool:
        """Whether the scope must keep an entry's times.

        For one of its own disciplines, that is so only if a class outside it still attends and that class's
        course has not allowed the move.
        """
        if entry.key not in own:
            return True
        if (entry.key, version.course_id) in released and not coverage.has_course(version.course_id):
            return False
        return any((entry.key, group.key) in attending for group in coverage.classes_outside(entry, version))

    found: dict[int, Commitment] = {}
    for version, entry, commitment in held:
        if entry.key not in found and binds(entry, version):
            if replaced := [group.key for group in entry.classes if coverage.replaces(group)]:
                commitment = replace(commitment, classes=[x for x in commitment.classes if x not in replaced])
            found[entry.key] = commitment
    return [found[key] for key in sorted(found)]


@lru_cache(maxsize=MOST_VERSIONS_IN_MEMORY)
def _commitments_of(version: int, published_at: datetime, week: Week) -> list[tuple[Entry, Commitment]]:
    """Where rooms are shared, every course's problem has those of every other, so they are made once."""
    (snapshot,) = snapshots_of([(version, published_at)])
    bells, found = match_bells(snapshot.week, week), []
    for entry in snapshot.entries:
        lessons = [(day, period, room.key if room else None) for day, period, room in entry.lessons(bells)]
        people = [professor.key for professor in entry.professors], entry.attending
        commitment = Commitment(entry.key, entry.title, *people, lessons, entry.weeks, dict(entry.shares))
        found.append((entry, commitment))
    return found
