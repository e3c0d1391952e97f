"""A start made of whole meetings, as the paper's blocks are.

Annealing is slow to mend a lone period in a full week, since several meetings must move at once. Evicting
is quick at it. So each discipline is lent the pattern that costs it nothing, and the week is refilled.
"""

from scheduler.engine.marriages import preferred_lengths
from scheduler.engine.problem import Problem
from scheduler.engine.search.crew import Crew
from scheduler.engine.search.handles import Filler, all_lessons, at_its_best, owner_costs
from scheduler.engine.search.layout import NO_DAY, NONE, State
from scheduler.engine.search.placing import restore

FILL_STEP = 2000
MOVES_A_FILL_STEP = 10
PATIENCE = 40  # steps a lesson without a fuller timetable


def refill_in_blocks(crew: Crew, problem: Problem, seconds: float) -> State | None:
    """A timetable as full as the crew's best, with fewer broken meetings and for now more gaps."""
    state, budget, week = crew.best.copy(), crew.budget, problem.week
    records, costs = state.disciplines, owner_costs(state)
    patterned, taken = records["patterned"].copy(), state.owners["taken"].tolist()
    may_bend = (records["cohesive"] & ~patterned & ~records["pinned"].any(axis=1)).tolist()
    for number, discipline in enumerate(problem.disciplines.values()):
        lessons = (
            slice(records["first_lesson"][number], records["end_lesson"][number])
            if may_bend[number]
            else slice(0, 0)
        )
        if lessons.stop - lessons.start < 2:
            continue
        lengths = [mask.bit_count() for mask in taken[number] if mask]
        in_one_piece = all((mask & ~(mask >> 1 & week.joined)).bit_count() <= 1 for mask in taken[number])
        if costs[number] or not in_one_piece or sum(lengths) < lessons.stop - lessons.start:
            lengths = list(preferred_lengths(problem, discipline, lessons.stop - lessons.start).elements())
            state.lessons["kept_slot"][lessons] = NONE
        records["patterned"][number] = True
        records["pattern"][number] = (*lengths, *[0] * (NO_DAY + 1 - len(lengths)))
    records["stubbornness"] = 0
    restore(state, all_lessons(state))

    for share in (0.8, 0.2):
        filler, deadline, idle = Filler(state, crew.rng), budget.used() + share * seconds, 0
        while (
            filler.fewest_missing
            and idle < PATIENCE * len(state.lessons)
            and budget.used() < deadline
            and not budget.over()
        ):
            before = filler.fewest_missing
            filler.advance(FILL_STEP)
            budget.charge(FILL_STEP * MOVES_A_FILL_STEP)
            idle = idle + FILL_STEP if filler.fewest_missing == before else 0
        state = at_its_best(state)
        # What has found no place in whole meetings takes any.
        state.disciplines["patterned"] = patterned
    return None if filler.fewest_missing > crew.missing else state
