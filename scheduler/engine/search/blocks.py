"""Refilling the week in whole meetings, as the paper's blocks are.

Annealing is slow to mend a lone period in a full week, since many meetings must move at once. Evicting is
quick at it. So disciplines are lent the patterns that cost them nothing, and the broken ones are placed anew.
"""

from collections.abc import Collection

import numpy as np

from scheduler.engine.matching.marriages import preferred_lengths
from scheduler.engine.search.crew import Crew
from scheduler.engine.search.handles import Filler, all_lessons, at_its_best, owner_costs
from scheduler.engine.search.layout import NO_DAY, NONE, State
from scheduler.engine.search.placing import restore

PATIENCE = 3000  # steps without a fuller timetable, for each discipline taken out
MOST_PATIENCE = 200_000


def refill_in_blocks(crew: Crew, broken: Collection[int]) -> State | None:
    """The crew's best with some disciplines placed anew, for now with more gaps. None if that fails."""
    budget, patience = crew.budget, min(MOST_PATIENCE, PATIENCE * len(broken))
    filler = Filler(_without(crew, broken), crew.rng)
    filler.run(budget, patience, budget.left() / 6)

    # What has found no place in whole meetings takes any.
    state = at_its_best(filler.state)
    state.disciplines["patterned"] = crew.best.disciplines["patterned"]
    filler = Filler(state, crew.rng)
    filler.mend(budget, patience, budget.left() / 12)
    return None if filler.fewest_missing else state


def _without(crew: Crew, broken: Collection[int]) -> State:
    """A copy of the best with the broken taken out, and the sound held to the meetings that they have."""
    state, problem = crew.best.copy(), crew.problem
    records, taken = state.disciplines, state.owners["taken"][: len(state.disciplines)]
    may_bend = records["cohesive"] & ~records["patterned"] & ~records["pinned"].any(axis=1)
    meetings = np.bitwise_count(taken & ~(taken >> 1 & int(state.grid["joined"][0])))
    sound = may_bend & (owner_costs(state)[: len(records)] == 0) & (meetings <= 1).all(axis=1)
    records["patterned"][sound], records["pattern"][sound] = True, np.bitwise_count(taken[sound])
    listed = list(problem.disciplines.values())
    for number in broken:
        lengths = list(preferred_lengths(problem, listed[number], listed[number].periods).elements())
        if may_bend[number]:
            records["patterned"][number] = len(lengths) <= len(problem.week.days)
            records["pattern"][number] = (*lengths, *[0] * NO_DAY, 0)[: NO_DAY + 1]
    state.lessons["kept_slot"][np.isin(state.lessons["discipline"], list(broken))] = NONE
    restore(state, all_lessons(state))
    return state
