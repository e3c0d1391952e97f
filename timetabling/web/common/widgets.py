"""The bases of fields that are not one plain input."""

from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.safestring import SafeString


class FieldsetWidget(forms.Widget):
    """Several controls under one legend, drawn by one of the site's own templates."""

    use_fieldset = True
    template_name: str

    def id_for_label(self, id_: str) -> str:
        return ""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        attrs = self.build_attrs(self.attrs, attrs)
        context = {"name": name, "attrs": attrs, "is_invalid": "aria-invalid" in attrs}
        return render_to_string(self.template_name, context | self.context_for(value))

    def context_for(self, value: Any) -> dict[str, Any]:
        raise NotImplementedError


class ParsedField(forms.Field):
    """A field whose `clean` parses what was typed, and whose `prepare_value` formats it again."""

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), self.prepare_value(data))
