"""Simulated annealing over the lessons of a region."""

import math

from scheduler.engine.search.chains import forget, keeps_rest_and_patterns, time_delta
from scheduler.engine.search.costs import room_cost
from scheduler.engine.search.layout import NONE, REFUSED, Array, Record, State
from scheduler.engine.search.moves import propose_times
from scheduler.engine.search.native import below, chance, entry, inlined
from scheduler.engine.search.placing import drop, keep, lift
from scheduler.engine.search.rooming import propose_rooms, room_costs, settle_rooms

ROOM_MOVES = 3  # percent


@inlined
def _study_move(state: State, work: Record, number: int, tolerance: int) -> int:
    """Draw a move around a lesson. Returns its change of cost, or REFUSED if that is above `tolerance`."""
    lesson = state.lessons[number]
    delta = 0
    if lesson.slot == NONE:
        return REFUSED
    if lesson.room != NONE and chance(work, ROOM_MOVES):
        if not propose_rooms(state, work, number, tolerance):
            return REFUSED
        first_day = second_day = NONE
    else:
        first_day, second_day = lesson.slot >> 5, propose_times(state, work, number)
        if second_day == NONE:
            return REFUSED
        delta = time_delta(state, work, first_day, second_day)
    if state.grid[0].rooms:
        delta -= room_costs(state, work, False)
        if delta > tolerance or not settle_rooms(state, work):
            return REFUSED
        delta += room_costs(state, work, True)
    if delta > tolerance or not (
        first_day == NONE or keeps_rest_and_patterns(state, work, first_day, second_day)
    ):
        return REFUSED
    return delta


@inlined
def _make_move(state: State, work: Record) -> None:
    for index in range(work.moving_count):
        lesson = state.lessons[work.moving[index]]
        slot, room = lesson.new_slot, lesson.new_room
        lift(state, work.moving[index])
        lesson.new_slot, lesson.new_room = slot, room
    for index in range(work.moving_count):
        lesson = state.lessons[work.moving[index]]
        drop(state, work.moving[index], lesson.new_slot, lesson.new_room)
    for index in range(work.touched_count if state.grid[0].rooms else 0):
        if work.touched[index] < len(state.disciplines):
            discipline = state.disciplines[work.touched[index]]
            discipline.room_cost = room_cost(state, discipline)


@entry
def anneal(state: State, notes: Array, region: Array, moves: int, hot: float, cold: float) -> None:
    """Try some moves while cooling geometrically, or fewer if the cost in the notes reaches 0.

    The best timetable met is kept, and a later one replaces it on a tie.
    """
    work = notes[0]
    temperature, cooling = hot, (cold / hot) ** (1 / moves)
    last_kept = -len(region)
    for move in range(moves):
        if work.cost <= 0:
            break
        temperature *= cooling
        tolerance = int(-temperature * math.log((below(work, 1 << 30) + 1) / (1 << 30)))
        delta = _study_move(state, work, region[below(work, len(region))], tolerance)
        if delta != REFUSED:
            # Keep only when about to climb, and not so often that the copying slows the search.
            if delta > 0 and work.cost < work.kept_cost and move - last_kept >= len(region):
                keep(state, region)
                work.kept_cost, last_kept = work.cost, move
            _make_move(state, work)
            work.cost += delta
        forget(state, work)
    if work.cost <= work.kept_cost:
        keep(state, region)
        work.kept_cost = work.cost
