"""The measures of `rules/measures.py`, on the masks after the current move."""

from scheduler.engine.search.kernel.bits import (
    bit_length,
    count_bits,
    day_of,
    has_row,
    lowest_bit,
    only_lowest,
    without_lowest,
)
from scheduler.engine.search.kernel.layout import DAY, NONE, Record, State
from scheduler.engine.search.kernel.native import inlined

# Those up to LESSONS read only which periods are busy; those from ROOMS on read rooms.
NAMES = (
    *("periods", "days", "gaps", "late_start", "in_a_row", "span", "shifts", "alone"),
    *("lessons", "meetings", "starts", "stray_starts"),
    *("rooms", "building_changes"),
)
PERIODS, DAYS, GAPS, LATE_START, IN_A_ROW, SPAN, SHIFTS, ALONE = range(8)
LESSONS, MEETINGS, STARTS, STRAY_STARTS, ROOMS, BUILDING_CHANGES = range(8, 14)


@inlined
def firsts(grid: Record, mask: int) -> int:
    """The rows at which a mask's stretches start."""
    return mask & ~((mask & grid.joined) << 1)


@inlined
def lasts(grid: Record, mask: int) -> int:
    return mask & ~(mask >> 1 & grid.joined)


@inlined
def _of_busy_periods(grid: Record, measure: int, busy: int, open_times: int) -> int:
    count = 0
    if measure == PERIODS:
        count = count_bits(busy)
    elif measure == DAYS:
        count = 1
    elif measure == GAPS:
        starts, ends = firsts(grid, busy), lasts(grid, busy)
        starts = without_lowest(starts)
        while starts:
            before, after = only_lowest(ends), only_lowest(starts)
            if grid.shift[lowest_bit(before)] & after:
                count += count_bits((after - 2 * before) & open_times)
            starts, ends = starts ^ after, ends ^ before
    elif measure == LATE_START:
        count = count_bits(grid.shift[lowest_bit(busy)] & open_times & (only_lowest(busy) - 1))
    elif measure == IN_A_ROW:
        while busy:
            busy &= busy >> 1 & grid.joined
            count += 1
    elif measure == SPAN:
        count = bit_length(busy) - lowest_bit(busy)
    elif measure == SHIFTS:
        while busy:
            busy &= ~grid.shift[lowest_bit(busy)]
            count += 1
    elif measure == ALONE:
        count = count_bits(firsts(grid, busy) & lasts(grid, busy))
    return count


@inlined
def _of_each_discipline(state: State, monitor: Record, day: int, rows: int, open_times: int) -> int:
    count = 0
    for member in range(monitor.first_member, monitor.end_member):
        own = state.owners[state.numbers[member]].new_taken[day] & rows
        starts = firsts(state.grid[0], own)
        if monitor.measure == LESSONS:
            count += count_bits(own)
        elif monitor.measure == MEETINGS:
            count += count_bits(starts)
        elif monitor.measure == STRAY_STARTS:
            count += count_bits(starts & ~open_times)
        else:
            count |= starts
    return count


@inlined
def rooms_in_use(state: State, monitor: Record, day: int, rows: int) -> int:
    """How many different rooms are used on some rows of a day or, if the day is NONE, all week."""
    count = 0
    for word in range(0, state.grid[0].rooms, 64):
        seen = 0
        for member in range(monitor.first_member, monitor.end_member):
            discipline = state.disciplines[state.numbers[member]]
            for number in range(discipline.first_lesson, discipline.end_lesson):
                slot, room = state.lessons[number].new_slot, state.lessons[number].new_room
                if word <= room < min(word + 64, state.grid[0].rooms) and (day < 0 or day == day_of(slot)):
                    counted = state.masks[monitor.within, day_of(slot)] & rows
                    seen |= has_row(counted, slot) << (room - word)
        count += count_bits(seen)
    return count


@inlined
def _new_lesson_at(state: State, owner: int, slot: int) -> int:
    """The lesson that an owner has in a slot after the current move. The slot must be busy then."""
    number = state.at[owner, slot]
    if number != NONE and state.lessons[number].new_slot == slot:
        return number
    for index in range(state.work[0].moving_count):
        lesson = state.lessons[state.moving[index]]
        discipline = state.disciplines[lesson.discipline]
        for link in range(discipline.first_link, discipline.end_link if lesson.new_slot == slot else 0):
            number = state.moving[index] if state.numbers[link] == owner else number
    return number


@inlined
def _changes_of_building(state: State, monitor: Record, day: int, rows: int) -> int:
    """How many changes of building leave less time than the monitor's minutes."""
    grid, count, here, left_at = state.grid[0], 0, NONE, 0
    while rows:
        row = lowest_bit(rows)
        rows = without_lowest(rows)
        for place in range(monitor.end_member - monitor.first_member if monitor.owner == NONE else 1):
            owner = state.numbers[monitor.first_member + place] if monitor.owner == NONE else monitor.owner
            if state.owners[owner].new_taken[day] >> row & 1:
                room = state.lessons[_new_lesson_at(state, owner, day * DAY + row)].new_room
                there = state.buildings[room] if room >= 0 else NONE
                if there != NONE:
                    count += here != NONE and here != there and grid.start[row] - left_at < monitor.minutes
                    here, left_at = there, grid.end[row]
    return count


@inlined
def measure_of(state: State, monitor: Record, day: int, busy: int) -> int:
    """The measure of some busy rows of a day. For STARTS it is a mask, so that days can be combined."""
    open_times = state.masks[monitor.open_times, day]
    if monitor.measure < LESSONS:
        return _of_busy_periods(state.grid[0], monitor.measure, busy, open_times)
    if monitor.measure < ROOMS:
        return _of_each_discipline(state, monitor, day, busy, open_times)
    if monitor.measure == ROOMS:
        return rooms_in_use(state, monitor, day, busy)
    return _changes_of_building(state, monitor, day, busy)


@inlined
def of_week(state: State, monitor: Record) -> int:
    """Combine the measures of the days."""
    if monitor.measure == ROOMS:
        return rooms_in_use(state, monitor, NONE, -1)
    total = longest = starts = 0
    for day in range(state.grid[0].days):
        value = monitor.new_by_day[day]
        total, longest, starts = total + value, max(longest, value), starts | value
    return (
        count_bits(starts) if monitor.measure == STARTS else longest if monitor.measure == IN_A_ROW else total
    )


@inlined
def excess(monitor: Record, value: int) -> int:
    return max(0, value - monitor.most, monitor.least - value)
