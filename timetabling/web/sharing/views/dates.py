"""A term's dates and holidays."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduler.catalog.access import Workspace
from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change
from scheduler.dates.settling import Unsettled, settling
from scheduler.dates.terms import may_set_dates, national_holidays, term_dates
from scheduler.models import Holiday
from timetabling.web.common.access import course_view
from timetabling.web.common.pages import show
from timetabling.web.sharing.forms import DatesForm, HolidayForm, WeeksForm


def _changes_dates(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """If it makes dated changes or bookings wrong, the view is undone until the user agrees to a plan."""

    @require_POST
    @wraps(view)
    def guarded(request: HttpRequest, workspace: Workspace, **kwargs: Any) -> HttpResponse:
        if not may_set_dates(workspace.user, workspace.term):
            raise PermissionDenied(
                _("Dates and holidays hold for every course. Ask an administrator to change them.")
            )
        try:
            with settling(workspace.user, workspace.term, request.POST.get("agreed", "")):
                return view(request, workspace, **kwargs)
        except Unsettled as unsettled:
            sent = [pair for pair in request.POST.lists() if pair[0] not in ("agreed", "csrfmiddlewaretoken")]
            context = {"workspace": workspace, "tab": "published", "plan": unsettled.plan, "sent": sent}
            return render(request, "dates/unsettled.html", context, status=409)

    return guarded


@course_view
@require_safe
def dates(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    return _page(request, workspace)


@course_view
@_changes_dates
def set_dates(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    term, form = workspace.term, DatesForm(request.POST)
    if not form.is_valid():
        return _page(request, workspace, dates_form=form)
    term.starts_on, term.ends_on = form.cleaned_data["starts_on"], form.cleaned_data["ends_on"]
    term.save(update_fields=["starts_on", "ends_on"])
    record_change(workspace.user, Change.Action.CHANGED, term, term, parts=["first day", "last day"])
    return _saved(request, workspace, _("The dates were saved."))


@course_view
@_changes_dates
def set_weeks(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    term, form = workspace.term, WeeksForm(workspace.term, request.POST)
    if not form.is_valid():
        messages.warning(
            request, _("The term's weeks have just changed, so nothing was saved. Choose them again.")
        )
        return redirect(workspace.url("sharing:dates"))
    form.save()
    record_change(workspace.user, Change.Action.CHANGED, term, term, parts=["kinds of week"])
    return _saved(request, workspace, _("The weeks were saved."))


@course_view
@_changes_dates
def add_holiday(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    form = HolidayForm(workspace.term, request.POST)
    if not form.is_valid():
        return _page(request, workspace, holiday_form=form)
    holiday = form.save()
    record_change(workspace.user, Change.Action.CREATED, holiday, workspace.term)
    return _saved(request, workspace, _("Calendars now skip %(holiday)s.") % {"holiday": holiday})


@course_view
@_changes_dates
def add_national_holidays(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    term, ticked = workspace.term, request.POST.getlist("day")
    chosen = [suggestion for suggestion in national_holidays(term) if suggestion.day.isoformat() in ticked]
    with transaction.atomic():
        for day, name, _is_optional in chosen:
            holiday = Holiday.objects.create(term=term, name=name[:200], first_day=day, last_day=day)
            record_change(workspace.user, Change.Action.CREATED, holiday, term)
    return _saved(request, workspace, _("The holidays were added.") if chosen else _("No holiday was added."))


@course_view
@_changes_dates
def remove_holiday(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    holiday = get_object_or_404(workspace.term.holidays, pk=pk)
    holiday.delete()
    record_change(workspace.user, Change.Action.DELETED, holiday, workspace.term)
    return _saved(request, workspace, _("Calendars no longer skip %(holiday)s.") % {"holiday": holiday})


def _saved(request: HttpRequest, workspace: Workspace, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect(workspace.url("sharing:dates"))


def _page(request: HttpRequest, workspace: Workspace, **bound: DatesForm | HolidayForm) -> HttpResponse:
    term = workspace.term
    may_edit = may_set_dates(workspace.user, term)
    context = {
        "may_edit": may_edit,
        "has_dates": term_dates(term),
        "holidays": term.holidays.all(),
        "suggestions": national_holidays(term) if may_edit else [],
        "dates_form": DatesForm(initial={"starts_on": term.starts_on, "ends_on": term.ends_on}),
        "weeks_form": WeeksForm(term),
        "holiday_form": HolidayForm(term),
    }
    return show(request, workspace, "published", "sharing/dates", **context | bound)
