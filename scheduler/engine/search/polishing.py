"""Reheating the surroundings of one breach at a time. It suits problems whose ties are local."""

import math
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from scheduler.engine.search.blocks import refill_in_blocks
from scheduler.engine.search.crew import STEP, Crew
from scheduler.engine.search.handles import cool, cost_of, new_notes, owner_costs
from scheduler.engine.search.layout import Array, State
from scheduler.engine.search.placing import restore
from scheduler.engine.search.regions import Atlas, Region

SMALLEST_REGION = 80  # lessons
LEAST_EFFORT = 100  # moves a lesson
PLANNING = 1000  # what an attempt costs besides, in moves
REGIONS_A_THREAD = 8
LEAST_PERSISTENCE = 8  # attempts at each breach in a round
HOLD_MEETINGS = 0.7  # the share of attempts that keep sound meetings whole
WARM_END = 1.3  # a short cooling gains nothing from the last few degrees
WORST_SHAKE = 200  # in hot temperatures: what costs more than this would take too long to polish away
ROUNDS_BEFORE_PROOF = 2
MANY_BROKEN = 50  # disciplines: so many are quicker to place anew than to polish
SECONDS_BEFORE_SECOND_START = 1  # easy problems are done by then


class Attempt(NamedTuple):
    breach: int  # the owner that it is centred on
    region: Region
    notes: Array
    moves: int
    hot: float


def polish_in_rounds(crew: Crew, second_start: Callable[[], State | None]) -> Iterator[None]:
    """Shake a few breaches of the best timetable loose, polish what that disturbs, and keep it if no worse.

    Once, if that is slow, a `second_start` is asked for and polished instead, where it costs less.
    Yields when rounds have stopped helping, ever more rarely, and ends when that has lasted long.
    """
    budget, atlas = crew.budget, Atlas(crew.best)
    failures = np.zeros(len(crew.best.owners), np.int64)
    improved_at, fruitless, has_asked = budget.used(), 0, False
    for number in count(1):
        if (
            not crew.cost
            or budget.over()
            or budget.used() - improved_at > max(2 * improved_at, budget.limit / 3)
        ):
            return
        state = _shaken(crew, atlas, number) or crew.best.copy()
        if not has_asked and _is_slow_going(crew, state):
            state, has_asked = min(state, second_start() or state, key=cost_of), True
            improved_at = budget.used()  # the wait says nothing about convergence
        unchanged = (state.owners["taken"] == crew.best.owners["taken"]).all(axis=1)
        tried, before = failures * unchanged, crew.cost
        # Every second round is twice as persistent, every fourth four times, and so on.
        _polish(crew, atlas, state, tried, LEAST_PERSISTENCE * (number & -number))
        if crew.offer(state):
            failures = tried
        improved_at, fruitless = (budget.used(), 0) if crew.cost < before else (improved_at, fruitless + 1)
        if fruitless >= ROUNDS_BEFORE_PROOF and fruitless.bit_count() == 1:
            yield


def _is_slow_going(crew: Crew, state: State) -> bool:
    broken = np.count_nonzero(owner_costs(state)[: len(state.disciplines)])
    return int(broken) >= MANY_BROKEN or crew.budget.used() >= SECONDS_BEFORE_SECOND_START


def _shaken(crew: Crew, atlas: Atlas, round_number: int) -> State | None:
    """In the first round every broken discipline is placed anew; later, those at a few random breaches."""
    breaches = np.flatnonzero(owner_costs(crew.best)).tolist()
    if not crew.is_full or (round_number == 1 and crew.problem.previous):
        return None
    if round_number == 1:
        broken = {owner for owner in breaches if owner < len(crew.best.disciplines)}
    else:
        chosen = crew.rng.sample(breaches, round(len(breaches) ** crew.rng.random() ** 2))
        broken = {number for owner in chosen for number in atlas.members[owner]}
    state = refill_in_blocks(crew, broken)
    return state if state and cost_of(state) <= crew.cost + WORST_SHAKE * crew.heat.hot else None


def _polish(crew: Crew, atlas: Atlas, state: State, failures: Array, persistence: int) -> None:
    """Anneal regions around what costs, until every breach has resisted that many attempts."""
    records, costs = state.disciplines, owner_costs(state)
    patterned = records["patterned"].copy()
    while not crew.budget.over() and (
        attempts := _plan(
            crew, atlas, np.flatnonzero((costs > 0) & (failures < persistence)), costs, failures
        )
    ):
        records["free"] = False
        for attempt in attempts:
            chosen = attempt.region.disciplines
            records["free"][chosen] = True
            if crew.rng.random() < HOLD_MEETINGS:
                records["patterned"][chosen] |= records["cohesive"][chosen] & (costs[chosen] == 0)
        crew.share_out(
            _rework, [(crew, state, attempt) for attempt in sorted(attempts, key=lambda a: -a.moves)]
        )
        records["free"], records["patterned"] = True, patterned
        for attempt in attempts:
            owners = attempt.region.owners
            crew.budget.charge(PLANNING + attempt.moves / crew.threads)
            if attempt.notes["kept_cost"][0] < costs[owners].sum():
                failures[owners] //= 2
            else:
                # A breach that has only wandered to another owner takes its record along.
                failures[attempt.breach] += 1
                failures[owners] = np.where(costs[owners], failures[owners], failures[attempt.breach])
        costs = owner_costs(state)
        crew.report(int(costs.sum()))


def _plan(crew: Crew, atlas: Atlas, breaches: Array, costs: Array, failures: Array) -> list[Attempt]:
    """Unrelated regions around the breaches tried least. One that resists gets larger and longer ones."""
    rng = crew.rng
    luck = np.random.default_rng(rng.getrandbits(32)).random(len(breaches))
    claimed: set[int] = set()
    attempts = []
    for breach in breaches[np.argsort(failures[breaches] + luck)[: REGIONS_A_THREAD * crew.threads]].tolist():
        if breach not in claimed:
            reach = math.sqrt(1 + failures[breach])
            region = atlas.grow(breach, int(SMALLEST_REGION * reach ** rng.random()), claimed, rng)
            moves = int(LEAST_EFFORT * len(region.lessons) * reach ** rng.random())
            notes = new_notes(rng, int(costs[region.owners].sum()))
            attempts.append(Attempt(breach, region, notes, moves, crew.heat.hot * rng.uniform(0.5, 1.5)))
    return attempts


def _rework(crew: Crew, state: State, attempt: Attempt) -> None:
    steps = math.ceil(attempt.moves / STEP)
    temperatures = np.geomspace(attempt.hot, crew.heat.cold * WARM_END, steps + 1)
    for step in range(steps):
        if not crew.halted.is_set():
            cool(
                state,
                attempt.notes,
                attempt.region.lessons,
                attempt.moves // steps,
                *temperatures[step : step + 2],
            )
    restore(state, attempt.region.lessons)
