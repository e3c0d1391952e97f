"""Whole timetables: counting one afresh, keeping the best, and taking lessons over from another."""

import math

from scheduler.engine.search.kernel.exchanges import keeps_rest_and_patterns
from scheduler.engine.search.kernel.faults import note_fault, shortfall
from scheduler.engine.search.kernel.journal import clear, enlist, make_move, study
from scheduler.engine.search.kernel.layout import NONE, Array, Record, State
from scheduler.engine.search.kernel.monitors import recount
from scheduler.engine.search.kernel.native import entry, inlined


@inlined
def is_better(work: Record) -> bool:
    """Than the timetable that is kept."""
    return work.faults < work.kept_faults or (work.faults == work.kept_faults and work.cost < work.kept_cost)


@inlined
def keep(state: State, work: Record, region: Array) -> None:
    """Remember where some lessons are."""
    for index in range(len(region)):
        lesson = state.lessons[region[index]]
        lesson.kept_slot, lesson.kept_room = lesson.slot, lesson.room
    work.kept_faults, work.kept_cost = work.faults, work.cost


@entry
def take_over(state: State, source: Array, region: Array, only_if_no_worse: bool) -> bool:
    """Move some lessons to where `source` has kept them, as one move. False if that is refused."""
    work = state.work[0]
    for index in range(len(region)):
        lesson, wanted = state.lessons[region[index]], source[region[index]]
        if lesson.slot != wanted.kept_slot or lesson.room != wanted.kept_room:
            enlist(state, work, region[index], wanted.kept_slot, wanted.kept_room)
    is_made = study(state, work, math.inf)
    if is_made and only_if_no_worse:
        faults = 0
        for index in range(work.moving_count):
            lesson = state.lessons[state.moving[index]]
            faults += (lesson.new_slot == NONE) - (lesson.slot == NONE)
        for index in range(work.watching_count):
            monitor = state.monitors[state.watching[index]]
            faults += monitor.hard * (monitor.new_count - monitor.count)
        is_no_worse = faults < 0 or (faults == 0 and work.cost_change <= 0)
        is_made = is_no_worse and keeps_rest_and_patterns(state, work)
    if is_made:
        make_move(state, work)
    clear(state, work)
    keep(state, work, region)
    return is_made


@entry
def count_costs(state: State, costs: Array) -> None:
    """Write what each owner costs, and set the totals. A monitor's cost goes to its owner or first member."""
    work, days = state.work[0], state.grid[0].days
    for number in range(len(state.owners)):
        owner = state.owners[number]
        costs[number] = owner.days_cost[owner.days]
        for day in range(days):
            costs[number] += state.day_costs[owner.table[day], owner.taken[day]] if owner.table[day] else 0
    for number in range(len(state.disciplines)):
        discipline = state.disciplines[number]
        note_fault(state, work, number, shortfall(state, number))
        costs[number] += discipline.base + discipline.room_cost
        for lesson in range(discipline.first_lesson, discipline.end_lesson):
            costs[number] += state.slot_prices[discipline.prices, state.lessons[lesson].slot]
    for number in range(len(state.monitors)):
        monitor = state.monitors[number]
        if not monitor.hard:
            payer = state.numbers[monitor.first_member] if monitor.owner == NONE else monitor.owner
            costs[payer] += monitor.weight * monitor.count
    work.cost = 0
    for number in range(len(costs)):
        work.cost += costs[number]


@entry
def count_monitors(state: State, table: Array, tabulated: int) -> None:
    """Count every monitor afresh or, given one to tabulate, add to `table` its cost for each mask of a day.

    The two jobs share a function so that counting is compiled only once for them.
    """
    days = state.grid[0].days
    for index in range(len(state.monitors) if tabulated == NONE else len(table)):
        monitor = state.monitors[index if tabulated == NONE else tabulated]
        if tabulated != NONE:
            state.owners[monitor.owner].new_taken[0] = index
        count = recount(state, monitor, (1 << days) - 1 if tabulated == NONE else 1)
        if tabulated != NONE:
            table[index] += monitor.weight * count
            state.owners[monitor.owner].new_taken[0] = 0
        else:
            monitor.count = count
            if monitor.hard:
                note_fault(state, state.work[0], len(state.disciplines) + index, count)
            for day in range(days):
                monitor.by_day[day] = monitor.new_by_day[day]
