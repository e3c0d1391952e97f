"""A request's entries as entries of the schema, with the place of each and what is wrong with it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from scheduler.catalog.naming import distinct_names
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.check import as_sentence
from scheduler.catalog.offering.tables import AVAILABILITY
from scheduler.engine.week import TimeSet, Week
from scheduler.formats.errors import FormatError
from scheduler.formats.json_schema import TIMES, validate
from timetabling.api.catalog.documents import in_order, show_entry
from timetabling.api.errors import MOST_ERRORS, Refusal


class RequestEntries:
    """It collects errors instead of raising them, so that one answer lists them all."""

    def __init__(self, week: Week) -> None:
        self.week = week
        self.places: dict[tuple[str, str], tuple[str, int]] = {}  # the list and index, by kind and id
        self.errors: list[tuple[tuple[str, int], str, str]] = []

    def listed(self, kind: str, key: str, entries: Iterable[Any]) -> dict[str, Any]:
        """The entries of the list under a key, by id. `kind` is their field in an Offering."""
        found = {}
        for index, entry in enumerate(entries):
            if entry.id in found:
                self.errors.append(((key, index), "id", f"The id {entry.id!r} is used twice."))
            else:
                found[entry.id], self.places[kind, entry.id] = entry, (key, index)
        return found

    def refuse(self, kind: str, name: str, key: str, message: str) -> None:
        # A new professor is two entries of the schema, and one of the request.
        place = self.places["appointments" if kind == "professors" else kind, name]
        self.errors.append((place, key, message))
        if len(self.errors) >= MOST_ERRORS:
            self.raise_errors()

    def raise_errors(self) -> None:
        if self.errors:
            ordered = dict.fromkeys(sorted(self.errors, key=lambda error: error[0]))
            raise Refusal(422, *((f"{key}[{n}].{path}", message) for (key, n), path, message in ordered))

    def merge(self, kind: str, sent: BaseModel, stored: Any) -> Any:
        """The stored entry with the values that were sent. A value sent back unchanged is left as stored."""
        shown = dict(show_entry(type(sent), stored, self.week))
        changed = {
            k: new for k, value in sent if hasattr(stored, k) and (new := in_order(k, value)) != shown[k]
        }
        if not changed:
            return stored
        keys = schema.to_file_keys(stored) | {key: _tidy(key, value) for key, value in changed.items()}
        for key in changed.keys() & set(AVAILABILITY):
            keys[key] = None if changed[key] is None else self._times(kind, stored.id, key, changed[key])
        entry = replace(schema.from_file_keys(type(stored), keys), pk=stored.pk)
        if not changed.keys().isdisjoint(AVAILABILITY):
            self._normalise_availability(entry)
        return entry

    def _times(self, kind: str, name: str, key: str, days: Mapping[str, list[str]]) -> TimeSet:
        week = self.week
        try:
            if wrong := [day for day in days if day not in week.days]:
                raise FormatError(f"{key}.{wrong[0]}: the term's days are {', '.join(week.days)}")
            return validate(TIMES, days, {"day": week.days, "period": week.position}, key)
        except FormatError as error:
            path, _, cause = str(error).partition(": ")
            self.refuse(kind, name, path, as_sentence(cause))
            return frozenset()

    def _normalise_availability(self, entry: Any) -> None:
        """The whole week means always, and only an available time can be unwanted."""
        if entry.available == frozenset(self.week.times):
            entry.available = None
        if entry.available is not None and isinstance(entry, schema.Appointment):
            entry.unwanted &= entry.available


def _tidy(key: str, value: Any) -> Any:
    """Tidy a value in the way that the forms tidy what is typed."""
    if key == "codes":
        return distinct_names(value)
    if key == "pattern":
        return value or None
    return value.strip() or value if key in ("name", "label") else value
