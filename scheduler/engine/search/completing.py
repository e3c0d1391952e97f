"""Finding a first feasible timetable, while cost counts less and less.

Most of the time the search is cold and its penalties rise fast, which solves most problems soonest. But large
penalties also keep breaking up the parts that fit. So each round ends with a cooling in which they fade.
"""

from scheduler.engine.search.cooling import FORBIDDING, Cooling, cool
from scheduler.engine.search.kernel.annealing import Conditions
from scheduler.engine.search.kernel.layout import NEVER, Array, State
from scheduler.engine.search.timetables import all_lessons, restore
from scheduler.engine.search.workers import Workers

STEP = 20_000  # moves between two looks at the clock
CONDITIONS = Conditions(
    temperature=1.0, cost_factor=0.0, missing=8.0, broken=4.0, rise=0.02, decay=0.001, focus=40, unplacing=0
)
WITHIN_THE_RULES = CONDITIONS._replace(broken=FORBIDDING)
FIRST_ROUND = 24_000  # moves a lesson
GROWTH = 1.5  # of each round over the last
COLD_SHARE = 2 / 3  # of a round, before its cooling
# At the start and at the end of a cooling.
TEMPERATURE = 2.6, 1.1
RISE = 0.015, 0.0015
DECAY = 0.015, 0.00225
FIRST_COST_FACTOR = 2.0  # divided by the hot temperature
HALF_LIFE = 20  # of the cost factor, in moves a lesson
PATTERN_PATIENCE = 200  # moves a lesson with no progress, before temporary patterns are dropped
MOST_PATTERN_PATIENCE = 700_000  # moves
MOST_PATTERN_MOVES = 20_000_000  # in all, so that a large problem is soon feasible


def conditions_after(cold: Conditions, moves_a_lesson: float) -> Conditions:
    moves, length = moves_a_lesson, float(FIRST_ROUND)
    while moves >= length:
        moves, length = moves - length, length * GROWTH
    if (done := (moves / length - COLD_SHARE) / (1 - COLD_SHARE)) < 0:
        return cold
    temperature, rise, decay = (a * (b / a) ** done for a, b in (TEMPERATURE, RISE, DECAY))
    return cold._replace(temperature=temperature, rise=rise, decay=decay)


class Completion:
    """One thread's attempt. Its penalties record which lessons and monitors have been hard to satisfy.

    `temporary` marks the disciplines with temporary patterns. They keep them while the attempt progresses.
    """

    def __init__(
        self,
        state: State,
        cooling: Cooling,
        temporary: Array | None = None,
        conditions: Conditions = CONDITIONS,
    ) -> None:
        self.state, self._lessons = state, all_lessons(state)
        self._temporary = temporary if temporary is not None and temporary.any() else None
        self._first_factor = self._factor = FIRST_COST_FACTOR / cooling.hot
        self._conditions, self._idle, self._moves = conditions, 0, 0

    @property
    def fewest_violations(self) -> int:
        return int(self.state.work["best_violations"][0])

    def step(self) -> None:
        before, size = self.fewest_violations, len(self._lessons) or 1
        conditions = conditions_after(self._conditions, self._moves / size)
        cool(self.state, self._lessons, STEP, conditions._replace(cost_factor=self._factor), NEVER)
        self._factor *= 0.5 ** (STEP / HALF_LIFE / size)
        self._idle = self._idle + STEP if self.fewest_violations == before else 0
        self._moves += STEP
        is_stuck = self._idle > min(PATTERN_PATIENCE * size, MOST_PATTERN_PATIENCE)
        if self._temporary is not None and (is_stuck or self._moves > MOST_PATTERN_MOVES):
            self.drop_patterns()

    def drop_patterns(self) -> None:
        self._remove_patterns(self.state)
        self._temporary, self._factor = None, self._first_factor

    def best(self) -> State:
        state = restore(self.state.copy())
        self._remove_patterns(state)
        return state

    def _remove_patterns(self, state: State) -> None:
        if self._temporary is not None:
            state.disciplines["patterned"] &= ~self._temporary


def complete(workers: Workers, attempts: list[Completion], patience: int, seconds: float) -> State:
    """The best timetable once an attempt is feasible, `patience` moves bring no progress, or time is up."""
    budget, idle = workers.budget, 0
    deadline, best = budget.used() + seconds, min(attempts, key=lambda attempt: attempt.fewest_violations)
    while best.fewest_violations and idle < patience and budget.used() < deadline and not budget.over():
        before = best.fewest_violations
        workers.run_in_parallel(Completion.step, [(attempt,) for attempt in attempts])
        budget.charge(STEP)
        best = min(attempts, key=lambda attempt: attempt.fewest_violations)
        idle = idle + STEP if best.fewest_violations == before else 0
    return best.best()
