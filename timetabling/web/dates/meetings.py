"""Changing one meeting on one date, and adding an extra meeting."""

from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduler.dates.calendar import Occurrence
from scheduler.dates.changes import Kind, change_to, edited
from scheduler.dates.rooms import RoomFacts
from scheduler.dates.wording import describe
from scheduler.models import DatedChange
from scheduler.models.dates import when
from scheduler.models.snapshot import Named
from scheduler.vocabulary import listing
from timetabling.display.published.timetables import by_name
from timetabling.web.dates.access import (
    RunningCourse,
    next_day_in,
    running_view,
    showing_refusal,
)
from timetabling.web.dates.forms import (
    Choices,
    DatedForm,
    TermDayField,
    WhenForm,
    option,
    optional_choice,
    room_label,
)

MOST_TIMES = 5


class MeetingForm(WhenForm):
    is_exam = forms.BooleanField(label=gettext_lazy("This meeting is an exam"), required=False)
    replaces = forms.IntegerField(widget=forms.HiddenInput, required=False)  # the change that the page showed

    def __init__(self, running: RunningCourse, one: Occurrence, data: Any) -> None:
        change, suggester = one.change, running.suggester
        initial = {"note": change.note, "is_exam": change.kind == Kind.EXAM} if change else {}
        replaces = str(change.pk) if change else ""
        self.is_outdated = bool(data) and data.get("replaces", "") != replaces
        if self.is_outdated:  # show the newer change, and let a second submission replace it
            data = data.copy()
            data["replaces"] = replaces
        super().__init__(running.days, data, initial=initial | {"replaces": change and change.pk})
        self.one = one
        cancelling = option(kind=Kind.CANCELLED), _("Cancel it") if one.is_held else _("Leave it cancelled")
        times: Choices = [(option(), _("Keep its time"))] if one.is_held else []
        times.append(cancelling)
        label = _("Move it to %(slot)s") if one.is_held else _("Make it up on %(slot)s")
        slots = suggester.times(one, suggester.periods_of(one), MOST_TIMES)
        times += [(option(slot), label % {"slot": slot}) for slot in slots]

        finder = suggester.finder
        rooms = [room for room in finder.rooms.values() if room.named not in one.rooms]
        free = finder.free([one.day], one.start, one.end, finder.needs_of(one), one)
        free = [room for room in free if room.named not in one.rooms]
        suitable = {room.key for room in free}
        groups = {
            _("Suitable, and free at its time"): _room_choices(free),
            _("Other rooms"): _room_choices([room for room in rooms if room.key not in suitable]),
        }
        self.offer(times, rooms, _grouped(_("The same room, or the one named above"), groups))

        qualified = suggester.substitutes(one)
        staff = by_name(running.workspace.professors().values_list("pk", "name"))
        others = suggester.free_among(one, [who for who in staff if who not in qualified])
        self.professors = {str(who.key): who for who in (*qualified, *others)}
        groups = {_("Free, and can teach it"): list(qualified), _("Free at its time"): list(others)}
        present = ", ".join(who.name for who in one.professors) or _("Nobody")
        away = [who for who in one.professors if running.checker.is_away(who.key, one.day)]
        self.staying = [who for who in one.professors if away and who not in away]
        leaving = listing(who.name for who in away or one.professors)
        hint = _("Whoever you choose takes the place of %(names)s.") % {"names": leaving} if leaving else ""
        self.fields["professor"] = optional_choice(_("Professor"), _grouped(present, groups), hint)

    def clean(self) -> None:
        super().clean()
        if self.is_outdated:
            self.add_error(None, _("Someone else has just changed this. Look at it again."))

    def change(self) -> DatedChange | None:
        """The change to store, or None if the form leaves the meeting as it is."""
        one, fields, data = self.one, dict(self.changed), self.cleaned_data
        if data["professor"]:
            fields["professors"] = list(dict.fromkeys([*self.staying, self.professors[data["professor"]]]))
        is_made_up = one.change and one.change.kind in (Kind.CANCELLED, Kind.MAKE_UP)
        held = Kind.EXAM if data["is_exam"] else Kind.MAKE_UP if is_made_up else Kind.CHANGED
        kind = fields.pop("kind", held)
        before = (one.change.kind, one.change.note) if one.change else (Kind.CHANGED, "")
        if fields.keys() == {"note"} and (kind, fields["note"]) == before:
            return None
        change = edited(one, kind, **fields)
        change.kind = kind
        return change


def _room_choices(rooms: list[RoomFacts]) -> list[Any]:
    return [(room.key, room_label(room)) for room in rooms]


def _grouped(blank: str, groups: dict[str, list[Any]]) -> Choices:
    return [("", blank), *((title, list(map(tuple, some))) for title, some in groups.items() if some)]


