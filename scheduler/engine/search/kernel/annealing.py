"""Simulated annealing over the lessons of a region, with penalties on the hard monitors that adapt."""

import math
from typing import NamedTuple

from scheduler.engine.search.kernel.exchanges import keeps_rest_and_patterns, propose_times
from scheduler.engine.search.kernel.journal import clear, make_move, study
from scheduler.engine.search.kernel.layout import NEVER, NONE, Array, Record, State
from scheduler.engine.search.kernel.monitors import draw_culprit
from scheduler.engine.search.kernel.native import below, chance, entry, inlined
from scheduler.engine.search.kernel.room_moves import propose_rooms
from scheduler.engine.search.kernel.states import is_better, keep

ROOM_MOVES = 3  # percent


class Penalties(NamedTuple):
    """How those of the hard monitors adapt, in temperatures."""

    patience: int  # moves from one change to the next
    rise: float  # of each monitor that is then broken
    fall: float  # a factor, for a few at random
    lowest: float
    focus: int  # the percent of moves that start from a broken monitor


@inlined
def _adapt_penalties(state: State, work: Record, penalties: Penalties, temperature: float) -> None:
    for index in range(work.broken_count):
        state.monitors[state.broken[index]].weight += penalties.rise * temperature
    for _ in range(1 + state.grid[0].hard_monitors // 64):
        monitor = state.monitors[below(work, state.grid[0].hard_monitors)]
        monitor.weight = max(penalties.lowest * temperature, monitor.weight * penalties.fall)


@entry
def anneal(
    state: State, region: Array, moves: int, hot: float, cold: float, enough: int, penalties: Penalties
) -> None:
    """Try moves while cooling geometrically, or until no rule is broken and the cost is low `enough`.

    The best timetable met is kept, and the last one wins a tie.
    """
    work = state.work[0]
    temperature, factor = hot, (cold / hot) ** (1 / moves)
    last_kept, next_adapting = -len(region), 0 if state.grid[0].hard_monitors else NEVER
    for move in range(moves):
        if work.cost <= enough and not work.broken_count:
            break
        temperature *= factor
        if move == next_adapting:
            _adapt_penalties(state, work, penalties, temperature)
            next_adapting += penalties.patience
        number = region[below(work, len(region))]
        if work.broken_count and chance(work, penalties.focus):
            number = draw_culprit(state, work, state.monitors[state.broken[below(work, work.broken_count)]])
        if number == NONE or state.lessons[number].slot == NONE:
            continue
        of_rooms = state.lessons[number].room != NONE and chance(work, ROOM_MOVES)
        if propose_rooms(state, work, number) if of_rooms else propose_times(state, work, number):
            tolerance = -temperature * math.log((below(work, 1 << 30) + 1) / (1 << 30))
            if study(state, work, tolerance) != NEVER and keeps_rest_and_patterns(state, work):
                # Keep only when about to climb, and not so often that the copying slows the search.
                may_climb = work.cost_change > 0 or work.watching_count
                if may_climb and is_better(work) and 4 * (move - last_kept) >= len(region):
                    keep(state, work, region)
                    last_kept = move
                make_move(state, work)
        clear(state, work)
    if is_better(work) or (work.faults == work.kept_faults and work.cost == work.kept_cost):
        keep(state, work, region)
