"""Changing the room of one published meeting, or of all a discipline's meetings."""

from collections.abc import Collection, Sequence
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from scheduler.dates import changes as dated
from scheduler.dates.settling import Unsettled
from scheduler.editing.published_rooms.changing import RoomChange, change_rooms, changes_of
from scheduler.editing.published_rooms.occupancy import Occupancy, Option, PublishedMeeting
from scheduler.editing.refusals import Refused
from scheduler.models import Publication
from scheduler.models.dates import short_date
from scheduler.publishing.versions import entry_meetings
from scheduler.wording import words
from timetabling.display.campus.campus import Campus, CampusRoom
from timetabling.display.campus.filters import Filters
from timetabling.display.cards import card_of
from timetabling.display.overview.grid import row_order
from timetabling.web.campus.pages import room_manager_view, show
from timetabling.web.common.returning import next_url

SALT = "campus rooms"
ROOMS_IN_VIEW = 12  # the others that fit are folded away
MOST_ROOMS = 100  # in any list, until a search narrows it
MOST_SENTENCES = 10


class MeetingForm(forms.Form):
    discipline = forms.IntegerField(min_value=0, max_value=2**62)
    day = forms.CharField()
    period = forms.CharField()
    every = forms.BooleanField(required=False)  # all the meetings of its discipline
    q = forms.CharField(required=False)


class Choice(NamedTuple):
    room: CampusRoom
    notes: list[str]
    changes: str = ""  # signed; blank for a room that cannot be chosen


def signed(changes: Collection[RoomChange]) -> str:
    """What a form sends to `publish`. The signature spares that view from validating its shape."""
    return signing.dumps(list(changes), salt=SALT, compress=True)


@room_manager_view
@require_safe
def choose(request: HttpRequest, campus: Campus) -> HttpResponse:
    form, back = MeetingForm(request.GET), next_url(request, campus.url("rooms"))
    if not form.is_valid():
        return redirect(back)
    asked = form.cleaned_data
    occupancy = Occupancy(campus.term, [asked["discipline"]])
    every = occupancy.meetings.get(asked["discipline"], [])
    found = [
        one for one in every if (one.sitting.day, one.sitting.periods[0]) == (asked["day"], asked["period"])
    ]
    if not found:
        messages.warning(
            request, _("That lesson has moved, or its discipline was deleted after it was published.")
        )
        return redirect(back)
    meetings = every if asked["every"] else found
    entry, discipline = found[0].entry, occupancy.discipline_of(found[0])
    lists = _RoomLists(campus, occupancy, meetings, asked["q"])
    return show(
        request,
        campus,
        "rooms",
        "change_room",
        card=card_of(next(entry_meetings(entry)))._replace(room=""),
        discipline=discipline,
        places=[(words.when(campus.week, campus.week.times_in(x.times)), x.sitting.room) for x in meetings],
        meeting_count=len(every),
        asked=asked,
        best=lists.fitting[:ROOMS_IN_VIEW],
        others=[
            (_("More free rooms"), lists.fitting[ROOMS_IN_VIEW:]),
            (_("Free, but too small"), lists.small),
            (_("Not free"), lists.taken),
        ],
        is_cut=lists.is_cut,
        back=back,
    )


