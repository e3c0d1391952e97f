"""Finding free rooms."""

from collections.abc import Collection, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from scheduler.catalog.availability import read_blocks
from scheduler.catalog.models import Discipline, Term, TermRoom
from scheduler.catalog.times import times_during
from scheduler.dates.calendar import Occurrence
from scheduler.dates.checks import Checker
from scheduler.dates.musts import Musts
from scheduler.engine.room_sets import RoomSets
from scheduler.engine.week import TimeSet, Week
from scheduler.models.snapshot import Named


class RoomFacts(NamedTuple):
    key: int
    name: str
    seats: int | None  # None: unknown
    building: str
    features: list[str]
    available: TimeSet | None  # None: always

    @property
    def named(self) -> Named:
        return Named(self.key, self.name)


class Needs(NamedTuple):
    seats: int = 0
    features: Collection[str] = ()
    allowed: Collection[int] = ()  # none: any single room
    usual: Collection[int] = ()  # these come first, and fit whatever their size


def read_rooms(term: Term, week: Week, sets: RoomSets[int]) -> dict[int, RoomFacts]:
    """A term's rooms by key. A set has the features that its parts share and, by default, their seats."""
    fields = "pk", "has_limited_availability", "room", "room__name", "capacity", "building", "features"
    rows = list(term.rooms.values_list(*fields))
    stated = read_blocks(TermRoom, {row[0]: True for row in rows if row[1]}, week)
    rooms = {
        key: RoomFacts(key, name, seats, building, features, stated[row].available if is_limited else None)
        for row, is_limited, key, name, seats, building, features in rows
    }
    for key in rooms.keys() & sets.parts:
        whole, parts = rooms[key], [rooms[part] for part in sets.parts[key] if part in rooms]
        sizes = [part.seats for part in parts if part.seats is not None]
        seats = sum(sizes) if whole.seats is None and len(sizes) == len(sets.parts[key]) else whole.seats
        shared = (one for part in parts[:1] for one in part.features if all(one in p.features for p in parts))
        rooms[key] = whole._replace(seats=seats, features=list(dict.fromkeys([*whole.features, *shared])))
    return rooms


class RoomFinder:
    def __init__(self, checker: Checker, term: Term) -> None:
        self.calendar, self.sets, self.term = checker.calendar, checker.overlaps.room_sets, term
        self.week = term.schedule.week()
        self.musts = Musts(term, self.week, checker.overlaps)

    @cached_property
    def rooms(self) -> dict[int, RoomFacts]:
        """The term's rooms by key: the smallest first, and those of unknown size last."""
        rooms = read_rooms(self.term, self.week, self.sets)
        ordered = sorted(rooms.values(), key=lambda room: (room.seats is None, room.seats or 0, room.name))
        return {room.key: room for room in ordered}

    def fitting(self, needs: Needs) -> list[RoomFacts]:
        """The best first: the usual rooms, then those in their buildings."""
        buildings = {self.rooms[key].building for key in needs.usual if key in self.rooms}
        rooms = (
            room
            for key, room in self.rooms.items()
            if key in needs.usual
            or (
                (key in needs.allowed if needs.allowed else key not in self.sets.parts)
                and (room.seats is None or room.seats >= needs.seats)
                and set(needs.features) <= set(room.features)
            )
        )
        return sorted(rooms, key=lambda room: (room.key not in needs.usual, room.building not in buildings))

    def free(
        self, days: Sequence[date], start: int, end: int, needs: Needs, meeting: Occurrence | None = None
    ) -> list[RoomFacts]:
        """The rooms that fit and are free at these hours on all of these days, for a booking or a meeting."""
        taken = {
            room.key
            for one in self.calendar.on(days, None, (start, end))
            if one.is_held and not (meeting and is_same_meeting(one, meeting))
            for room in one.rooms
        }
        times = {time for day in days for time in times_during(self.week, day, start, end)}
        closed = {
            key for key, x in self.rooms.items() if x.available is not None and not times <= x.available
        }
        unusable = self.sets.overlapping(taken | (closed - self.sets.parts.keys())) | closed
        unusable.update(self.musts.closed_rooms(meeting, times, self.rooms) if meeting else ())
        return [room for room in self.fitting(needs) if room.key not in unusable]

    def needs_of(self, one: Occurrence) -> Needs:
        """What its discipline needs. If its students are not counted, it needs its present room's seats."""
        usual = [room.key for room in one.rooms or (one.entry.rooms if one.entry else ())]
        seats = min((self.rooms[key].seats or 0 for key in usual if key in self.rooms), default=0)
        if row := Discipline.objects.filter(pk=one.entry.key).first() if one.entry else None:
            allowed = self.rooms.keys() & row.rooms.values_list("pk", flat=True)
            return Needs(row.students or seats, row.room_features, allowed, usual)
        return Needs(seats, usual=usual)


def is_same_meeting(one: Occurrence, other: Occurrence) -> bool:
    """Whether two occurrences are one meeting, before and after a change."""
    if one.change and one.change is other.change:
        return True
    return one.uid == other.uid and (one.usual or one).day == (other.usual or other).day
