"""Starting a term from an earlier one."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import IntegrityError
from django.db.models import Max, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import ClassGroup, Discipline, Term
from timetabling.intake.next_term import sentences
from timetabling.intake.next_term.copying import Part, copy_term, start_term
from timetabling.intake.next_term.lessons import forget_timetable, previous_lessons
from timetabling.intake.next_term.sentences import Report
from timetabling.web.common.access import course_view, signed_in_admin
from timetabling.web.common.concurrent import MergingForm
from timetabling.web.common.forms import date_input
from timetabling.web.common.pages import posted, show


def _parts_field() -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=_("Besides classes and disciplines, bring"),
        help_text=_(
            "The timetable is the published one or, failing that, the latest draft. "
            "New timetables will move as few of its lessons as they can."
        ),
        choices=Part.choices,
        initial=[Part.STAFFING, Part.CONDITIONS, Part.ROOMS],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


class NewTermForm(MergingForm):
    source = forms.ModelChoiceField(Term.objects.all(), label=_("Copy from"), empty_label=None)
    parts = _parts_field()
    field_order = ["name", "starts_on", "ends_on", "source", "schedule", "parts"]

    class Meta:
        model = Term
        fields = ["name", "starts_on", "ends_on", "schedule"]
        labels = {"name": _("Name of the new term")}
        widgets = {"starts_on": date_input(), "ends_on": date_input()}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        schedule: Any = self.fields["schedule"]
        schedule.required, schedule.empty_label = False, _("The same as in the earlier term")

    def clean(self) -> None:
        super().clean()
        if not self.cleaned_data.get("schedule") and "source" in self.cleaned_data:
            self.cleaned_data["schedule"] = self.cleaned_data["source"].schedule


class CopyForm(forms.Form):
    source = forms.ModelChoiceField(Term.objects.none(), label=_("Copy from"), empty_label=None)
    target = forms.ModelChoiceField(Term.objects.all(), label=_("Into"))
    parts = _parts_field()
    every_course = forms.BooleanField(label=_("Copy every course, not only this one"), required=False)

    def __init__(self, data: Any, workspace: Workspace) -> None:
        super().__init__(data)
        classes, disciplines = (
            model.objects.filter(course=workspace.course).values("term") for model in (ClassGroup, Discipline)
        )
        self.sources = Term.objects.filter(Q(pk__in=classes) | Q(pk__in=disciplines))
        self.fields["source"].queryset = self.sources  # type: ignore[attr-defined]
        if not workspace.user.is_superuser:
            del self.fields["every_course"]
        # People come here from the term that is ending as well as from the one that is starting.
        here = workspace.term
        later = Term.objects.filter(pk__gt=here.pk).last()
        if here in self.sources and (later or len(self.sources) == 1):
            self.initial = {"source": here, "target": later}
        else:
            earlier = [term for term in self.sources if term.pk < here.pk]
            self.initial = {"source": earlier[0] if earlier else None, "target": here}

    def clean_target(self) -> Term:
        if self.cleaned_data["target"] == self.cleaned_data.get("source"):
            raise forms.ValidationError(_("Choose a different term from the one that you are copying."))
        return self.cleaned_data["target"]


def new_term(request: HttpRequest) -> HttpResponse:
    user = signed_in_admin(request)
    latest = (model.objects.aggregate(key=Max("term"))["key"] for model in (ClassGroup, Discipline))
    source = request.GET.get("source") or max(filter(None, latest), default=None)
    form = NewTermForm(posted(request), initial={"source": source})
    if form.is_valid():
        try:
            report = start_term(user, form.cleaned_data["source"], form.instance, form.cleaned_data["parts"])
        except IntegrityError:  # a second click, while the first was still copying
            form.add_error(
                "name", _("A term of this name was created just now. Look for it on the home page.")
            )
        else:
            _announce(request, report)
            return redirect("scheduler:term", form.instance.pk)
    return render(request, "staffing/new_term.html", {"form": form, "has_terms": Term.objects.exists()})


@course_view
def copy_course(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    form = CopyForm(posted(request), workspace)
    if form.is_valid():
        source, target, parts = (form.cleaned_data[name] for name in ("source", "target", "parts"))
        course = None if form.cleaned_data.get("every_course") else workspace.course
        _announce(request, copy_term(workspace.user, source, target, course, parts))
        return redirect("scheduler:course", target.pk, workspace.course.pk)
    context = {"has_terms": Term.objects.count() > 1, "previous": previous_lessons(workspace).count()}
    return show(request, workspace, "timetables", "staffing/next_term", form=form, **context)


@course_view
@require_POST
def forget(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    forget_timetable(workspace)
    messages.success(request, _("New timetables will no longer stay close to the earlier one."))
    return redirect(workspace.url("scheduler:course"))


def _announce(request: HttpRequest, report: Report) -> None:
    messages.success(request, sentences.summary(report))
    for caution in sentences.cautions(report):
        messages.warning(request, caution)
