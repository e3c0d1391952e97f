"""Moves that change what is placed: a meeting is inserted, and the lessons in its way are evicted."""

from scheduler.engine.search.kernel.bits import (
    bit_length,
    count_bits,
    day_of,
    has_row,
    lowest_bit,
    only_lowest,
    rows_from,
    without_lowest,
)
from scheduler.engine.search.kernel.evaluation import add_to_move
from scheduler.engine.search.kernel.layout import DAY, NO_DAY, NONE, Record, State
from scheduler.engine.search.kernel.measures import DAYS
from scheduler.engine.search.kernel.meetings import ANYWHERE, meeting_at
from scheduler.engine.search.kernel.native import called, chance, inlined, random_below, random_in
from scheduler.engine.search.kernel.rooms import occupant, rows_taken
from scheduler.engine.search.kernel.violations import lesson_penalty

ANY_ROOM = 10  # percent of insertions take a random free room instead of the best
TRIPLES = 70  # percent of insertions place three lessons, where an odd number is missing


@called
def evict(state: State, work: Record, number: int, cuts: int) -> bool:
    """Unplace a lesson, its meeting as far as `cuts` says, and what is tied to it. False if it must stay."""
    lesson = state.lessons[number]
    own, day = lesson.discipline, day_of(lesson.slot)
    start, end = meeting_at(state, own, lesson.slot, cuts)
    while not lesson.moving or own != lesson.discipline:
        discipline, rows = state.disciplines[own], state.owners[own].taken[day]
        rows &= -1 if discipline.patterned else rows_from(start, end - start)
        # Evicting a pinned lesson helps only if it could return in another room, or in a shifted meeting.
        could_gain = not discipline.fixed and (discipline.room_choices > 1 or rows & ~discipline.pinned[day])
        if not discipline.movable or (rows & discipline.pinned[day] and not could_gain):
            return False
        while rows:
            other = state.at[own, day * DAY + lowest_bit(rows)]
            rows = without_lowest(rows)
            if not state.lessons[other].moving:
                add_to_move(state, work, other, NONE, NONE)
        own = discipline.next_tied
        if own == lesson.discipline:
            break
    return True


@called
def evict_day_or_room(state: State, work: Record, monitor: Record, drawn: Record) -> bool:
    """Unplace all that a limit on days counts on some day, or a limit on rooms in a drawn lesson's room.

    Such a limit gains nothing from any smaller move.
    """
    day = random_below(work, state.grid[0].days)
    for member in range(monitor.first_member, monitor.end_member):
        discipline = state.disciplines[state.numbers[member]]
        for number in range(discipline.first_lesson, discipline.end_lesson):
            slot, room = state.lessons[number].slot, state.lessons[number].room
            if slot == NONE or not has_row(state.masks[monitor.within, day_of(slot)], slot):
                continue
            is_reached = day_of(slot) == day if monitor.measure == DAYS else room == drawn.room
            if is_reached and not evict(state, work, number, ANYWHERE):
                return False
    return work.moving_count > 0


@inlined
def _make_way(state: State, work: Record, number: int, cuts: int) -> bool:
    """Evict a lesson for an insertion. False if it must stay, or if the evictions now cost too much."""
    before = work.moving_count
    if not evict(state, work, number, cuts):
        return False
    for index in range(before, work.moving_count):
        work.eviction_budget -= lesson_penalty(state, work, state.lessons[state.moving[index]].discipline)
    return work.eviction_budget >= 0


@inlined
def _room_for(state: State, work: Record, number: int, day: int, window: int) -> int:
    """The best room that is free for a meeting; failing that, any that is open, or NONE."""
    discipline, chosen, seen = state.disciplines[number], NONE, 0
    skipped = random_below(work, discipline.room_choices) if chance(work, ANY_ROOM) else 0
    for choice in range(discipline.room_choices):
        room = state.room_order[discipline.seating, (choice + skipped) % discipline.room_choices]
        rows, is_free = window & rows_taken(state, discipline, room, day), True
        is_open = not window & ~state.room_open[room, day]
        while rows and is_open and is_free:
            is_free = occupant(state, discipline, room, day * DAY + lowest_bit(rows)) == NONE
            rows = without_lowest(rows)
        for index in range(0 if discipline.next_tied == number else work.moving_count):
            tied = state.lessons[state.moving[index]]
            shares_weeks = state.disciplines[tied.discipline].weeks & discipline.weeks
            is_open &= not (tied.new_room == room < state.grid[0].rooms and shares_weeks)
        if is_open and is_free:
            return room
        seen += is_open
        chosen = room if is_open and random_below(work, seen) == 0 else chosen
    return chosen


@inlined
def _in_the_way(state: State, owner: Record, day: int, window: int, other_day: int) -> int:
    """The rows of an owner's day that a meeting would clash with, or leave too little rest."""
    grid, rows = state.grid[0], owner.taken[other_day]
    if other_day == day:
        return rows & window
    if other_day == grid.next_day[day]:
        return rows & grid.too_soon[bit_length(window)]
    late = 0
    while other_day == grid.previous_day[day] and window & grid.too_soon[bit_length(rows)]:
        late |= 1 << bit_length(rows) - 1
        rows &= ~late
    return late


