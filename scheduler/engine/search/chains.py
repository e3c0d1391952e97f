"""The move under study: the lessons that it carries, what it would cost, and making or forgetting it.

A move exchanges two windows of the week. A lesson that it carries pushes whatever shares a professor or a
class with it the other way, and so on (a Kempe chain), so no move ever makes a clash.
"""

from typing import NamedTuple

from scheduler.engine.search.costs import day_cost
from scheduler.engine.search.layout import DAY, NONE, REFUSED, UNDECIDED, Record, State
from scheduler.engine.search.native import bit_length, count_bits, inlined


class Exchange(NamedTuple):
    """Slots from `start` up to `end` go `forth`; those of the other window go `back`."""

    start: int
    end: int
    forth: int
    back: int


@inlined
def enlist(state: State, work: Record, number: int, slot: int, room: int) -> None:
    lesson = state.lessons[number]
    lesson.moving, lesson.new_slot, lesson.new_room = True, slot, room
    work.moving[work.moving_count] = number
    work.moving_count += 1


@inlined
def carry(state: State, work: Record, exchange: Exchange, number: int, longest: int) -> bool:
    """Add a lesson to the move, unless there is none or it is in already. False if it cannot go."""
    if number < 0 or state.lessons[number].moving:
        return True
    lesson = state.lessons[number]
    discipline, slot = state.disciplines[lesson.discipline], lesson.slot
    to = slot + (exchange.forth if exchange.start <= slot < exchange.end else exchange.back)
    may_go = discipline.open[to >> 5] >> (to & DAY - 1) & ~(discipline.pinned[slot >> 5] >> (slot & DAY - 1))
    if not may_go & discipline.free & (work.moving_count < longest):
        return False
    enlist(state, work, number, to, NONE if lesson.room == NONE else UNDECIDED)
    return True


@inlined
def follow_chain(state: State, work: Record, exchange: Exchange, longest: int, keep_rooms: bool) -> bool:
    """Carry along everything in the way. With `keep_rooms`, that includes whatever is in a lesson's room."""
    index = 0
    while index < work.moving_count:
        lesson = state.lessons[work.moving[index]]
        discipline = state.disciplines[lesson.discipline]
        for link in range(discipline.first_link, discipline.end_link):
            if not carry(state, work, exchange, state.at[state.links[link], lesson.new_slot], longest):
                return False
        lodger = state.room_at[lesson.room, lesson.new_slot] if keep_rooms and lesson.room != NONE else NONE
        if not carry(state, work, exchange, lodger, longest):
            return False
        index += 1
    return True


@inlined
def time_delta(state: State, work: Record, first_day: int, second_day: int) -> int:
    """Note how each owner's two days would change, and return the change of cost, rooms aside."""
    touched = 0
    for index in range(work.moving_count):
        lesson = state.lessons[work.moving[index]]
        discipline = state.disciplines[lesson.discipline]
        if touched + discipline.end_link - discipline.first_link >= len(work.touched):
            work.touched_count = touched
            return REFUSED
        first = second = 0
        for slot in (lesson.slot, lesson.new_slot):
            bit = 1 << (slot & DAY - 1)
            first ^= bit if slot >> 5 == first_day else 0
            second ^= 0 if slot >> 5 == first_day else bit
        for link in range(discipline.first_link, discipline.end_link):
            owner = state.owners[state.links[link]]
            work.touched[touched] = state.links[link]
            touched += not owner.touched
            owner.touched = True
            owner.flip[0] ^= first
            owner.flip[1] ^= second
    work.touched_count = touched

    delta = 0
    for index in range(touched):
        owner = state.owners[work.touched[index]]
        days = owner.days
        for side, day in ((0, first_day), (1, second_day)):
            old = owner.taken[day]
            new = old ^ owner.flip[side]
            delta += day_cost(state, owner, day, new) - day_cost(state, owner, day, old)
            days += (new != 0) - (old != 0)
        delta += owner.days_cost[days] - owner.days_cost[owner.days]
    return delta


@inlined
def _after_move(owner: Record, day: int, first_day: int, second_day: int) -> int:
    return owner.taken[day] ^ owner.flip[0] * (day == first_day) ^ owner.flip[1] * (day == second_day)


@inlined
def _is_one_meeting(grid: Record, mask: int) -> bool:
    return count_bits(mask & ~(mask >> 1 & grid.joined)) <= 1


@inlined
def keeps_rest_and_patterns(state: State, work: Record, first_day: int, second_day: int) -> bool:
    grid = state.grid[0]
    for index in range(work.touched_count):
        number = work.touched[index]
        owner = state.owners[number]
        if owner.rests:
            for day in (first_day, second_day):
                before = _after_move(owner, grid.previous_day[day], first_day, second_day)
                today = _after_move(owner, day, first_day, second_day)
                after = _after_move(owner, grid.next_day[day], first_day, second_day)
                if today & grid.too_soon[bit_length(before)] or after & grid.too_soon[bit_length(today)]:
                    return False
        elif number < len(state.disciplines) and state.disciplines[number].patterned:
            first = _after_move(owner, first_day, first_day, second_day)
            second = _after_move(owner, second_day, first_day, second_day)
            was = count_bits(owner.taken[first_day]), count_bits(owner.taken[second_day])
            if count_bits(first) != was[0] and count_bits(first) != was[1]:
                return False
            if not (_is_one_meeting(grid, first) and _is_one_meeting(grid, second)):
                return False
    return True


@inlined
def forget(state: State, work: Record) -> None:
    for index in range(work.touched_count):
        owner = state.owners[work.touched[index]]
        owner.flip[0] = owner.flip[1] = 0
        owner.touched = False
    for index in range(work.moving_count):
        lesson = state.lessons[work.moving[index]]
        lesson.moving, lesson.new_slot, lesson.new_room = False, lesson.slot, lesson.room
    work.touched_count = work.moving_count = 0
