"""Finding a free room, and booking it."""

from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from scheduler.catalog.models import Course, Term
from scheduler.dates.bookings import answer_request
from scheduler.dates.changes import Kind, load_checker, make_changes
from scheduler.dates.rooms import Needs, RoomFacts, RoomFinder
from scheduler.dates.terms import TermDays
from scheduler.models import DatedChange
from scheduler.users.models import User
from timetabling.web.dates.access import (
    RunningCourse,
    next_day_in,
    running_view,
    showing_refusal,
)
from timetabling.web.dates.forms import ClockField, DatedForm, TermDayField, room_label

MOST_LISTED = 50


class RoomSearch(DatedForm):
    day = TermDayField(label=_("Day"))
    start = ClockField(label=_("Start"))
    end = ClockField(label=_("End"))
    until = TermDayField(label=_("Every week until (optional)"), required=False)
    seats = forms.IntegerField(label=_("Seats (optional)"), min_value=0, max_value=100_000, required=False)

    def __init__(self, term: Term, days: TermDays, query: Any) -> None:
        super().__init__(days, query if "day" in query else None, initial={"day": next_day_in(days)})
        self.term, self.days = term, days
        if features := term.room_features():
            self.fields["features"] = forms.MultipleChoiceField(
                label=_("It must have"),
                choices=[(one, one) for one in features],
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def clean(self) -> None:
        self.minutes, data = self.hours() or (0, 0), self.cleaned_data
        if data.get("until") and data["until"] < data.get("day", date.min):
            self.add_error("until", _("The last day comes before the first."))

    def booking(self, **fields: Any) -> DatedChange:
        data, (start, end) = self.cleaned_data, self.minutes
        time = {"day": data["day"], "start": start, "end": end, "repeats_until": data["until"]}
        return DatedChange(term=self.term, kind=Kind.BOOKING, **time, **fields)

    @cached_property
    def finder(self) -> RoomFinder:
        return RoomFinder(load_checker(self.term, *self.booking().span), self.term)

    @cached_property
    def free(self) -> list[RoomFacts]:
        needs = Needs(self.cleaned_data["seats"] or 0, self.cleaned_data.get("features", ()))
        return self.finder.free(self.finder.calendar.days_of(self.booking()), *self.minutes, needs)


class BookingForm(forms.Form):
    room = forms.IntegerField(label=_("Free rooms, smallest first"), widget=forms.RadioSelect)
    title = forms.CharField(
        label=_("What for"), help_text=_("It appears on the room's public page."), max_length=200
    )

    def __init__(self, search: RoomSearch, data: Any) -> None:
        listed = search.free[:MOST_LISTED]
        super().__init__(data or None, initial={"room": listed[0].key if listed else None})
        self.search, self.unlisted = search, len(search.free) - len(listed)
        self.fields["room"].widget.choices = [(room.key, room_label(room)) for room in listed]

    def clean_room(self) -> RoomFacts:
        room = next((one for one in self.search.free if one.key == self.cleaned_data["room"]), None)
        if room is None:
            raise forms.ValidationError(_("That room is no longer free. Choose another."))
        return room

    def booking(self) -> DatedChange:
        return self.search.booking(title=self.cleaned_data["title"], rooms=[self.cleaned_data["room"].named])


def search_and_book(
    request: HttpRequest, user: User, term: Term, days: TermDays, course: Course | None
) -> dict[str, Any] | None:
    """The context of `dates/_free_rooms.html`, or None once a room is booked."""
    search = RoomSearch(term, days, request.GET)
    form = BookingForm(search, request.POST) if search.is_valid() else None
    if form and form.is_valid():
        with showing_refusal(form):
            make_changes(user, term, course, [booking := form.booking()])
            messages.success(request, _("Booked: %(booking)s.") % {"booking": booking.when_and_where})
            return None
    return {"search": search, "form": form}


@running_view
def rooms(request: HttpRequest, running: RunningCourse) -> HttpResponse:
    workspace = running.workspace
    context = search_and_book(request, workspace.user, workspace.term, running.days, workspace.course)
    return running.show(request, "rooms", **context) if context else running.back_to_week()


@running_view
@require_POST
def answer(request: HttpRequest, running: RunningCourse, pk: int) -> HttpResponse:
    workspace = running.workspace
    booking = get_object_or_404(workspace.term.dated_changes, pk=pk, requested_by__courses=workspace.course)
    answer_and_tell(request, workspace.user, booking, workspace.course)
    return redirect(workspace.url("dates:week"))


def answer_and_tell(request: HttpRequest, user: User, booking: DatedChange, course: Course | None) -> None:
    with showing_refusal(request):
        answer_request(user, booking, "approve" in request.POST, course)
        messages.success(request, f"{booking}: {booking.get_state_display()}")
