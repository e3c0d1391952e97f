"""Placing what is unplaced, by pushing out of the way whatever is easiest to place again."""

from scheduler.engine.search.kernel.journal import clear, enlist, make_move, study
from scheduler.engine.search.kernel.layout import DAY, NEVER, NO_DAY, NONE, Array, Record, State
from scheduler.engine.search.kernel.monitors import draw_culprit
from scheduler.engine.search.kernel.native import (
    below,
    bit_length,
    called,
    chance,
    count_bits,
    entry,
    inlined,
    lowest_bit,
)
from scheduler.engine.search.kernel.rooms import occupant, rows_taken
from scheduler.engine.search.kernel.states import keep

EVICTION = 20  # the price of evicting a discipline that has never had to push
IMMOVABLE = 1 << 36
NOISE_PERCENT = 20
PAIRS_PERCENT = 70


@called
def _evict(state: State, work: Record, number: int) -> int:
    """Take out a lesson, its meeting under a pattern, and what is tied to it. Returns the price."""
    if number == NONE or state.lessons[number].moving:
        return 0
    lesson = state.lessons[number]
    own, day, price = lesson.discipline, lesson.slot >> 5, EVICTION
    while True:
        discipline, rows = state.disciplines[own], state.owners[own].taken[day]
        rows &= -1 if discipline.patterned else 1 << (lesson.slot & DAY - 1)
        # A pinned lesson goes only to come back at once, in another room or another part of its meeting.
        could_gain = discipline.room_choices > 1 or rows & ~discipline.pinned[day]
        if rows & discipline.pinned[day] and (discipline.fixed or not could_gain):
            return IMMOVABLE
        price += discipline.evictions
        while rows:
            other = state.at[own, day * DAY + lowest_bit(rows)]
            rows &= rows - 1
            if not state.lessons[other].moving:
                enlist(state, work, other, NONE, NONE)
        own = discipline.next_tied
        if own == lesson.discipline:
            return price


@inlined
def _room_for(state: State, work: Record, discipline: Record, day: int, window: int) -> int:
    """The best room that is free for a meeting; failing that, any that is open, or NONE."""
    chosen, seen = NONE, 0
    skipped = below(work, discipline.room_choices) if work.broken_count and chance(work, 50) else 0
    for choice in range(discipline.room_choices):
        room = state.room_order[discipline.seating, (choice + skipped) % discipline.room_choices]
        rows, is_free = window & rows_taken(state, discipline, room, day), True
        is_open = not window & ~state.room_open[room, day]
        while rows and is_open and is_free:
            is_free = occupant(state, discipline, room, day * DAY + lowest_bit(rows)) == NONE
            rows &= rows - 1
        for index in range(
            work.moving_count if discipline.next_tied != state.numbers[discipline.first_link] else 0
        ):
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
def _insert(state: State, work: Record, number: int, day: int, window: int) -> int:
    """Put a meeting into the journal, with all that it evicts. Returns the price."""
    discipline, price = state.disciplines[number], 0
    for link in range(discipline.first_clash, discipline.end_link):
        who = state.numbers[link]
        owner = state.owners[who]
        for other_day in range(0 if owner.rests else day, state.grid[0].days if owner.rests else day + 1):
            rows = _in_the_way(state, owner, day, window, other_day)
            while rows:
                price += _evict(state, work, state.at[who, other_day * DAY + lowest_bit(rows)])
                rows &= rows - 1
    usual, rows = NONE, window
    for lesson in range(discipline.first_lesson, discipline.end_lesson):
        if not rows or state.lessons[lesson].slot != NONE or state.lessons[lesson].moving:
            continue
        slot, room = (
            day * DAY + lowest_bit(rows),
            state.pin_rooms[discipline.pin_row, day * DAY + lowest_bit(rows)],
        )
        if discipline.seating != NONE:
            part = rows
            while room == NONE and usual == NONE and part:
                usual = _room_for(state, work, discipline, day, part)
                part = 0 if usual != NONE else part ^ 1 << bit_length(part) - 1
            room = usual if room == NONE else room
            if room == NONE:
                return IMMOVABLE
            usual = usual if state.room_open[usual, day] >> (slot & DAY - 1) & 2 else NONE
            while price < IMMOVABLE and occupant(state, discipline, room, slot) != NONE:
                price += _evict(state, work, occupant(state, discipline, room, slot))
        enlist(state, work, lesson, slot, room)
        rows &= rows - 1
    return IMMOVABLE if rows else price


@inlined
def _next_length(state: State, work: Record, number: int) -> int:
    """How many neighbouring lessons to place: under a pattern, one of its meetings that has no day."""
    discipline, owner = state.disciplines[number], state.owners[number]
    if not discipline.patterned:
        return 2 if discipline.cohesive and discipline.missing > 1 and chance(work, PAIRS_PERCENT) else 1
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
def _places(state: State, number: int, day: int, length: int) -> int:
    """The rows of a day at which a meeting could start."""
    discipline, taken = state.disciplines[number], state.owners[number].taken[day]
    if discipline.patterned and taken:
        return 0
    rows, pins = discipline.open[day] & ~taken, discipline.pinned[day] & ~taken
    starts = rows & discipline.starts[day] if discipline.patterned else rows
    for step in range(1, length):
        starts &= rows >> step & state.grid[0].joined >> (step - 1)
    if pins and discipline.patterned:
        starts &= ((pins & -pins) * 2 - 1) & -1 << max(0, bit_length(pins) - length)
    return starts & pins if pins and not discipline.patterned else starts


