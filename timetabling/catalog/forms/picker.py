"""Choosing among thousands: checkboxes for what is chosen, and a search that adds more."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import Model, QuerySet
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _


def is_key(text: str) -> bool:
    """Whether some text is a number that a database can compare with its keys."""
    return text.isascii() and text.isdigit() and len(text) < 19


class Picker(forms.Widget):
    allow_multiple_selected = True
    use_fieldset = True
    field: "PickerField"

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return data.getlist(name)

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def id_for_label(self, id_: str) -> str:
        return ""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = list(self.field.allowed.filter(pk__in=[key for key in value or () if is_key(str(key))]))
        context = {
            "name": name,
            "field": self.field,
            "options": {row: row in chosen for row in (*self.field.offered, *chosen)},
            "is_invalid": "aria-invalid" in (attrs or {}),
        }
        return render_to_string("catalog/widgets/picker.html", context)


class PickerField(forms.ModelMultipleChoiceField):
    """Only `allowed` rows can be ticked or unticked. Any other that is `linked` today stays linked.

    `offered` rows are listed without a search, and `search_url` finds the rest.
    """

    widget: Picker
    default_error_messages = {
        "invalid_choice": _("One of your choices was deleted meanwhile, or is not yours to choose."),
        "too_many": _("Choose only one."),
    }

    def __init__(
        self,
        allowed: QuerySet[Any],
        *,
        linked: Iterable[Model] = (),
        offered: Iterable[Model] = (),
        search_url: str = "",
        search_label: Any = "",
        single: bool = False,
        **kwargs: Any,
    ) -> None:
        linked = list(linked)
        ticked = list(allowed.filter(pk__in=[row.pk for row in linked]))
        super().__init__(allowed, widget=Picker, initial=ticked, required=False, **kwargs)
        self.allowed, self.offered, self.single = allowed, offered, single
        self.search_url, self.search_label = search_url, search_label
        self.kept = [row for row in linked if row not in ticked]
        self.widget.field = self

    def clean(self, value: Any) -> Any:
        if not all(map(is_key, value)):
            raise forms.ValidationError(self.error_messages["invalid_choice"], "invalid_choice")
        if self.single and len(value) > 1:
            raise forms.ValidationError(self.error_messages["too_many"], "too_many")
        return [*super().clean(value), *self.kept]
