"""The term's hard rules that close times or rooms to lessons. Suggestions for a date respect them too."""

from collections.abc import Collection, Iterator
from functools import cached_property

from django.db.models import Q

from scheduler.catalog.models import Term
from scheduler.catalog.rules import StoredRule, read_rules
from scheduler.dates.calendar import Occurrence
from scheduler.dates.checks import Overlaps
from scheduler.engine.week import Time, Week

CLOSING = Q(definition__rule__in=["times", "rooms", "closed_rooms"]) | Q(
    definition__max=0, definition__measure__in=["lessons", "meetings", "periods", "shifts", "days"]
)


class Musts:
    def __init__(self, term: Term, week: Week, overlaps: Overlaps) -> None:
        self.term, self.week, self.overlaps = term, week, overlaps

    def closed_times(self, one: Occurrence, professors: Collection[int]) -> set[Time]:
        """The times at which a meeting would break a rule, if these professors taught it."""
        classes = self.overlaps.groups.overlapping(one.entry.attending if one.entry else ())
        closed: set[Time] = set()
        for stored in self._applying_to(one):
            rule = stored.rule
            is_named = _names(stored, "professors", professors) or _names(stored, "classes", classes)
            if rule.rule == "times":
                closed |= set(self.week.times).difference(rule.times or ())
            elif rule.rule == "limit" and (is_named or not rule.is_about_people):
                closed.update(rule.within or ())
        return closed

    def closed_rooms(self, one: Occurrence, times: set[Time], rooms: Collection[int]) -> Iterator[int]:
        """Those of `rooms` in which a meeting would break a rule at these times."""
        sets = self.overlaps.room_sets
        for stored in self._applying_to(one):
            rule, named = stored.rule, _keys(stored, "rooms")
            if rule.rule == "rooms":
                yield from set(rooms) - sets.within(named)
            elif rule.rule == "closed_rooms" and not times.isdisjoint(rule.times or ()):
                yield from sets.containing(named)

    @cached_property
    def _rules(self) -> list[StoredRule]:
        rows = self.term.rules.filter(CLOSING, is_active=True, weight=None)
        return [one for one in read_rules(rows, self.week) if not one.is_empty]

    def _applying_to(self, one: Occurrence) -> Iterator[StoredRule]:
        """A meeting of no discipline, such as a defence, is bound only by rules about people."""
        courses: set[int | None] = {
            None,
            *(group.course for group in (one.entry.classes if one.entry else ())),
        }
        courses.add(one.version.course if one.version else None)
        for stored in (stored for stored in self._rules if stored.row.course_id in courses):
            if stored.rule.disciplines is None:
                applies = bool(one.entry) or stored.rule.is_about_people
            else:
                applies = one.entry is not None and one.entry.key in _keys(stored, "disciplines")
            if applies:
                yield stored


def _keys(stored: StoredRule, kind: str) -> set[int]:
    return {stored.keys[kind][name] for name in getattr(stored.rule, kind) or ()}


def _names(stored: StoredRule, kind: str, keys: Collection[int]) -> bool:
    return bool(keys) and (getattr(stored.rule, kind) == "all" or not _keys(stored, kind).isdisjoint(keys))
