"""The threads, the budget and the best timetable so far, which all the drivers share."""

import random
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.options import Options
from scheduler.engine.search.kernel.layout import State
from scheduler.engine.search.timetables import score

STEP = 50_000  # moves between two looks at the clock


class Workers:
    def __init__(self, start: State, options: Options, budget: Budget, least_cost: int = 0) -> None:
        self.budget, self.rng = budget, random.Random(options.seed)
        self.threads, self.pool = options.thread_count, ThreadPoolExecutor(options.thread_count)
        self.halted = threading.Event()
        self.best, self.least_cost = start, least_cost
        self.violations, self.cost = score(start)

    @property
    def may_gain(self) -> bool:
        """Whether the cost is above its lower bound, and there is time left."""
        return self.cost > self.least_cost and not self.budget.over()

    def copy(self, state: State | None = None) -> State:
        """A copy of the best timetable or of another, with a random seed of its own."""
        copy = (state or self.best).copy()
        copy.work["random"] = self.rng.getrandbits(64)
        return copy

    def offer(self, state: State) -> bool:
        """Make a copy of a restored timetable the best one, unless it is worse."""
        if score(state) > (self.violations, self.cost):
            return False
        self.best, (self.violations, self.cost) = state.copy(), score(state)
        self.best.violations["penalty"] = 0
        self.report(self.cost)
        return True

    def report(self, cost: int) -> None:
        """Report progress to the budget. A broken hard monitor counts as one unplaced lesson."""
        unplaced, monitors = 0, self.best.monitors
        if self.violations:
            broken = np.count_nonzero(monitors["count"] * monitors["hard"])
            unplaced = int(self.best.disciplines["missing"].sum() + broken)
        placed = max(0, len(self.best.lessons) - unplaced)
        self.budget.note("improve", placed, min(cost, self.cost), is_valid=placed == self.budget.total)

    def run_in_parallel(self, work: Callable[..., None], jobs: Sequence[tuple[Any, ...]]) -> None:
        """Run jobs in the threads. A long one should look at `halted` between its steps."""
        for running in [self.pool.submit(work, *job) for job in jobs]:
            self.budget.wait_for(running, self.halted.set)
            running.result()
