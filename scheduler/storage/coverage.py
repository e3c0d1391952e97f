"""Which part of what is published gives way to a scope's new timetable."""

from scheduler.models import Publication, Semesters
from scheduler.storage.scope import Scope
from scheduler.storage.snapshot import Entry, Group


class Coverage:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        whole_courses = Scope(scope.term, scope.course_ids)
        self.semester_of = dict(whole_courses.classes().order_by().values_list("pk", "semester"))

    def has_course(self, course: int) -> bool:
        return self.scope.course_ids is None or course in self.scope.course_ids

    def replaces(self, group: Group) -> bool:
        """A class goes by today's semester or, once it has been deleted, by the one that it had."""
        if group.key in self.semester_of:
            return self.scope.semesters.holds(self.semester_of[group.key])
        return self.has_course(group.course) and self.scope.semesters.holds(group.semester)

    def holders(self, entry: Entry, version: Publication) -> list[Group]:
        """The classes for whose sake a version keeps an entry: its own, outside the scope."""
        own = version.snapshot.class_keys
        return [group for group in entry.classes if group.key in own and not self.replaces(group)]

    def leaves(self, entry: Entry, version: Publication) -> bool:
        """Whether an entry of a version stays published."""
        if entry.classes:
            return bool(self.holders(entry, version))
        return not (self.has_course(version.course_id) and self.scope.semesters == Semesters.ALL)
