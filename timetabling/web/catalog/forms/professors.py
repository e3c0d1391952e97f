from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.load import professor_loads
from scheduler.catalog.models import Appointment, Course, Professor, Qualification
from scheduler.catalog.naming import fold
from scheduler.catalog.offering.check import check_professor_name
from scheduler.catalog.offering.schema import MOST_WHOLE
from timetabling.web.common.forms import CatalogForm, number_field

CONDITIONS = ("workload", "max_days", "external")


def appointment_of(professor: Professor, workspace: Workspace) -> Appointment:
    """The professor's conditions in the term, unsaved if they have none yet."""
    stored = workspace.term.appointments.filter(professor=professor.pk).first() if professor.pk else None
    return stored or Appointment(term=workspace.term, professor=professor)


class _ProfessorBaseForm(CatalogForm):
    def concerned_courses(self) -> Iterable[Course]:
        return self.instance.courses.all()

    def cautions(self) -> Iterable[str]:
        load = professor_loads([self.instance], self.workspace.term, self.workspace.week)[self.instance]
        facts = {"name": self.instance, **vars(load)}
        if load.is_over_workload:
            yield (
                _("%(name)s has more periods to teach (%(periods)s) than the workload (%(workload)s).")
                % facts
            )
        if load.is_short_of_time:
            yield (
                _("%(name)s has more periods to teach (%(periods)s) than available (%(available)s).")
                % (facts | {"periods": load.lessons})
            )


class ProfessorForm(_ProfessorBaseForm):
    workload = number_field(
        _("Workload"),
        MOST_WHOLE,
        _("The most periods a week in this term, in all courses. Blank means no limit."),
    )
    max_days = number_field(
        _("Most days a week"), MOST_WHOLE, _("A wish to teach on no more days than this.")
    )
    external = forms.BooleanField(
        label=_("External"),
        required=False,
        help_text=_("They also teach elsewhere, so gaps between their lessons here do not matter."),
    )
    subjects = forms.MultipleChoiceField(
        label=_("Can teach"),
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("Used to suggest professors. This course's disciplines are listed here once they exist."),
    )
    usual = ("name", "email", "workload")
    folded = {
        _("Disciplines that they can teach"): ("subjects",),
        _("Phone and staff number"): ("phone", "registration"),
        _("Courses and more options"): ("courses", "max_days", "external"),
    }

    class Meta:
        model = Professor
        fields = ["name", "email", "phone", "registration"]
        help_texts = {"email": _("Seen only by the coordinators of their own courses.")}

    def __init__(self, data: Any, workspace: Workspace, instance: Professor) -> None:
        super().__init__(data, workspace, instance)
        self.appointment = appointment_of(instance, workspace)
        self.initial.update({name: getattr(self.appointment, name) for name in CONDITIONS})
        self.add_courses(
            _("Courses"), _("The coordinators of these courses may see and change this professor.")
        )

        self.qualifications = workspace.course.qualifications.filter(professor=instance.pk)
        self.initial["subjects"] = list(self.qualifications.values_list("subject", flat=True))
        names = [*workspace.disciplines().values_list("name", flat=True), *self.initial["subjects"]]
        subjects = sorted({fold(name): name for name in names}.items())
        self.fields["subjects"].choices = [(name, name) for _key, name in subjects]  # type: ignore[attr-defined]

    def clean_name(self) -> str:
        name = self.cleaned_data["name"]
        if "name" in self.changed_data and (message := check_professor_name(name, self.instance.pk)):
            raise forms.ValidationError(message)
        return name

    def clean_courses(self) -> list[Course]:
        # A file can leave a professor in no course, and an admin may keep it so.
        if not self.cleaned_data["courses"] and "courses" in self.changed_data:
            raise forms.ValidationError(_("A professor belongs to at least one course."))
        return self.cleaned_data["courses"]

    def save(self, commit: bool = True) -> Professor:
        professor = super().save()
        professor.courses.set(self.cleaned_data["courses"])
        for name in CONDITIONS:
            setattr(self.appointment, name, self.cleaned_data[name])
        self.appointment.save(update_fields=CONDITIONS if self.appointment.pk else None)

        subjects = self.cleaned_data["subjects"]
        self.qualifications.exclude(subject__in=subjects).delete()
        Qualification.objects.bulk_create(
            (
                Qualification(professor=professor, course=self.workspace.course, subject=name)
                for name in subjects
            ),
            ignore_conflicts=True,  # so that existing qualifications keep their rank
        )
        return professor


class ProfessorAvailabilityForm(_ProfessorBaseForm):
    usual = ("availability",)

    class Meta:
        model = Professor
        fields: list[str] = []

    def __init__(self, data: Any, workspace: Workspace, instance: Professor) -> None:
        super().__init__(data, workspace, instance)
        self.appointment = appointment_of(instance, workspace)
        help_text = _("“Rather not” times are used only when that makes for a better timetable.")
        self.add_availability(self.appointment, allow_unwanted=True, help_text=help_text)

    def save(self, commit: bool = True) -> Professor:
        if not self.appointment.pk:
            self.appointment.save()
        self.save_availability(self.appointment)
        return self.instance
