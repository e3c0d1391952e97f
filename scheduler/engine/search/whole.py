"""Annealing a whole timetable, with a copy for each thread. It suits problems where all is tied to all."""

from collections.abc import Iterator

from scheduler.engine.budget import MOVES_A_SECOND
from scheduler.engine.search.crew import STEP, Crew
from scheduler.engine.search.handles import all_lessons, at_its_best, cool, new_notes

FIRST_ROUND = 1000  # moves a lesson
GROWTH = 8
FRUITLESS_ROUNDS = 2
SELECTIONS = 10
HASTE = 0.7  # below 1, the hottest degrees pass sooner: little is decided there


def anneal_in_rounds(crew: Crew) -> Iterator[None]:
    """Cool again and again, ever more slowly, so that easy problems end early and hard ones get the time.

    Yields after a round that found nothing better, and ends after two in a row.
    """
    seconds, fruitless = FIRST_ROUND * len(crew.best.lessons) / MOVES_A_SECOND, 0
    while crew.cost and fruitless < FRUITLESS_ROUNDS and not crew.budget.over():
        is_last = seconds * (GROWTH + 4) > crew.budget.left()
        fruitless = 0 if _anneal(crew, crew.budget.left() if is_last else seconds) else fruitless + 1
        if fruitless:
            yield
        seconds *= GROWTH


def _anneal(crew: Crew, seconds: float) -> bool:
    budget, (hot, cold) = crew.budget, crew.heat
    lessons, moves = all_lessons(crew.best), min(STEP, seconds * MOVES_A_SECOND / 30)
    copies = [(crew.best.copy(), new_notes(crew.rng, crew.cost)) for _ in range(crew.threads)]
    started, selections, before = budget.used(), 0, crew.cost
    while (done := (budget.used() - started) / seconds) < 1 and not budget.over():
        temperature = hot * (cold / hot) ** (done**HASTE)
        crew.share_out(cool, [(*copy, lessons, moves, temperature, temperature) for copy in copies])
        budget.charge(moves)
        crew.report(lowest := min(int(notes["kept_cost"][0]) for _, notes in copies))
        if not lowest:
            break
        if done * SELECTIONS > selections + 1:
            selections += 1
            copies.sort(key=lambda copy: int(copy[1]["cost"][0]))
            crew.offer(at_its_best(copies[-1][0]))
            state, notes = copies[0]
            copies[-1] = state.copy(), notes.copy()
            copies[-1][1]["random"] = crew.rng.getrandbits(64)
    for state, _ in copies:
        crew.offer(at_its_best(state))
    return crew.cost < before
