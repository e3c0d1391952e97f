"""What every way of searching shares: the threads, the budget, and the best timetable so far."""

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
    def __init__(self, start: State, options: Options, budget: Budget) -> None:
        self.budget, self.rng = budget, random.Random(options.seed)
        self.threads, self.pool = options.thread_count, ThreadPoolExecutor(options.thread_count)
        self.halted = threading.Event()
        self.best = start
        self.faults, self.cost = score(start)

    def copy(self, state: State | None = None) -> State:
        """Of the best timetable or of another, with random numbers of its own."""
        copy = (state or self.best).copy()
        copy.work["random"] = self.rng.getrandbits(64)
        return copy

    def offer(self, state: State) -> bool:
        """Take a copy of a timetable, just restored, if it has fewer faults or as few and costs no more."""
        if score(state) > (self.faults, self.cost):
            return False
        self.best, (self.faults, self.cost) = state.copy(), score(state)
        self.best.faults["penalty"] = 0
        self.report(self.cost)
        return True

    def report(self, cost: int) -> None:
        """A broken hard rule counts as a lesson that is yet to find its place."""
        unplaced = (
            int(
                self.best.disciplines["missing"].sum()
                + np.count_nonzero(self.best.monitors["count"] * self.best.monitors["hard"])
            )
            if self.faults
            else 0
        )
        placed = max(0, len(self.best.lessons) - unplaced)
        self.budget.note("improve", placed, min(cost, self.cost), is_valid=placed == self.budget.total)

    def share_out(self, work: Callable[..., None], jobs: Sequence[tuple[Any, ...]]) -> None:
        """Do jobs side by side. A long one should look at `halted` between its steps."""
        for running in [self.pool.submit(work, *job) for job in jobs]:
            self.budget.wait_for(running, self.halted.set)
            running.result()
