"""Annealing the region around one breach at a time. It suits problems whose constraints are local.

Each thread has its own copy of the timetable. Its result is applied to the shared one as a single move, and
evaluated like any other. So regions may share rooms and rules: a room that two of them took is chosen again.
"""

import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from scheduler.engine.search.cooling import Cooling, cool
from scheduler.engine.search.kernel.layout import Array, State
from scheduler.engine.search.kernel.states import adopt_best
from scheduler.engine.search.regions import Neighbours, Region
from scheduler.engine.search.temporary_patterns import freeze_patterns
from scheduler.engine.search.timetables import all_lessons, owner_costs, restore, score
from scheduler.engine.search.workers import STEP, Workers

SMALLEST_REGION = 80  # lessons
LEAST_EFFORT = 40  # moves a lesson
SECTIONING_EFFORT = 200  # moves for each seat that has a clash or no section
PLANNING = 1000  # the overhead of an attempt, in moves
REGIONS_A_THREAD = 8
LEAST_PERSISTENCE = 8  # attempts at each breach in a round
FREEZING = 0.7  # the share of attempts in which disciplines that cost nothing keep their meetings' lengths
FEWEST_STEPS = 6  # of a cooling
WARM_END = 3.15  # a region ends at this multiple of the coldest temperature, since its cooling is short


class Attempt(NamedTuple):
    breach: int  # the owner that it is centred on
    region: Region
    cost: int  # of its owners, before
    moves: int
    hot: float
    frozen: Array | None  # which of its disciplines keep the lengths of their meetings


class RegionalAnnealing:
    def __init__(self, workers: Workers, cooling: Cooling) -> None:
        self.workers, self.cooling = workers, cooling
        self.neighbours = Neighbours(workers.best)
        self.failures = np.zeros(len(workers.best.owners), np.int64)

    def rounds(self) -> Iterator[bool]:
        """Run rounds until the cost has not fallen for a long time. After each, yield whether to try a proof.

        That is after 1, 2, 4, 8... rounds in a row that brought no gain.
        """
        workers, budget = self.workers, self.workers.budget
        improved_at, fruitless = budget.used(), 0
        for number in count(1):
            is_stale = budget.used() - improved_at > max(2 * improved_at, budget.limit / 3)
            if not workers.may_gain or is_stale:
                return
            before = workers.cost
            self.improve(workers.best, LEAST_PERSISTENCE * number, budget.limit / 8, self.failures)
            improved_at, fruitless = (
                (budget.used(), 0) if workers.cost < before else (improved_at, fruitless + 1)
            )
            yield fruitless.bit_count() == 1

    def improve(self, start: State, persistence: int, seconds: float, failures: Array | None = None) -> None:
        """Anneal regions around the owners that have a cost, until each has had that many failed attempts."""
        workers, budget = self.workers, self.workers.budget
        failures = np.zeros_like(self.failures) if failures is None else failures
        state, deadline = workers.copy(start), budget.used() + seconds
        self._improve_sections(state)
        copies, costs = [workers.copy(state) for _ in range(workers.threads)], owner_costs(state)
        while budget.used() < deadline and not budget.over():
            attempts = self._plan(np.flatnonzero((costs > 0) & (failures < persistence)), costs, failures)
            if not attempts:
                break
            shares: list[list[Attempt]] = [[] for _ in copies]
            for attempt in sorted(attempts, key=lambda attempt: -attempt.moves):
                min(shares, key=lambda share: sum(one.moves for one in share)).append(attempt)
            workers.run_in_parallel(self._anneal_regions, list(zip(copies, shares, strict=True)))
            for copy, share in zip(copies, shares, strict=True):
                for attempt in share:
                    before, owners = score(state), attempt.region.owners
                    adopt_best(state, copy.lessons, attempt.region.lessons, True)
                    budget.charge(PLANNING + attempt.moves / workers.threads)
                    if score(state) < before:
                        failures[owners] //= 2
                    else:
                        # The breach may only have moved to another owner, which inherits its failures.
                        failures[attempt.breach] += 1
                        failures[owners] = np.where(costs[owners], failures[owners], failures[attempt.breach])
            changed = np.concatenate([attempt.region.lessons for attempt in attempts])
            for copy in copies:
                adopt_best(copy, state.lessons, changed, False)
            costs = owner_costs(state)
            workers.report(score(state)[1])
        self._improve_sections(state)
        workers.offer(state)

    def _improve_sections(self, state: State) -> None:
        """Students keep their sections while regions are annealed, and change them in between."""
        budget, moves = self.workers.budget, SECTIONING_EFFORT * int(state.students.tally["unhappy_count"][0])
        conditions = self.cooling.at(1)._replace(student_moves=100)
        for _ in range(math.ceil(moves / STEP)):
            if not budget.over():
                cool(state, all_lessons(state), min(moves, STEP), conditions)
                budget.charge(min(moves, STEP))
        if moves:
            restore(state)

    def _plan(self, breaches: Array, costs: Array, failures: Array) -> list[Attempt]:
        """Disjoint regions around the breaches that were tried least. Failures enlarge region and effort."""
        rng, most = self.workers.rng, REGIONS_A_THREAD * self.workers.threads
        luck = np.random.default_rng(rng.getrandbits(32)).random(len(breaches))
        claimed: set[int] = set()
        attempts = []
        for breach in breaches[np.argsort(failures[breaches] + luck)[:most]].tolist():
            if breach not in claimed:
                reach = math.sqrt(1 + failures[breach])
                region = self.neighbours.grow(
                    breach, int(SMALLEST_REGION * reach ** rng.random()), claimed, rng
                )
                moves = int(LEAST_EFFORT * len(region.lessons) * reach ** rng.random())
                hot = self.cooling.hot * rng.uniform(0.5, 1.5)
                frozen = costs[region.disciplines] == 0 if rng.random() < FREEZING else None
                attempts.append(Attempt(breach, region, int(costs[region.owners].sum()), moves, hot, frozen))
        return attempts

    def _anneal_regions(self, state: State, attempts: list[Attempt]) -> None:
        movable = state.disciplines["movable"]
        movable[:], state.violations["penalty"] = False, 0
        for attempt in attempts:
            region, steps = attempt.region, max(FEWEST_STEPS, math.ceil(attempt.moves / STEP))
            cold = self.cooling.coldest * WARM_END
            cooling = self.cooling._replace(hot=attempt.hot, cold=cold, coldest=cold, moves_students=False)
            movable[region.disciplines], enough = True, score(state)[1] - attempt.cost
            held = (
                [] if attempt.frozen is None else freeze_patterns(state, region.disciplines, attempt.frozen)
            )
            for step in range(1, steps + 1):
                if not self.workers.halted.is_set():
                    cool(state, region.lessons, attempt.moves / steps, cooling.at(step / steps), enough)
            restore(state, region.lessons)
            movable[region.disciplines] = state.disciplines["patterned"][held] = False
