"""The move under study: any lessons, each with a new slot and room. It is studied, then made or dropped."""

from scheduler.engine.search.kernel.faults import note_fault, shortfall
from scheduler.engine.search.kernel.layout import DAY, NONE, Record, State
from scheduler.engine.search.kernel.monitors import recount
from scheduler.engine.search.kernel.native import inlined, lowest_bit
from scheduler.engine.search.kernel.rooms import flip_room, note_occupant, room_cost, settle_rooms


@inlined
def enlist(state: State, work: Record, number: int, slot: int, room: int) -> None:
    lesson = state.lessons[number]
    lesson.moving, lesson.new_slot, lesson.new_room = True, slot, room
    state.moving[work.moving_count] = number
    work.moving_count += 1


@inlined
def _change_masks(state: State, work: Record) -> bool:
    """Show the move in its owners' masks, and start its change of cost with the prices. False on a clash."""
    touched = days = clash = change = 0
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        discipline, slot = state.disciplines[lesson.discipline], lesson.slot
        change += (
            state.slot_prices[discipline.prices, lesson.new_slot] - state.slot_prices[discipline.prices, slot]
        )
        day, bit = max(0, slot) >> 5, (slot != NONE) << (slot & DAY - 1)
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
            day, bit = lesson.new_slot >> 5, 1 << (lesson.new_slot & DAY - 1)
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
        return work.broken_penalty + state.faults[len(state.disciplines) + number].penalty
    return state.monitors[number].weight * work.cost_matters


@inlined
def study(state: State, work: Record, tolerance: float) -> bool:
    """Whether the move makes no clash, and its change of cost with penalties is within `tolerance`.

    What its rooms and monitors cost now is taken off first, so that every later step only adds, and the
    first that is too dear ends the study.
    """
    penalty, watching, has_rooms = 0.0, 0, False
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        if lesson.slot == NONE or lesson.new_slot == NONE:
            amount = work.missing_penalty + state.faults[lesson.discipline].penalty
            penalty += -amount if lesson.slot == NONE else amount
    if not _change_masks(state, work):
        return False
    change = work.cost_change
    for index in range(work.touched_count):
        number = state.touched[index]
        owner = state.owners[number]
        days, used = work.days, owner.days
        while days:
            day = lowest_bit(days)
            days &= days - 1
            old, new, table = owner.taken[day], owner.new_taken[day], owner.table[day]
            if table:
                change += state.day_costs[table, new] - state.day_costs[table, old]
            used += (new != 0) - (old != 0)
        change += owner.days_cost[used] - owner.days_cost[owner.days]
        if number < len(state.disciplines) and state.disciplines[number].seating != NONE:
            change -= state.disciplines[number].room_cost
            has_rooms = True
        for watcher in range(owner.first_watcher, owner.end_watcher):
            monitor = state.monitors[state.numbers[watcher]]
            if not monitor.touched:
                monitor.touched = True
                state.watching[watching] = state.numbers[watcher]
                watching += 1
                penalty -= _weight(state, work, state.numbers[watcher]) * monitor.count
    work.watching_count = watching
    if has_rooms:
        if change * work.cost_matters + penalty > tolerance or not settle_rooms(state, work):
            return False
        for index in range(work.touched_count):
            if state.touched[index] < len(state.disciplines):
                discipline = state.disciplines[state.touched[index]]
                if discipline.seating != NONE:
                    discipline.new_room_cost = room_cost(state, discipline)
                    change += discipline.new_room_cost
    work.cost_change = change
    total = change * work.cost_matters + penalty
    for index in range(watching):
        if total > tolerance:
            return False
        monitor = state.monitors[state.watching[index]]
        monitor.new_count = recount(state, monitor, work.days)
        total += _weight(state, work, state.watching[index]) * monitor.new_count
        work.cost_change += monitor.weight * (monitor.new_count - monitor.count)
    return total <= tolerance


@inlined
def _note_place(state: State, lesson: Record, number: int) -> None:
    if lesson.slot != NONE:
        discipline = state.disciplines[lesson.discipline]
        for link in range(discipline.first_link, discipline.end_link):
            state.at[state.numbers[link], lesson.slot] = number
        note_occupant(state, lesson, number)


@inlined
def make_move(state: State, work: Record) -> None:
    """It must have been studied to the end."""
    for index in range(work.moving_count):
        _note_place(state, state.lessons[state.moving[index]], NONE)
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        state.disciplines[lesson.discipline].missing += (lesson.new_slot == NONE) - (lesson.slot == NONE)
        lesson.slot, lesson.room, lesson.booked = lesson.new_slot, lesson.new_room, False
        _note_place(state, lesson, state.moving[index])
    for index in range(work.touched_count):
        number = state.touched[index]
        owner, days = state.owners[number], work.days
        while days:
            day = lowest_bit(days)
            days &= days - 1
            owner.days += (owner.new_taken[day] != 0) - (owner.taken[day] != 0)
            owner.taken[day] = owner.new_taken[day]
        if number < len(state.disciplines):
            state.disciplines[number].room_cost = state.disciplines[number].new_room_cost
            note_fault(state, work, number, shortfall(state, number))
    for index in range(work.watching_count):
        monitor = state.monitors[state.watching[index]]
        monitor.count = monitor.new_count
        if monitor.hard:
            note_fault(state, work, len(state.disciplines) + state.watching[index], monitor.count)
        for day in range(state.grid[0].days):
            monitor.by_day[day] = monitor.new_by_day[day]
    work.cost += work.cost_change
    work.rooms_released = False


@inlined
def clear(state: State, work: Record) -> None:
    """Empty the journal, dropping the move unless it was made."""
    for index in range(work.moving_count):
        lesson = state.lessons[state.moving[index]]
        if work.rooms_released:
            flip_room(state, lesson, lesson.new_room if lesson.booked else NONE, lesson.new_slot)
            flip_room(state, lesson, lesson.room, lesson.slot)
        lesson.moving, lesson.booked, lesson.new_slot, lesson.new_room = (
            False,
            False,
            lesson.slot,
            lesson.room,
        )
    days = work.days
    while days:
        day = lowest_bit(days)
        days &= days - 1
        for index in range(work.touched_count):
            owner = state.owners[state.touched[index]]
            owner.new_taken[day], owner.touched = owner.taken[day], False
        for index in range(work.watching_count):
            monitor = state.monitors[state.watching[index]]
            monitor.new_by_day[day], monitor.touched = monitor.by_day[day], False
    work.moving_count = work.touched_count = work.watching_count = work.days = 0
    work.rooms_released = False