@running_view
def meeting(request: HttpRequest, running: RunningCourse, pk: int, moment: str) -> HttpResponse:
    """A meeting is identified by its discipline and its usual date and start."""
    one = _find(running, pk, moment)
    usual, form = one.usual or one, MeetingForm(running, one, request.POST or None)
    if form.is_valid():
        if not (change := form.change()):
            messages.info(request, _("Nothing was changed."))
            return running.back_to_week(usual.day, pk)
        with showing_refusal(form):
            running.publish([] if _is_as_usual(change) else [change], [one.change] if one.change else [])
            messages.success(request, _("The change is published."))
            return running.back_to_week(usual.day, pk)
    context = {"one": one, "usual": usual, "when": when(*usual.time), "now": one.change and describe(one)}
    return running.show(request, "meeting", form=form, **context)


def _is_as_usual(change: DatedChange) -> bool:
    """Whether it differs from the published week in nothing, as when an exam is unticked again."""
    is_in_place = change.end is None and change.rooms is None and change.professors is None
    return change.kind == Kind.CHANGED and is_in_place and not change.note


def _find(running: RunningCourse, discipline: int, moment: str) -> Occurrence:
    try:
        start = datetime.strptime(moment, "%Y-%m-%dT%H:%M")
    except ValueError:
        raise Http404 from None
    calendar = running.calendar
    named = DatedChange(
        discipline=discipline, usual_day=start.date(), usual_start=60 * start.hour + start.minute
    )
    change = calendar.change_to_same_meeting(named)
    one = calendar.result_of(change) if change else calendar.usual_of(named)
    if not (one and calendar.is_of(running.workspace.course.pk, one)):
        raise Http404
    return one


class ExtraForm(DatedForm):
    kind = forms.ChoiceField(
        label=gettext_lazy("Type of meeting"),
        choices=[(one.value, one.label) for one in (Kind.EXAM, Kind.MAKE_UP, Kind.EVENT)],
    )
    discipline = forms.Field()
    periods = forms.IntegerField(label=gettext_lazy("Length in periods"), min_value=1, max_value=32)
    since = TermDayField(label=gettext_lazy("On or after"))
    title = forms.CharField(label=gettext_lazy("Title"), max_length=200, required=False)

    def __init__(self, running: RunningCourse, query: Any) -> None:
        initial = {"periods": 2, "since": next_day_in(running.days)}
        super().__init__(running.days, query or None, initial=initial, auto_id="search_%s")
        self.running = running
        titles = by_name(running.titles.items())
        self.staff = {
            str(who.key): who for who in by_name(running.workspace.professors().values_list("pk", "name"))
        }
        self.fields["discipline"] = forms.TypedChoiceField(
            label=_("Discipline"),
            choices=[*titles, (0, _("None (for a thesis defence or other event)"))],
            coerce=int,
        )
        self.fields["professors"] = forms.MultipleChoiceField(
            label=_("Professors"),
            choices=self.staff.values(),
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("discipline") == 0 and not data.get("title"):
            self.add_error("title", _("Give it a title, or choose a discipline."))
        elif not self.errors and not self.running.calendar.result_of(self.change()):
            self.add_error("since", _("The discipline is not in the timetable on that date."))

    def change(self, **fields: Any) -> DatedChange:
        """The extra meeting, unsaved. Without a time in `fields`, it has only the first date to search."""
        data, names = self.cleaned_data, {one.key: one.name for one in self.running.version.snapshot.entries}
        professors: list[Named] = [self.staff[key] for key in data["professors"]]
        return DatedChange(
            term=self.running.workspace.term,
            kind=data["kind"],
            discipline=data["discipline"] or None,
            title=names.get(data["discipline"], data["title"]),
            professors=professors or None,
            **{"day": data["since"], "start": 0, **fields},
        )


@running_view
def extra(request: HttpRequest, running: RunningCourse) -> HttpResponse:
    """The query string says which meeting to add, and the posted form says when."""
    search = ExtraForm(running, request.GET)
    if not (search.is_valid() and (wanted := running.calendar.result_of(search.change()))):
        return running.show(request, "extra", search=search)
    suggester, is_exam = running.suggester, search.cleaned_data["kind"] == Kind.EXAM
    slots = suggester.times(wanted._replace(uid=""), search.cleaned_data["periods"], MOST_TIMES, is_exam)
    form, rooms = WhenForm(running.days, request.POST or None), list(suggester.finder.rooms.values())
    choices = [("", _("The room named above, if any")), *_room_choices(rooms)]
    form.offer([(option(slot), str(slot)) for slot in slots], rooms, choices)
    if form.is_valid():
        change = search.change(**form.changed)
        if is_exam and (lesson := _lesson_at(running, change)):
            change = change_to(
                lesson, Kind.EXAM, note=change.note, rooms=change.rooms, professors=change.professors
            )
        with showing_refusal(form):
            running.publish([change], [])
            messages.success(request, _("The change is published."))
            return running.back_to_week(change.day, change.discipline)
    return running.show(request, "extra", search=search, form=form, slots=slots)


def _lesson_at(running: RunningCourse, change: DatedChange) -> Occurrence | None:
    """The discipline's usual meeting at exactly this time, unless it has been changed."""
    found = running.calendar.on([change.day], [("discipline", change.discipline or 0)])
    return next(
        (one for one in found if not one.change and (one.start, one.end) == (change.start, change.end)), None
    )
