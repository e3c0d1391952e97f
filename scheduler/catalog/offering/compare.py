"""How two offerings differ. Previews show this, and the history records it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.offering.schema import Offering
from scheduler.catalog.offering.tables import TABLES

# Any other field goes by its name in the model.
LABELS = {
    "available": _("Availability"),
    "unwanted": _("Availability"),
    "pattern": _("Meeting pattern"),
    "shares": _("Professors' shares"),
    "electives": _("Electives"),
    "pins": _("Pinned lessons"),
    "previous": _("The timetable to stay close to"),
}


@dataclass(frozen=True, slots=True)
class Difference:
    """One entry that is added, changed or removed."""

    kind: str  # a field of Offering
    before: Any  # None: it is new
    after: Any  # None: it is removed
    fields: tuple[str, ...]  # those that differ, or all of a new entry's

    @property
    def id(self) -> str:
        return (self.after or self.before).id

    def label(self, name: str) -> str:
        table = TABLES[self.kind]
        label = LABELS.get(name) or table.model._meta.get_field(table.columns.get(name, name)).verbose_name
        return str(capfirst(label))


def compare_offerings(before: Offering, after: Offering) -> list[Difference]:
    """An entry that only `before` has is removed. To add and change only, pass `before | wanted`."""
    found = []
    for kind in TABLES:
        old, new = getattr(before, kind), getattr(after, kind)
        found += [
            compare_entries(kind, old.get(name), entry)
            for name, entry in new.items()
            if entry is not old.get(name) and entry != old.get(name)
        ]
        found += [Difference(kind, entry, None, ()) for name, entry in old.items() if name not in new]
    return found


def compare_entries(kind: str, before: Any, after: Any) -> Difference:
    names = TABLES[kind].fields
    if before:
        changed = [name for name in names if getattr(before, name) != getattr(after, name)]
        # The row's own columns come first, and then its links and availability.
        names = tuple(sorted(changed, key=lambda name: name not in TABLES[kind].columns))
    return Difference(kind, before, after, names)


def changed_labels(differences: Iterable[Difference]) -> list[str]:
    """The fields that changed in stored entries, untranslated as the history keeps them."""
    changed = {(one.kind, name): one for one in differences if one.before for name in one.fields}
    with translation.override(None):
        return list(dict.fromkeys(one.label(name) for (_kind, name), one in changed.items()))
