"""Checking a dated change against everything else on its dates."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduler.catalog.groups import Groups, read_groups
from scheduler.catalog.models import Course, Professor, TermRoom
from scheduler.catalog.room_sets import read_room_sets
from scheduler.dates.calendar import Calendar, Occurrence, Resource
from scheduler.engine.room_sets import RoomSets
from scheduler.models import Absence, DatedChange
from scheduler.models.dates import State, short_date, when
from scheduler.models.snapshot import Named

Kind = DatedChange.Kind


class Fault(NamedTuple):
    about: str  # "meeting" if that is gone, "date", or the kind of resource that is not free
    sentence: str


class Clash(NamedTuple):
    resource: Resource
    other: Occurrence


class Overlaps:
    """Which classes share students, and which rooms share space, in some terms."""

    def __init__(self, terms: Collection[int]) -> None:
        self.groups = Groups({k: v for term in terms for k, v in read_groups(term).subgroups.items()})
        self.room_sets = RoomSets({k: v for term in terms for k, v in read_room_sets(term).parts.items()})

    def with_overlapping(self, resources: set[Resource]) -> set[Resource]:
        """These resources, and those that cannot be used at the same time as them."""
        classes = self.groups.overlapping(key for kind, key in resources if kind == "class")
        rooms = self.room_sets.overlapping(key for kind, key in resources if kind == "room")
        return resources | {("class", key) for key in classes} | {("room", key) for key in rooms}


class Checker:
    """Checks the changes of a calendar, against each other and against today's catalog."""

    def __init__(self, calendar: Calendar) -> None:
        self.calendar = calendar

    @cached_property
    def overlaps(self) -> Overlaps:
        return Overlaps(self.calendar.terms)

    def fault_of(self, change: DatedChange, since: date = date.min) -> Fault | None:
        """The first thing that is wrong with one of the calendar's changes.

        Of a weekly booking, only the dates from `since` count.
        """
        if not (result := self.calendar.result_of(change)):
            if change.usual_day:
                return Fault("meeting", _("The timetable has no such meeting on that date."))
            return Fault("meeting", _("The discipline is not in the timetable on that date."))
        if not result.is_held:
            return None
        days = [day for day in self.calendar.days_of(change) if day >= since or not change.repeats_until]
        return self._date_fault(change, result) or self._name_fault(change) or self.busy_fault(result, days)

    def busy_fault(self, one: Occurrence, days: Sequence[date]) -> Fault | None:
        """Whether something that an occurrence needs is taken or away, at its hours on any of these days."""
        for kind, key in sorted(one.resources - _usual_resources(one)):
            if away := kind == "professor" and next((day for day in days if self.is_away(key, day)), None):
                facts = {"who": _name_in(one, (kind, key)), "day": short_date(away)}
                return Fault(kind, _("%(who)s is away on %(day)s.") % facts)
        if clashes := list(self.clashes(one, days)):
            # Rooms are reported last, so a fault about a room can always be mended by changing the room.
            clash = min(clashes, key=lambda c: (c.resource[0] == "room", c.other.time, c.resource))
            return _describe(clash, self._title_of(clash.other, one))
        return None

    def clashes(self, one: Occurrence, days: Sequence[date]) -> Iterator[Clash]:
        """What else uses its resources. Two meetings that the published weeks put together do not count."""
        needed, usual = map(self.overlaps.with_overlapping, (one.resources, _usual_resources(one)))
        attending = self.overlaps.groups.overlapping(one.entry.attending if one.entry else ())
        for other in self.calendar.on(days, needed, (one.start, one.end)):
            if other.is_held and (other.uid != one.uid or other.change is not one.change):
                # Sections and electives that a class only chooses among may overlap.
                choices = other.entry.choices if other.entry else ()
                optional = {("class", key) for key, _is_elective in choices if key not in attending}
                for resource in (needed & other.resources) - (usual & _usual_resources(other)) - optional:
                    yield Clash(resource, other)

    def _title_of(self, other: Occurrence, one: Occurrence) -> str:
        """The title of `other` for a message about `one`. It is hidden if it is another, private course's."""
        course = other.version.course if other.version else other.change.course_id if other.change else None
        is_hidden = course and course in self.private and not self.calendar.is_of(course, one)
        return _("a meeting of a private course") if is_hidden else other.title

    @cached_property
    def private(self) -> set[int]:
        return set(Course.objects.filter(is_public=False).values_list("pk", flat=True))

    def is_away(self, professor: int, day: date) -> bool:
        return any(first <= day <= last for first, last in self._absences.get(professor, ()))

    @cached_property
    def _absences(self) -> dict[int, list[tuple[date, date]]]:
        found = defaultdict(list)
        rows = Absence.objects.filter(state=State.ACTIVE, term__in=self.calendar.terms)
        for professor, first, last in rows.values_list("professor", "first_day", "last_day"):
            found[professor].append((first, last))
        return found

    def _date_fault(self, change: DatedChange, result: Occurrence) -> Fault | None:
        term = self.calendar.terms[change.term_id]
        if change.day < term.first or change.span[1] > term.last_extra_day:
            limits = {"first": short_date(term.first), "last": short_date(term.last_extra_day)}
            return Fault(
                "date", _("This term takes changes and bookings from %(first)s to %(last)s.") % limits
            )
        is_lesson = change.kind == Kind.MAKE_UP or (change.kind == Kind.CHANGED and result.is_moved)
        if is_lesson and (holiday := term.holiday_names.get(change.day)):
            facts = {"day": short_date(change.day), "holiday": holiday}
            return Fault("date", _("%(day)s is a holiday: %(holiday)s.") % facts)
        if not self.calendar.days_of(change):
            return Fault("date", _("All of its dates are holidays."))
        return None

    def _name_fault(self, change: DatedChange) -> Fault | None:
        for professor in change.named_professors:
            if professor.key not in self._professors:
                return Fault("professor", _("%(who)s is no longer a professor.") % {"who": professor.name})
        for room in change.named_rooms:
            if (change.term_id, room.key) not in self._rooms:
                return Fault("room", _("%(room)s is no longer in use in this term.") % {"room": room.name})
        return None

    @cached_property
    def _rooms(self) -> set[tuple[int, int]]:
        return set(TermRoom.objects.filter(term__in=self.calendar.terms).values_list("term", "room"))

    @cached_property
    def _professors(self) -> set[int]:
        return set(Professor.objects.order_by().values_list("pk", flat=True))


def _usual_resources(one: Occurrence) -> set[Resource]:
    """The resources that the published week gives an occurrence at the time that it now has."""
    if one.change is None:
        return one.resources
    return one.usual.resources if one.usual and not one.is_moved else set()


def _name_in(one: Occurrence, resource: Resource) -> str:
    kind, key = resource
    classes = one.entry.classes if one.entry else ()
    named = {"room": one.rooms, "professor": one.professors, "class": [Named(*c[:2]) for c in classes]}
    return next((name for other, name in named.get(kind, ()) if other == key), one.title)


def _describe(clash: Clash, title: str) -> Fault:
    kind, other = clash.resource[0], clash.other
    facts = {"who": _name_in(other, clash.resource), "what": title, "when": when(*other.time)}
    if kind == "room":
        return Fault(kind, _("%(who)s is taken by %(what)s on %(when)s.") % facts)
    if kind == "discipline":
        return Fault(kind, _("%(what)s already meets on %(when)s.") % facts)
    return Fault(kind, _("%(who)s has %(what)s on %(when)s.") % facts)
