"""Annealing a whole timetable, with a copy for each thread. It suits densely constrained problems."""

from collections.abc import Iterator

from scheduler.engine.budget import MOVES_A_SECOND
from scheduler.engine.search.cooling import Cooling, cool
from scheduler.engine.search.kernel.layout import State
from scheduler.engine.search.timetables import all_lessons, repriced, score
from scheduler.engine.search.workers import STEP, Workers

FIRST_ROUND = 1000  # moves a lesson
GROWTH = 8
FRUITLESS_ROUNDS = 2
LONG_ROUND = 4  # seconds
SELECTIONS = 10
REHEATING = 0.45  # times the hot temperature: low enough to keep what the last cooling found


def anneal_in_rounds(workers: Workers, cooling: Cooling) -> Iterator[None]:
    """Cool again and again, ever more slowly, so that easy problems end early and hard ones get the time.

    A cooling that ends infeasible is followed by one that makes feasible moves only. Once that has happened,
    the last round gives half of its time to each kind, since either may be much better than the other.
    This yields after each round that brings no gain, and ends after two long ones in a row.
    """
    budget, fruitless = workers.budget, 0
    ended_feasible: list[bool] = []
    seconds = FIRST_ROUND * len(workers.best.lessons) / MOVES_A_SECOND
    while workers.may_gain:
        before = workers.cost
        if is_last := seconds * (GROWTH + 4) > budget.left():
            seconds = budget.left() / (1 if ended_feasible and all(ended_feasible) else 2)
        ended_feasible.append(_anneal(workers, cooling, seconds))
        if (is_last or not ended_feasible[-1]) and workers.may_gain:
            hot = cooling.hot * (REHEATING if ended_feasible[-1] else 1)
            _anneal(workers, cooling._replace(hot=hot, allows_violations=False), min(seconds, budget.left()))
        fruitless = 0 if workers.cost < before else fruitless + 1
        if fruitless:
            yield
        if fruitless >= FRUITLESS_ROUNDS and seconds >= min(budget.limit / 8, LONG_ROUND):
            return
        seconds *= GROWTH


def _anneal(workers: Workers, cooling: Cooling, seconds: float) -> bool:
    """One cooling, in which the best copy regularly replaces the worst. True if it ends feasible."""
    budget = workers.budget
    lessons, moves = all_lessons(workers.best), min(STEP, seconds * MOVES_A_SECOND / 30)
    copies = [workers.copy() for _ in range(workers.threads)]
    grid = free_changes = workers.best.grid
    if grid["room_change"][0]:
        free_changes = grid.copy()
        free_changes["room_change"] = 0
    started, selections = budget.used(), 0
    while (done := (budget.used() - started) / seconds) < 1 and not budget.over():
        conditions = cooling.at(done)
        wanted = free_changes if conditions.temperature > cooling.room_changes_below else grid
        copies = [copy if copy.grid is wanted else repriced(copy, wanted) for copy in copies]
        workers.run_in_parallel(
            cool, [(copy, lessons, moves, conditions, workers.least_cost) for copy in copies]
        )
        budget.charge(moves)
        if wanted is grid:
            workers.report(lowest := min(map(_best_cost, copies)))
            if lowest <= workers.least_cost:
                break
        if done * SELECTIONS > selections + 1 and len(copies) > 1:
            selections += 1
            copies.sort(key=lambda copy: score(copy)[1] + 2 * cooling.hot * score(copy)[0])
            workers.offer(repriced(copies[-1], grid))
            copies[-1] = workers.copy(copies[0])
    for copy in copies:
        workers.offer(repriced(copy, grid))
    return min(score(copy)[0] for copy in copies) <= workers.violations


def _best_cost(state: State) -> int:
    return int(state.work["best_cost"][0])
