from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.bells import shift_name
from scheduler.catalog.groups import add_group, read_groups
from scheduler.catalog.models import ClassGroup
from scheduler.catalog.naming import class_code, fold, unused_name
from scheduler.catalog.offering import schema
from scheduler.formats.problem_json import DEEPEST_SUBGROUP
from timetabling.web.catalog.forms.entries import EntryForm
from timetabling.web.catalog.forms.students import size_field
from timetabling.web.common.forms import ListField, number_field
from timetabling.web.common.picker import PickerField

MOST_NEW_GROUPS, LONGEST_LABEL = 30, 40


class ClassForm(EntryForm):
    kind, blank = "classes", schema.Class(id="", course="", semester=1)

    semester = number_field(
        _("Semester"), schema.LAST_SEMESTER, _("The stage of the course, from 1."), least=1, required=True
    )
    shifts = forms.MultipleChoiceField(
        label=_("Shifts"),
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("With none ticked, its lessons may be in any shift."),
    )
    code = forms.CharField(
        label=_("Code"),
        max_length=200,
        required=False,
        help_text=_("Its name on timetables. Leave it blank to have one made."),
    )
    size = size_field()
    new_groups = ListField(
        MOST_NEW_GROUPS,
        LONGEST_LABEL,
        label=_("Split it into groups"),
        help_text=_(
            "Such as “A, B” for the halves of a lab. "
            "Each group attends this class's disciplines, and can have its own."
        ),
    )

    shown_if_used = ("subgroups", "size")
    usual = ("semester", "label", "shifts")
    folded = {
        _("Number of students"): ("size",),
        _("Groups"): ("new_groups", "subgroups"),
        _("Times when it can have lessons"): ("availability",),
        _("More options"): ("code",),
    }

    class Meta:
        model = ClassGroup
        fields = ["semester", "label", "shifts", "code", "size"]
        help_texts = {"label": _("Such as A or B, if the semester has more than one class.")}

    def __init__(self, data: Any, workspace: Workspace, instance: ClassGroup) -> None:
        super().__init__(data, workspace, instance)
        shifts = {period.shift: shift_name(period.shift) for period in workspace.week.periods}
        self.fields["shifts"].choices = list(shifts.items())  # type: ignore[attr-defined]
        self.add_availability(
            instance, help_text=_("Its lessons also stay within the shifts that are ticked above.")
        )
        self.groups = read_groups(workspace.term)
        if not self.is_new:
            self.fields["subgroups"] = PickerField(
                workspace.classes().exclude(pk__in=self.groups.containing([instance.pk])),
                linked=instance.subgroups.all(),
                search_url=workspace.url("rules:choices") + "?list=classes",
                search_label=_("Search for a class"),
                name_field="code",
                label=_("Its groups"),
                help_text=_("Together they make up the class. Two classes may share a group."),
            )

    def clean_shifts(self) -> list[str] | None:
        return self.cleaned_data["shifts"] or None

    def clean(self) -> None:
        if self.errors:
            return
        self._check_new_groups()
        code, semester, label = (self.cleaned_data[name] for name in ("code", "semester", "label"))
        others = self.others(self.workspace.term.classes.all())
        if not code or self._is_stale_code(code):
            if others.filter(course=self.workspace.course, semester=semester, label__iexact=label).exists():
                message = _("This semester already has such a class. Give a label that tells them apart.")
                self.add_error("label", message)
                return
            wanted = class_code(self.workspace.course.name, semester, label)
            self.cleaned_data["code"] = unused_name(wanted, set(others.values_list("code", flat=True)))
        self.check_entry()

    def entry_values(self) -> dict[str, Any]:
        return super().entry_values() | {"course": self.workspace.course.name}

    def _check_new_groups(self) -> None:
        chosen, new = self.cleaned_data.get("subgroups", ()), self.cleaned_data["new_groups"]
        if new and self.groups.depth(self.instance.pk, upwards=True) >= DEEPEST_SUBGROUP:
            message = _("Groups of groups go at most %(most)s deep.") % {"most": DEEPEST_SUBGROUP}
            self.add_error("new_groups", message)
        elif existing := [
            row for row in chosen for label in new if fold(row.code).endswith(f" {fold(label)}")
        ]:
            self.add_error("new_groups", _("It already has the group %(name)s.") % {"name": existing[0]})

    def _is_stale_code(self, code: str) -> bool:
        """Whether the code was generated from a semester or label that has now changed."""
        if self.is_new or {"semester", "label"}.isdisjoint(self.changed_data):
            return False
        made = class_code(self.workspace.course.name, self.instance.semester, self.instance.label)
        return code == self.instance.code == made

    def save(self, commit: bool = True) -> ClassGroup:
        group = super().save()
        if "semester" in self.changed_data and not self.is_new:
            parts = self.workspace.classes().filter(pk__in=self.groups.within([group.pk]))
            parts.filter(semester=self.initial["semester"]).update(semester=group.semester)
        for label in self.cleaned_data["new_groups"]:
            add_group(group, label)
        return group
