"""Reheating the surroundings of one breach at a time. It suits problems whose ties are local."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scheduler.engine.search.crew import STEP, Crew
from scheduler.engine.search.handles import cool, new_notes, owner_costs
from scheduler.engine.search.layout import Array, State
from scheduler.engine.search.placing import restore
from scheduler.engine.search.regions import Atlas, Region

SMALLEST_REGION = 80  # lessons
LEAST_EFFORT = 200  # moves a lesson
REGIONS_A_THREAD = 8
PROOF_AFTER = 12  # failures at every breach
GIVE_UP_AFTER = 100


class Attempt(NamedTuple):
    breach: int  # the owner that it is centred on
    region: Region
    notes: Array
    moves: int
    hot: float


def polish(crew: Crew, state: State) -> Iterator[None]:
    """Anneal regions around what costs, keeping what is no worse. A breach that resists gets larger ones.

    Yields once every breach has resisted for a while, and ends once all have for long.
    """
    atlas, failures = Atlas(state), np.zeros(len(state.owners), np.int64)
    patterned, costs = state.disciplines["patterned"].copy(), owner_costs(state)
    next_proof = PROOF_AFTER
    while costs.any() and not crew.budget.over():
        resistance = failures[costs > 0].min()
        if resistance >= GIVE_UP_AFTER:
            break
        if resistance >= next_proof:
            next_proof *= 4
            crew.offer(state)
            yield
            if crew.cost < costs.sum():
                state = crew.best.copy()
                costs = owner_costs(state)
                continue
        attempts = _plan(crew, atlas, costs, failures)
        state.disciplines["free"] = False
        for attempt in attempts:
            chosen = attempt.region.disciplines
            state.disciplines["free"][chosen] = True
            if crew.rng.random() < 0.7:
                # Sound meetings are held whole, so that the heat goes into the gaps and the broken ones.
                state.disciplines["patterned"][chosen] |= state.disciplines["cohesive"][chosen] & (
                    costs[chosen] == 0
                )
        attempts.sort(key=lambda attempt: -attempt.moves)
        crew.share_out(_rework, [(crew, state, attempt) for attempt in attempts])
        state.disciplines["free"], state.disciplines["patterned"] = True, patterned
        for attempt in attempts:
            crew.budget.charge(attempt.moves / crew.threads)
            if attempt.notes["kept_cost"][0] < costs[attempt.region.owners].sum():
                failures[attempt.region.owners] //= 2
            else:
                failures[attempt.breach] += 1
                failures[attempt.region.owners] = np.where(
                    costs[attempt.region.owners], failures[attempt.region.owners], failures[attempt.breach]
                )
        costs = owner_costs(state)
        crew.report(int(costs.sum()))
    crew.offer(state)


def _plan(crew: Crew, atlas: Atlas, costs: Array, failures: Array) -> list[Attempt]:
    """Regions that share nothing, around the breaches that have been tried the least."""
    rng, breaches = crew.rng, np.flatnonzero(costs)
    luck = np.random.default_rng(rng.getrandbits(32)).random(len(breaches))
    claimed: set[int] = set()
    attempts = []
    for breach in breaches[np.argsort(failures[breaches] + luck)[: REGIONS_A_THREAD * crew.threads]].tolist():
        if breach in claimed:
            continue
        reach = math.sqrt(1 + failures[breach])
        region = atlas.grow(breach, int(SMALLEST_REGION * reach ** rng.random()), claimed, rng)
        moves = int(LEAST_EFFORT * len(region.lessons) * reach ** rng.random())
        notes = new_notes(rng, int(costs[region.owners].sum()))
        attempts.append(Attempt(breach, region, notes, moves, crew.heat.hot * rng.uniform(0.5, 1.5)))
    return attempts


def _rework(crew: Crew, state: State, attempt: Attempt) -> None:
    steps = math.ceil(attempt.moves / STEP)
    temperatures = np.geomspace(attempt.hot, crew.heat.cold * 1.3, steps + 1)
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
