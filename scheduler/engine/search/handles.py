"""Python's handle on a compiled State."""

import random

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.search.annealing import anneal
from scheduler.engine.search.costs import recount
from scheduler.engine.search.filling import fill
from scheduler.engine.search.layout import NONE, WORK, Array, State
from scheduler.engine.search.placing import restore

UNKNOWN = 1 << 60
FILL_STEP = 1000  # steps between two looks at the clock
MOVES_A_FILL_STEP = 10
SHORTEST_CHAIN = 50
CHAIN_GROWTH = 0.5


def new_notes(rng: random.Random, cost: int = UNKNOWN) -> Array:
    notes = np.zeros(1, WORK)
    notes["random"], notes["cost"], notes["kept_cost"] = rng.getrandbits(64), cost, cost
    return notes


def all_lessons(state: State) -> Array:
    return np.arange(len(state.lessons), dtype=np.int32)


def owner_costs(state: State) -> Array:
    costs = np.zeros(len(state.owners), np.int64)
    recount(state, costs)
    return costs


def cost_of(state: State) -> int:
    return int(owner_costs(state).sum())


def missing_from(state: State) -> int:
    return int(state.disciplines["missing"].sum())


def at_its_best(state: State) -> State:
    """A copy that stands where the search last kept it."""
    best = state.copy()
    restore(best, all_lessons(best))
    return best


class Filler:
    """Places unplaced lessons a few steps at a time, and remembers what it has learnt in between."""

    def __init__(self, state: State, rng: random.Random, dislike: Array | None = None) -> None:
        self.state, self.notes, self._rng = state, new_notes(rng), rng
        state.disciplines["stubbornness"] = 0
        self.notes["kept_cost"] = missing_from(state)
        self._lessons = all_lessons(state)
        self._waiting = np.zeros(len(state.disciplines) + 1, np.int32)
        self._pushes = np.zeros((len(state.disciplines), state.at.shape[1]), np.int32)
        if dislike is not None:
            self._pushes += dislike

    @property
    def fewest_missing(self) -> int:
        return int(self.notes["kept_cost"][0])

    def run(self, budget: Budget, patience: int, seconds: float) -> None:
        """Go on until all is placed, `patience` steps have brought no fuller timetable, or time is up."""
        deadline, idle = budget.used() + seconds, 0
        while self.fewest_missing and idle < patience and budget.used() < deadline and not budget.over():
            before = self.fewest_missing
            self.advance(FILL_STEP)
            budget.charge(FILL_STEP * MOVES_A_FILL_STEP)
            idle = idle + FILL_STEP if self.fewest_missing == before else 0

    def advance(self, steps: int, focus: int = NONE) -> None:
        fill(self.state, self.notes, self._lessons, self._waiting, self._pushes, steps, focus)

    def mend(self, budget: Budget, patience: int, seconds: float) -> None:
        """Like `run`, but one short chain of evictions at a time, undone if it gains nothing.

        A long walk scrambles all that it passes, and in a tight week that loses more than it finds.
        """
        deadline, idle = budget.used() + seconds, 0
        while self.fewest_missing and idle < patience and budget.used() < deadline and not budget.over():
            restore(self.state, self._lessons)
            before, lacking = self.fewest_missing, np.flatnonzero(self.state.disciplines["missing"])
            steps = int(SHORTEST_CHAIN * (1 + idle / SHORTEST_CHAIN) ** (CHAIN_GROWTH * self._rng.random()))
            self.advance(steps, int(self._rng.choice(lacking)))
            budget.charge(steps * MOVES_A_FILL_STEP + len(self._lessons) / 10)
            idle = idle + steps if self.fewest_missing == before else 0
        restore(self.state, self._lessons)


def cool(state: State, notes: Array, region: Array, moves: int, hot: float, cold: float) -> None:
    """`anneal`, with the one set of argument types that is compiled."""
    anneal(state, notes, region, max(1, int(moves)), float(hot), float(cold))
