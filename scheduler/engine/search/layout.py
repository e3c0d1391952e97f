"""The arrays that the compiled search works on.

A *slot* here is `day * DAY + row`, and a *mask* holds the rows of one day. An *owner* is whatever has one
lesson at a time and pays for the shape of its days: a discipline, a professor or a class. Disciplines come
first, so a discipline's number is also its number as an owner.
"""

from typing import Any, NamedTuple

import numpy as np

from scheduler.engine.search.tariffs import Shape

DAY = 32
NO_DAY = 7  # the neighbour of a day that has none; every mask is empty there
NONE = -1  # no slot, no room, no lesson
CLOSED = -2  # in `room_at`: the room is unavailable
UNDECIDED = -3  # in `new_room`: any free room will do
REFUSED = 1 << 60  # as the cost of a move: it cannot be made
LONGEST_CHAIN = 64
TABLE_ROWS = 16  # longer days are priced as they come, since a table doubles with each row

Array = Any  # numba reads the fields of a record as attributes, which numpy's types cannot express
Record = Any


def _record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


_BY_DAY = ("i4", 8)

GRID = _record(
    rows="i8",
    days="i8",
    rooms="i8",
    joined="i8",  # the rows whose next row is their neighbour
    shift=("i4", DAY),
    too_soon=("i4", DAY),  # by the bit length of a professor's day: the rows ruled out on the next day
    next_day=_BY_DAY,
    previous_day=_BY_DAY,
    room_change="i8",
    room_switch="i8",
)
SHAPE = _record(**dict.fromkeys(Shape._fields, "i8"))
OWNER = _record(
    taken=_BY_DAY,
    shape="i4",
    price="i4",  # of each lesson in `priced`: a professor's unwanted times, or a discipline's previous ones
    priced=_BY_DAY,
    flip=("i4", 2),  # how the move under study changes its two days
    touched="?",
    rests="?",
    days="i2",
    days_cost=_BY_DAY,  # by the number of days that it uses
    base="i8",
)
DISCIPLINE = _record(
    open=_BY_DAY,  # without its pins
    first_link="i4",
    end_link="i4",
    first_lesson="i4",
    end_lesson="i4",
    first_opening="i4",
    end_opening="i4",
    seating="i4",  # its row in `seat_cost` and `room_order`, or NONE if it needs no room
    room_choices="i4",
    room_cost="i8",
    patterned="?",
    cohesive="?",  # whether its meetings are worth keeping whole
    costed="?",
    free="?",  # whether the search may move it now
    pin_row="i4",  # its row in `pin_room`
    pinned=_BY_DAY,
    pattern=_BY_DAY,
    missing="i4",
    waiting="?",  # whether filling has it on its list
    stubbornness="i4",  # how often it has had to push others out
)
LESSON = _record(
    discipline="i8",
    slot="i8",
    room="i8",
    new_slot="i8",  # the same as `slot` and `room`, except in the move under study
    new_room="i8",
    kept_slot="i8",  # in the best timetable so far
    kept_room="i8",
    moving="?",
)
# One thread's own notes.
WORK = _record(
    random="u8",
    cost="i8",
    kept_cost="i8",
    moving_count="i8",
    touched_count="i8",
    moving=("i4", 8 * LONGEST_CHAIN),
    touched=("i4", 4096),
)


class State(NamedTuple):
    """A problem and a timetable for it that has no clash. Lessons may be unplaced."""

    owners: Array
    disciplines: Array
    lessons: Array
    at: Array  # [owner, slot]: the lesson there
    room_at: Array  # [room, slot]
    grid: Array  # of one record
    links: Array  # each discipline's owners, itself first
    openings: Array  # each discipline's open slots
    shapes: Array
    shape_table: Array  # [shape, mask]
    seat_cost: Array  # [seating, room], or NONE where the room is not allowed
    room_order: Array  # [seating, choice]: the allowed rooms, best fit first
    pin_room: Array  # [pin row, slot]

    def copy(self) -> "State":
        return self._replace(**{name: getattr(self, name).copy() for name in self._fields[:5]})
