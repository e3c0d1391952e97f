"""Placing what is unplaced, by pushing out of the way whatever is easiest to place again."""

from scheduler.engine.search.chains import enlist, forget
from scheduler.engine.search.layout import CLOSED, DAY, NO_DAY, NONE, Array, Record, State
from scheduler.engine.search.native import below, bit_length, chance, count_bits, entry, inlined, lowest_bit
from scheduler.engine.search.placing import drop, keep, lift

IMPOSSIBLE = 1 << 60
EVICTION = 20  # the price of evicting a discipline that has never had to push
NOISE_PERCENT = 20
PAIRS_PERCENT = 70


@inlined
def _evict(state: State, work: Record, number: int) -> int:
    """List a lesson as in the way, with the rest of its meeting if that has a pattern. Returns the price."""
    if number == NONE or state.lessons[number].moving:
        return 0
    lesson = state.lessons[number]
    discipline, day = state.disciplines[lesson.discipline], lesson.slot >> 5
    rows = (
        state.owners[lesson.discipline].taken[day] if discipline.patterned else 1 << (lesson.slot & DAY - 1)
    )
    if work.moving_count + count_bits(rows) > len(work.moving):
        return IMPOSSIBLE >> 16
    while rows:
        slot = day * DAY + lowest_bit(rows)
        other = state.at[lesson.discipline, slot]
        enlist(state, work, other, slot, state.lessons[other].room)
        rows &= rows - 1
    return EVICTION + discipline.stubbornness


@inlined
def _room_for(state: State, work: Record, number: int, slot: int) -> int:
    """The pinned room, that of the lesson before, or the best free one; failing those, any that is open."""
    discipline = state.disciplines[number]
    if state.pin_room[discipline.pin_row, slot] != NONE:
        return state.pin_room[discipline.pin_row, slot]
    before = state.at[number, slot - 1] if slot else NONE
    if before != NONE and state.room_at[state.lessons[before].room, slot] == NONE:
        return state.lessons[before].room
    taken, seen = NONE, 0
    for choice in range(discipline.room_choices):
        room = state.room_order[discipline.seating, choice]
        occupant = state.room_at[room, slot]
        if occupant == NONE or (occupant != CLOSED and state.lessons[occupant].moving):
            return room
        if occupant != CLOSED:
            seen += 1
            taken = room if below(work, seen) == 0 else taken
    return taken


@inlined
def _clear_window(state: State, work: Record, number: int, day: int, window: int) -> int:
    """List all that is in the way of a discipline's meeting, and return the price of evicting it."""
    grid, discipline = state.grid[0], state.disciplines[number]
    price = 0
    for link in range(discipline.first_link + 1, discipline.end_link):
        who = state.links[link]
        owner = state.owners[who]
        for other_day in range(grid.days):
            near = other_day == grid.previous_day[day] or other_day == grid.next_day[day]
            rows = owner.taken[other_day] if other_day == day or (near and owner.rests) else 0
            while rows:
                row = lowest_bit(rows)
                rows &= rows - 1
                if other_day == day:
                    in_the_way = window >> row & 1
                elif other_day == grid.previous_day[day]:
                    in_the_way = window & grid.too_soon[row + 1]
                else:
                    in_the_way = grid.too_soon[bit_length(window)] >> row & 1
                if in_the_way:
                    price += _evict(state, work, state.at[who, other_day * DAY + row])
    if discipline.seating != NONE:
        for row in range(lowest_bit(window), bit_length(window)):
            slot = day * DAY + row
            price += _evict(state, work, state.room_at[_room_for(state, work, number, slot), slot])
    return price


@inlined
def _next_length(state: State, work: Record, number: int) -> int:
    """How many neighbouring lessons to place: under a pattern, one of its meetings that has no day."""
    discipline, owner = state.disciplines[number], state.owners[number]
    if not discipline.patterned:
        return 2 if discipline.cohesive and discipline.missing > 1 and chance(work, PAIRS_PERCENT) else 1
    chosen = seen = 0
    for meeting in range(NO_DAY):
        length, lacking = discipline.pattern[meeting], 0
        for day in range(NO_DAY):
            lacking += (discipline.pattern[day] == length) - (count_bits(owner.taken[day]) == length)
        if length and lacking > 0:
            seen += 1
            chosen = length if below(work, seen) == 0 else chosen
    return chosen


