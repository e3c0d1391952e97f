"""The list of what is wrong: broken hard monitors, and disciplines that lack lessons.

Each has a penalty. An index into `faults` is a discipline's number or, after those, a monitor's.
"""

from scheduler.engine.search.kernel.layout import DAY, NONE, Record, State
from scheduler.engine.search.kernel.native import below, count_bits, inlined, lowest_bit

PIN = 1 << 20  # lessons: no timetable is fuller for having lost a pinned one
FARTHEST = 12  # steps of a walk from a fault
DRAWS = 6  # of a lesson, before settling for one that is not on a day to blame


@inlined
def note_fault(state: State, work: Record, index: int, count: int) -> None:
    fault = state.faults[index]
    work.faults += count - fault.count
    if count and not fault.count:
        state.broken[work.broken_count], fault.place = index, work.broken_count
        work.broken_count += 1
    elif fault.count and not count:
        work.broken_count -= 1
        last = state.broken[work.broken_count]
        state.broken[fault.place], state.faults[last].place = last, fault.place
    fault.count = count


@inlined
def shortfall(state: State, number: int) -> int:
    """A discipline that lacks a pin or part of a pattern is left out in the end, and all its pins with it."""
    discipline, pins, is_lost = state.disciplines[number], 0, False
    for day in range(state.grid[0].days if discipline.missing else 0):
        pins += count_bits(discipline.pinned[day])
        is_lost |= discipline.patterned or discipline.pinned[day] & ~state.owners[number].taken[day] != 0
    return discipline.missing + PIN * pins * is_lost


@inlined
def draw_culprit(state: State, work: Record, monitor: Record) -> int:
    """A lesson that may be to blame for a broken monitor, or NONE."""
    number = NONE
    for _ in range(DRAWS):
        member = monitor.first_member + below(work, monitor.end_member - monitor.first_member)
        discipline = state.disciplines[state.numbers[member]]
        if discipline.end_lesson > discipline.first_lesson:
            number = discipline.first_lesson + below(work, discipline.end_lesson - discipline.first_lesson)
            slot = state.lessons[number].slot
            if slot != NONE and (monitor.measure == NONE or monitor.by_day[slot // DAY]):
                break
    return number


@inlined
def draw_near_a_fault(state: State, work: Record, otherwise: int) -> int:
    """A lesson that is a few shared professors or classes away from a fault."""
    number, index = otherwise, state.broken[below(work, work.broken_count)]
    if index >= len(state.disciplines):
        index = state.numbers[state.monitors[index - len(state.disciplines)].first_member]
    for _ in range(1 + below(work, FARTHEST)):
        discipline = state.disciplines[index]
        owner = state.numbers[
            discipline.end_link - 1 - below(work, min(2, discipline.end_link - discipline.first_link))
        ]
        day = below(work, state.grid[0].days)
        rows = state.owners[owner].taken[day]
        for _ in range(below(work, count_bits(rows))):
            rows &= rows - 1
        if rows:
            number = state.at[owner, day * DAY + lowest_bit(rows)]
            index = state.lessons[number].discipline
    return number