@inlined
def _evict_from_owners(state: State, work: Record, number: int, day: int, window: int, cuts: int) -> bool:
    """Evict the lessons of a discipline's professors and classes that are in a new meeting's way."""
    discipline = state.disciplines[number]
    for link in range(discipline.first_clash, discipline.end_link):
        who = state.numbers[link]
        owner = state.owners[who]
        first_day, end_day = (0, state.grid[0].days) if owner.needs_rest else (day, day + 1)
        for other_day in range(first_day, end_day):
            rows = _in_the_way(state, owner, day, window, other_day)
            while rows:
                if not _make_way(state, work, state.at[who, other_day * DAY + lowest_bit(rows)], cuts):
                    return False
                rows = without_lowest(rows)
    return True


@inlined
def _add_meeting(state: State, work: Record, number: int, day: int, rows: int, cuts: int) -> bool:
    """Give some rows to unplaced lessons, in one room for as long as it is open, and evict its occupants."""
    discipline, current = state.disciplines[number], NONE
    for lesson in range(discipline.first_lesson, discipline.end_lesson):
        if not rows or state.lessons[lesson].slot != NONE:
            continue
        slot = day * DAY + lowest_bit(rows)
        room, part = state.pin_rooms[discipline.pin_row, slot], rows
        if discipline.seating != NONE:
            while room == NONE and current == NONE and part:
                current = _room_for(state, work, number, day, part)
                part ^= 1 << bit_length(part) - 1  # try again without the last row
            room = current if room == NONE else room
            if room == NONE:
                return False
            current = current if has_row(state.room_open[current, day] >> 1, slot) else NONE
            while occupant(state, discipline, room, slot) != NONE:
                if not _make_way(state, work, occupant(state, discipline, room, slot), cuts):
                    return False
        add_to_move(state, work, lesson, slot, room)
        rows = without_lowest(rows)
    return not rows


@inlined
def _insert(state: State, work: Record, number: int, day: int, window: int, cuts: int) -> bool:
    """Add a meeting and its evictions to the move. Under a pattern it replaces the meeting of that day."""
    discipline, taken = state.disciplines[number], state.owners[number].taken[day]
    if window & ~discipline.open[day] or window >> 1 & window & ~state.grid[0].joined:
        return False
    if discipline.patterned:
        if discipline.pinned[day] & ~window or not only_lowest(window) & discipline.starts[day]:
            return False
        if taken and not _make_way(state, work, state.at[number, day * DAY + lowest_bit(taken)], cuts):
            return False
    elif taken & window:
        return False
    has_time = _evict_from_owners(state, work, number, day, window, cuts)
    return has_time and _add_meeting(state, work, number, day, window, cuts)


@inlined
def _next_length(state: State, work: Record, number: int, cuts: int) -> int:
    """How many neighbouring lessons to place: under a pattern, the length of a meeting that is missing."""
    discipline, owner = state.disciplines[number], state.owners[number]
    if not discipline.patterned:
        if cuts == ANYWHERE or not discipline.keeps_meetings:
            return 1
        is_triple = discipline.missing % 2 and discipline.missing > 1 and chance(work, TRIPLES)
        return 3 if is_triple else min(2, discipline.missing)
    if discipline.missing == 1 or not discipline.pattern[1]:
        return discipline.missing
    chosen = seen = 0
    for meeting in range(NO_DAY):
        length, lacking = discipline.pattern[meeting], 0
        for day in range(NO_DAY if length else 0):
            lacking += (discipline.pattern[day] == length) - (count_bits(owner.taken[day]) == length)
        if lacking > 0:
            seen += 1
            chosen = length if random_below(work, seen) == 0 else chosen
    return chosen


@inlined
def _length_when_tied(discipline: Record, length: int) -> int:
    """Tied disciplines have meetings of the same lengths, unless each meets only once."""
    return discipline.pattern[0] if discipline.patterned and not discipline.pattern[1] else length


@inlined
def _penalty_of_ring(state: State, work: Record, number: int, length: int) -> float:
    """What is gained by placing a meeting of a discipline, and of each that is tied to it."""
    own, penalty = number, 0.0
    while True:
        penalty += _length_when_tied(state.disciplines[own], length) * lesson_penalty(state, work, own)
        own = state.disciplines[own].next_tied
        if own == number:
            return penalty


@called
def propose_insertion(state: State, work: Record, number: int, cuts: int, tolerance: float) -> bool:
    """Place one more meeting of a discipline, at a pin if one is unmet, and of each that is tied to it.

    Most insertions evict too much. They are given up as soon as that shows, before anything is evaluated.
    """
    discipline, length, slot = state.disciplines[number], _next_length(state, work, number, cuts), NONE
    for day in range(state.grid[0].days):
        unmet_pins = discipline.pinned[day] & ~state.owners[number].taken[day]
        if unmet_pins:
            length = length if discipline.patterned else 1
            slot = day * DAY + max(0, lowest_bit(unmet_pins) - random_below(work, length))
    if slot == NONE and discipline.end_opening > discipline.first_opening:
        slot = state.numbers[random_in(work, discipline.first_opening, discipline.end_opening)]
    if slot == NONE or not length:
        return False
    # A fall in cost may pay for one more eviction, but hardly ever for several.
    spare = tolerance + work.cost_factor * work.missing_penalty
    own, work.eviction_budget = number, spare + _penalty_of_ring(state, work, number, length)
    while True:
        window = rows_from(slot, _length_when_tied(state.disciplines[own], length))
        if not _insert(state, work, own, day_of(slot), window, cuts):
            return False
        own = state.disciplines[own].next_tied
        if own == number:
            return True
