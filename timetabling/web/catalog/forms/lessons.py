from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Day, Discipline, Pin, PreviousLesson, Room
from scheduler.catalog.room_sets import rooms_allowed_for
from scheduler.engine.week import clock
from scheduler.formats.problem_json import MOST_PERIODS
from timetabling.web.common.forms import number_field
from timetabling.web.common.picker import PickerField

KINDS: dict[str, type[Pin] | type[PreviousLesson]] = {"pin": Pin, "previous": PreviousLesson}


class LessonsForm(forms.Form):
    """Add a meeting to a discipline's pinned or previous lessons. It never replaces an existing one."""

    day = forms.ChoiceField(label=_("Day"))
    period = forms.ChoiceField(label=_("First period"))
    length = number_field(_("Periods in a row"), MOST_PERIODS, least=1, required=True)
    kind = forms.ChoiceField(
        label=_("How firmly"),
        widget=forms.RadioSelect,
        initial="pin",
        choices=[
            ("pin", _("Pinned: it never moves")),
            ("previous", _("As in the previous timetable: it moves only if that helps")),
        ],
    )

    def __init__(self, data: Any, workspace: Workspace, discipline: Discipline) -> None:
        super().__init__(data, initial={"length": min(2, discipline.periods) or 1})
        self.week, self.discipline = workspace.week, discipline
        days = [(day, Day(day).label) for day in self.week.days]
        periods = [(period.id, f"{clock(period.start)} ({period.id})") for period in self.week.periods]
        self.fields["day"].choices = days  # type: ignore[attr-defined]
        self.fields["period"].choices = periods  # type: ignore[attr-defined]
        rooms = Room.objects.filter(terms__term=workspace.term)
        if discipline.needs_room and rooms.exists():
            is_narrowed = bool(discipline.room_features) or rooms.filter(disciplines=discipline).exists()
            allowed = rooms.filter(name__in=rooms_allowed_for(discipline))
            self.fields["room"] = PickerField(
                allowed,
                offered=allowed if is_narrowed else (),
                search_url="" if is_narrowed else workspace.url("catalog:room_choices") + "?single",
                search_label=_("Search for a room"),
                single=True,
                label=_("Room"),
                help_text=_("With none chosen, only the time is fixed."),
            )

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        first = self.week.position[data["period"]]
        rows = self.week.stretches(range(first, len(self.week.periods)))[0][: data["length"]]
        data["periods"] = [self.week.periods[row].id for row in rows]
        stored = KINDS[data["kind"]].objects.filter(discipline=self.discipline)
        numbers = {"wanted": stored.count() + len(rows), "periods": self.discipline.periods}
        if len(rows) < data["length"]:
            self.add_error("length", _("That goes past the end of the shift."))
        elif stored.filter(day=data["day"], period__in=data["periods"]).exists():
            self.add_error("period", _("It already has a lesson at that time. Remove that one first."))
        elif data["kind"] == "pin" and numbers["wanted"] > numbers["periods"]:
            message = _("That would pin %(wanted)s lessons, but its weekly periods are %(periods)s.")
            self.add_error("length", message % numbers)

    def save(self) -> None:
        data = self.cleaned_data
        room = next(iter(data.get("room", ())), None)
        for period in data["periods"]:
            KINDS[data["kind"]].objects.create(
                discipline=self.discipline, day=data["day"], period=period, room=room
            )
