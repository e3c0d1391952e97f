from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from timetabling.catalog.access import Workspace
from timetabling.catalog.bells import shift_name
from timetabling.catalog.forms.base import CatalogForm, number_field
from timetabling.catalog.models import ClassGroup
from timetabling.catalog.naming import class_code, unused_name


class ClassForm(CatalogForm):
    semester = number_field(_("Semester"), 99, _("The stage of the course, from 1."), least=1, required=True)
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
    usual = ("semester", "label", "shifts")
    folded = {_("Times when it can have lessons"): ("availability",), _("More options"): ("code",)}

    class Meta:
        model = ClassGroup
        fields = ["semester", "label", "shifts", "code"]
        help_texts = {"label": _("Such as A or B, if the semester has more than one class.")}

    def __init__(self, data: Any, workspace: Workspace, instance: ClassGroup) -> None:
        super().__init__(data, workspace, instance)
        shifts = {period.shift: shift_name(period.shift) for period in workspace.week.periods}
        self.fields["shifts"].choices = list(shifts.items())  # type: ignore[attr-defined]
        self.add_availability(instance, help_text=_("Its shifts still apply."))

    def clean_shifts(self) -> list[str] | None:
        return self.cleaned_data["shifts"] or None

    def clean(self) -> None:
        if self.errors:
            return
        code, semester, label = (self.cleaned_data[name] for name in ("code", "semester", "label"))
        others = self.others(self.workspace.term.classes.all())
        if code and not self._is_outdated(code):
            if others.filter(code=code).exists():
                self.add_error("code", _("Another class of this term already has this code."))
        elif others.filter(course=self.workspace.course, semester=semester, label__iexact=label).exists():
            self.add_error(
                "label", _("This semester already has such a class. Give a label that tells them apart.")
            )
        else:
            wanted = class_code(self.workspace.course.name, semester, label)
            self.cleaned_data["code"] = unused_name(wanted, set(others.values_list("code", flat=True)))

    def _is_outdated(self, code: str) -> bool:
        """A code that we made follows the semester and the label."""
        if self.is_new or {"semester", "label"}.isdisjoint(self.changed_data):
            return False
        made = class_code(self.workspace.course.name, self.instance.semester, self.instance.label)
        return code == self.instance.code == made

    def save(self, commit: bool = True) -> ClassGroup:
        group = super().save()
        self.save_availability(group)
        return group
