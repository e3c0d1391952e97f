"""The fields and forms that the dated pages share."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.core import signing
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models.calendar import to_minutes
from scheduler.dates.changes import Refused
from scheduler.dates.rooms import RoomFacts
from scheduler.dates.suggestions import Slot
from scheduler.dates.terms import TermDays
from scheduler.models.dates import short_date
from timetabling.web.dates.access import showing_refusal
from timetabling.web.sharing.forms import DayField

Choices = list[tuple[str, Any]]
OTHER_TIME = "other"
SIGNER = signing.Signer(salt="dated change")


def option(slot: Slot | None = None, **fields: Any) -> str:
    """Encode some fields of a dated change as the value of a radio button.

    The value is signed, so it can be trusted even if the suggestions have changed meanwhile.
    """
    if slot:
        fields |= {"day": slot.day.isoformat(), "start": slot.start, "end": slot.end, "rooms": slot.rooms}
    return SIGNER.sign_object(fields)


def read_option(value: str) -> dict[str, Any]:
    try:
        fields: dict[str, Any] = SIGNER.unsign_object(value)
    except signing.BadSignature:
        raise Refused(gettext("Choose one of the options.")) from None
    return fields | {"day": date.fromisoformat(fields["day"])} if "day" in fields else fields


class TermDayField(DayField):
    def limit_to(self, days: TermDays) -> None:
        self.limits = days.first, days.last_extra_day
        self.widget.attrs.update(min=days.first.isoformat(), max=days.last_extra_day.isoformat())

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not self.limits[0] <= value <= self.limits[1]:
            limits = dict(zip(("first", "last"), map(short_date, self.limits), strict=True))
            raise forms.ValidationError(gettext("Choose a date from %(first)s to %(last)s.") % limits)


class ClockField(forms.TimeField):
    widget = forms.TimeInput({"type": "time"}, format="%H:%M")


class DatedForm(forms.Form):
    """A form whose dates must lie within a term, or in the weeks that follow it."""

    def __init__(self, days: TermDays, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if isinstance(field, TermDayField):
                field.limit_to(days)

    def hours(self) -> tuple[int, int] | None:
        """The fields `start` and `end` in minutes. If they are out of order, the form gets an error."""
        start, end = self.cleaned_data.get("start"), self.cleaned_data.get("end")
        if start is None or end is None:
            return None
        if (minutes := to_minutes(start, end))[1] <= minutes[0]:
            self.add_error("end", _("It must end after it starts."))
        return minutes


def optional_choice(label: Any, choices: Choices, help_text: str = "") -> forms.ChoiceField:
    errors = {"invalid_choice": _("This is no longer on the list. Choose again.")}
    return forms.ChoiceField(
        label=label, choices=choices, help_text=help_text, required=False, error_messages=errors
    )


def room_label(room: RoomFacts) -> str:
    seats = gettext("%(number)s seats") % {"number": room.seats} if room.seats is not None else ""
    return " · ".join(filter(None, [room.name, seats, room.building, ", ".join(room.features)]))


class WhenForm(DatedForm):
    """Choose a suggested time or type another, and a room. Cleaning puts the result in `changed`."""

    time = forms.CharField(label=_("When"), widget=forms.RadioSelect)
    day = TermDayField(label=_("Day"), required=False)
    start = ClockField(label=_("Start"), required=False)
    end = ClockField(label=_("End"), required=False)
    note = forms.CharField(
        label=_("Public note (optional)"),
        help_text=_("Anyone who sees the timetable can read it."),
        max_length=200,
        required=False,
    )

    def offer(self, times: Choices, rooms: Sequence[RoomFacts], room_choices: Choices) -> None:
        self.rooms = {str(room.key): room.named for room in rooms}
        self.fields["time"].widget.choices = [*times, (OTHER_TIME, _("Another time"))]
        self.fields["time"].initial = self.fields["time"].widget.choices[0][0]
        if rooms:
            self.fields["room"] = optional_choice(_("Room"), room_choices)

    def clean(self) -> None:
        data = self.cleaned_data
        self.changed: dict[str, Any] = {"note": data.get("note", "")}
        if data.get("time") == OTHER_TIME:
            hours = self.hours()
            for name in ("day", "start", "end"):
                if data.get(name) is None and name not in self.errors:
                    self.add_error(name, self.fields[name].error_messages["required"])
            if hours and not self.errors:
                self.changed |= {"day": data["day"], "start": hours[0], "end": hours[1]}
        elif "time" in data:
            with showing_refusal(self):
                self.changed |= read_option(data["time"])
        if data.get("room"):
            self.changed["rooms"] = [self.rooms[data["room"]]]


class AbsenceForm(DatedForm):
    first_day = TermDayField(label=_("From"))
    last_day = TermDayField(label=_("Until (if more than a day)"), required=False)
    reason = forms.CharField(
        label=_("Reason (optional)"),
        help_text=_("Only the professor's own coordinators see it."),
        max_length=200,
        required=False,
    )

    def clean(self) -> None:
        if first := self.cleaned_data.get("first_day"):
            last = self.cleaned_data["last_day"] = self.cleaned_data.get("last_day") or first
            if last < first:
                self.add_error("last_day", _("The last day comes before the first."))
