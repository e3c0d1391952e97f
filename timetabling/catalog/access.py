"""Who may work on which course."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, cast

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from scheduler.engine.week import Week
from timetabling.accounts.models import User
from timetabling.catalog.models import ClassGroup, Course, Discipline, Term

# The prefix of every route that `course_view` guards.
COURSE = "terms/<int:term_id>/courses/<int:course_id>/"


def signed_in(request: HttpRequest) -> User:
    """The request's user, whom LoginRequiredMiddleware has vouched for."""
    return cast(User, request.user)


def courses_of(user: User) -> QuerySet[Course]:
    return Course.objects.all() if user.is_superuser else user.courses.all()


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
        classless = Discipline.objects.filter(term=self.term, course=self.course, classes=None).values("pk")
        return Discipline.objects.filter(pk__in=taught.union(classless.order_by()))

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
