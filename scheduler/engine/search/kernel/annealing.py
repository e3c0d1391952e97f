"""Simulated annealing over the lessons of a region.

An unplaced lesson and a broken hard monitor each cost a penalty, which rises for as long as the violation
lasts. So the same loop finds the first feasible timetable and then lowers its cost.
"""

import math
from typing import NamedTuple

from scheduler.engine.search.kernel.clashes import commit_students
from scheduler.engine.search.kernel.enrolling import change_section, draw_seat
from scheduler.engine.search.kernel.evaluation import clear_move, evaluate, keeps_rest_and_patterns, make_move
from scheduler.engine.search.kernel.exchanges import CUTTING, propose_exchange
from scheduler.engine.search.kernel.insertions import evict, evict_day_or_room, propose_insertion
from scheduler.engine.search.kernel.layout import NONE, PER_WEEK, Array, Record, State
from scheduler.engine.search.kernel.measures import DAYS, ROOMS
from scheduler.engine.search.kernel.meetings import ANYWHERE, INTO_PAIRS
from scheduler.engine.search.kernel.native import chance, entry, inlined, random_below
from scheduler.engine.search.kernel.retiming import (
    escape_clashes,
    most_gained_by_students,
    price_times,
    undo_students,
)
from scheduler.engine.search.kernel.room_moves import propose_rooms
from scheduler.engine.search.kernel.rooms import rooms_cover_whole_meetings
from scheduler.engine.search.kernel.standard_moves import propose_standard_time
from scheduler.engine.search.kernel.states import is_better, keep_as_best
from scheduler.engine.search.kernel.violations import draw_from_monitor, draw_near_a_violation

ROOM_MOVES = 3  # percent
EVICTIONS = 5  # percent of the moves that start from a broken monitor
WHOLE_EVICTIONS = 5  # the same, for those that empty a day or a room under a maximum of days or rooms
LESSONS_A_VIOLATION = 2000  # with more, a random lesson is too seldom near a violation to help with it
DECAY_EVERY = 16  # moves
SEATS_A_MOVE = 10  # looking at this many seats counts as one more move, since it takes about as long
NO_MOVE, EXCHANGE, STANDARD_MOVE, OTHER_MOVE = range(4)


class Conditions(NamedTuple):
    """The settings of one call of `anneal`."""

    temperature: float
    cost_factor: float  # from 1 down to 0, when only the violations count
    missing: float  # the least penalty of an unplaced lesson
    broken: float  # the least penalty of each count of a hard monitor
    rise: float  # what a violation's own penalty gains with each move that starts from it
    decay: float  # the share of its own penalty that a random violation loses every DECAY_EVERY moves
    focus: int  # the percent of moves that start from a violation, while there is any
    unplacing: int  # the percent of the other moves that only take a meeting out
    student_moves: int = 0  # the percent of moves that only change students' sections
    student_temperature: float = 0.0
    lasting: float = 1.0  # the share of new clashes that students are expected to keep; 1 if none may move


@inlined
def _draw_cuts(work: Record) -> int:
    return ANYWHERE if chance(work, CUTTING) else INTO_PAIRS


@inlined
def _draw_tolerance(work: Record, temperature: float) -> float:
    """The largest rise in cost that the Metropolis rule accepts this time."""
    return -temperature * math.log((random_below(work, 1 << 30) + 1) / (1 << 30))


@inlined
def _limits_days_or_rooms(state: State, monitor: Record) -> bool:
    if monitor.measure == ROOMS:
        return monitor.per == PER_WEEK and monitor.most < state.grid[0].rooms
    return monitor.measure == DAYS and monitor.most < state.grid[0].days


