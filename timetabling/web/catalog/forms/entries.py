"""The base of the forms for classes and disciplines, which are checked and saved by the API's own code."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from typing import Any

from scheduler.catalog.offering.apply import apply_differences
from scheduler.catalog.offering.check import check_differences
from scheduler.catalog.offering.compare import Difference, compare_entries
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.offering.tables import TABLES
from timetabling.web.common.forms import CatalogForm


class EntryForm(CatalogForm):
    """A form field is saved automatically if it is named after a field of the entry, or its column."""

    kind: str  # a field of Offering
    blank: Any  # the entry that a new row starts from

    @cached_property
    def before(self) -> Any:
        rows = TABLES[self.kind].model.objects.filter(pk__in=[self.instance.pk])
        return next(
            iter(getattr(read_offering(self.workspace.week, **{self.kind: rows}), self.kind).values()), None
        )

    def entry_values(self) -> dict[str, Any]:
        """The entry's values from the valid fields. A subclass adds those of its other fields."""
        table, data, values = TABLES[self.kind], self.cleaned_data, {}
        for name in table.fields:
            if (field := table.columns.get(name, name)) not in data:
                continue
            values[name], target = data[field], table.references.get(name)
            if target and name in table.links:
                # Links that stay keep their order, and new ones follow.
                ids = [getattr(row, target.id_column) for row in data[field]]
                kept = [one for one in getattr(self.before, name, ()) if one in ids]
                values[name] = list(dict.fromkeys(kept + ids))
            elif target:
                values[name] = getattr(data[field], target.id_column, None)
        # Stored times may lie outside the current bell schedule, so an unchanged grid must not replace them.
        if "availability" in data and "availability" in self.changed_data:
            values["available"] = data["availability"].available
        return values

    def check_entry(self, skipped: Collection[str] = ()) -> None:
        """Add an error for each fault in the entry that the valid fields would make."""
        values = {name: value for name, value in self.entry_values().items() if name not in skipped}
        for fault in check_differences(self.workspace.term, self.workspace.week, [self._difference(values)]):
            field = TABLES[self.kind].columns.get(fault.field, fault.field)
            if fault.field in values and field in self.cleaned_data:
                self.add_error(field, fault.message)

    def save(self, commit: bool = True) -> Any:
        table, difference = TABLES[self.kind], self._difference(self.entry_values())
        apply_differences(self.workspace.term, self.workspace.week, [difference])
        self.instance = table.rows(self.workspace.term).get(**{table.id_column: difference.id})
        return self.instance

    def _difference(self, values: dict[str, Any]) -> Difference:
        entry = replace(self.before or self.blank, **values)
        if self.kind == "disciplines":
            entry.drop_stale_choices()
        return compare_entries(self.kind, self.before, entry)
