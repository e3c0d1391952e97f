"""Rooms for the lessons of a move, and moves that change only rooms."""

from scheduler.engine.search.chains import enlist
from scheduler.engine.search.costs import room_cost
from scheduler.engine.search.layout import LONGEST_CHAIN, NONE, UNDECIDED, Record, State
from scheduler.engine.search.native import below, inlined


@inlined
def is_free(state: State, work: Record, room: int, slot: int) -> bool:
    """Whether a room would be empty after the move."""
    occupant = state.room_at[room, slot]
    if occupant != NONE and (occupant < 0 or not state.lessons[occupant].moving):
        return False
    for index in range(work.moving_count):
        other = state.lessons[work.moving[index]]
        if other.new_room == room and other.new_slot == slot:
            return False
    return True


@inlined
def choose_room(state: State, work: Record, lesson: Record) -> int:
    """The cheapest free room, which is likely to be one that the discipline has already, or NONE."""
    discipline = state.disciplines[lesson.discipline]
    seating, slot = discipline.seating, lesson.new_slot
    best, best_cost, tried = NONE, 1 << 60, NONE
    for number in range(discipline.first_lesson, discipline.end_lesson):
        sibling = state.lessons[number]
        room = sibling.room if sibling.new_room == UNDECIDED else sibling.new_room
        if room != NONE and room != tried:
            cost = 2 * state.seat_cost[seating, room] + (sibling.new_room == UNDECIDED)
            cost -= (
                2
                * state.grid[0].room_switch
                * (abs(sibling.new_slot - slot) == 1 and sibling.new_room == room)
            )
            if cost < best_cost and is_free(state, work, room, slot):
                best, best_cost = room, cost
    for choice in range(discipline.room_choices):
        room = state.room_order[seating, choice]
        if 2 * (state.seat_cost[seating, room] + state.grid[0].room_change) >= best_cost:
            break
        if is_free(state, work, room, slot):
            return room
    return best


@inlined
def settle_rooms(state: State, work: Record) -> bool:
    for index in range(work.moving_count):
        lesson = state.lessons[work.moving[index]]
        if lesson.new_room == UNDECIDED:
            lesson.new_room = choose_room(state, work, lesson)
            if lesson.new_room == NONE:
                return False
    return True


@inlined
def room_costs(state: State, work: Record, after: bool) -> int:
    """What the rooms of the move's disciplines cost, before or after it."""
    total = 0
    for index in range(work.touched_count):
        if work.touched[index] < len(state.disciplines):
            discipline = state.disciplines[work.touched[index]]
            total += room_cost(state, discipline) if after else discipline.room_cost
    return total


@inlined
def _rehouse(state: State, work: Record, number: int, room: int) -> bool:
    """Add a lesson to a move of rooms, unless there is none or it is in already. False if it cannot go."""
    if number == NONE or (number >= 0 and state.lessons[number].moving):
        return True
    if number < 0 or work.moving_count >= LONGEST_CHAIN:
        return False
    lesson = state.lessons[number]
    discipline, owner = state.disciplines[lesson.discipline], state.owners[lesson.discipline]
    if not discipline.free or state.pin_room[discipline.pin_row, lesson.slot] != NONE:
        return False
    if room != UNDECIDED and state.seat_cost[discipline.seating, room] == NONE:
        return False
    enlist(state, work, number, lesson.slot, room)
    work.touched[work.touched_count] = lesson.discipline
    work.touched_count += not owner.touched
    owner.touched = True
    return True


@inlined
def propose_rooms(state: State, work: Record, number: int, tolerance: int) -> bool:
    """Move a lesson, its day or its whole discipline to another room, and those who are there out of it."""
    seed = state.lessons[number]
    discipline = state.disciplines[seed.discipline]
    old = seed.room
    new = state.lessons[
        discipline.first_lesson + below(work, discipline.end_lesson - discipline.first_lesson)
    ].room
    if new in (old, NONE):
        new = state.room_order[discipline.seating, below(work, 1 + below(work, discipline.room_choices))]
    if new == old or state.seat_cost[discipline.seating, new] > discipline.room_cost + tolerance:
        return False

    reach = below(work, 4)  # the lesson, its day, its discipline, or every discipline that it displaces
    for sibling in range(discipline.first_lesson, discipline.end_lesson):
        lesson = state.lessons[sibling]
        near = sibling == number or reach > 1 or (reach == 1 and lesson.slot >> 5 == seed.slot >> 5)
        if near and lesson.room != NONE and lesson.room != new and not _rehouse(state, work, sibling, new):
            return False

    index = 0
    while index < work.moving_count:
        lesson = state.lessons[work.moving[index]]
        index += 1
        if lesson.new_room == UNDECIDED:
            continue
        occupant = state.room_at[lesson.new_room, lesson.slot]
        if not _rehouse(state, work, occupant, lesson.room if reach == 3 else UNDECIDED):
            return False
        if reach == 3:
            displaced = state.disciplines[lesson.discipline]
            for sibling in range(displaced.first_lesson, displaced.end_lesson):
                if state.lessons[sibling].room == lesson.room and not _rehouse(
                    state, work, sibling, lesson.new_room
                ):
                    return False
    if reach == 3:
        for index in range(work.moving_count):
            lesson = state.lessons[work.moving[index]]
            room, lesson.new_room = lesson.new_room, UNDECIDED
            if not is_free(state, work, room, lesson.slot):
                return False
            lesson.new_room = room
    return True
