from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from timetabling.catalog.admin.base import CatalogAdmin
from timetabling.catalog.bells import default_schedule
from timetabling.catalog.forms.bells import BellScheduleForm
from timetabling.catalog.forms.concurrent import MergingForm
from timetabling.catalog.models import BellSchedule, Day, Term
from timetabling.catalog.starting_wishes import add_starting_wishes
from timetabling.catalog.terms import classes_off_the_bells, copy_rooms, count_pins_off_the_bells


class TermForm(MergingForm):
    keep_rooms = forms.BooleanField(
        label=_("Start with the rooms of the latest term"), required=False, initial=True
    )

    class Meta:
        help_texts = {
            "name": _("Such as 2027/1."),
            "ends_on": _("Calendar subscriptions need both dates."),
            "rest_hours": _("Between a professor's last lesson of a day and their first of the next."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.is_new:
            del self.fields["keep_rooms"]


@admin.register(Term)
class TermAdmin(CatalogAdmin):
    form = TermForm
    list_display = ["name", "starts_on", "ends_on", "schedule"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        offers_rooms = obj is None and Term.objects.exists()
        return [
            "name",
            "starts_on",
            "ends_on",
            "schedule",
            "rest_hours",
            *["keep_rooms"] * offers_rooms,
            "seen",
        ]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"schedule": default_schedule().pk, **super().get_changeform_initial_data(request)}

    def save_model(self, request: HttpRequest, obj: Term, form: Any, change: bool) -> None:
        latest = Term.objects.first()
        super().save_model(request, obj, form, change)
        if change and "schedule" in form.changed_data:
            _warn_of_leftovers(request, obj)
        if not change:
            add_starting_wishes(obj)
        if latest and form.cleaned_data.get("keep_rooms"):
            copy_rooms(latest, obj)


@admin.register(BellSchedule)
class BellScheduleAdmin(CatalogAdmin):
    form = BellScheduleForm
    fields = ["name", "days", "periods", "seen"]
    list_display = ["name", "weekdays", "period_count"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).prefetch_related("periods")

    @admin.display(description=_("days"))
    def weekdays(self, schedule: BellSchedule) -> str:
        return ", ".join(str(Day(day).label) for day in schedule.week().days)

    @admin.display(description=_("periods"))
    def period_count(self, schedule: BellSchedule) -> int:
        return len(schedule.week().periods)

    def save_model(self, request: HttpRequest, obj: BellSchedule, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        form.save_periods()
        for term in Term.objects.filter(schedule=obj):
            _warn_of_leftovers(request, term)


def _warn_of_leftovers(request: HttpRequest, term: Term) -> None:
    if classes := classes_off_the_bells(term):
        message = _(
            "In %(term)s, these classes have a shift that no longer exists. Choose theirs again: %(classes)s"
        )
        names = Truncator(", ".join(map(str, classes))).chars(300)
        messages.warning(request, message % {"term": term, "classes": names})
    if pins := count_pins_off_the_bells(term):
        text = ngettext(
            "In %(term)s, %(number)s pinned lesson is at a time that no longer exists, and will be ignored.",
            "In %(term)s, %(number)s pinned lessons are at times that no longer exist, and will be ignored.",
            pins,
        )
        messages.warning(request, text % {"term": term, "number": pins})
