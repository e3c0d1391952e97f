"""Merging concurrent edits of one row.

A form carries the values that it was opened with. If the database holds others by the time it is sent,
nothing is saved: the form comes back with both people's changes in it, and sending it again saves them.
Values are compared, not revisions, so a change is detected whichever code made it.
"""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.core import signing
from django.http import QueryDict
from django.utils.translation import gettext as _

from scheduler.catalog.search import namesake
from timetabling.web.common.availability_field import AvailabilityField

Typed = list[str]  # a field's value as a browser sends it
SALT = "scheduler.catalog.seen"


class MergingForm(forms.ModelForm):
    """A form that merges concurrent edits. Build and save it in one transaction that locks its rows."""

    seen = forms.CharField(label="", widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_new = self.instance.pk is None
        self.changed_by_others: list[str] = []  # field names
        # Deferred, since subclasses have yet to add their fields.
        self.fields["seen"].initial = lambda: signing.dumps(self._stored(), salt=SALT, compress=True)

    def bind_changes(self, changes: Mapping[str, Typed]) -> None:
        """Bind an unbound form as if it had been opened just now, and sent with these fields changed."""
        data = QueryDict(mutable=True)
        for name, values in {**self._stored(), **changes, "seen": [self["seen"].initial]}.items():
            data.setlist(self.add_prefix(name), values)
        self.data, self.is_bound = data, True

    def clean_name(self) -> str:
        """A unique name must differ from the others in more than case, accents or spacing."""
        name, model = self.cleaned_data["name"], type(self.instance)
        is_checked = "name" in self.changed_data and model._meta.get_field("name").unique
        if is_checked and namesake(model.objects.exclude(pk=self.instance.pk), name):
            raise self.instance.unique_error_message(model, ["name"])
        return name

    def full_clean(self) -> None:
        notes = self._merge() if self.is_bound and not self.is_new else []
        super().full_clean()
        if notes:
            summary = _(
                "Someone else changed this while you were editing, so nothing was saved yet. "
                "The form now holds their changes and yours: check it and save again."
            )
            self.add_error(None, forms.ValidationError([summary, *notes]))

    def _merge(self) -> list[str]:
        stored, notes = self._stored(), []
        try:
            seen = signing.loads(self.data.get(self.add_prefix("seen"), ""), salt=SALT)
        except signing.BadSignature:
            seen = {}
        data = QueryDict(mutable=True)
        data.update(self.data)
        for name, theirs in stored.items():
            field = self[name]
            mine = _as_typed(field.data, field.field)
            if theirs not in (seen.get(name), mine):
                merged, note = _merge_field(field, seen.get(name), mine, theirs)
                data.setlist(field.html_name, merged)
                notes.append(note)
                self.changed_by_others.append(name)
        if notes:
            data[self.add_prefix("seen")] = self["seen"].initial
            self.data = data
        return notes

    def _stored(self) -> dict[str, Typed]:
        return {
            name: _as_typed(field.prepare_value(self.get_initial_for_field(field, name)), field)
            for name, field in self.fields.items()
            if name != "seen" and not field.disabled
        }


def _as_typed(value: Any, field: forms.Field) -> Typed:
    if isinstance(value, list | tuple):
        return sorted(map(str, value))
    if isinstance(value, bool):
        return ["on"] if value else []
    if isinstance(value, date):
        value = field.widget.format_value(value)
    text = "" if value is None else str(value).strip()
    return [text] if text else []


def _merge_field(
    field: forms.BoundField, seen: Typed | None, mine: Typed, theirs: Typed
) -> tuple[Typed, str]:
    """The value to offer for a field that someone else changed, and what to say of it."""
    names = {"field": field.label, "value": "".join(theirs)}
    if mine == seen:
        return theirs, _("%(field)s: their change is shown.") % names
    combined = _("%(field)s: you both changed it, and both sets of changes are shown.") % names
    if seen is not None and isinstance(field.field, AvailabilityField):
        return [field.field.merge("".join(seen), "".join(mine), "".join(theirs))], combined
    if seen is not None and getattr(field.field.widget, "allow_multiple_selected", False):
        return sorted({*mine, *theirs} - (set(seen) - set(mine)) - (set(seen) - set(theirs))), combined
    if theirs and isinstance(field.field, forms.CharField | forms.IntegerField | forms.DateField):
        return mine, _("%(field)s: they saved “%(value)s”, and yours is shown.") % names
    return mine, _("%(field)s: you both changed it, and yours is shown.") % names
