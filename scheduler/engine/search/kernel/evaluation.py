"""The current move: any lessons, each with a new slot and room. It is evaluated, then made or dropped."""

from scheduler.engine.search.kernel.bits import bit_length, bit_of, day_of, lowest_bit, row_of, without_lowest
from scheduler.engine.search.kernel.layout import NO_DAY, NONE, Record, State
from scheduler.engine.search.kernel.monitors import recount
from scheduler.engine.search.kernel.native import called, inlined
from scheduler.engine.search.kernel.rooms import book_rooms, room_cost, set_occupant, toggle_booking
from scheduler.engine.search.kernel.violations import lesson_penalty, set_violation, shortfall


@inlined
def add_to_move(state: State, work: Record, number: int, slot: int, room: int) -> None:
    lesson = state.lessons[number]
    lesson.moving, lesson.new_slot, lesson.new_room = True, slot, room
    state.moving[work.moving_count] = number
    work.moving_count += 1


@inlined
def _change_masks(state: State, work: Record) -> bool:
    """Apply the move to its owners' `new_taken`, and add up the prices of its slots. False on a clash."""
    touched = days = clash = change = 0
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        discipline, slot = state.disciplines[lesson.discipline], lesson.slot
        change += (
            state.slot_prices[discipline.prices, lesson.new_slot] - state.slot_prices[discipline.prices, slot]
        )
        day, bit = day_of(max(0, slot)), (slot != NONE) << row_of(slot)
        days |= (slot != NONE) << day
        for link in range(discipline.first_link, discipline.end_link):
            owner = state.owners[state.numbers[link]]
            state.touched[touched] = state.numbers[link]
            touched += not owner.touched
            owner.touched = True
            owner.new_taken[day] ^= bit
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        if lesson.new_slot != NONE:
            discipline = state.disciplines[lesson.discipline]
            day, bit = day_of(lesson.new_slot), bit_of(lesson.new_slot)
            days |= 1 << day
            for link in range(discipline.first_link, discipline.end_link):
                owner = state.owners[state.numbers[link]]
                clash |= owner.new_taken[day] & bit
                owner.new_taken[day] |= bit
    work.touched_count, work.days, work.cost_change = touched, days, change
    return not clash


@inlined
def _weight(state: State, work: Record, number: int) -> float:
    if state.monitors[number].hard:
        return work.broken_penalty + state.violations[len(state.disciplines) + number].penalty
    return state.monitors[number].weight * work.cost_factor


@inlined
def _penalty_of_placements(state: State, work: Record) -> float:
    """The change in penalty for the lessons that the move places and unplaces."""
    penalty = 0.0
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        if lesson.slot == NONE or lesson.new_slot == NONE:
            amount = lesson_penalty(state, work, lesson.discipline)
            penalty += -amount if lesson.slot == NONE else amount
    return penalty


@inlined
def _change_of_days(state: State, owner: Record, days: int) -> int:
    """The change in the costs that are looked up from an owner's masks and from its number of days."""
    change, used = 0, owner.days
    while days:
        day = lowest_bit(days)
        days = without_lowest(days)
        old, new, table = owner.taken[day], owner.new_taken[day], owner.table[day]
        if table:
            change += state.day_costs[table, new] - state.day_costs[table, old]
        used += (new != 0) - (old != 0)
    return change + owner.days_cost[used] - owner.days_cost[owner.days]


@inlined
def _first_to_recount(owner: Record, days: int) -> int:
    """Lessons that change places often leave their owner's masks as they were, and so most of its counts."""
    while days and owner.first_monitor < owner.end_of_mask_monitors:
        if owner.taken[lowest_bit(days)] != owner.new_taken[lowest_bit(days)]:
            return owner.first_monitor
        days = without_lowest(days)
    return owner.end_of_mask_monitors


@inlined
def _new_cost_of_rooms(state: State, work: Record) -> int:
    cost = 0
    for index in range(work.touched_count):
        if state.touched[index] < len(state.disciplines):
            discipline = state.disciplines[state.touched[index]]
            if discipline.seating != NONE:
                discipline.new_room_cost = room_cost(state, discipline)
                cost += discipline.new_room_cost
    return cost


