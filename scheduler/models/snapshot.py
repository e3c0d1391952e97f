"""The content of a published version, which never changes.

It has its own copy of every name and period, so later edits to the catalog do not affect it. A `key` is the
primary key of a catalog row, which may have been deleted since.

The JSON is a released format: the field names of `Entry`, and the order of each tuple's fields, are stored.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import astuple, dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from scheduler.catalog.groups import Groups
from scheduler.engine.week import Period, Week


class Named(NamedTuple):
    key: int
    name: str


class Group(NamedTuple):
    """A class of students."""

    key: int
    name: str
    course: int
    semester: int
    subgroups: tuple[int, ...] = ()


class Sitting(NamedTuple):
    """A stored meeting. It keeps its `uid` from version to version, so that calendars update its event."""

    uid: str
    day: str
    periods: tuple[str, ...]
    room: Named | None


@dataclass(frozen=True)
class Entry:
    """A discipline with its meetings. A joint discipline is equal in every current version that has it."""

    key: int
    code: str
    name: str
    classes: tuple[Group, ...]
    professors: tuple[Named, ...]
    sittings: tuple[Sitting, ...]
    colour: int = field(compare=False)
    weeks: tuple[str, ...] = ()  # selectors, as in scheduler.catalog.weeks; none for every week
    shares: tuple[tuple[int, int], ...] = ()  # a professor's key, and the periods
    codes: tuple[str, ...] = ()
    subject: str = ""  # the name that it shares with its alternative sections, in any course
    requires: int | None = None  # the key of a section that its students must take too
    # The key of each of its classes that does not attend together, and whether it is an elective there.
    choices: tuple[tuple[int, bool], ...] = ()
    room_parts: tuple[tuple[int, Named], ...] = ()  # the key of each set among its rooms, with each part

    @property
    def title(self) -> str:
        return titled(self.name, [group.name for group in self.classes])

    @property
    def attending(self) -> list[int]:
        """The keys of the classes that attend it together."""
        return [group.key for group in self.classes if group.key not in dict(self.choices)]

    @property
    def rooms(self) -> tuple[Named, ...]:
        return tuple(dict.fromkeys(sitting.room for sitting in self.sittings if sitting.room))

    @property
    def single_rooms(self) -> tuple[Named, ...]:
        return tuple({part: None for room in self.rooms for part in self.parts_of(room) or [room]})

    def parts_of(self, room: Named | None) -> tuple[Named, ...]:
        """The rooms that a set takes at once. Any other room has none."""
        return tuple(part for key, part in self.room_parts if room and key == room.key)

    def lessons(self, bells: Mapping[tuple[str, str], str]) -> list[tuple[str, str, Named | None]]:
        """The day, present period and room of each lesson whose time still exists. See `match_bells`."""
        found = {
            (sitting.day, bells[sitting.day, period]): sitting.room
            for sitting in self.sittings
            for period in sitting.periods
            if (sitting.day, period) in bells
        }
        return [(day, period, room) for (day, period), room in found.items()]


@dataclass(frozen=True)
class Snapshot:
    course: str
    week: Week
    classes: tuple[Group, ...]  # the course's own
    entries: tuple[Entry, ...]

    @cached_property
    def class_keys(self) -> frozenset[int]:
        return frozenset(group.key for group in self.classes)

    @cached_property
    def groups(self) -> Groups[int]:
        attending = (group for entry in self.entries for group in entry.classes)
        return Groups({group.key: group.subgroups for group in (*attending, *self.classes)})

    def involved(self) -> Iterator[tuple[str, int, str]]:
        """The kind, key and name of everything in it, with repeats."""
        yield from (("class", group.key, group.name) for group in self.classes)
        for entry in self.entries:
            yield "discipline", entry.key, entry.name
            yield from (("professor", *professor) for professor in entry.professors)
            yield from (("class", group.key, group.name) for group in entry.classes)
            yield from (("room", *room) for room in entry.rooms)
            yield from (("room", *part) for _set, part in entry.room_parts)

    def to_json(self) -> dict[str, Any]:
        return {
            "course": self.course,
            "days": self.week.days,
            "periods": [astuple(period) for period in self.week.periods],
            "classes": self.classes,
            "entries": [vars(entry) for entry in self.entries],
        }

    @classmethod
    def from_json(cls, content: Mapping[str, Any]) -> "Snapshot":
        return cls(
            content["course"],
            Week(tuple(content["days"]), tuple(Period(*period) for period in content["periods"])),
            *_READER.validate_python((content["classes"], content["entries"])),
        )


_READER = TypeAdapter(tuple[tuple[Group, ...], tuple[Entry, ...]])


@lru_cache(maxsize=32)
def match_bells(then: Week, now: Week) -> Mapping[tuple[str, str], str]:
    """Map each day and period of `then` to its period in `now`, if it has one.

    If only the clock times changed, periods keep their codes. Otherwise the largest overlap decides.
    """
    retimed = list(then.position) == list(now.position)
    periods = {}
    for old in then.periods:
        overlaps = {new.id: min(old.end, new.end) - max(old.start, new.start) for new in now.periods}
        if retimed:
            periods[old.id] = old.id
        elif max(overlaps.values(), default=0) > 0:
            periods[old.id] = max(overlaps, key=overlaps.__getitem__)
    return {(day, old): new for day in then.days if day in now.days for old, new in periods.items()}


def titled(name: str, class_codes: Collection[str]) -> str:
    return f"{name} ({', '.join(sorted(class_codes))})" if class_codes else name
