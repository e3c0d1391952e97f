"""The searches behind pickers. They return names, and never personal details."""

from collections.abc import Callable
from typing import Any

from django.db.models import Exists, F, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import ngettext

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Professor, Room
from scheduler.catalog.search import Alphabetical, beginnings_first, namesake, search
from timetabling.web.common.access import course_view

MOST_CHOICES = 10


@course_view
def professors(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    is_own = Exists(
        Professor.courses.through.objects.filter(course=workspace.course, professor=OuterRef("pk"))
    )
    rows = Professor.objects.order_by(is_own.desc(), Alphabetical("name")).prefetch_related("courses")
    typed = " ".join(request.GET.get("q", "").split())
    new_name = typed if "or_new" in request.GET and typed and not namesake(rows, typed) else ""
    return show_choices(request, rows, ["name"], lambda row: ", ".join(map(str, row.courses.all())), new_name)


@course_view
def classes(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    rows = workspace.term.classes.filter(
        course__in=courses_of(workspace.user).exclude(pk=workspace.course.pk)
    )
    rows = rows.select_related("course").order_by("course__name", "semester", "code")
    return show_choices(request, rows, ["code", "course__name"], lambda row: row.course.name)


@course_view
def disciplines(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    is_own = Exists(workspace.disciplines().filter(pk=OuterRef("pk")))
    rows = workspace.term.disciplines.order_by(is_own.desc(), Alphabetical("name"), "pk")
    rows = rows.prefetch_related("classes")
    return show_choices(request, rows, ["name", "code"], lambda row: ", ".join(map(str, row.classes.all())))


@course_view
def rooms(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    def note(room: Any) -> str:
        seats = ngettext("%(number)s seat", "%(number)s seats", room.seats or 0) % {"number": room.seats}
        return ", ".join([*[seats] * (room.seats is not None), *room.features])

    rows = Room.objects.filter(terms__term=workspace.term)
    if "single" in request.GET:
        rows = rows.filter(pk__in=workspace.term.rooms.filter(parts=None).values("room"))
    rows = rows.annotate(seats=F("terms__capacity"), features=F("terms__features"))
    return show_choices(request, rows, ["name"], note)


@course_view
def courses(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    return show_choices(request, courses_of(workspace.user), ["name"])


def show_choices(
    request: HttpRequest,
    rows: QuerySet[Any],
    searched: list[str],
    note: Callable[[Any], str] = lambda row: "",
    new_name: str = "",
) -> HttpResponse:
    query = request.GET.get("q", "")
    found = list(beginnings_first(search(rows, query, *searched), query, searched[0])[: MOST_CHOICES + 1])
    context = {
        "choices": [(row, note(row)) for row in found[:MOST_CHOICES]],
        "new_name": new_name,
        "has_more": len(found) > MOST_CHOICES,
    }
    return render(request, "catalog/widgets/choices.html", context)
