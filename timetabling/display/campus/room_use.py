"""How much each room is used, how full it is, and when rooms run out.

Time is counted in periods of an average week, so a room that has a lesson every other week is half in use.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from scheduler.engine.week import Time, bits
from timetabling.display.campus.campus import Campus, CampusRoom
from timetabling.display.overview.columns import Columns

SHADES = 4  # static/css/campus.css has one class for each, and one more for no room in use


@dataclass(slots=True)
class Use:
    """Of one room, or of several together."""

    open_periods: int = 0  # includes those at which a closed room has a lesson all the same
    used_periods: float = 0
    # Both are summed over the lessons of which the students and the seats are known.
    students: float = 0
    seats: float = 0

    @property
    def time_share(self) -> float | None:
        return self.used_periods / self.open_periods if self.open_periods else None

    @property
    def seat_share(self) -> float | None:
        return self.students / self.seats if self.seats else None

    @property
    def is_overfull(self) -> bool:
        return self.students > self.seats


@dataclass(frozen=True)
class Pressure:
    """One time of the week, in the kind of week in which most rooms are taken."""

    used: int
    open: int

    @property
    def free(self) -> int:
        return self.open - self.used

    @property
    def shade(self) -> str:
        """For its square in the heat map."""
        if not self.free:
            return "full" if self.open else "closed"
        return str(ceil(SHADES * self.used / self.open))


class RoomUse:
    """Of some rooms, at the times of `columns`."""

    def __init__(self, campus: Campus, rooms: Sequence[CampusRoom], columns: Columns) -> None:
        self.campus, self.columns = campus, columns
        self._shown = sum(1 << column.slot for column in columns.all)
        # Both count rooms by the mask of their times.
        self._open: Counter[int] = Counter()
        self._used: dict[str, Counter[int]] = {kind: Counter() for kind in campus.week_shares}
        self.rooms = [(room, self._measure(room)) for room in rooms]

    @property
    def total(self) -> Use:
        uses = [use for _room, use in self.rooms]
        return Use(*(sum(getattr(use, name) for use in uses) for name in Use.__slots__))

    @property
    def pressure(self) -> dict[Time, Pressure]:
        opened, used = _by_slot(self._open), [_by_slot(masks) for masks in self._used.values()]
        return {
            column.time: Pressure(max(one[column.slot] for one in used), opened[column.slot])
            for column in self.columns.all
        }

    def _measure(self, room: CampusRoom) -> Use:
        campus, shares, use = self.campus, self.campus.week_shares, Use()
        meetings = [held for held in campus.by_room.get(room.key, ()) if held.mask & self._shown]
        open_times, booked = room.open_times & self._shown, campus.booked_times(room.key) & self._shown
        for kind, taught in campus.busy_times(meetings).items():
            busy = taught | booked
            use.used_periods += shares[kind] * busy.bit_count()
            open_times |= busy
            self._used[kind][busy] += 1
        use.open_periods = open_times.bit_count()
        self._open[open_times] += 1
        for (entry, _courses, _is_hidden), sitting, mask in meetings if room.seats else ():
            # In a set of rooms, the students are spread in proportion to the seats.
            seats = campus.rooms[sitting.room.key].seats if sitting.room else None
            if seats and (students := campus.students.attending.get(entry.key)):
                offered = (room.seats or 0) * mask.bit_count() * campus.frequency(entry.weeks)
                use.students += offered * students / seats
                use.seats += offered
        return use


def _by_slot(masks: Counter[int]) -> Counter[int]:
    found: Counter[int] = Counter()
    for mask, rooms in masks.items():
        for slot in bits(mask):
            found[slot] += rooms
    return found
