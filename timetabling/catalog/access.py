"""Who may work on which course."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, cast

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from scheduler.engine.week import Week
from timetabling.accounts.models import User
from timetabling.catalog.models import ClassGroup, Course, Discipline, Professor, Room, Term

# The prefix of every route that `course_view` guards.
COURSE = "terms/<int:term_id>/courses/<int:course_id>/"


def signed_in(request: HttpRequest) -> User:
    """The request's user, whom LoginRequiredMiddleware has vouched for."""
    return cast(User, request.user)


def courses_of(user: User) -> QuerySet[Course]:
    return Course.objects.all() if user.is_superuser else user.courses.all()


def professors_of(user: User) -> QuerySet[Professor]:
    """Those whom a user may change, and whose personal details they may see."""
    if user.is_superuser:
        return Professor.objects.all()
    members = Professor.courses.through.objects.filter(course__in=courses_of(user))
    return Professor.objects.filter(pk__in=members.values("professor"))


def rooms_of(user: User) -> QuerySet[Room]:
    """Those that a user may change. A room that no course manages concerns every course."""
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
        """The course's own, and those of other courses who teach for it in this term."""
        own = Professor.courses.through.objects.filter(course=self.course).values("professor")
        teaching = Discipline.professors.through.objects.filter(discipline__in=self.disciplines())
        return Professor.objects.filter(pk__in=own.union(teaching.values("professor")))

    def url(self, name: str, *args: Any) -> str:
        return reverse(name, args=[self.term.pk, self.course.pk, *args])


def course_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Call `view(request, workspace, ...)` for a route under COURSE. Another course's page is a 404."""

    @wraps(view)
    def guarded(request: HttpRequest, term_id: int, course_id: int, **kwargs: Any) -> HttpResponseBase:
        user = signed_in(request)
        course = get_object_or_404(courses_of(user), pk=course_id)
        term = get_object_or_404(Term.objects.select_related("schedule"), pk=term_id)
        return view(request, Workspace(user, term, course), **kwargs)

    return guarded
