"""Placing disciplines in whole meetings, as the paper's blocks are.

Annealing is slow to mend a lone period in a full week, since many meetings must move at once. Evicting is
quick at it. So free disciplines are held for a while to the patterns that cost them nothing.
"""

import numpy as np

from scheduler.engine.compile.openings import Openings
from scheduler.engine.matching.marriages import preferred_lengths
from scheduler.engine.search.completing import Completion, complete
from scheduler.engine.search.kernel.layout import NO_DAY, State
from scheduler.engine.search.timetables import owner_costs, take_out
from scheduler.engine.search.workers import Workers

PATIENCE = 3000  # steps without a fuller timetable, for each discipline taken out
MOST_PATIENCE = 200_000


def preferred_patterns(openings: Openings, state: State) -> dict[str, tuple[int, ...]]:
    """For the free disciplines that like whole meetings, where pins and ties leave them the choice."""
    problem, records = openings.problem, state.disciplines
    may_bend = records["cohesive"] & ~records["patterned"] & ~records["pinned"].any(axis=1)
    may_bend &= records["next_tied"] == np.arange(len(records))
    patterns = {
        d.id: tuple(preferred_lengths(openings, d, d.periods).elements())
        for d, may in zip(problem.disciplines.values(), may_bend.tolist(), strict=True)
        if may
    }
    return {name: pattern for name, pattern in patterns.items() if len(pattern) <= len(problem.week.days)}


def refill(workers: Workers, openings: Openings, patterns: dict[str, tuple[int, ...]]) -> State:
    """The best timetable with its broken disciplines placed anew, for now with more gaps."""
    state, budget = workers.copy(), workers.budget
    records, taken = state.disciplines, state.owners["taken"][: len(state.disciplines)]
    held = np.array([name in patterns for name in openings.problem.disciplines])
    meetings = np.bitwise_count(taken & ~(taken >> 1 & int(state.grid["joined"][0])))
    broken = held & ((owner_costs(state)[: len(records)] > 0) | (meetings > 1).any(axis=1))
    records["pattern"][held] = -np.sort(-np.bitwise_count(taken[held]).astype(int))
    for number, name in enumerate(openings.problem.disciplines):
        if broken[number]:
            records["pattern"][number] = (*patterns[name], *[0] * NO_DAY)[: NO_DAY + 1]
    records["patterned"] |= held
    take_out(state, broken)
    patience = min(MOST_PATIENCE, PATIENCE * int(broken.sum()))
    state = complete(
        workers,
        [Completion(workers.copy(state)) for _ in range(workers.threads)],
        patience,
        budget.left() / 6,
    )

    # What has found no place in whole meetings takes any.
    state.disciplines["patterned"] &= ~held
    return complete(
        workers,
        [Completion(workers.copy(state)) for _ in range(workers.threads)],
        patience,
        budget.left() / 12,
    )
