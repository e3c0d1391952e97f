"""The fields of a discipline's form that make it a section or an elective."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Discipline
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.apply import save_offering
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.sections import sections_of
from timetabling.web.catalog.forms.entries import EntryForm
from timetabling.web.catalog.forms.students import Attendance
from timetabling.web.common.forms import number_field
from timetabling.web.common.picker import PickerField

SECTION_FIELDS = ("attendance", "places", "subject", "requires")
MIXED = "mixed"


class SectionForm(EntryForm):
    """`attendance` applies to the open course's classes and to newly added ones, and leaves the rest."""

    attendance = forms.ChoiceField(
        label=_("How its classes take it"),
        required=False,
        help_text=_("To set this for one class only, open that class and press “Sections and electives”."),
    )
    places = number_field(_("Places"), schema.MOST_PEOPLE, _("Blank means no limit."))
    subject = forms.CharField(
        label=_("Section of"),
        max_length=200,
        required=False,
        help_text=_(
            "The subject's name. Disciplines that give the same name here, in any course, are its sections."
        ),
    )

    def add_section_fields(self, own_classes: list[str]) -> None:
        instance, self.own_classes = self.instance, own_classes
        self.fields["requires"] = PickerField(
            self.others(self.workspace.term.disciplines.all()),
            linked=[instance.requires] if instance.requires_id else [],
            single=True,
            search_url=self.workspace.url("catalog:discipline_choices"),
            search_label=_("Search for a discipline"),
            label=_("Belongs to"),
            help_text=_("For a lab, choose the lecture section that its students must also take."),
        )
        ways = {Attendance.of(self.before, code) for code in own_classes} or {Attendance.TOGETHER}
        choices = [("", Attendance.TOGETHER.label), *Attendance.choices[1:]]
        choices += [(MIXED, _("It differs by class"))] * (len(ways) > 1)
        self.fields["attendance"].choices = choices  # type: ignore[attr-defined]
        now = MIXED if len(ways) > 1 else "" if Attendance.TOGETHER in ways else ways.pop().value
        self.initial.update(attendance=now, places=instance.places, subject=instance.subject)

    def clean_requires(self) -> Discipline | None:
        return next(iter(self.cleaned_data["requires"]), None)

    def entry_values(self) -> dict[str, Any]:
        values, before = super().entry_values(), self.before or self.blank
        if (way := self.cleaned_data.get("attendance", MIXED)) != MIXED and "classes" in values:
            covered = [
                code for code in values["classes"] if code in self.own_classes or code not in before.classes
            ]
            values |= Attendance(way or Attendance.TOGETHER).applied(before, covered)
        return values

    def save_contents(self) -> None:
        """Apply the attendance to the other sections too, since a class takes a subject in one way."""
        if "attendance" not in self.changed_data or self.cleaned_data["attendance"] in ("", MIXED):
            return
        way, week = Attendance(self.cleaned_data["attendance"]), self.workspace.week
        own = set(self.instance.classes.filter(course=self.workspace.course).values_list("code", flat=True))
        stored, wanted = read_offering(week, disciplines=sections_of(self.instance)), schema.Offering()
        for code, entry in stored.disciplines.items():
            choosing = [group for group in (*entry.any_section, *entry.electives) if group in own]
            wanted.disciplines[code] = replace(entry, **way.applied(entry, choosing))
        save_offering(self.workspace.term, week, stored, wanted)
