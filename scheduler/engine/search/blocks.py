"""Refilling the week in whole meetings, as the paper's blocks are.

Annealing is slow to mend a lone period in a full week, since many meetings must move at once. Evicting is
quick at it. So disciplines are lent the patterns that cost them nothing, and the broken ones are placed anew.
"""

from collections.abc import Collection, Iterable

import numpy as np

from scheduler.engine.marriages import preferred_lengths
from scheduler.engine.search.crew import Crew
from scheduler.engine.search.handles import all_lessons, at_its_best, owner_costs
from scheduler.engine.search.layout import NO_DAY, NONE, Array, State
from scheduler.engine.search.placing import restore

PATIENCE = 3000  # steps without a fuller timetable, for each discipline taken out
MOST_PATIENCE = 200_000
TIGHT = 0.003  # the share of lessons left over, above which a forecast is worth its time


def refill_in_blocks(crew: Crew, broken: Collection[int], may_start_over: bool) -> State | None:
    """The crew's best with some disciplines placed anew, for now with more gaps. None if that fails."""
    budget, patience = crew.budget, min(MOST_PATIENCE, PATIENCE * len(broken))
    filler = crew.filler(_without(crew, broken))
    filler.run(budget, patience, budget.left() / 8)
    is_tight = filler.fewest_missing > TIGHT * len(crew.best.lessons)
    if may_start_over and is_tight and (fresh := crew.forecast()):
        _lend_patterns(crew, fresh, range(len(fresh.disciplines)))
        rival = crew.filler(fresh)
        rival.run(budget, patience, budget.left() / 8)
        filler = min(filler, rival, key=lambda one: one.fewest_missing)

    # What has found no place in whole meetings takes any.
    state = at_its_best(filler.state)
    state.disciplines["patterned"] = crew.best.disciplines["patterned"]
    filler = crew.filler(state)
    filler.run(budget, patience, budget.left() / 8)
    return None if filler.fewest_missing else state


def _without(crew: Crew, broken: Collection[int]) -> State:
    """A copy of the best with the broken taken out, and the sound held to the meetings that they have."""
    state = crew.best.copy()
    records, taken = state.disciplines, state.owners["taken"][: len(state.disciplines)]
    meetings = np.bitwise_count(taken & ~(taken >> 1 & int(state.grid["joined"][0])))
    sound = _may_bend(crew) & (owner_costs(state)[: len(records)] == 0) & (meetings <= 1).all(axis=1)
    records["patterned"][sound], records["pattern"][sound] = True, np.bitwise_count(taken[sound])
    _lend_patterns(crew, state, broken)
    state.lessons["kept_slot"][np.isin(state.lessons["discipline"], list(broken))] = NONE
    restore(state, all_lessons(state))
    return state


def _may_bend(crew: Crew) -> Array:
    records = crew.best.disciplines
    return records["cohesive"] & ~records["patterned"] & ~records["pinned"].any(axis=1)


def _lend_patterns(crew: Crew, state: State, numbers: Iterable[int]) -> None:
    problem, records, may_bend = crew.openings.problem, state.disciplines, _may_bend(crew)
    listed, sizes = list(problem.disciplines.values()), records["end_lesson"] - records["first_lesson"]
    for number in numbers:
        lengths = list(preferred_lengths(problem, listed[number], int(sizes[number])).elements())
        if may_bend[number] and len(lengths) <= len(problem.week.days):
            records["patterned"][number] = True
            records["pattern"][number] = (*lengths, *[0] * (NO_DAY + 1 - len(lengths)))