@inlined
def _propose(state: State, work: Record, region: Array, conditions: Conditions) -> tuple[int, float]:
    """Draw a move of lessons. Returns its kind and its tolerance."""
    number, incomplete = region[random_below(work, len(region))], NONE
    is_eviction = conditions.unplacing > 0 and chance(work, conditions.unplacing)
    if work.violated_count and chance(work, conditions.focus):
        index = state.violated[random_below(work, work.violated_count)]
        state.violations[index].penalty += conditions.rise
        if index < len(state.disciplines):
            incomplete = index
        else:
            monitor = state.monitors[index - len(state.disciplines)]
            number = draw_from_monitor(state, work, monitor)
            if number != NONE and _limits_days_or_rooms(state, monitor) and chance(work, WHOLE_EVICTIONS):
                is_drawn = evict_day_or_room(state, work, monitor, state.lessons[number])
                return OTHER_MOVE if is_drawn else NO_MOVE, _draw_tolerance(work, conditions.temperature)
            is_eviction = chance(work, EVICTIONS)
    elif 0 < LESSONS_A_VIOLATION * work.violated_count < len(region):
        number = draw_near_a_violation(state, work, number)
    if incomplete == NONE and number == NONE:
        return NO_MOVE, 0.0

    own = state.lessons[number].discipline if incomplete == NONE else incomplete
    discipline, kind = state.disciplines[own], OTHER_MOVE
    if discipline.standard_moves and chance(work, discipline.standard_moves):
        tolerance = _draw_tolerance(work, conditions.temperature)
        may_unplace = state.violations[own].count > 0 or is_eviction
        is_drawn = propose_standard_time(state, work, own, tolerance, may_unplace, conditions.lasting)
        return STANDARD_MOVE if is_drawn else NO_MOVE, tolerance
    if incomplete != NONE:
        cuts, tolerance = _draw_cuts(work), _draw_tolerance(work, conditions.temperature)
        is_drawn = discipline.movable and propose_insertion(state, work, incomplete, cuts, tolerance)
        return OTHER_MOVE if is_drawn else NO_MOVE, tolerance
    if is_eviction:
        cuts = _draw_cuts(work)
        is_drawn = state.lessons[number].slot != NONE and evict(state, work, number, cuts)
    elif state.lessons[number].slot == NONE:
        is_drawn = False
    elif state.lessons[number].room != NONE and chance(work, ROOM_MOVES):
        is_drawn = propose_rooms(state, work, number)
    else:
        is_drawn, kind = propose_exchange(state, work, number), EXCHANGE
    return (kind, _draw_tolerance(work, conditions.temperature)) if is_drawn else (NO_MOVE, 0.0)


@entry
def anneal(state: State, region: Array, moves: int, enough: int, conditions: Conditions) -> None:
    """Try some moves, or fewer if the timetable is feasible and its cost is low `enough`.

    The best timetable that it meets is kept, and the last one wins a tie.
    """
    work, students, tally = state.work[0], state.students, state.students.tally[0]
    work.cost_factor = conditions.cost_factor
    work.missing_penalty, work.broken_penalty = conditions.missing, conditions.broken
    student_moves = conditions.student_moves if len(students.seats) else 0
    between_copies = (len(region) + (len(students.seats) if student_moves else 0) + 3) // 4
    move, next_copy = 0, 0
    while move < moves and (work.cost > enough or work.violated_count):
        if move % DECAY_EVERY == 0:
            state.violations[random_below(work, len(state.violations))].penalty *= 1 - conditions.decay
        if student_moves and chance(work, student_moves):
            kind, seat, work.cost_change = OTHER_MOVE, draw_seat(students, work), 0
            tolerance = _draw_tolerance(work, conditions.student_temperature) * students.seats[seat].size
            is_accepted = change_section(students, work, seat, tolerance)
        else:
            kind, tolerance = _propose(state, work, region, conditions)
            # Students are the slowest to price, so they come last.
            is_accepted = (
                kind != NO_MOVE
                and evaluate(state, work, tolerance + most_gained_by_students(state, work))
                and (kind == OTHER_MOVE or keeps_rest_and_patterns(state, work, kind == EXCHANGE))
                and rooms_cover_whole_meetings(state, work)
            )
            if is_accepted and tally.has_demand:
                limit = (tolerance - work.weighted_change) / max(work.cost_factor, 1e-30)
                is_accepted = price_times(state, work, limit, conditions.lasting)
                if is_accepted and conditions.lasting < 1:
                    escape_clashes(students, work, limit)
                is_accepted &= tally.cost_change <= limit
        if is_accepted:
            work.cost_change += tally.cost_change
            # Copying is slow, so a best timetable is kept only before it may get worse, and not too often.
            may_worsen = work.cost_change > 0 or work.affected_count or kind != EXCHANGE
            if may_worsen and is_better(work) and move >= next_copy:
                keep_as_best(state, work, region)
                next_copy = move + between_copies
            make_move(state, work)
        clear_move(state, work)
        if tally.has_demand:
            if is_accepted:
                commit_students(students)
            else:
                undo_students(students)
            move += tally.effort // SEATS_A_MOVE
            tally.effort %= SEATS_A_MOVE
        move += 1
    if is_better(work) or (work.violations == work.best_violations and work.cost == work.best_cost):
        keep_as_best(state, work, region)
