"""Stage 2 from outside: a problem and a timetable go in, and a better timetable comes out."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.compile.monitors import monitors_of
from scheduler.engine.compile.openings import Openings
from scheduler.engine.options import Options
from scheduler.engine.problem import Discipline, Lesson, Problem
from scheduler.engine.search.completing import Completion, complete
from scheduler.engine.search.encoding import encode
from scheduler.engine.search.kernel.layout import State
from scheduler.engine.search.regional import RegionalAnnealing
from scheduler.engine.search.temperatures import cool, temperatures_for
from scheduler.engine.search.timetables import (
    all_lessons,
    decode,
    score,
    take_out,
    with_lessons,
)
from scheduler.engine.search.whole import anneal_in_rounds
from scheduler.engine.search.whole_meetings import preferred_patterns, refill
from scheduler.engine.search.workers import Workers
from scheduler.engine.week import Period, Week

LARGE = 3000  # lessons: too many to anneal at once
TOO_LARGE_TO_TILE = 15_000  # lessons: annealing makes better use of the time
TILING_SHARE = 1 / 4  # of the time left
TILING_PATIENCE = 20_000  # steps, for what a tiling leaves unplaced


class Search:
    def __init__(self, openings: Openings, lessons: list[Lesson], options: Options, budget: Budget) -> None:
        self.openings, self.problem, self.budget = openings, openings.problem, budget
        empty = encode(openings, monitors_of(openings), _sizes(openings, lessons))
        self.workers = Workers(with_lessons(empty, self.problem, lessons), options, budget)
        self.temperatures = temperatures_for(self.problem)
        self.likes_meetings = 2 * empty.disciplines["cohesive"].sum() > len(empty.disciplines)
        self.attempts = self._attempts_from(self.workers.best)

    def _attempts_from(self, start: State) -> list[Completion]:
        """Tied disciplines are placed as one, so any that may stand apart are first taken out."""
        state = start.copy()
        is_tied = state.disciplines["next_tied"] != np.arange(len(state.disciplines))
        if is_tied.any() and score(state)[0]:
            take_out(state, is_tied)
        return [Completion(self.workers.copy(state)) for _ in range(self.workers.threads)]

    def close(self) -> None:
        self.workers.halted.set()
        self.workers.pool.shutdown()

    def lessons(self) -> list[Lesson]:
        return decode(self.problem, self.workers.best)

    def adopt(self, lessons: list[Lesson]) -> None:
        self.workers.offer(with_lessons(self.workers.best, self.problem, lessons))

    def trouble(self) -> dict[str, int]:
        """How hard each discipline has been to place, or to place within the rules."""
        state = self.attempts[0].state
        scores = state.disciplines["evictions"] + state.disciplines["missing"] + 0.0
        for first, end, weight, count in state.monitors[state.monitors["hard"]][
            ["first_member", "end_member", "weight", "count"]
        ].tolist():
            scores[state.numbers[first:end]] += weight * (1 + 10 * bool(count)) / (end - first)
        return dict(zip(self.problem.disciplines, scores.tolist(), strict=True))

    def complete(self, patience: int) -> bool:
        """Work on what is unplaced or broken, until that many steps get no further. True if nothing is."""
        self.workers.offer(complete(self.workers, self.attempts, patience, self.budget.left()))
        return not self.workers.faults

    def start_over(self) -> None:
        """Try a tiling, for a week so tight that evicting is stuck. The best so far is kept."""
        if self.likes_meetings and (tiled := self._tiled(max(1, self.budget.used() / 2), gapless=False)):
            self.workers.offer(tiled)

    @cached_property
    def _patterns(self) -> dict[str, tuple[int, ...]]:
        return preferred_patterns(self.openings, self.workers.best)

    def _tiled(self, seconds: float, *, gapless: bool) -> State | None:
        """A valid timetable made anew in whole meetings, if one is quickly found."""
        if self.budget.total > TOO_LARGE_TO_TILE or len(self.workers.best.lessons) < self.budget.total:
            return None
        from scheduler.engine.exact.tiling import tile

        seed = self.workers.rng.getrandbits(31)
        if not (lessons := tile(self.openings, self._patterns, self.budget, seconds, seed, gapless=gapless)):
            return None
        start = with_lessons(self.workers.best, self.problem, lessons)
        state = complete(self.workers, self._attempts_from(start), TILING_PATIENCE, seconds)
        return None if score(state)[0] else state

    def lower_cost(self) -> Iterator[None]:
        """Search until cost 0, convergence or the end of the budget. Yields whenever it may be the best."""
        workers, budget = self.workers, self.budget
        size = len(workers.best.lessons)
        if not size:
            return
        if not (self.likes_meetings or size > LARGE or self.problem.previous):
            yield from anneal_in_rounds(workers, self.temperatures)
            return
        regional = RegionalAnnealing(workers, self.temperatures)
        if not (workers.faults or self.problem.previous):
            start = workers.best
            if self._patterns:
                start = refill(workers, self.openings, self._patterns)
                start = workers.best if score(start)[0] else start
            regional.improve(start, 2, 1 if size < TOO_LARGE_TO_TILE else budget.left())
            if workers.cost and budget.used() > 0.5:
                seconds = budget.left() * TILING_SHARE
                if tiled := self._tiled(seconds, gapless=True) or self._tiled(seconds / 3, gapless=False):
                    regional.improve(tiled, 2, 1)
        yield from regional.rounds()


def _sizes(openings: Openings, lessons: list[Lesson]) -> dict[str, int]:
    """How many lessons of each discipline to try for: all, less any that could never be placed."""
    problem = openings.problem
    sizes = Counter(lesson.discipline for lesson in lessons)
    overloaded = {name for _, taught in openings.overloads for name in taught}
    for name, discipline in problem.disciplines.items():
        pins, most = (
            openings.pins.get(name, []),
            min(discipline.periods, openings.of_discipline[name].bit_count()),
        )
        lacks_pattern = discipline.pattern is not None and (
            most < discipline.periods or len(discipline.pattern) > len(problem.week.days)
        )
        lacks_pins = len(pins) > most or not all(map(openings.pin_is_possible, pins))
        if not (name in overloaded or lacks_pattern or lacks_pins):
            sizes[name] = most
    return {name: sizes[name] for name in problem.disciplines}


def warm_up() -> None:
    """Run each compiled function once."""
    week = Week(("Mon",), (Period("1", 0, 50, "day"),))
    openings = Openings(Problem(week, {}, {}, {"A": Discipline("A", (), (), 1)}))
    state = encode(openings, [], {"A": 1})
    Completion(state).step()
    cool(state, all_lessons(state), 1, 1, 1)
