"""Temperatures that suit a problem's weights, and annealing at them."""

from typing import NamedTuple

from scheduler.engine.problem import Problem
from scheduler.engine.search.kernel.annealing import Penalties, anneal
from scheduler.engine.search.kernel.layout import Array, State

# As shares of the largest and the smallest weight.
HOT = 0.6
COLD = 0.14
FIRST_PENALTY = 3  # of a hard monitor, in hot temperatures
PENALTIES = Penalties(patience=200, rise=0.5, fall=0.97, lowest=4.0, focus=30)


class Temperatures(NamedTuple):
    hot: float  # the dearest breach comes and goes freely
    cold: float  # the cheapest hardly ever appears


def temperatures_for(problem: Problem) -> Temperatures:
    disciplines, professors = problem.disciplines.values(), problem.professors.values()
    can_apply = {
        "few_days": any(discipline.min_days > 1 for discipline in disciplines),
        "unwanted": any(professor.unwanted for professor in professors),
        "extra_day": any(professor.max_days is not None for professor in professors),
        "moved": bool(problem.previous),
        **dict.fromkeys(("room_capacity", "room_change", "room_switch"), bool(problem.rooms)),
    }
    built_in = [weight for rule, weight in problem.weights.items() if weight and can_apply.get(rule, True)]
    own = [rule.weight for rule in problem.rules.values() if rule.weight]
    # A lesson that many classes attend breaks a built-in rule for all of them at once.
    audience = max(1, sum(len(discipline.classes) for discipline in disciplines) / max(1, len(disciplines)))
    dearest = max([weight * audience for weight in built_in] + own, default=1)
    return Temperatures(HOT * dearest, COLD * min(built_in + own, default=1))


def weigh_costs(state: State, temperatures: Temperatures) -> State:
    """Make ready to lower the cost."""
    state.work["cost_matters"] = 1
    state.monitors["weight"][state.monitors["hard"]] = FIRST_PENALTY * temperatures.hot
    return state


def cool(state: State, region: Array, moves: float, hot: float, cold: float, enough: int = 0) -> None:
    """`anneal`, with the one set of argument types that is compiled."""
    anneal(state, region, max(1, int(moves)), float(hot), float(cold), int(enough), PENALTIES)
