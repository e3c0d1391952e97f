"""Splitting a part off a discipline. The part is a discipline of its own, so it can need another room."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Course, Discipline
from scheduler.catalog.naming import unused_name
from scheduler.catalog.offering.apply import apply_differences
from scheduler.catalog.offering.compare import changed_labels, compare_entries
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.offering.schema import MOST_WEEKLY_PERIODS
from scheduler.catalog.parts import is_chosen_by_students, keep_on_different_days, split_entry, split_pattern
from scheduler.catalog.rules import rules_naming
from scheduler.engine.week import Time
from scheduler.wording import words
from timetabling.web.catalog.forms.room_needs import ROOM_FIELDS, RoomNeedsForm
from timetabling.web.common.forms import number_field


class PartForm(RoomNeedsForm):
    kind = "disciplines"

    periods = number_field(
        _("Weekly periods"),
        MOST_WEEKLY_PERIODS,
        _("How many go to the new part. The discipline keeps the rest."),
        least=1,
        required=True,
    )

    usual = ("name", "periods", "pinned", *ROOM_FIELDS)

    class Meta:
        model = Discipline
        fields = ["name", "periods"]

    def __init__(self, data: Any, workspace: Workspace, whole: Discipline) -> None:
        super().__init__(data, workspace, Discipline(term=workspace.term))
        rows = Discipline.objects.filter(pk=whole.pk)
        self.whole = whole
        self.entry = read_offering(workspace.week, disciplines=rows).disciplines[whole.code]
        self.is_refused = is_chosen_by_students(workspace.term, self.entry)
        self.initial["name"] = _("%(name)s (lab)") % {"name": whole.name}
        self.initial["periods"] = min(whole.pattern or [whole.periods // 2])
        self._add_pinned_meetings()
        self.add_room_fields()

    def _add_pinned_meetings(self) -> None:
        week = self.workspace.week
        pins = [time for time in self.entry.pins if time in week.slot]
        self.meetings = {
            f"{day} {rows[0]}": [Time(day, week.periods[row].id) for row in rows]
            for day in week.days
            for rows in week.stretches(week.position[x.period] for x in pins if x.day == day)
        }
        if self.meetings:
            self.fields["pinned"] = forms.MultipleChoiceField(
                choices=[(key, words.when(week, times)) for key, times in self.meetings.items()],
                required=False,
                widget=forms.CheckboxSelectMultiple,
                label=_("Pinned meetings that go to the part"),
                help_text=_("They keep their times, and get a room that the part allows."),
            )

    def concerned_courses(self) -> list[Course]:
        return list(Course.objects.filter(classes__disciplines=self.whole))

    def clean(self) -> None:
        data, entry = self.cleaned_data, self.entry
        if self.is_refused:
            raise forms.ValidationError(_("Students choose this discipline, so it cannot be split here."))
        if self.errors:
            return
        periods, pinned = data["periods"], [x for key in data.get("pinned", ()) for x in self.meetings[key]]
        if periods >= entry.periods:
            message = _("It has %(periods)s weekly periods, and must keep at least one.")
            self.add_error("periods", message % {"periods": entry.periods})
        elif entry.pattern and not split_pattern(entry.pattern, periods):
            message = _("It meets as %(pattern)s, and the part must take whole meetings.")
            self.add_error("periods", message % {"pattern": "+".join(map(str, entry.pattern))})
        elif len(pinned) > periods or len(entry.pins) - len(pinned) > entry.periods - periods:
            message = _("One of the two would have more pinned lessons than weekly periods.")
            self.add_error("pinned" if self.meetings else "periods", message)
        else:
            codes = set(self.workspace.term.disciplines.values_list("code", flat=True))
            self.rest, self.blank = split_entry(entry, unused_name(data["name"], codes), periods, pinned)
            self.check_entry()

    def save(self, commit: bool = True) -> Discipline:
        workspace, part = self.workspace, super().save()
        shortened = [compare_entries(self.kind, self.entry, self.rest)]
        apply_differences(workspace.term, workspace.week, shortened)
        workspace.record(self.whole, *changed_labels(shortened))
        self.has_rules = rules_naming(Q(discipline=self.whole)).exists()
        if self.entry.pattern:
            keep_on_different_days(workspace, self.whole, part)
        return part

    def cautions(self) -> list[str]:
        found = super().cautions()
        if self.has_rules:
            message = _("The rules that name %(name)s do not cover the part, unless you add it to them.")
            found.append(message % {"name": self.whole})
        return found