@inlined
def evaluate(state: State, work: Record, tolerance: float) -> bool:
    """Whether the move makes no clash, and its change of cost with penalties is within `tolerance`.

    The present cost of its rooms and monitors is subtracted first. Every later step then only adds, so the
    evaluation can end as soon as the sum is too high.
    """
    penalty, affected, has_rooms = _penalty_of_placements(state, work), 0, False
    if not _change_masks(state, work):
        return False
    change = work.cost_change
    for index in range(work.touched_count):
        number = state.touched[index]
        owner = state.owners[number]
        change += _change_of_days(state, owner, work.days)
        if number < len(state.disciplines) and state.disciplines[number].seating != NONE:
            change -= state.disciplines[number].room_cost
            has_rooms = True
        for place in range(_first_to_recount(owner, work.days), owner.end_monitor):
            monitor = state.monitors[state.numbers[place]]
            if not monitor.touched:
                monitor.touched = True
                state.affected[affected] = state.numbers[place]
                affected += 1
                penalty -= _weight(state, work, state.numbers[place]) * monitor.count
    work.affected_count = affected
    if has_rooms:
        if change * work.cost_factor + penalty > tolerance or not book_rooms(state, work):
            return False
        change += _new_cost_of_rooms(state, work)
    work.cost_change = change
    total = change * work.cost_factor + penalty
    for index in range(affected):
        if total > tolerance:
            return False
        monitor = state.monitors[state.affected[index]]
        monitor.new_count = recount(state, monitor, work.days)
        total += _weight(state, work, state.affected[index]) * monitor.new_count
        work.cost_change += monitor.weight * (monitor.new_count - monitor.count)
    work.weighted_change = total
    return total <= tolerance


@inlined
def keeps_rest_and_patterns(state: State, work: Record, checks_patterns: bool) -> bool:
    """For a move that has been evaluated. These two rules, like clashes, are never broken for a penalty."""
    grid = state.grid[0]
    for index in range(work.touched_count):
        number = state.touched[index]
        owner = state.owners[number]
        if owner.needs_rest:
            for day in range(grid.days):
                if owner.new_taken[grid.next_day[day]] & grid.too_soon[bit_length(owner.new_taken[day])]:
                    return False
        elif checks_patterns and number < len(state.disciplines) and state.disciplines[number].patterned:
            # Meetings move whole, so a pattern breaks only if two of them land on one day.
            days = 0
            for day in range(grid.days):
                days += owner.new_taken[day] != 0
            if days != owner.days:
                return False
    return True


@inlined
def _set_place(state: State, lesson: Record, number: int) -> None:
    if lesson.slot != NONE:
        discipline = state.disciplines[lesson.discipline]
        for link in range(discipline.first_link, discipline.end_link):
            state.at[state.numbers[link], lesson.slot] = number
        set_occupant(state, lesson, number)


@inlined
def _note_standard_time(state: State, number: int) -> None:
    """Look up which standard time a discipline has, after its lessons have moved."""
    discipline, owner = state.disciplines[number], state.owners[number]
    discipline.standard_time = NONE
    for place in range(discipline.first_standard_time, discipline.end_standard_time):
        time = state.standard_times[state.numbers[place]]
        if time.rows[day_of(time.first_slot)] == owner.taken[day_of(time.first_slot)]:
            differences = 0
            for day in range(NO_DAY):
                differences |= time.rows[day] ^ owner.taken[day]
            if not differences:
                discipline.standard_time = state.numbers[place]
                return


@called
def make_move(state: State, work: Record) -> None:
    """The move must have passed `evaluate`."""
    for index in range(work.moving_count):
        _set_place(state, state.lessons[state.moving[index]], NONE)
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        state.disciplines[lesson.discipline].missing += (lesson.new_slot == NONE) - (lesson.slot == NONE)
        lesson.slot, lesson.room, lesson.booked = lesson.new_slot, lesson.new_room, False
        _set_place(state, lesson, state.moving[index])
    for index in range(work.touched_count):
        number = state.touched[index]
        owner, days = state.owners[number], work.days
        while days:
            day = lowest_bit(days)
            days = without_lowest(days)
            owner.days += (owner.new_taken[day] != 0) - (owner.taken[day] != 0)
            owner.taken[day] = owner.new_taken[day]
        if number < len(state.disciplines):
            state.disciplines[number].room_cost = state.disciplines[number].new_room_cost
            set_violation(state, work, number, shortfall(state, number))
            _note_standard_time(state, number)
    for index in range(work.affected_count):
        monitor = state.monitors[state.affected[index]]
        monitor.count = monitor.new_count
        if monitor.hard:
            set_violation(state, work, len(state.disciplines) + state.affected[index], monitor.count)
        for day in range(state.grid[0].days):
            monitor.by_day[day] = monitor.new_by_day[day]
    work.cost += work.cost_change
    work.rooms_released = False


@inlined
def clear_move(state: State, work: Record) -> None:
    """Get ready for the next move, and undo the traces of this one unless it was made."""
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        if work.rooms_released:
            toggle_booking(state, lesson, lesson.new_room if lesson.booked else NONE, lesson.new_slot)
            toggle_booking(state, lesson, lesson.room, lesson.slot)
        lesson.moving = lesson.booked = False
        lesson.new_slot, lesson.new_room = lesson.slot, lesson.room
    days = work.days
    while days:
        day = lowest_bit(days)
        days = without_lowest(days)
        for index in range(work.touched_count):
            owner = state.owners[state.touched[index]]
            owner.new_taken[day], owner.touched = owner.taken[day], False
        for index in range(work.affected_count):
            monitor = state.monitors[state.affected[index]]
            monitor.new_by_day[day], monitor.touched = monitor.by_day[day], False
    work.moving_count = work.touched_count = work.affected_count = work.days = 0
    work.rooms_released = False
