"""The arrays that the compiled search works on.

A *slot* here is `day * DAY + row`, and a *mask* holds the rows of one day. An *owner* is a set of
disciplines that never overlap, with the masks of their lessons: one discipline, or all or some of a
person's. Disciplines come first, so a discipline's number is also its number as an owner.

A *violation* is a discipline with unplaced lessons, or a hard monitor whose count is above 0.

Fields named `new_` show the result of the current move. Between moves they equal those without the prefix.
Fields named `first_` and `end_` are the borders of a list, in `numbers` unless another array has its name.
"""

from typing import Any, NamedTuple

import numpy as np

from scheduler.engine.search.kernel.references import by_reference

DAY = 32
NO_DAY = 7  # the neighbour of a day that has none; every mask is empty there
NONE = -1  # no slot, room, lesson or owner
UNDECIDED = -2  # in `new_room`: any free room will do
NEVER = 1 << 60  # as a cost: the move cannot be made
WORDS = 4  # of 64 bits, which hold a bit for each slot of the week
LONGEST_CHAIN = 6  # disciplines in a move between standard times
PER_PERIOD, PER_SHIFT, PER_DAY, PER_WEEK = range(4)

Array = Any  # numba reads the fields of a record as attributes, which numpy's types cannot express
Record = Any


def _record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


def _range(*names: str) -> dict[str, str]:
    return {f"{border}_{name}": "i4" for name in names for border in ("first", "end")}


_BY_DAY = ("i8", NO_DAY + 1)
_BY_ROW = ("i8", DAY + 1)

GRID = _record(
    days="i8",
    rooms="i8",  # also the number that stands for going without an optional room
    joined="i8",  # the rows whose next row is their neighbour
    shift=_BY_ROW,  # the mask of each row's shift
    start=_BY_ROW,
    end=_BY_ROW,
    too_soon=_BY_ROW,  # by the bit length of a professor's day: the rows ruled out on the next day
    weekday=_BY_DAY,
    next_day=_BY_DAY,
    previous_day=_BY_DAY,
    has_room_sets="i8",
    room_change="i8",
    room_switch="i8",
    room_moved="i8",
)
OWNER = _record(
    taken=_BY_DAY,
    new_taken=_BY_DAY,
    table=("i2", NO_DAY + 1),  # for each day, its row in `day_costs`
    days="i2",  # how many it uses
    touched="?",
    needs_rest="?",  # a professor whose lessons could break the night's rest
    is_class="?",
    **_range("monitor"),
    end_of_mask_monitors="i4",  # the monitors before this read nothing but its masks
    size="i4",  # its lessons, placed or not
    days_cost=_BY_DAY,  # by the number of days that it uses
)
DISCIPLINE = _record(
    **_range("link", "lesson", "opening"),  # its owners, its lessons and the slots that it may move to
    **_range("standard_time"),  # its rows of `standard_times`
    standard_time="i4",  # the one that it has now, or NONE
    standard_moves="i4",  # the percent of its moves that go to a standard time
    pinned_room="i4",  # the room that its pins name, if it has standard times, or NONE
    first_clash="i4",  # the owners from this link on are professors and classes
    next_tied="i4",  # the disciplines that start together form a ring
    prices="i4",  # its row in `slot_prices`
    seating="i4",  # its row in `room_prices` and `room_order`, or NONE if it never has a room
    room_choices="i4",
    pin_row="i4",  # in `pin_rooms`
    previous_row="i4",  # in `previous_rooms`
    room_cost="i8",
    new_room_cost="i8",
    weeks="i8",  # a bit for each kind of week in which it meets
    patterned="?",
    keeps_meetings="?",  # whether its meetings are worth keeping whole
    fixed="?",
    movable="?",  # whether the search may move it now
    missing="i4",  # its unplaced lessons
    base="i8",  # the part of its cost that no move changes
    open=_BY_DAY,
    pinned=_BY_DAY,
    starts=_BY_DAY,
    pattern=_BY_DAY,
)
LESSON = _record(
    discipline="i4",
    slot="i4",
    room="i4",
    new_slot="i4",
    new_room="i4",
    best_slot="i4",  # in the best timetable so far
    best_room="i4",
    moving="?",
    booked="?",  # whether `room_taken` shows its new room
)
MONITOR = _record(
    measure="i1",  # NONE for a relation
    relation="i1",
    per="i1",
    hard="?",
    touched="?",
    excuses_missing="?",  # whether placing the missing lessons could still satisfy it
    owner="i4",  # the owner of exactly its disciplines, or NONE
    **_range("member", "option", "room"),
    within="i4",  # rows of `masks`
    open_times="i4",
    least="i4",
    most="i4",
    minutes="i4",
    excused="i4",
    weight="i8",
    count="i8",
    new_count="i8",
    by_day=_BY_DAY,
    new_by_day=_BY_DAY,
)
STANDARD_TIME = _record(rows=_BY_DAY, words=("i8", WORDS), days="i8", first_slot="i8")
VIOLATION = _record(penalty="f8", count="i8", place="i8")  # its place in `violated`
WORK = _record(
    random="u8",
    cost="i8",
    violations="i8",  # the sum of their counts
    best_cost="i8",
    best_violations="i8",
    violated_count="i8",
    cost_factor="f8",
    # What every violation of each kind pays, besides its own penalty.
    missing_penalty="f8",
    broken_penalty="f8",
    # The current move.
    moving_count="i8",
    touched_count="i8",
    affected_count="i8",
    days="i8",  # a bit for each day that it changes
    rooms_released="?",
    eviction_budget="f8",  # the penalty that an insertion's evictions may still add
    cost_change="i8",
    weighted_change="f8",  # with penalties, and with `cost_factor` applied
    # A move between standard times: its disciplines, with the new time and room of those that have one.
    clashes_allowed="f8",  # how many more student clashes it may add
    chain_count="i8",
    chain=("i4", LONGEST_CHAIN),
    chain_times=("i4", LONGEST_CHAIN),
    chain_rooms=("i4", LONGEST_CHAIN),
    chain_origin=("i4", LONGEST_CHAIN),  # the standard time that the discipline which displaced it has left
)


