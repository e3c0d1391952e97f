"""What publishing some lessons would do: the rules that they break, or the versions that they make."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.db.models import Max

from scheduler.engine import rules
from scheduler.engine.problem import Lesson
from scheduler.models import Draft, Publication, Semesters
from scheduler.problems import LoadedProblem
from scheduler.publishing.commitments import current_versions, involving
from scheduler.publishing.coverage import Coverage
from scheduler.publishing.differences import Difference, differences
from scheduler.publishing.freezing import freeze_classes, freeze_entries, under_bells
from scheduler.publishing.snapshot import Entry, Group, Snapshot
from scheduler.publishing.versions import lessons_of, scope_of
from scheduler.scope import Scope
from scheduler.surroundings import fixed_lessons, load_problem
from timetabling.catalog.models import Course


@dataclass(frozen=True)
class Edition:
    """A version that is yet to be stored."""

    course_id: int
    number: int
    semesters: Semesters
    snapshot: Snapshot
    replaces: Publication | None
    follows: bool = False  # a course outside the scope, whose joint discipline changes

    @cached_property
    def changes(self) -> list[Difference]:
        return differences(self.replaces.snapshot, self.snapshot) if self.replaces else []

    @property
    def is_new(self) -> bool:
        if self.replaces is None:
            return bool(self.snapshot.entries)
        return self.snapshot != self.replaces.snapshot


@dataclass(frozen=True)
class Proposal:
    """A timetable for some courses, among what is published around them today."""

    scope: Scope
    loaded: LoadedProblem
    lessons: Sequence[Lesson]

    @cached_property
    def breaches(self) -> tuple[rules.Breach, ...]:
        problem = self.loaded.problem
        return rules.check(problem, [*self.lessons, *fixed_lessons(problem)]).hard

    @cached_property
    def editions(self) -> list[Edition]:
        """The scope's courses, then those that follow. A course in which nothing changes gets none."""
        term = self.scope.term
        numbers = term.publications.order_by().values("course").annotate(last=Max("number"))
        last = dict(numbers.values_list("course", "last"))
        entries = freeze_entries(self.loaded, self.lessons, self._groups, self._earlier_entries())
        editions = [*self._own_editions(entries, last), *self._following_editions(entries, last)]
        return [edition for edition in editions if edition.is_new]

    @cached_property
    def _groups(self) -> dict[int, Group]:
        return freeze_classes(self.loaded)

    @cached_property
    def _current(self) -> dict[int, Publication]:
        """By course: its own current version, and those of others that share a discipline or a class."""
        near = involving({"discipline": self.loaded.discipline_keys.values(), "class": self._groups.keys()})
        versions = current_versions(self.scope.term)
        versions = versions.filter(near) | versions.filter(course__in=self.scope.course_ids)
        return {version.course_id: version for version in versions}

    def _earlier_entries(self) -> dict[int, Entry]:
        unpublished = set(self.scope.course_ids or ()) - set(self._current)
        withdrawn = self.scope.term.publications.filter(course__in=unpublished, withdrawn_at__isnull=False)
        versions = [*reversed(withdrawn), *reversed(self._current.values())]
        return {entry.key: entry for version in versions for entry in version.snapshot.entries}

    def _own_editions(self, entries: Mapping[int, Entry], last: Mapping[int, int]) -> Iterator[Edition]:
        scope, week, coverage = self.scope, self.loaded.problem.week, Coverage(self.scope)
        names = dict(Course.objects.filter(pk__in=scope.course_ids or ()).values_list("pk", "name"))
        taught = self._by_course(entries, list(names))
        for course, name in names.items():
            semesters, current = scope.semesters, self._current.get(course)
            classes = [g for g in self._groups.values() if g.course == course and coverage.replaces(g)]
            held = {entry.key: entry for entry in taught[course]}
            if current:
                before = current.snapshot
                carried = [group for group in before.classes if not coverage.replaces(group)]
                held |= {
                    entry.key: under_bells(entry, before.week, week)
                    for entry in before.entries
                    if entry.key not in entries and coverage.leaves(entry, course)
                }
                if current.semesters != semesters:
                    semesters = Semesters.ALL
                classes += carried
            snapshot = Snapshot(name, week, _in_order(classes), _by_key(held.values()))
            yield Edition(course, last.get(course, 0) + 1, semesters, snapshot, current)

    def _by_course(self, entries: Mapping[int, Entry], courses: Sequence[int]) -> dict[int, list[Entry]]:
        classless = self.scope.disciplines().filter(pk__in=[e.key for e in entries.values() if not e.classes])
        homes = dict(classless.values_list("pk", "course"))
        taught: dict[int, list[Entry]] = {course: [] for course in courses}
        for entry in entries.values():
            for course in {group.course for group in entry.classes} or {homes.get(entry.key) or courses[0]}:
                if course in taught:
                    taught[course].append(entry)
        return taught

    def _following_editions(self, entries: Mapping[int, Entry], last: Mapping[int, int]) -> Iterator[Edition]:
        """A joint discipline has one time, so the other courses' versions take it as it is published now."""
        week = self.loaded.problem.week
        for course, current in self._current.items():
            if course in (self.scope.course_ids or ()):
                continue
            before = current.snapshot
            classes = {group.key for group in before.classes}
            old = _by_key(entry for entry in before.entries if entry.key in entries)
            new = _by_key(
                entry
                for entry in entries.values()
                if any(group.key in classes and group.course == course for group in entry.classes)
                or (not entry.classes and any(entry.key == held.key for held in old))
            )
            if old != new or (new and before.week != week):
                rest = [under_bells(e, before.week, week) for e in before.entries if e.key not in entries]
                snapshot = replace(before, week=week, entries=_by_key([*rest, *new]))
                yield Edition(course, last[course] + 1, Semesters(current.semesters), snapshot, current, True)


def propose_draft(draft: Draft, course: Course | None = None) -> Proposal:
    """One course's share of a draft, or all of it. The rest of the draft, unpublished, does not count."""
    scope = Scope.of(draft, course)
    loaded = load_problem(scope)
    return Proposal(
        scope, loaded, loaded.read_lessons(draft.lessons.filter(discipline__in=scope.disciplines()))
    )


def propose_version(publication: Publication) -> Proposal:
    scope = scope_of(publication)
    loaded = load_problem(scope)
    return Proposal(scope, loaded, lessons_of(publication, loaded))


def _by_key(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    return tuple(sorted(entries, key=lambda entry: entry.key))


def _in_order(classes: Iterable[Group]) -> tuple[Group, ...]:
    return tuple(sorted(classes, key=lambda group: (group.semester, group.name)))
