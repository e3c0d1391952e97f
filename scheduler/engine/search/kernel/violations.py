"""The list of violations: disciplines that lack lessons, and broken hard monitors.

Each has a penalty. An index into `violations` is a discipline's number or, after those, a monitor's.
"""

from scheduler.engine.search.kernel.bits import count_bits, day_of, lowest_bit, without_lowest
from scheduler.engine.search.kernel.layout import DAY, NONE, Record, State
from scheduler.engine.search.kernel.native import inlined, random_below, random_in

PIN = 1 << 20  # a lost pin counts as this many unplaced lessons, so that pins are kept first
FARTHEST = 12  # steps of a walk from a violation
DRAWS = 6  # tries to find a lesson on a day on which the monitor is broken


@inlined
def set_violation(state: State, work: Record, index: int, count: int) -> None:
    violation = state.violations[index]
    work.violations += count - violation.count
    if count and not violation.count:
        state.violated[work.violated_count], violation.place = index, work.violated_count
        work.violated_count += 1
    elif violation.count and not count:
        work.violated_count -= 1
        last = state.violated[work.violated_count]
        state.violated[violation.place], state.violations[last].place = last, violation.place
    violation.count = count


@inlined
def lesson_penalty(state: State, work: Record, number: int) -> float:
    """What each unplaced lesson of a discipline costs."""
    return work.missing_penalty + state.violations[number].penalty


@inlined
def shortfall(state: State, number: int) -> int:
    """A discipline's count of violations.

    One that lacks a pin or part of a pattern is left out of the result, so it loses all its pins.
    """
    discipline, pins, is_lost = state.disciplines[number], 0, False
    for day in range(state.grid[0].days if discipline.missing else 0):
        pins += count_bits(discipline.pinned[day])
        is_lost |= discipline.patterned or discipline.pinned[day] & ~state.owners[number].taken[day] != 0
    return discipline.missing + PIN * pins * is_lost


@inlined
def draw_from_monitor(state: State, work: Record, monitor: Record) -> int:
    """A random lesson among those that a broken monitor counts, or NONE."""
    number = NONE
    for _ in range(DRAWS):
        member = random_in(work, monitor.first_member, monitor.end_member)
        discipline = state.disciplines[state.numbers[member]]
        if discipline.end_lesson > discipline.first_lesson:
            number = random_in(work, discipline.first_lesson, discipline.end_lesson)
            slot = state.lessons[number].slot
            if slot != NONE and (monitor.measure == NONE or monitor.by_day[day_of(slot)]):
                break
    return number


@inlined
def draw_near_a_violation(state: State, work: Record, otherwise: int) -> int:
    """A lesson that is a few shared professors or classes away from a violation."""
    number, index = otherwise, state.violated[random_below(work, work.violated_count)]
    if index >= len(state.disciplines):
        index = state.numbers[state.monitors[index - len(state.disciplines)].first_member]
    for _ in range(1 + random_below(work, FARTHEST)):
        discipline = state.disciplines[index]
        owner = state.numbers[
            discipline.end_link - 1 - random_below(work, min(2, discipline.end_link - discipline.first_link))
        ]
        day = random_below(work, state.grid[0].days)
        rows = state.owners[owner].taken[day]
        for _ in range(random_below(work, count_bits(rows))):
            rows = without_lowest(rows)
        if rows:
            number = state.at[owner, day * DAY + lowest_bit(rows)]
            index = state.lessons[number].discipline
    return number
