"""The base of the catalog's forms, and the fields that they share."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django import forms
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.availability import Availability, Owner, read_availability, write_availabilities
from scheduler.catalog.models import Course
from scheduler.catalog.naming import distinct_names
from timetabling.web.common.availability_field import AvailabilityField
from timetabling.web.common.picker import PickerField
from timetabling.web.common.recorded import RecordedForm
from timetabling.web.common.widgets import ParsedField

LONGEST_UNSEARCHED_LIST = 8


class Fold(NamedTuple):
    """A collapsible section of a form."""

    title: str
    fields: list[forms.BoundField]
    is_open: bool


class CatalogForm(RecordedForm):
    """A form for one thing in one course and term."""

    usual: tuple[str, ...] = ()
    folded: Mapping[Any, tuple[str, ...]] = {}  # rarely used fields, by the title of their section
    shown_if_used: tuple[str, ...] = ()

    def __init__(self, data: Any, workspace: Workspace, instance: Model) -> None:
        super().__init__(data, instance=instance)
        self.workspace = workspace
        self.created: dict[str, list[str]] = {}  # for each field, the names of rows that saving created

    def save_and_record(self) -> bool:
        """Save a valid form, and enter it in the history. If that fails, the form has an error."""
        workspace = self.workspace
        return self.save_as(
            workspace.user, workspace.term, lambda: [workspace.course, *self.concerned_courses()]
        )

    def concerned_courses(self) -> Iterable[Course]:
        """The courses, besides the open one, whose history shows this change."""
        return ()

    def usual_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.usual if name in self.fields]

    def folds(self) -> list[Fold]:
        to_show = {*self.errors, *self.changed_by_others, *(self.changed_data if self.is_bound else ())}
        if self.initial.get("availability", Availability()) != Availability():
            to_show.add("availability")
        to_show.update(name for name in self.shown_if_used if name in self.fields and self[name].initial)
        return [
            Fold(title, fields, not to_show.isdisjoint(names))
            for title, names in self.folded.items()
            if (fields := [self[name] for name in names if name in self.fields])
        ]

    def add_availability(self, owner: Owner, **options: Any) -> None:
        self.fields["availability"] = AvailabilityField(self.workspace.week, **options)
        if owner.pk:
            self.initial["availability"] = read_availability(owner, self.workspace.week)

    def save_availability(self, owner: Owner) -> None:
        # Stored times may lie outside the current bell schedule, so an unchanged grid must not replace them.
        if "availability" in self.changed_data:
            write_availabilities({owner: self.cleaned_data["availability"]}, self.workspace.week)

    def add_courses(self, label: Any, help_text: Any) -> None:
        """The courses that the instance belongs to. Users can change only the ones they coordinate."""
        own = courses_of(self.workspace.user)
        few = own.count() <= LONGEST_UNSEARCHED_LIST
        self.fields["courses"] = PickerField(
            own,
            linked=[self.workspace.course] if self.is_new else self.instance.courses.all(),
            offered=own if few else [self.workspace.course],
            search_url="" if few else self.workspace.url("catalog:course_choices"),
            search_label=_("Search for a course"),
            label=label,
            help_text=help_text,
        )

    def others(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.exclude(pk=self.instance.pk)


class ListField(ParsedField, forms.CharField):
    """Short texts, typed with commas between them."""

    def __init__(self, most: int, longest: int, **kwargs: Any) -> None:
        super().__init__(required=False, **kwargs)
        self.most, self.longest = most, longest

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        texts = distinct_names(re.split("[,;]", super().clean(value)))
        if len(texts) > self.most or not all(
            len(text) <= self.longest and text.isprintable() for text in texts
        ):
            message = _(
                "Give at most %(most)s, of at most %(longest)s letters each, with commas between them."
            )
            raise forms.ValidationError(message % {"most": self.most, "longest": self.longest})
        return texts


def date_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, format="%Y-%m-%d")


def number_field(label: Any, most: int, help_text: Any = "", least: int = 0, required: bool = False) -> Any:
    return forms.IntegerField(
        label=label, min_value=least, max_value=most, help_text=help_text, required=required
    )
