"""Editing a bell schedule, shift by shift or period by period."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from scheduler.catalog.bells import STANDARD_WEEK, default_schedule, shift_name
from scheduler.catalog.example import is_first_run, real_terms
from scheduler.catalog.models import BellSchedule
from scheduler.engine.week import MINUTES_A_DAY, clock
from scheduler.formats.problem_json import MOST_PERIODS
from scheduler.formats.sigaa import SHIFT_LETTERS
from timetabling.web.catalog.forms.bells import BellScheduleForm, DaysForm, overlaps, read_clock
from timetabling.web.common.forms import number_field
from timetabling.web.common.pages import fetch, posted
from timetabling.web.setup.pages import admin_view, save, show
from timetabling.web.setup.shifts import MOST_IN_A_SHIFT, Shift, find_shifts

STANDARD_SHIFTS = find_shifts(STANDARD_WEEK.periods) or {}


class ClockField(forms.CharField):
    """A time, cleaned to minutes. It is text, since a time input may show 7:40 PM beside our 19:40."""

    def clean(self, value: Any) -> int | None:
        if not (text := super().clean(value)):
            return None
        try:
            moment = read_clock(text)
        except ValueError:
            raise forms.ValidationError(_("Write the time as in 07:40.")) from None
        return 60 * moment.hour + moment.minute


class ShiftFields(NamedTuple):
    taught: forms.BoundField
    start: forms.BoundField
    size: forms.BoundField
    length: forms.BoundField
    rows: list[tuple[str, forms.BoundField | None]]  # each period's code, and the break after it


class ShiftsForm(DaysForm):
    """A bell schedule given shift by shift. It must be new, or regular enough for `find_shifts`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored = STANDARD_SHIFTS if self.is_new else find_shifts(self.instance.week().periods) or {}
        for name, standard in STANDARD_SHIFTS.items():
            self._add_fields(stored.get(name, standard), is_taught=name in stored)

    def _add_fields(self, shift: Shift, is_taught: bool) -> None:
        fields = {
            "taught": (forms.BooleanField(label=shift_name(shift.name), required=False), is_taught),
            "start": (ClockField(label=_("Starts at"), required=False), clock(shift.start)),
            "size": (number_field(_("Periods"), MOST_IN_A_SHIFT, least=1), len(shift.breaks) + 1),
            "length": (number_field(_("Minutes each"), MINUTES_A_DAY, least=1), shift.length),
        }
        breaks = dict(enumerate(shift.breaks, 1))
        for number in range(1, MOST_IN_A_SHIFT):
            label = _("Break after %(code)s, in minutes") % {"code": f"{SHIFT_LETTERS[shift.name]}{number}"}
            pause = number_field(label, MINUTES_A_DAY)
            pause.widget.attrs |= {"aria-label": label, "class": "form-control form-control-sm"}
            fields[f"break{number}"] = (pause, breaks.get(number) or None)
        for part, (field, initial) in fields.items():
            self.fields[f"{shift.name}-{part}"], self.initial[f"{shift.name}-{part}"] = field, initial

    def shift_fields(self) -> Iterator[ShiftFields]:
        for name, letter in SHIFT_LETTERS.items():
            breaks = [*(self[f"{name}-break{number}"] for number in range(1, MOST_IN_A_SHIFT)), None]
            rows = [(f"{letter}{number}", field) for number, field in enumerate(breaks, 1)]
            taught, start, size, length = (self[f"{name}-{part}"] for part in ShiftFields._fields[:-1])
            yield ShiftFields(taught, start, size, length, rows)

    def clean(self) -> None:
        super().clean()
        found = [self._shift(name) for name in SHIFT_LETTERS if self.cleaned_data.get(f"{name}-taught")]
        shifts = [shift for shift in found if shift]
        if len(shifts) < len(found):
            return
        if not shifts:
            raise forms.ValidationError(_("Tick at least one shift."))
        self.cleaned_data["periods"] = periods = [period for shift in shifts for period in shift.periods()]
        if len(periods) > MOST_PERIODS:
            raise forms.ValidationError(_("A day has from 1 to %(most)s periods.") % {"most": MOST_PERIODS})
        if late := next((period for period in periods if period.end > MINUTES_A_DAY), None):
            self.add_error(f"{late.shift}-size", _("%(code)s would end after midnight.") % {"code": late.id})
            return
        for later, message in overlaps(periods):
            self.add_error(f"{later.shift}-start", message)

    def _shift(self, name: str) -> Shift | None:
        values = {
            key: self.cleaned_data.get(key) for key in (f"{name}-start", f"{name}-size", f"{name}-length")
        }
        for key, value in values.items():
            if value is None and key not in self.errors:
                self.add_error(key, self.fields[key].error_messages["required"])
        start, size, length = values.values()
        if start is None or size is None or length is None:
            return None
        breaks = tuple(self.cleaned_data.get(f"{name}-break{number}") or 0 for number in range(1, size))
        return Shift(name, start, length, breaks)


@admin_view
@require_safe
def bells(request: HttpRequest) -> HttpResponse:
    """Opens the bells of the newest term, or those that the first term will get."""
    term = real_terms().first()
    return redirect("setup:shifts", term.schedule_id if term else default_schedule().pk)


@admin_view
def shifts(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    schedule = None if pk is None else fetch(request, BellSchedule.objects.all(), pk)
    if schedule and find_shifts(schedule.week().periods) is None:
        if request.method == "POST":
            messages.warning(request, _("Someone else changed these bells meanwhile, so nothing was saved."))
        return redirect("setup:periods", pk)
    return _edit_bells(request, ShiftsForm(posted(request), instance=schedule), "shifts")


@admin_view
def periods(request: HttpRequest, pk: int) -> HttpResponse:
    schedule = fetch(request, BellSchedule.objects.all(), pk)
    return _edit_bells(request, BellScheduleForm(posted(request), instance=schedule), "periods")


def _edit_bells(request: HttpRequest, form: DaysForm, template: str) -> HttpResponse:
    schedule = form.instance
    if save(request, form):
        return redirect("setup:terms") if is_first_run() else redirect(f"setup:{template}", schedule.pk)
    context = {
        # Until a real term exists, the only other schedule is the example's, so it is not offered.
        "schedules": BellSchedule.objects.all() if real_terms().exists() else [],
        "terms": [] if form.is_new else schedule.term_set.all(),
        "is_regular": form.is_new or find_shifts(schedule.week().periods) is not None,
    }
    return show(request, "bells", template, form=form, **context)
