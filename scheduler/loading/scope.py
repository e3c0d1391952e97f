"""The part of a term that a run or a draft covers."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from scheduler.catalog.models import ClassGroup, Course, Discipline, Term
from scheduler.models import Draft, Run, Semesters

MOST_KEYS = 500  # beyond this, a query that lists them is slower than one for the whole scope


@dataclass(frozen=True)
class Scope:
    term: Term
    course_ids: tuple[int, ...] | None = None  # None: the whole term
    semesters: Semesters = Semesters.ALL

    @classmethod
    def of(cls, draft: Draft, course: Course | None = None) -> "Scope":
        """What a draft covers, or one course's share of it."""
        course_ids = (course.pk,) if course else tuple(draft.courses.values_list("pk", flat=True))
        return cls(draft.term, course_ids, Semesters(draft.semesters))

    @classmethod
    def of_run(cls, run: Run) -> "Scope":
        course_ids = None if run.whole_term else tuple(run.courses.values_list("pk", flat=True))
        return cls(run.term, course_ids, Semesters(run.semesters))

    def courses(self) -> QuerySet[Course]:
        """For the whole term, these are the courses that have a class or a classless discipline in it."""
        if self.course_ids is not None:
            return Course.objects.filter(pk__in=self.course_ids)
        classless = self.term.disciplines.filter(classes=None)
        return Course.objects.filter(
            Q(pk__in=self.term.classes.values("course")) | Q(pk__in=classless.values("course"))
        )

    def classes(self) -> QuerySet[ClassGroup]:
        classes = ClassGroup.objects.filter(term=self.term)
        if self.course_ids is not None:
            classes = classes.filter(course__in=self.course_ids)
        if self.semesters != Semesters.ALL:
            classes = classes.filter(semester__in=[n for n in range(1, 100) if self.semesters.holds(n)])
        return classes

    def disciplines(self) -> QuerySet[Discipline]:
        """Those taught to its classes. One with no class has no semester, so only "all" includes it."""
        return self._disciplines(Discipline.objects.all(), Discipline.classes.through.objects.all())

    def disciplines_among(self, keys: Collection[int]) -> QuerySet[Discipline]:
        """Those with these keys, and perhaps others. It is quick for a large scope and for many keys."""
        if len(keys) > MOST_KEYS:
            return self.disciplines()
        audience = Discipline.classes.through.objects.filter(discipline__pk__in=keys)
        return self._disciplines(Discipline.objects.filter(pk__in=keys), audience)

    def _disciplines(self, rows: QuerySet[Discipline], audience: QuerySet[Any]) -> QuerySet[Discipline]:
        offered = rows.filter(term=self.term)
        if self.course_ids is None and self.semesters == Semesters.ALL:
            return offered
        chosen = audience.filter(classgroup__in=self.classes()).values("discipline")
        if self.semesters == Semesters.ALL:
            classless = offered.filter(Q(course__in=self.course_ids) | Q(course=None), classes=None)
            chosen = chosen.union(classless.order_by().values("pk"))
        return rows.filter(pk__in=chosen)


@dataclass(frozen=True)
class SomeDisciplines(Scope):
    """A scope that has the disciplines with these keys, whatever their courses and semesters."""

    keys: tuple[int, ...] = ()

    def disciplines(self) -> QuerySet[Discipline]:
        return Discipline.objects.filter(pk__in=self.keys)

    def disciplines_among(self, keys: Collection[int]) -> QuerySet[Discipline]:
        return self.disciplines()