TIMES = _record(words=("i8", WORDS), weeks="i8")
SECTION = _record(
    subject="i4",  # the number of its subject's first section
    requires="i4",  # or NONE
    is_required="?",
    retimed="?",  # whether the current move has taken it from its time
    **_range("sibling", "pair"),  # the sections of its subject, and its rows of `pairs`
    head="i4",  # one of its seats, which form a ring, or NONE
    free="i8",  # places, counting the current move
    clashes="i8",  # of its students, between it and their other disciplines
    pair_clashes="i8",  # the part of those that `pairs` gives
    old_words=("i8", WORDS),
)
SEAT = _record(
    # The seats of its cohort: first those with a choice, then the fixed sections, then those of its class.
    first_seat="i4",
    end_choice="i4",
    first_of_class="i4",
    end_seat="i4",
    size="i4",  # the students of its cohort
    entry="i4",  # of demand
    subject="i4",  # or NONE for a discipline of the class
    section="i4",  # or NONE
    new_section="i4",
    best_section="i4",
    next="i4",
    previous="i4",
    clashes="i4",  # of one student, between this seat and the others
    place="i4",  # in `unhappy`, or NONE
)
TALLY = _record(
    clash="i8",  # the two weights
    no_place="i8",
    cost="i8",
    has_demand="?",
    differs_from_best="?",
    unhappy_count="i8",
    # The current move.
    retimed_count="i8",
    clashing_count="i8",
    change_count="i8",
    cost_change="i8",
    effort="i8",  # the seats that it has looked at
)


@by_reference
class Students(NamedTuple):
    """Students in sections. No section holds more than its places, and every `requires` is met.

    A *cohort* is one student, or several of one entry of demand who always have the same sections. It has a
    *seat* for each subject that it takes and for each discipline of its class. A seat that can only have one
    section is *fixed*. Clashes between fixed seats are counted from `pairs`, so a student who has no choice
    needs no cohort.
    """

    tally: Array  # of one record
    times: Array  # [discipline]: its lessons, counting the current move; one more row is always empty
    sections: Array  # [discipline]
    seats: Array
    attends: Array  # [seat]: its row of `times`
    unhappy: Array  # the seats with a choice that have a clash or no section
    retimed: Array  # the disciplines whose times the current move changes
    clashing: Array  # the seats that have a clash at those new times
    changes: Array  # [change]: a seat that the current move changes, and the section that it had before
    # What follows never changes, so copies share it.
    siblings: Array  # the disciplines, by subject
    pairs: Array  # [row]: another discipline, and how many students have fixed seats in both

    def copy(self) -> "Students":
        changing = self._fields[: self._fields.index("siblings")]
        return self._replace(**{name: getattr(self, name).copy() for name in changing})


@by_reference
class State(NamedTuple):
    """A problem and a timetable for it that has no clash. Lessons may be unplaced, and monitors broken."""

    work: Array  # of one record
    owners: Array
    disciplines: Array
    lessons: Array
    monitors: Array  # the hard ones first
    at: Array  # [owner, slot]: the lesson there
    room_at: Array  # [room, in each kind of week; slot]
    room_taken: Array  # [room, in each kind of week; day]: the mask of the rows that are in use or closed
    violations: Array  # one for each discipline, then one for each hard monitor
    violated: Array  # the indices of the violations whose count is above 0
    moving: Array  # the lessons of the current move
    touched: Array  # the owners that it changes
    affected: Array  # the monitors that read those owners
    students: Students
    # What follows never changes, so copies share it.
    grid: Array  # of one record
    numbers: Array  # the lists whose borders the records hold
    masks: Array  # [row, day]
    day_costs: Array  # [row, mask]: the precomputed cost of soft monitors that read one day of one owner
    slot_prices: Array  # [row, slot], where the last column serves for NONE
    room_prices: Array  # [seating, room], or NONE where the room is not allowed
    room_order: Array  # [seating, choice]: the allowed rooms, best first
    room_open: Array  # [room, day]
    room_links: Array  # [room]: its parts, and the sets that overlap it. See `room_sets.py`.
    buildings: Array  # [room]: its building's number, or NONE
    pin_rooms: Array  # [pin row, slot]: the room that a pin names, or NONE
    previous_rooms: Array  # [previous row, slot]: the room that costs `room_moved` to leave, or NONE
    standard_times: Array

    def copy(self) -> "State":
        changing = self._fields[: self._fields.index("grid")]
        return self._replace(**{name: getattr(self, name).copy() for name in changing})