class _RoomLists:
    """The rooms that suit some meetings of one discipline, in three lists."""

    def __init__(
        self, campus: Campus, occupancy: Occupancy, meetings: Sequence[PublishedMeeting], q: str
    ) -> None:
        self.campus, self.occupancy, self.meetings = campus, occupancy, meetings
        self.when = reduce(or_, (meeting.when for meeting in meetings))
        self.fitting: list[Choice] = []
        self.small: list[Choice] = []
        self.taken: list[Choice] = []
        self.is_cut, filters = False, Filters(q)
        for option in self._ranked():
            room = self._room(option.room)
            if filters.finds(room.name, room.building, *room.features):
                obstacles = self._obstacles(option.room)
                chosen = self.taken if obstacles else self.small if option.unseated else self.fitting
                if len(chosen) == MOST_ROOMS:
                    self.is_cut = True
                else:
                    chosen.append(Choice(room, obstacles) if obstacles else self._choice(room, option))

    def _room(self, name: str) -> CampusRoom:
        return self.campus.rooms[self.occupancy.loaded.room_keys[name]]

    def _ranked(self) -> list[Option]:
        """Among equals, the discipline's own rooms come first, and then those in their buildings."""
        occupancy, first = self.occupancy, self.meetings[0]
        possible = set.intersection(*({x.room for x in occupancy.options(one)} for one in self.meetings))
        usual = {one.room for one in occupancy.meetings[first.entry.key] if one.room}
        buildings, dated = {self._room(name).building for name in usual}, occupancy.booked["once"]
        # With no number of students, a room that is smaller than the present one is doubtful.
        present = self._room(first.room).seats if first.room else None
        enough = 0 if occupancy.discipline_of(first).students else present or 0
        options = (
            option
            for option in occupancy.options(first)
            if option.room in possible and any(one.room != option.room for one in self.meetings)
        )
        return sorted(
            options,
            key=lambda x: (
                *(x.unseated, dated[x.room] & self.when > 0, not x.is_listed, x.cost, x.room not in usual),
                *(x.seats < enough, self._room(x.room).building not in buildings, x.seats, row_order(x.room)),
            ),
        )

    def _obstacles(self, room: str) -> list[str]:
        inside = self.occupancy.meetings_in(room, self.when)
        found = [*dict.fromkeys(one.entry.title for one in inside if one not in self.meetings)]
        if self.occupancy.closed[room] & self.when:
            found.append(_("Unavailable"))
        if self.occupancy.booked["weekly"][room] & self.when:
            found.append(_("Booked every week"))
        return found

    def _choice(self, room: CampusRoom, option: Option) -> Choice:
        notes = []
        if option.unseated:
            message = ngettext("%(number)s seat short", "%(number)s seats short", option.unseated)
            notes.append(message % {"number": option.unseated})
        if self.occupancy.booked["once"][option.room] & self.when:
            notes.append(_("Booked on some dates"))
        if option.cost:
            notes.append(_("Goes against a wish"))
        moves = dict.fromkeys(self.meetings, option.room)
        return Choice(room, notes, signed(changes_of(self.occupancy, moves)))


@room_manager_view
@require_POST
def publish(request: HttpRequest, campus: Campus) -> HttpResponse:
    """Publish the changes that `choose` or the assignment of rooms has offered."""
    back, token = next_url(request, campus.url("rooms")), request.POST.get("changes", "")
    try:
        changes = [RoomChange(*fields) for fields in signing.loads(token, salt=SALT)]
    except signing.BadSignature:
        messages.error(
            request, _("The timetable or the rooms have changed meanwhile. Nothing was changed: try again.")
        )
        return redirect(back)
    context: dict[str, Any] = {"changes": token, "back": back}
    try:
        versions = change_rooms(
            campus.user, campus.term, changes, _("Change of rooms"), request.POST.get("agreed", "")
        )
    except Unsettled as unsettled:
        return show(request, campus, "rooms", "unsettled", plan=unsettled.plan, **context)
    except (Refused, dated.Refused) as refusal:
        messages.error(request, " ".join(refusal.args[:MOST_SENTENCES]))
        return redirect(back)
    messages.success(request, _summary(campus, changes, versions))
    return redirect(back)


def _summary(campus: Campus, changes: Sequence[RoomChange], versions: Sequence[Publication]) -> str:
    if len({(change.discipline, change.after) for change in changes}) == 1:
        title = campus.timetable.disciplines[changes[0].discipline].entry.name
        facts = {"discipline": title, "room": campus.rooms[changes[0].after].name}
        sentences = [_("%(discipline)s is now in %(room)s.") % facts]
    else:
        message = ngettext(
            "%(number)s meeting has a new room.", "%(number)s meetings have new rooms.", len(changes)
        )
        sentences = [message % {"number": len(changes)}]
    message = ngettext(
        "A new version was published for %(number)s course.",
        "New versions were published for %(number)s courses.",
        len(versions),
    )
    sentences.append(message % {"number": len(versions)})
    if versions and (day := versions[0].takes_effect_on):
        sentences.append(_("The change holds from %(day)s.") % {"day": short_date(day)})
    return " ".join(sentences)
