"""A course's week by date, with the requests that await approval and the coming changes."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduler.dates.absences import reports_for, unsettled
from scheduler.dates.bookings import requests_for
from scheduler.dates.calendar import Occurrence
from scheduler.dates.changes import take_back
from scheduler.dates.wording import describe
from scheduler.models import DatedChange
from scheduler.models.dates import State
from scheduler.users.models import User
from timetabling.display.published.dated import TO_SUNDAY, DatedWeek, Owner, choose_week, dated_table
from timetabling.display.published.timetables import NO_CLASS, by_name, class_timetable
from timetabling.web.dates.access import RunningCourse, running_view, showing_refusal


class Listed(NamedTuple):
    change: DatedChange
    text: str
    fault: str  # why it no longer fits, or nothing


@running_view
@require_safe
def week(request: HttpRequest, running: RunningCourse) -> HttpResponse:
    workspace, calendar, today = running.workspace, running.calendar, timezone.localdate()
    course, snapshot = workspace.course.pk, running.version.snapshot
    classes = {f"class-{group.key}": group.name for group in snapshot.classes}
    if any(not entry.classes for entry in snapshot.entries):
        classes[f"class-{NO_CLASS}"] = _("Disciplines with no class")
    staff = by_name(professor for entry in snapshot.entries for professor in entry.professors)
    professors = {f"professor-{key}": name for key, name in staff}
    names = classes | professors
    shown = asked if (asked := request.GET.get("of", "")) in names else next(iter(names), f"class-{NO_CLASS}")
    owner = _owner(running, shown, names.get(shown, ""))
    choice = choose_week(running.days, request.GET.get("week", "")) or choose_week(running.days, "")
    assert choice
    monday = choice.monday_for(owner, calendar)
    sunday = monday + TO_SUNDAY

    found = [one for one in calendar.between(monday, sunday, owner.resources) if calendar.is_of(course, one)]
    table = dated_table(owner, running.days, monday, found, snapshot.week)
    cards = [card._replace(url=_address(running, one)) for card, one in zip(table.cards, found, strict=True)]
    since = min(today, monday)
    absences = workspace.term.absences.filter(professor__in=workspace.professors(), last_day__gte=since)
    return running.show(
        request,
        "week",
        dated=DatedWeek(running.days, monday, replace(table, cards=cards)),
        query=f"&of={shown}",
        shown=shown,
        has_rooms=workspace.term.rooms.exists(),
        groups={_("Classes"): classes, _("Professors"): professors},
        changes=_changes(running, since),
        reported=reports_for(workspace.term, workspace.course),
        requests=requests_for(workspace.term, workspace.course),
        absences=[
            (absence, len(unsettled(calendar, absence, course, today)))
            for absence in absences.filter(state=State.ACTIVE).select_related("professor")
        ],
    )


def _owner(running: RunningCourse, shown: str, name: str) -> Owner:
    by, key = shown.split("-")
    timetable = class_timetable(running.version, int(key), ()) if by == "class" else None
    return Owner.of(timetable) if timetable else Owner(by, name, [(by, int(key))])


def _address(running: RunningCourse, one: Occurrence) -> str:
    """An extra meeting has no page. It can only be taken back, in the list of changes."""
    return running.address_of(one) or f"#change-{one.change.pk if one.change else ''}"


def _changes(running: RunningCourse, since: date) -> list[Listed]:
    """The course's changes and bookings from a date on. Those that no longer fit come first."""
    found, today = [], timezone.localdate()
    for change in running.calendar.changes_of(running.workspace.course.pk):
        if change.span[1] >= since and change.term_id == running.days.key:
            result = running.calendar.result_of(change)
            fault = running.checker.fault_of(change, today) if change.span[1] >= today else None
            text = describe(result) if result else f"{change}: {change.get_kind_display()}"
            found.append(Listed(change, text, fault.sentence if fault else ""))
    return sorted(found, key=lambda one: (not one.fault, one.change.day, one.change.start))


@running_view
@require_POST
def take_back_change(request: HttpRequest, running: RunningCourse, pk: int) -> HttpResponse:
    workspace = running.workspace
    change = get_object_or_404(workspace.term.dated_changes, pk=pk)
    if not running.calendar.concerns(workspace.course.pk, change):
        raise Http404
    take_back_and_tell(request, workspace.user, change)
    return running.back_to_week(
        None if change.repeats_until else change.usual_day or change.day, change.discipline
    )


def take_back_and_tell(request: HttpRequest, user: User, change: DatedChange) -> None:
    with showing_refusal(request):
        take_back(user, change)
        messages.success(request, _("It was taken back."))
