"""Planning the versions that publishing makes, also for other courses whose joint disciplines change."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from django.db.models import Max, Q

from scheduler.engine.problem import Lesson
from scheduler.loading.catalog import LoadedProblem
from scheduler.loading.commitments import Coverage, current_versions, involving
from scheduler.loading.scope import Scope
from scheduler.loading.snapshots import with_snapshots
from scheduler.models import Publication, Semesters
from scheduler.models.snapshot import Entry, Group, Snapshot
from scheduler.publishing.differences import Difference, describe_changes, differences
from scheduler.publishing.freezing import freeze_classes, freeze_entries, under_bells, with_colours


@dataclass(frozen=True)
class NewVersion:
    """A version that is yet to be stored."""

    course_id: int
    number: int
    semesters: Semesters
    snapshot: Snapshot
    replaces: Publication | None
    follows: bool = False  # whether it is made only because another course changed a joint discipline

    @cached_property
    def changes(self) -> list[Difference]:
        return differences(self.replaces.snapshot, self.snapshot) if self.replaces else []

    @property
    def sentences(self) -> list[str]:
        return describe_changes(self.changes)

    @property
    def is_new(self) -> bool:
        return self.snapshot != self.replaces.snapshot if self.replaces else bool(self.snapshot.entries)


def plan_versions(
    scope: Scope, loaded: LoadedProblem, lessons: Iterable[Lesson], keep_other_semesters: bool
) -> list[NewVersion]:
    """A version for each course in which something changes, with the scope's own courses first."""
    planner = _Planner(scope, loaded, lessons)
    return [new for new in (*planner.own(keep_other_semesters), *planner.following()) if new.is_new]


class _Planner:
    def __init__(self, scope: Scope, loaded: LoadedProblem, lessons: Iterable[Lesson]) -> None:
        self.scope, self.week, self.coverage = scope, loaded.problem.week, Coverage(scope)
        self.names = dict(scope.courses().values_list("pk", "name"))
        self.groups = freeze_classes(loaded)
        sharing = involving({"discipline": list(loaded.discipline_keys.values()), "class": list(self.groups)})
        versions = current_versions(scope.term).filter(sharing | Q(course__in=self.names))
        self.current = {version.course_id: version for version in with_snapshots(versions)}
        earlier = scope.term.publications.filter(course__in={*self.names, *self.current}).order_by(
            "course_id"
        )
        self.last_number = dict(earlier.values_list("course").annotate(Max("number")))
        self.entries = freeze_entries(loaded, lessons, self.groups, self._earlier_entries())
        self.attended = defaultdict(list)
        for entry in self.entries.values():
            for group in entry.classes:
                self.attended[group.key].append(entry)

    def own(self, keep_other_semesters: bool) -> Iterator[NewVersion]:
        """The scope's semesters are new, and the others are carried over or dropped."""
        coverage, classless = self.coverage, self._classless()
        for course, name in self.names.items():
            semesters, current, carried = self.scope.semesters, self.current.get(course), []
            classes = [g for g in self.groups.values() if g.course == course and coverage.replaces(g)]
            if current and keep_other_semesters:
                classes += [group for group in current.snapshot.classes if not coverage.replaces(group)]
                carried = [e for e in self._outside_scope(current) if coverage.keeps(e, current)]
                semesters = semesters if current.semesters == semesters else Semesters.ALL
            classes.sort(key=lambda group: (group.semester, group.name))
            entries = _by_key([*carried, *self._attended_by(classes), *classless[course]])
            snapshot = with_colours(Snapshot(name, self.week, tuple(classes), entries))
            yield NewVersion(course, self.last_number.get(course, 0) + 1, semesters, snapshot, current)

    def following(self) -> Iterator[NewVersion]:
        """A joint discipline has one time, so other courses that have published it get the change too."""
        for course, current in self.current.items():
            if course in self.names:
                continue
            before = current.snapshot
            old = tuple(entry for entry in before.entries if entry.key in self.entries)
            classless = [self.entries[e.key] for e in old if not (e.classes or self.entries[e.key].classes)]
            new = _by_key([*self._attended_by(before.classes), *classless])
            if old != new or (new and before.week != self.week):
                entries = _by_key([*self._outside_scope(current), *new])
                snapshot = with_colours(replace(before, week=self.week, entries=entries))
                semesters = Semesters(current.semesters)
                yield NewVersion(
                    course, self.last_number[course] + 1, semesters, snapshot, current, follows=True
                )

    def _earlier_entries(self) -> dict[int, Entry]:
        """Each discipline as it was last published, even if withdrawn since, so that its uids are kept."""
        unpublished = self.names.keys() - self.current.keys()
        withdrawn = self.scope.term.publications.filter(course__in=unpublished, withdrawn_at__isnull=False)
        versions = [*with_snapshots(withdrawn.order_by("pk")), *self.current.values()]
        return {entry.key: entry for version in versions for entry in version.snapshot.entries}

    def _outside_scope(self, version: Publication) -> list[Entry]:
        before = version.snapshot
        return [under_bells(e, before.week, self.week) for e in before.entries if e.key not in self.entries]

    def _attended_by(self, classes: Iterable[Group]) -> list[Entry]:
        return [entry for group in classes for entry in self.attended[group.key]]

    def _classless(self) -> defaultdict[int, list[Entry]]:
        """The disciplines with no class, by course. Those with no course go to the scope's first course."""
        keys = [key for key, entry in self.entries.items() if not entry.classes]
        found = defaultdict(list)
        for key, course in self.scope.term.disciplines.filter(pk__in=keys).values_list("pk", "course"):
            found[course or min(self.names, default=0)].append(self.entries[key])
        return found


def _by_key(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    found = {entry.key: entry for entry in entries}
    return tuple(found[key] for key in sorted(found))
