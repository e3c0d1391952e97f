"""Following a Kempe chain: adding to a move in time every lesson that has to move with it."""

from typing import NamedTuple

from scheduler.engine.search.kernel.bits import day_of, has_row, lowest_bit, row_of
from scheduler.engine.search.kernel.evaluation import add_to_move
from scheduler.engine.search.kernel.layout import DAY, NO_DAY, NONE, UNDECIDED, Record, State
from scheduler.engine.search.kernel.meetings import follows_neighbour, joints_of
from scheduler.engine.search.kernel.native import chance, inlined
from scheduler.engine.search.kernel.rooms import occupant

PARTNERS = 75  # percent: a class that a move in pairs pushes takes its neighbouring lesson along


class Exchange(NamedTuple):
    """Slots from `start` up to `middle` go `forth`, and those from there up to `end` go `back`.

    Any other lesson goes the opposite way to the one that pushes it.
    """

    start: int
    middle: int
    end: int
    forth: int
    back: int
    cuts: int
    longest: int  # the most lessons that may move
    in_pairs: bool


@inlined
def add_shifted(state: State, work: Record, exchange: Exchange, number: int, shift: int) -> bool:
    """Add a lesson to the move, unless there is none or it is in already. False if it cannot move."""
    if number == NONE or state.lessons[number].moving:
        return True
    lesson = state.lessons[number]
    discipline, slot = state.disciplines[lesson.discipline], lesson.slot
    if exchange.start <= slot < exchange.end:
        shift = exchange.forth if slot < exchange.middle else exchange.back
    to = slot + shift
    # These tests are joined by `&`, because one branch is faster here than five.
    is_in_week, is_short = 0 <= to < NO_DAY * DAY, work.moving_count < exchange.longest
    is_open = has_row(discipline.open[day_of(to) & NO_DAY], to)
    is_unpinned = has_row(~discipline.pinned[day_of(slot)], slot)
    if not is_in_week & is_short & is_open & is_unpinned & discipline.movable:
        return False
    # A lesson that enters a pinned slot becomes the pinned lesson, so it must take the pin's room.
    room = state.pin_rooms[discipline.pin_row, to]
    add_to_move(state, work, number, to, UNDECIDED if room == NONE and lesson.room != NONE else room)
    return True


@inlined
def _add_rest_of_meeting(state: State, work: Record, exchange: Exchange, lesson: Record) -> bool:
    slot, to = lesson.slot, lesson.new_slot
    joined_to_previous = joints_of(state, lesson.discipline, day_of(slot), exchange.cuts) << 1
    for step in (-1, 1):
        later = step > 0  # a joint is marked on the later of its two rows
        if joined_to_previous >> (row_of(slot) + later) & 1:
            neighbour = state.at[lesson.discipline, slot + step]
            if not (
                follows_neighbour(state, to + later)
                and add_shifted(state, work, exchange, neighbour, to - slot)
                and state.lessons[neighbour].new_slot == to + step
            ):
                return False
    return True


@inlined
def _meets_twice(state: State, lesson: Record) -> bool:
    """Whether a meeting goes to a day that has another of its discipline, and does not displace that one."""
    taken, slot, to = state.owners[lesson.discipline].taken, lesson.slot, lesson.new_slot
    here, there = taken[day_of(slot)], taken[day_of(to)]
    if not there or day_of(to) == day_of(slot):
        return False
    is_displaced = there << row_of(slot) & here << row_of(to) != 0
    other = state.at[lesson.discipline, day_of(to) * DAY + lowest_bit(there)]
    return not (is_displaced or state.lessons[other].moving)


@inlined
def _add_partners(state: State, work: Record, exchange: Exchange, lesson: Record) -> bool:
    """Take along what a lesson's classes have in the other slot of its window of two."""
    discipline, along = state.disciplines[lesson.discipline], lesson.new_slot - lesson.slot
    first = exchange.start if along == exchange.forth else exchange.start + exchange.forth
    for link in range(discipline.first_clash, discipline.end_link):
        other = state.at[state.numbers[link], 2 * first + 1 - lesson.slot]
        is_taken = other != NONE and state.owners[state.numbers[link]].is_class and chance(work, PARTNERS)
        if is_taken and not add_shifted(state, work, exchange, other, along):
            return False
    return True


@inlined
def follow_chain(state: State, work: Record, exchange: Exchange, keep_rooms: bool) -> bool:
    """Take along the rest of each meeting and what is tied to it, and push away what is in the way."""
    index = 0
    while index < work.moving_count:
        lesson = state.lessons[state.moving[index]]
        index += 1
        own, slot, to = lesson.discipline, lesson.slot, lesson.new_slot
        discipline = state.disciplines[own]
        along, away = to - slot, exchange.back if to - slot == exchange.forth else exchange.forth
        if discipline.patterned and _meets_twice(state, lesson):
            return False
        if not _add_rest_of_meeting(state, work, exchange, lesson):
            return False
        tied = discipline.next_tied
        if tied != own and not add_shifted(state, work, exchange, state.at[tied, slot], along):
            return False
        for link in range(discipline.first_clash, discipline.end_link):
            if not add_shifted(state, work, exchange, state.at[state.numbers[link], to], away):
                return False
        if exchange.in_pairs and not _add_partners(state, work, exchange, lesson):
            return False
        in_room = occupant(state, discipline, lesson.room, to) if keep_rooms and lesson.room != NONE else NONE
        if not add_shifted(state, work, exchange, state.at[own, to] if in_room == NONE else in_room, away):
            return False
    return True
