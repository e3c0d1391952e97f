"""Who may work on which course."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Model, Q, QuerySet
from django.urls import reverse

from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, ClassGroup, Course, Discipline, Professor, Room, Term
from scheduler.engine.week import Week
from scheduler.users.models import User


def courses_of(user: User) -> QuerySet[Course]:
    return Course.objects.all() if user.is_superuser else user.courses.all()


def professors_of(user: User) -> QuerySet[Professor]:
    """The professors whom a user may change, and whose personal details they may see."""
    if user.is_superuser:
        return Professor.objects.all()
    members = Professor.courses.through.objects.filter(course__in=courses_of(user))
    return Professor.objects.filter(pk__in=members.values("professor"))


def rooms_of(user: User) -> QuerySet[Room]:
    """The rooms that a user may change. One that no course manages needs a user of every course."""
    if not Course.objects.exclude(pk__in=courses_of(user)).exists():
        return Room.objects.all()
    managed = Room.courses.through.objects.filter(course__in=courses_of(user))
    return Room.objects.filter(pk__in=managed.values("room"))


@dataclass(frozen=True)
class Workspace:
    """One course in one term, and a user who may change it."""

    user: User
    term: Term
    course: Course

    @cached_property
    def week(self) -> Week:
        return self.term.schedule.week()

    def classes(self) -> QuerySet[ClassGroup]:
        return ClassGroup.objects.filter(term=self.term, course=self.course)

    def disciplines(self) -> QuerySet[Discipline]:
        taught = Discipline.classes.through.objects.filter(classgroup__in=self.classes()).values("discipline")
        # A problem file may hold disciplines of no course at all, which only an admin can give one.
        owned = Q(course=self.course) | Q(course=None) if self.user.is_superuser else Q(course=self.course)
        classless = Discipline.objects.filter(owned, term=self.term, classes=None).values("pk")
        return Discipline.objects.filter(pk__in=taught.union(classless.order_by()))

    def professors(self) -> QuerySet[Professor]:
        """The course's own professors, and those of other courses who teach for it in this term."""
        own = Professor.courses.through.objects.filter(course=self.course).values("professor")
        teaching = Discipline.professors.through.objects.filter(discipline__in=self.disciplines())
        return Professor.objects.filter(pk__in=own.union(teaching.values("professor")))

    def record(self, subject: Model, *parts: str, action: Change.Action = Change.Action.CHANGED) -> None:
        """Add to the course's history and, for a joint discipline, to that of its other courses."""
        courses = [self.course]
        if (
            isinstance(subject, Discipline)
            and subject.pk
            and action in (Change.Action.CHANGED, Change.Action.CREATED)
        ):
            courses += Course.objects.filter(classes__disciplines=subject)
        for course in dict.fromkeys(courses):
            record_change(self.user, action, subject, self.term, course, parts)

    def url(self, name: str, *args: Any) -> str:
        return reverse(name, args=[self.term.pk, self.course.pk, *args])
