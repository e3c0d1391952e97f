"""Drawing a move that changes what is placed: a meeting goes in, and what is in its way goes out."""

from scheduler.engine.search.kernel.exchanges import ANYWHERE, meeting_at
from scheduler.engine.search.kernel.journal import enlist
from scheduler.engine.search.kernel.layout import DAY, NO_DAY, NONE, Record, State
from scheduler.engine.search.kernel.native import (
    below,
    bit_length,
    called,
    chance,
    count_bits,
    inlined,
    lowest_bit,
)
from scheduler.engine.search.kernel.rooms import occupant, rows_taken

ANY_ROOM = 10  # percent: not the best one that is free


@called
def evict(state: State, work: Record, number: int, cuts: int) -> bool:
    """Take out a lesson, its meeting as far as `cuts` says, and what is tied to it. False if it stays."""
    lesson = state.lessons[number]
    own, day = lesson.discipline, lesson.slot >> 5
    start, end = meeting_at(state, own, lesson.slot, cuts)
    while not lesson.moving or own != lesson.discipline:
        discipline, rows = state.disciplines[own], state.owners[own].taken[day]
        rows &= -1 if discipline.patterned else (1 << end - start) - 1 << (start & DAY - 1)
        # A pinned lesson goes only to come back, in another room or another part of its meeting.
        could_gain = not discipline.fixed and (discipline.room_choices > 1 or rows & ~discipline.pinned[day])
        if not discipline.free or (rows & discipline.pinned[day] and not could_gain):
            return False
        while rows:
            other = state.at[own, day * DAY + lowest_bit(rows)]
            rows &= rows - 1
            if not state.lessons[other].moving:
                enlist(state, work, other, NONE, NONE)
        own = discipline.next_tied
        if own == lesson.discipline:
            break
    return True


@inlined
def _room_for(state: State, work: Record, number: int, day: int, window: int) -> int:
    """The best room that is free for a meeting; failing that, any that is open, or NONE."""
    discipline, chosen, seen = state.disciplines[number], NONE, 0
    skipped = below(work, discipline.room_choices) if chance(work, ANY_ROOM) else 0
    for choice in range(discipline.room_choices):
        room = state.room_order[discipline.seating, (choice + skipped) % discipline.room_choices]
        rows, is_free = window & rows_taken(state, discipline, room, day), True
        is_open = not window & ~state.room_open[room, day]
        while rows and is_open and is_free:
            is_free = occupant(state, discipline, room, day * DAY + lowest_bit(rows)) == NONE
            rows &= rows - 1
        for index in range(0 if discipline.next_tied == number else work.moving_count):
            tied = state.lessons[state.moving[index]]
            shares_weeks = state.disciplines[tied.discipline].weeks & discipline.weeks
            is_open &= not (tied.new_room == room < state.grid[0].rooms and shares_weeks)
        if is_open and is_free:
            return room
        seen += is_open
        chosen = room if is_open and below(work, seen) == 0 else chosen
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
def _insert(state: State, work: Record, number: int, day: int, window: int, cuts: int) -> bool:
    """Put a meeting into the journal, with all that it evicts: under a pattern, its own of that day too."""
    discipline, taken = state.disciplines[number], state.owners[number].taken[day]
    if window & ~discipline.open[day] or window >> 1 & window & ~state.grid[0].joined:
        return False
    if discipline.patterned:
        if discipline.pinned[day] & ~window or not window & -window & discipline.starts[day]:
            return False
        if taken and not evict(state, work, state.at[number, day * DAY + lowest_bit(taken)], cuts):
            return False
    elif taken & window:
        return False
    for link in range(discipline.first_clash, discipline.end_link):
        who = state.numbers[link]
        owner = state.owners[who]
        for other_day in range(0 if owner.rests else day, state.grid[0].days if owner.rests else day + 1):
            rows = _in_the_way(state, owner, day, window, other_day)
            while rows:
                if not evict(state, work, state.at[who, other_day * DAY + lowest_bit(rows)], cuts):
                    return False
                rows &= rows - 1
    usual, rows = NONE, window
    for lesson in range(discipline.first_lesson, discipline.end_lesson):
        if not rows or state.lessons[lesson].slot != NONE:
            continue
        slot = day * DAY + lowest_bit(rows)
        room, part = state.pin_rooms[discipline.pin_row, slot], rows
        if discipline.seating != NONE:
            while room == NONE and usual == NONE and part:
                usual = _room_for(state, work, number, day, part)
                part ^= 1 << bit_length(part) - 1
            room = usual if room == NONE else room
            if room == NONE:
                return False
            usual = usual if state.room_open[usual, day] >> (slot & DAY - 1) & 2 else NONE
            while occupant(state, discipline, room, slot) != NONE:
                if not evict(state, work, occupant(state, discipline, room, slot), cuts):
                    return False
        enlist(state, work, lesson, slot, room)
        rows &= rows - 1
    return not rows


@inlined
def _next_length(state: State, work: Record, number: int, cuts: int) -> int:
    """How many neighbouring lessons to place: under a pattern, one of its meetings that has no day."""
    discipline, owner = state.disciplines[number], state.owners[number]
    if not discipline.patterned:
        if cuts == ANYWHERE or not discipline.cohesive:
            return 1
        return (
            3
            if discipline.missing % 2 and discipline.missing > 1 and chance(work, 70)
            else min(2, discipline.missing)
        )
    if discipline.missing == 1 or not discipline.pattern[1]:
        return discipline.missing
    chosen = seen = 0
    for meeting in range(NO_DAY):
        length, lacking = discipline.pattern[meeting], 0
        for day in range(NO_DAY if length else 0):
            lacking += (discipline.pattern[day] == length) - (count_bits(owner.taken[day]) == length)
        if lacking > 0:
            seen += 1
            chosen = length if below(work, seen) == 0 else chosen
    return chosen


@inlined
def propose_insertion(state: State, work: Record, number: int, cuts: int) -> bool:
    """Place more of a discipline, its pins first, and as much of each that is tied to it."""
    discipline, length, slot = state.disciplines[number], _next_length(state, work, number, cuts), NONE
    for day in range(state.grid[0].days):
        bare = discipline.pinned[day] & ~state.owners[number].taken[day]
        if bare:
            length = length if discipline.patterned else 1
            slot = day * DAY + max(0, lowest_bit(bare) - below(work, length))
    if slot == NONE and discipline.end_opening > discipline.first_opening:
        slot = state.numbers[
            discipline.first_opening + below(work, discipline.end_opening - discipline.first_opening)
        ]
    if slot == NONE or not length:
        return False
    own = number
    while True:
        tied = state.disciplines[own]
        size = tied.pattern[0] if tied.patterned and not tied.pattern[1] else length
        if not _insert(state, work, own, slot >> 5, (1 << size) - 1 << (slot & DAY - 1), cuts):
            return False
        own = tied.next_tied
        if own == number:
            return True
