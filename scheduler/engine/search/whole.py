"""Annealing a whole timetable, with a copy for each thread. It suits problems where all is tied to all."""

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
REHEATING = 0.45  # of hot, to go on from a cooling that ended well without losing what it found


def anneal_in_rounds(workers: Workers, cooling: Cooling) -> Iterator[None]:
    """Cool again and again, ever more slowly, so that easy problems end early and hard ones get the time.

    Where a cooling fails to mend the faults that it made, it shares its round with one that makes none.
    So does the last round after any such failure, since either kind may then be far the better.
    Yields after a round that found nothing better, and ends after two in a row unless they were too short.
    """
    budget, fruitless = workers.budget, 0
    mended: list[bool] = []
    seconds = FIRST_ROUND * len(workers.best.lessons) / MOVES_A_SECOND
    while workers.cost and not budget.over():
        before = workers.cost
        if is_last := seconds * (GROWTH + 4) > budget.left():
            seconds = budget.left() / (1 if mended and all(mended) else 2)
        mended.append(_anneal(workers, cooling, seconds))
        if (is_last or not mended[-1]) and workers.cost and not budget.over():
            hot = cooling.hot * (REHEATING if mended[-1] else 1)
            _anneal(workers, cooling._replace(hot=hot, allows_faults=False), min(seconds, budget.left()))
        fruitless = 0 if workers.cost < before else fruitless + 1
        if fruitless:
            yield
        if fruitless >= FRUITLESS_ROUNDS and seconds >= min(budget.limit / 8, LONG_ROUND):
            return
        seconds *= GROWTH


def _anneal(workers: Workers, cooling: Cooling, seconds: float) -> bool:
    """One cooling. The worst copy gives way to the best now and then. True if it mended its faults."""
    budget = workers.budget
    lessons, moves = all_lessons(workers.best), min(STEP, seconds * MOVES_A_SECOND / 30)
    copies = [workers.copy() for _ in range(workers.threads)]
    grid = lenient = workers.best.grid
    if grid["room_change"][0]:
        lenient = grid.copy()
        lenient["room_change"] = 0
    started, selections = budget.used(), 0
    while (done := (budget.used() - started) / seconds) < 1 and not budget.over():
        conditions = cooling.at(done)
        wanted = lenient if conditions.temperature > cooling.room_changes_below else grid
        copies = [copy if copy.grid is wanted else repriced(copy, wanted) for copy in copies]
        workers.share_out(cool, [(copy, lessons, moves, conditions) for copy in copies])
        budget.charge(moves)
        if wanted is grid:
            workers.report(lowest := min(map(_kept_cost, copies)))
            if not lowest:
                break
        if done * SELECTIONS > selections + 1 and len(copies) > 1:
            selections += 1
            copies.sort(key=lambda copy: score(copy)[1] + 2 * cooling.hot * score(copy)[0])
            workers.offer(repriced(copies[-1], grid))
            copies[-1] = workers.copy(copies[0])
    for copy in copies:
        workers.offer(repriced(copy, grid))
    return min(score(copy)[0] for copy in copies) <= workers.faults


def _kept_cost(state: State) -> int:
    return int(state.work["kept_cost"][0])
