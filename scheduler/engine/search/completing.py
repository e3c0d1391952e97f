"""The way to a first valid timetable: evicting to place what is left, and annealing to mend hard monitors."""

import numpy as np

from scheduler.engine.search.kernel.annealing import Penalties, anneal
from scheduler.engine.search.kernel.filling import EVICTION, fill
from scheduler.engine.search.kernel.layout import NEVER, State
from scheduler.engine.search.timetables import all_lessons, restore
from scheduler.engine.search.workers import Workers

FILL_STEP = 1000  # steps between two looks at the clock
MOVES_A_FILL_STEP = 20
MENDING = 0
TEMPERATURE = 3.0
PENALTIES = Penalties(patience=200, rise=0.3, fall=0.97, lowest=4.0, focus=50)


class Completion:
    """One thread's attempt, which remembers between its steps what has been hard to place or to keep."""

    def __init__(self, state: State) -> None:
        self.state, self._lessons = state, all_lessons(state)
        state.work["cost_matters"], state.disciplines["evictions"] = 0, 0
        state.monitors["weight"][state.monitors["hard"]] = EVICTION
        self._waiting = np.zeros(len(state.disciplines) + 1, np.int32)
        self._pushes = np.zeros((len(state.disciplines), state.at.shape[1]), np.int32)

    @property
    def fewest_faults(self) -> int:
        return int(self.state.work["kept_faults"][0])

    def step(self) -> None:
        if self.state.disciplines["missing"].any() or MENDING:
            fill(self.state, self._lessons, self._waiting, self._pushes, FILL_STEP, MENDING)
        elif len(self._lessons):
            anneal(
                self.state,
                self._lessons,
                FILL_STEP * MOVES_A_FILL_STEP,
                TEMPERATURE,
                TEMPERATURE,
                NEVER,
                PENALTIES,
            )


def complete(workers: Workers, attempts: list[Completion], patience: int, seconds: float) -> State:
    """Go on until one has no fault, `patience` steps have got no further, or time is up. Returns the best."""
    budget, idle = workers.budget, 0
    deadline, best = budget.used() + seconds, min(attempts, key=lambda attempt: attempt.fewest_faults)
    while (
        (before := best.fewest_faults) and idle < patience and budget.used() < deadline and not budget.over()
    ):
        workers.share_out(Completion.step, [(attempt,) for attempt in attempts])
        budget.charge(FILL_STEP * MOVES_A_FILL_STEP)
        best = min(attempts, key=lambda attempt: attempt.fewest_faults)
        idle = idle + FILL_STEP if best.fewest_faults == before else 0
    return restore(best.state.copy())
