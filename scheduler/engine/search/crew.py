"""What every way of searching shares: the threads, the budget, and the best timetable so far."""

import random
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from scheduler.engine.budget import Budget
from scheduler.engine.options import Options
from scheduler.engine.problem import Problem
from scheduler.engine.search.handles import cost_of, missing_from
from scheduler.engine.search.heat import heat_for
from scheduler.engine.search.layout import State

STEP = 50_000  # moves between two looks at the clock


class Crew:
    def __init__(self, problem: Problem, start: State, options: Options, budget: Budget) -> None:
        self.problem, self.budget = problem, budget
        self.threads, self.pool = options.thread_count, ThreadPoolExecutor(options.thread_count)
        self.rng, self.heat = random.Random(options.seed), heat_for(problem)
        self.halted = threading.Event()
        self.best = start.copy()
        self.missing, self.cost = missing_from(self.best), cost_of(self.best)

    @property
    def is_full(self) -> bool:
        return len(self.best.lessons) - self.missing >= self.budget.total

    def offer(self, state: State) -> bool:
        """Take a copy of a timetable if it is fuller than the best, or as full and no dearer."""
        score = missing_from(state), cost_of(state)
        if score > (self.missing, self.cost):
            return False
        self.best, (self.missing, self.cost) = state.copy(), score
        self.best.lessons["kept_slot"] = state.lessons["slot"]
        self.best.lessons["kept_room"] = state.lessons["room"]
        self.report(self.cost)
        return True

    def report(self, cost: int) -> None:
        self.budget.note("improve", len(self.best.lessons) - self.missing, min(cost, self.cost))

    def share_out(self, work: Callable[..., None], jobs: Sequence[tuple[Any, ...]]) -> None:
        """Do jobs side by side. A long one should look at `halted` between its steps."""
        for running in [self.pool.submit(work, *job) for job in jobs]:
            self.budget.wait_for(running, self.halted.set)
            running.result()
