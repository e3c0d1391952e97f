"""Choosing from a long list: checkboxes for what is chosen, and a search that adds more."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import Model, QuerySet
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.naming import fold
from scheduler.catalog.search import search
from timetabling.web.common.widgets import FieldsetWidget

# Besides keys, a picker's value holds what was left in its search box, and names to be created.
TYPED, NEW = "typed:", "new:"
LONGEST_NAME = 200


def is_key(text: str) -> bool:
    """Whether some text is a number that a database can compare with its keys."""
    return text.isascii() and text.isdigit() and len(text) < 19


def _names(value: Any, prefix: str) -> list[str]:
    texts = (str(entry) for entry in value or ())
    names = (" ".join(text.removeprefix(prefix).split()) for text in texts if text.startswith(prefix))
    return list({fold(name): name for name in names if name}.values())


class Picker(FieldsetWidget):
    allow_multiple_selected = True
    template_name = "catalog/widgets/picker.html"
    field: "PickerField"

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        typed = data.get(f"{name}-typed", "").strip()
        return [*data.getlist(name), *([TYPED + typed] if typed else [])]

    def context_for(self, value: Any) -> dict[str, Any]:
        chosen = list(self.field.allowed.filter(pk__in=[key for key in value or () if is_key(str(key))]))
        typed, new = _names(value, TYPED), _names(value, NEW)
        unknown = [text for text in typed if not self.field.named(text)]
        return {
            "typed": typed[0] if typed else "",
            "new": {text: text in new for text in (*new, *unknown)} if self.field.new_label else {},
            "field": self.field,
            "options": {row: row in chosen for row in (*self.field.offered, *chosen)},
        }


class PickerField(forms.ModelMultipleChoiceField):
    """Only `allowed` rows can be ticked or unticked. Any other row that is `linked` stays linked.

    `offered` rows are listed without a search, and `search_url` finds the rest. A name that is typed but not
    picked counts if a row has it as its `name_field`. With a `new_label`, other names are offered as new
    rows, which are cleaned unsaved. With `offers_replacing`, a result can be picked instead of a ticked row.
    """

    widget: Picker
    default_error_messages = {
        "invalid_choice": _("One of your choices was deleted meanwhile, or is not yours to choose."),
        "too_many": _("Choose only one."),
        "unknown": _("“%(name)s” was typed but not picked. Pick from the list, or clear the search."),
        "unknown_or_new": _(
            "“%(name)s” was typed but not picked. Pick from the list, tick it as new, or clear the search."
        ),
        "unusable": _("“%(name)s” cannot be used as a name."),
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
        name_field: str = "name",
        new_label: Any = "",
        offers_replacing: bool = False,
        **kwargs: Any,
    ) -> None:
        linked = list(linked)
        ticked = list(allowed.filter(pk__in=[row.pk for row in linked]))
        super().__init__(allowed, widget=Picker, initial=ticked, required=False, **kwargs)
        self.allowed, self.offered, self.single = allowed, offered, single
        self.search_url, self.search_label = search_url, search_label
        self.name_field, self.new_label, self.offers_replacing = name_field, new_label, offers_replacing
        self.kept = [row for row in linked if row not in ticked]
        self.widget.field = self

    def named(self, name: str) -> Model | None:
        """The only row with this name, ignoring case and accents."""
        found = search(self.allowed, name, self.name_field)
        rows = [row for row in found if fold(getattr(row, self.name_field)) == fold(name)]
        return rows[0] if len(rows) == 1 else None

    def clean(self, value: Any) -> Any:
        keys = [entry for entry in value if not entry.startswith((TYPED, NEW))]
        if not all(map(is_key, keys)):
            raise self._error("invalid_choice")
        place = {int(key): number for number, key in enumerate(keys)}
        rows = sorted(super().clean(keys), key=lambda row: place[row.pk])
        new = _names(value, NEW) if self.new_label else []
        for name in {fold(name): name for name in (*_names(value, TYPED), *new)}.values():
            if row := self.named(name):
                rows += [] if row in rows else [row]
            elif name not in new:
                raise self._error("unknown_or_new" if self.new_label else "unknown", name)
            elif len(name) > LONGEST_NAME or not name.isprintable():
                raise self._error("unusable", name)
            else:
                rows.append(self.allowed.model(**{self.name_field: name}))
        if self.single and len(rows) > 1:
            raise self._error("too_many")
        return [*rows, *self.kept]

    def _error(self, code: str, name: str = "") -> forms.ValidationError:
        return forms.ValidationError(self.error_messages[code], code, {"name": name[:LONGEST_NAME]})