@inlined
def _propose(state: State, work: Record, number: int, slot: int, length: int) -> int:
    """Insert a meeting, and one of each discipline that is tied to it. Returns the price."""
    own, price, day, row = number, 0, slot >> 5, slot & DAY - 1
    while price < IMMOVABLE:
        discipline = state.disciplines[own]
        size = discipline.pattern[0] if discipline.patterned and not discipline.pattern[1] else length
        if own != number and not _places(state, own, day, size) >> row & 1:
            return IMMOVABLE
        price += _insert(state, work, own, day, (1 << size) - 1 << row)
        own = discipline.next_tied
        if own == number:
            break
    return price


@inlined
def _propose_cheapest(state: State, work: Record, number: int, pushes: Array) -> bool:
    """Propose the best place for more of a discipline, its pins first. False if there is none."""
    discipline, length = state.disciplines[number], _next_length(state, work, number)
    first_day, end_day = 0, state.grid[0].days
    for day in range(end_day):
        if discipline.pinned[day] & ~state.owners[number].taken[day]:
            first_day, end_day, length = day, day + 1, length if discipline.patterned else 1
    best_slot, best_price, best_random, ties = NONE, float(IMMOVABLE), work.random, 0
    # A last turn repeats the best, from the same random state and so with the same rooms.
    for day in range(first_day, end_day + 1):
        is_last = day == end_day
        starts = int(best_slot != NONE) if is_last else _places(state, number, day, length)
        while starts:
            slot = best_slot if is_last else day * DAY + lowest_bit(starts)
            starts &= starts - 1
            random = work.random = best_random if is_last else work.random
            price = float(_propose(state, work, number, slot, length))
            noise = 1 + below(work, NOISE_PERCENT) / 100
            pushed = pushes[number, slot]
            if is_last or (
                state.grid[0].hard_monitors and price < IMMOVABLE and price <= best_price + EVICTION
            ):
                price += study(state, work, NEVER / 2 if is_last else best_price - price)
            if is_last:
                discipline.evictions += price > 0 and discipline.evictions < 1 << 30
                pushes[number, slot] += price > 0
                return price < NEVER / 2
            clear(state, work)
            price = (price + pushed) * noise if price > 0 else price
            ties = 1 if price < best_price else ties + (price == best_price)
            if price <= best_price and price < IMMOVABLE and below(work, ties) == 0:
                best_slot, best_price, best_random = slot, price, random
    return False


@entry
def fill(state: State, everything: Array, waiting: Array, pushes: Array, steps: int, mending: int) -> None:
    """Take some steps towards a full timetable that breaks no hard monitor.

    1. Pick a discipline that lacks lessons, and the place for a meeting that evicts and breaks the least.
    2. Evict, and place it. If that had a price, it becomes dearer to evict in its turn, and that place
       becomes dearer to it (`pushes`), so that the search does not go round in circles.
    3. Or pick a broken monitor, make it dearer to break, and evict one of its meetings.
    """
    work, count = state.work[0], 0
    for number in range(len(state.disciplines)):
        state.disciplines[number].waiting = state.disciplines[number].missing > 0
        waiting[count] = number
        count += state.disciplines[number].waiting
    last_kept = -len(everything)
    for step in range(steps):
        if not (count or (mending and work.broken_count)):
            break
        if work.faults < work.kept_faults and 64 * (step - last_kept) >= len(everything):
            keep(state, work, everything)
            last_kept = step
        index = below(work, count)
        if count and not state.disciplines[waiting[index]].missing:
            state.disciplines[waiting[index]].waiting = False
            count -= 1
            waiting[index] = waiting[count]
            continue
        if work.broken_count and (not count or chance(work, mending)):
            monitor = state.monitors[state.broken[below(work, work.broken_count)]]
            monitor.weight += 1
            culprit = draw_culprit(state, work, monitor)
            is_ready = culprit != NONE and state.lessons[culprit].slot != NONE
            is_ready = is_ready and _evict(state, work, culprit) < IMMOVABLE
        elif _propose_cheapest(state, work, waiting[index], pushes):
            is_ready = True
        else:
            # Its own other meetings may be what is in the way.
            clear(state, work)
            discipline = state.disciplines[waiting[index]]
            discipline.evictions += discipline.evictions < 1 << 30
            sibling = discipline.first_lesson + below(work, discipline.end_lesson - discipline.first_lesson)
            is_ready = discipline.patterned and state.lessons[sibling].slot != NONE
            is_ready = is_ready and _evict(state, work, sibling) < IMMOVABLE
        if is_ready and (work.touched_count or study(state, work, NEVER / 2) != NEVER):
            make_move(state, work)
            for moved in range(work.moving_count):
                number = state.lessons[state.moving[moved]].discipline
                if not state.disciplines[number].waiting:
                    state.disciplines[number].waiting, waiting[count] = True, number
                    count += 1
        clear(state, work)
    if work.faults < work.kept_faults:
        keep(state, work, everything)
