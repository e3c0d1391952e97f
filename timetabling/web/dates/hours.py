"""The hours that each discipline gets, against those that it needs."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from scheduler.dates.hours import hours_of, required_weeks
from scheduler.models import RequiredWeeks
from timetabling.web.dates.access import (
    RunningCourse,
    next_day_in,
    running_view,
)


class WeeksNeededForm(forms.Form):
    weeks = forms.IntegerField(
        label=_("Weeks of lessons that a discipline needs"), min_value=1, max_value=105
    )


@running_view
def hours(request: HttpRequest, running: RunningCourse) -> HttpResponse:
    term, course = running.workspace.term, running.workspace.course
    form = WeeksNeededForm(request.POST or None, initial={"weeks": required_weeks(running.days, course)})
    if form.is_valid():
        RequiredWeeks.objects.update_or_create(term=term, course=course, defaults=form.cleaned_data)
        return redirect(request.path)
    found = hours_of(running.days, course)
    rows = [(x, running.titles[x.entry.key], *map(_in_hours, (x.needed, x.given, x.short))) for x in found]
    short = sum(bool(one.short) for one in found)
    return running.show(request, "hours", form=form, rows=rows, short=short, since=next_day_in(running.days))


def _in_hours(minutes: int) -> str:
    return f"{minutes // 60}h{minutes % 60:02}" if minutes % 60 else f"{minutes // 60}h"
