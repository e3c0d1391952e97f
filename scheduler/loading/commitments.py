"""Which published lessons a draft replaces, and which stay as commitments that it must work around."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from django.db.models import Q, QuerySet

from scheduler.catalog.models import Discipline, Term
from scheduler.engine.week import Week
from scheduler.loading.scope import Scope
from scheduler.loading.snapshots import with_snapshots
from scheduler.models import Involvement, Publication, Semesters
from scheduler.models.snapshot import Entry, Group, match_bells


@dataclass(frozen=True)
class Resources:
    """The primary keys of what a scope may share with lessons outside it."""

    professors: Collection[int]
    classes: Collection[int]
    rooms: Collection[int]
    disciplines: Collection[int] = ()  # those that an own rule or some students relate to the scope's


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
        (version, entry)
        for version in versions
        for entry in version.snapshot.entries
        if _uses(entry, resources) and coverage.keeps(entry, version)
    ]
    own = set(scope.disciplines_among({entry.key for _, entry in held}).values_list("pk", flat=True))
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

    bells = {version.pk: match_bells(version.snapshot.week, week) for version in versions}
    found: dict[int, Commitment] = {}
    for version, entry in held:
        if entry.key not in found and binds(entry, version):
            found[entry.key] = Commitment(
                entry.key,
                entry.title,
                [professor.key for professor in entry.professors],
                [g.key for g in entry.classes if g.key in entry.attending and not coverage.replaces(g)],
                [(day, at, room.key if room else None) for day, at, room in entry.lessons(bells[version.pk])],
                entry.weeks,
                dict(entry.shares),
            )
    return [found[key] for key in sorted(found)]


def _uses(entry: Entry, resources: Resources) -> bool:
    return (
        entry.key in resources.disciplines
        or any(professor.key in resources.professors for professor in entry.professors)
        or any(group.key in resources.classes for group in entry.classes)
        or any(room.key in resources.rooms for room in entry.rooms)
    )