@inlined
def _cheapest_window(state: State, work: Record, number: int, pushes: Array) -> tuple[int, int, int]:
    """The day, rows and price of the best place for more of a discipline. Its pins come first."""
    grid, discipline, owner = state.grid[0], state.disciplines[number], state.owners[number]
    length, first_day, end_day, required = _next_length(state, work, number), 0, grid.days, 0
    for day in range(grid.days):
        bare = discipline.pinned[day] & ~owner.taken[day]
        if bare:
            first_day, end_day, required = day, day + 1, bare
    if required and not discipline.patterned:
        length, required = 1, 1 << lowest_bit(required)

    best_day, best_window, best_price = NONE, 0, IMPOSSIBLE
    ties = 0
    for day in range(first_day, end_day):
        rows = (discipline.open[day] | discipline.pinned[day]) & ~owner.taken[day]
        starts = 0 if discipline.patterned and owner.taken[day] else rows
        for step in range(1, length):
            starts &= rows >> step & grid.joined >> (step - 1)
        while starts:
            window = ((1 << length) - 1) << lowest_bit(starts)
            starts &= starts - 1
            if required & ~window:
                continue
            price = _clear_window(state, work, number, day, window)
            forget(state, work)
            if price:
                price += pushes[number, day * DAY + lowest_bit(window)]
                price += price * below(work, NOISE_PERCENT) // 100
            ties = 1 if price < best_price else ties + (price == best_price)
            if price <= best_price and below(work, ties) == 0:
                best_day, best_window, best_price = day, window, price
    return best_day, best_window, best_price


@inlined
def _take_out(state: State, number: int, waiting: Array, count: int) -> int:
    lesson = state.lessons[number]
    if not state.disciplines[lesson.discipline].waiting:
        state.disciplines[lesson.discipline].waiting = True
        waiting[count] = lesson.discipline
        count += 1
    lift(state, number)
    return count


@entry
def fill(
    state: State, notes: Array, region: Array, waiting: Array, pushes: Array, steps: int, focus: int
) -> None:
    """Take some steps towards a full timetable. In the notes, the cost is the number of unplaced lessons.

    1. Pick a discipline that lacks lessons, and the place for one more meeting that evicts the least.
    2. Evict, and place it. If that took an eviction, it becomes dearer to evict in its turn, and that
       place becomes dearer to it (`pushes`), so that the search does not go round in circles.

    With a `focus`, only that discipline and those that it evicts are placed, until there is any gain.
    """
    work = notes[0]
    count = work.cost = 0
    for number in range(len(state.disciplines)):
        discipline = state.disciplines[number]
        work.cost += discipline.missing
        discipline.waiting = discipline.missing > 0 and focus in (NONE, number)
        waiting[count] = number
        count += discipline.waiting
    last_kept = -len(region)
    for step in range(steps):
        if count == 0 or (focus != NONE and work.cost < work.kept_cost):
            break
        if work.cost < work.kept_cost and 64 * (step - last_kept) >= len(region):
            keep(state, region)
            work.kept_cost, last_kept = work.cost, step
        index = below(work, count)
        number = waiting[index]
        discipline = state.disciplines[number]
        day, window, price = _cheapest_window(state, work, number, pushes)
        if day == NONE:
            # Its own other meetings may be what is in the way.
            discipline.stubbornness += discipline.stubbornness < 1 << 30
            for lesson in range(
                discipline.first_lesson, discipline.end_lesson if discipline.patterned else 0
            ):
                work.cost += state.lessons[lesson].slot != NONE
                lift(state, lesson)
            continue
        if price and discipline.stubbornness < 1 << 30:
            discipline.stubbornness += 1
            pushes[number, day * DAY + lowest_bit(window)] += 1
        if _clear_window(state, work, number, day, window) >= IMPOSSIBLE >> 16:
            forget(state, work)
            continue
        for evicted in range(work.moving_count):
            count = _take_out(state, work.moving[evicted], waiting, count)
        work.cost += work.moving_count - count_bits(window)
        forget(state, work)
        for lesson in range(discipline.first_lesson, discipline.end_lesson):
            if window and state.lessons[lesson].slot == NONE:
                slot = day * DAY + lowest_bit(window)
                window &= window - 1
                drop(
                    state,
                    lesson,
                    slot,
                    NONE if discipline.seating == NONE else _room_for(state, work, number, slot),
                )
        if discipline.missing == 0:
            discipline.waiting = False
            count -= 1
            waiting[index] = waiting[count]
    if work.cost < work.kept_cost:
        keep(state, region)
        work.kept_cost = work.cost
