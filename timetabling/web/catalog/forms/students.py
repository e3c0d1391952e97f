"""What a class takes, its repeaters, and a list of requests."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Change, ClassGroup, Discipline, Request
from scheduler.catalog.naming import fold
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.apply import save_offering
from scheduler.catalog.offering.compare import changed_labels
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.requests import SubjectFinder, attended_together, unused_codes
from scheduler.catalog.subjects import subject_titles
from timetabling.intake.sheets.files.sheet import MAX_BYTES, too_large
from timetabling.web.common.forms import number_field
from timetabling.web.common.picker import PickerField

MOST_REPEATED = 20  # subjects that one group of repeaters may take


class Attendance(TextChoices):
    TOGETHER = "together", _("Together")
    ANY_SECTION = "any_section", _("Any section")
    ELECTIVE = "elective", _("Elective")

    @classmethod
    def of(cls, entry: schema.Discipline, code: str) -> "Attendance":
        if code in entry.any_section:
            return cls.ANY_SECTION
        return cls.ELECTIVE if code in entry.electives else cls.TOGETHER

    def applied(self, entry: schema.Discipline, classes: Iterable[str]) -> dict[str, Any]:
        """The entry's `any_section` and `electives`, once these classes take it in this way."""
        classes = list(classes)
        flexible = [code for code in entry.any_section if code not in classes or self == self.ANY_SECTION]
        electives = {code: number for code, number in entry.electives.items() if code not in classes}
        if self == self.ANY_SECTION:
            flexible = list(dict.fromkeys(flexible + classes))
        elif self == self.ELECTIVE:
            electives |= {code: entry.electives.get(code) for code in classes}
        return {"any_section": flexible, "electives": electives}


def size_field() -> Any:
    help_text = _(
        "How many students the class has, if you know. This helps to choose rooms and to fill sections."
    )
    return number_field(_("Students"), schema.LARGEST_CLASS, help_text)


class ClassSubjectsForm(forms.Form):
    """How a class takes each subject. Only changed rows are saved, so a colleague's changes stay."""

    size = size_field()

    def __init__(self, data: Any, workspace: Workspace, group: ClassGroup) -> None:
        super().__init__(data, initial={"size": group.size})
        self.workspace, self.group = workspace, group
        self.stored = read_offering(
            workspace.week,
            classes=workspace.classes().filter(pk=group.pk),
            disciplines=group.disciplines.all(),
        )
        subjects, titles = defaultdict(list), subject_titles(workspace.term)
        for entry in self.stored.disciplines.values():
            subjects[entry.subject_id].append(entry)
        titles |= {subject: some[0].name for subject, some in subjects.items() if len(some) == 1}
        self.subjects: dict[int, list[schema.Discipline]] = {}  # by the key of the first section
        for subject in sorted(subjects, key=lambda one: fold(titles.get(one) or one)):
            self._add_subject(titles.get(subject, subject), subjects[subject])
        for field in self.fields.values():
            field.show_hidden_initial = True

    def _add_subject(self, title: str, sections: list[schema.Discipline]) -> None:
        code, key = self.group.code, sections[0].pk
        self.subjects[key] = sections
        now = min((Attendance.of(entry, code) for entry in sections), key=list(Attendance).index)
        # With several sections, Together is left out, since the class would have to attend them all.
        choices = Attendance.choices[len(sections) > 1 and now != Attendance.TOGETHER :]
        self.fields[f"takes_{key}"] = forms.ChoiceField(
            label=title, choices=choices, initial=now.value, required=False, widget=forms.RadioSelect
        )
        label = _("Students expected in %(subject)s") % {"subject": title}
        self.fields[f"expected_{key}"] = field = number_field(label, schema.LARGEST_CLASS)
        field.widget.attrs |= {"aria-label": label, "class": "form-control form-control-sm"}
        field.initial = max(
            (n for one in sections if (n := one.electives.get(code)) is not None), default=None
        )

    def rows(self) -> Iterator[tuple[list[schema.Discipline], Any, str, Any]]:
        """A subject's sections and its fields. A hidden one holds the choice that the page opened with."""
        for key, sections in self.subjects.items():
            takes = self[f"takes_{key}"]
            yield sections, takes, takes.as_hidden(only_initial=True), self[f"expected_{key}"]

    def clean(self) -> None:
        size = self.cleaned_data.get("size")
        for key in self.subjects:
            is_elective = self.cleaned_data.get(f"takes_{key}") == Attendance.ELECTIVE
            if is_elective and size is not None and (self.cleaned_data.get(f"expected_{key}") or 0) > size:
                self.add_error(f"expected_{key}", _("That is more students than the class has."))

    def save(self) -> None:
        workspace, code, data = self.workspace, self.group.code, self.cleaned_data
        wanted = self.stored | schema.Offering()
        if "size" in self.changed_data:
            wanted.classes[code] = replace(wanted.classes[code], size=data["size"])
        for key, sections in self.subjects.items():
            if data[f"takes_{key}"] and not {f"takes_{key}", f"expected_{key}"}.isdisjoint(self.changed_data):
                for entry in sections:
                    values = Attendance(data[f"takes_{key}"]).applied(entry, [code])
                    if code in values["electives"]:
                        values["electives"][code] = data[f"expected_{key}"]
                    wanted.disciplines[entry.id] = replace(entry, **values)
        for one in save_offering(workspace.term, workspace.week, self.stored, wanted):
            subject = self.group if one.kind == "classes" else Discipline(name=one.after.name)
            workspace.record(subject, *changed_labels([one]))


