"""Refilling the week in whole meetings, as the paper's blocks are.

Annealing is slow to mend a lone period in a full week, since many meetings must move at once. Evicting is
quick at it. So disciplines are lent the patterns that cost them nothing, and the broken ones are placed anew.
"""

from collections.abc import Collection

import numpy as np

from scheduler.engine.marriages import preferred_lengths
from scheduler.engine.search.crew import Crew
from scheduler.engine.search.handles import Filler, all_lessons, at_its_best, owner_costs
from scheduler.engine.search.layout import NO_DAY, NONE, State
from scheduler.engine.search.placing import restore

PATIENCE = 3000  # steps without a fuller timetable, for each discipline taken out
MOST_PATIENCE = 200_000


def refill_in_blocks(crew: Crew, broken: Collection[int], seconds: float) -> State | None:
    """The crew's best with some disciplines placed anew, for now with more gaps. None if that fails."""
    state, listed = crew.best.copy(), list(crew.problem.disciplines.values())
    records, taken = state.disciplines, state.owners["taken"][: len(listed)]
    patterned = records["patterned"].copy()
    may_bend = records["cohesive"] & ~patterned & ~records["pinned"].any(axis=1)
    meetings = np.bitwise_count(taken & ~(taken >> 1 & int(state.grid["joined"][0])))
    sound = may_bend & (owner_costs(state)[: len(listed)] == 0) & (meetings <= 1).all(axis=1)
    records["patterned"][sound], records["pattern"][sound] = True, np.bitwise_count(taken[sound])
    for number in broken:
        first, end = records[["first_lesson", "end_lesson"]][number].tolist()
        state.lessons["kept_slot"][first:end] = NONE
        lengths = list(preferred_lengths(crew.problem, listed[number], end - first).elements())
        if may_bend[number] and len(lengths) <= len(crew.problem.week.days):
            records["patterned"][number] = True
            records["pattern"][number] = (*lengths, *[0] * (NO_DAY + 1 - len(lengths)))
    records["stubbornness"] = 0
    restore(state, all_lessons(state))

    for share in (0.8, 0.2):
        filler = Filler(state, crew.rng)
        filler.run(crew.budget, min(MOST_PATIENCE, PATIENCE * len(broken)), share * seconds)
        state = at_its_best(state)
        state.disciplines["patterned"] = patterned  # what has found no place in whole meetings takes any
    return None if filler.fewest_missing else state
