from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import ClassGroup, Discipline, TimedLesson
from scheduler.engine.week import Time, Week
from scheduler.publishing.joint import joint_disciplines
from scheduler.wording import words
from timetabling.web.catalog.forms.disciplines import DisciplineForm
from timetabling.web.catalog.forms.lessons import KINDS, LessonsForm
from timetabling.web.catalog.forms.parts import PartForm
from timetabling.web.catalog.typed.kinds import DisciplineTable
from timetabling.web.catalog.typed.saving import show_or_save
from timetabling.web.catalog.views import entries
from timetabling.web.catalog.views.students import section_context
from timetabling.web.common.pages import editing_view, fetch, posted, show
from timetabling.web.common.picker import is_key
from timetabling.web.common.returning import next_url


@editing_view
def index(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    classes = list(workspace.classes())
    chosen = _chosen_class(request, classes)
    table = DisciplineTable(workspace, classes[0] if len(classes) == 1 else chosen)
    listed = table.listed().filter(classes=chosen) if chosen else None
    return show_or_save(request, table, listed, classes=classes, chosen=chosen)


def _chosen_class(request: HttpRequest, classes: list[ClassGroup]) -> ClassGroup | None:
    return next((group for group in classes if str(group.pk) == request.GET.get("class")), None)


@editing_view
def add(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    form = DisciplineForm(posted(request), workspace, Discipline(term=workspace.term))
    classes, back = list(workspace.classes()), workspace.url("catalog:disciplines")
    if chosen := _chosen_class(request, classes):
        form.initial["classes"], back = [chosen], f"{back}?class={chosen.pk}"
    elif len(classes) == 1:
        form.initial["classes"] = classes
    return entries.edit(request, form, "disciplines", "discipline", back, has_no_class=not classes)


@editing_view
def edit(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    discipline = fetch(request, workspace.disciplines(), pk)
    form = DisciplineForm(posted(request), workspace, discipline)
    partners = sorted({group.course.name for group in form.linked_classes} - {workspace.course.name})
    context = {
        "partners": partners,
        "pinned": discipline.pins.count(),
        **section_context(workspace, discipline),
    }
    return entries.edit(request, form, "disciplines", "discipline", **context)


@editing_view
def split(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    form = PartForm(posted(request), workspace, fetch(request, workspace.disciplines(), pk))
    return entries.edit(request, form, "disciplines", "part")


@editing_view
def pins(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """A discipline's pinned lessons, and those of the timetable that it stays close to."""
    discipline = fetch(request, workspace.disciplines(), pk)
    stored = {kind: model.objects.filter(discipline=discipline) for kind, model in KINDS.items()}
    kind, *keys = request.POST.get("remove", "").split("-")
    if kind in stored:
        if stored[kind].filter(pk__in=list(filter(is_key, keys))).delete()[0]:
            workspace.record(discipline, gettext_noop("Pinned lessons"))
        return redirect(request.get_full_path())  # there may be more to remove, or a meeting to add instead
    form = LessonsForm(posted(request), workspace, discipline)
    if form.is_valid():
        form.save()
        workspace.record(discipline, gettext_noop("Pinned lessons"))
        messages.success(request, _("Saved. It counts from the next time that you generate."))
        return redirect(next_url(request, request.path))
    week = workspace.week
    meetings = {kind: _as_meetings(rows.select_related("room"), week) for kind, rows in stored.items()}
    joints = joint_disciplines(workspace, [discipline.pk])
    holders = words.listing(course.name for joint in joints for course in (*joint.own, *joint.others))
    context = {"discipline": discipline, "form": form, "meetings": meetings, "holders": holders}
    return show(request, workspace, "disciplines", "catalog/pins", **context)


def _as_meetings(lessons: Iterable[TimedLesson], week: Week) -> list[tuple[str, list[TimedLesson]]]:
    """Consecutive lessons with their time in words, which is blank if the bell schedule no longer has it."""
    by_time = {Time(lesson.day, lesson.period): lesson for lesson in lessons}
    meetings = [("", [lesson]) for time, lesson in by_time.items() if time not in week.slot]
    for day in week.days:
        taken = [row for row, period in enumerate(week.periods) if (day, period.id) in by_time]
        for rows in week.stretches(taken):
            times = [Time(day, week.periods[row].id) for row in rows]
            meetings.append((words.when(week, times), [by_time[time] for time in times]))
    return meetings