class RepeatersForm(forms.Form):
    count = number_field(_("About how many students"), schema.LARGEST_CLASS, least=1, required=True)
    group = forms.ModelChoiceField(ClassGroup.objects.none(), label=_("Their class"))

    def __init__(self, data: Any, workspace: Workspace) -> None:
        super().__init__(data)
        self.workspace = workspace
        self.fields["group"].queryset = workspace.classes()  # type: ignore[attr-defined]
        self.fields["takes"] = PickerField(
            workspace.term.disciplines.all(),
            search_url=workspace.url("catalog:discipline_choices"),
            search_label=_("Search for a discipline"),
            label=_("They also take"),
            help_text=_(
                "The discipline may belong to any course, and any of its sections will do. Pick several "
                "if the same students take all of them."
            ),
        )

    def clean_takes(self) -> list[Discipline]:
        picked = self.cleaned_data["takes"]
        if not 0 < len(picked) <= MOST_REPEATED:
            raise forms.ValidationError(_("Pick from 1 to %(most)s disciplines.") % {"most": MOST_REPEATED})
        return picked

    def clean(self) -> None:
        if self.errors:
            return
        group = self.cleaned_data["group"]
        attended = attended_together(group)
        if already := [one for one in self.cleaned_data["takes"] if (one.subject or one.code) in attended]:
            message = _("All of %(class)s attends %(name)s already.")
            self.add_error("takes", message % {"class": group, "name": already[0]})
        if group.size is not None and self.cleaned_data["count"] > group.size:
            self.add_error("count", _("That is more students than the class has."))

    def save(self, finder: SubjectFinder) -> None:
        """Adding the same subjects again updates the count. Disciplines of one name become sections."""
        workspace, data = self.workspace, self.cleaned_data
        finder.subjects(
            [x.name for x in data["takes"] if x in finder.candidates(x.name) and finder.is_clear(x.name)]
        )
        picked = workspace.term.disciplines.filter(pk__in=[one.pk for one in data["takes"]])
        takes = sorted({one.subject or one.code for one in picked})
        stated = data["group"].requests.filter(is_listed=False)
        request = next((one for one in stated if sorted(one.takes) == takes), None) or Request(
            term=workspace.term,
            course=workspace.course,
            code=unused_codes(workspace, 1)[0],
            class_group=data["group"],
            takes=takes,
            is_listed=False,
        )
        request.count = data["count"]
        if request.pk:
            workspace.record(request, gettext_noop("Students"))
        else:
            workspace.record(request, action=Change.Action.CREATED)
        request.save()


class StudentListForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"),
        help_text=_("CSV, XLSX, XLS or ODS, of up to 10 MB and 50,000 rows."),
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
    )

    def clean_file(self) -> bytes:
        if self.cleaned_data["file"].size > MAX_BYTES:
            raise forms.ValidationError(str(too_large()))
        return self.cleaned_data["file"].read()
