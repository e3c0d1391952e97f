"""Temperatures and penalties that suit a problem's weights."""

from typing import NamedTuple

from scheduler.engine.problem import Problem
from scheduler.engine.search.kernel.annealing import Conditions, anneal
from scheduler.engine.search.kernel.layout import Array, State

# As shares of the largest and the smallest weight.
HOT = 0.6
COLD = 0.14
HASTE = 0.7  # below 1, the hottest degrees pass sooner: little is decided there
# Penalties at the start and the end of a cooling, in hot temperatures. Faults come and go, then freeze out.
MISSING = 1, 4
BROKEN = 2, 4
RISE = 0.001, 0.05
FALL = 0.01
FOCUS = 40
UNPLACING = 10  # percent, where lessons come in meetings: a full week then has room to rearrange


class Cooling(NamedTuple):
    hot: float  # the dearest breach comes and goes freely
    cold: float  # the cheapest hardly ever appears
    unplacing: int = 0

    def at(self, done: float) -> Conditions:
        """When a share of it is done."""
        missing, broken, rise = (self.hot * a * (b / a) ** done for a, b in (MISSING, BROKEN, RISE))
        temperature = self.hot * (self.cold / self.hot) ** (done**HASTE)
        return Conditions(temperature, 1.0, missing, broken, rise, FALL, FOCUS, self.unplacing)


def cooling_for(problem: Problem, likes_meetings: bool) -> Cooling:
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
    return Cooling(HOT * dearest, COLD * min(built_in + own, default=1), UNPLACING if likes_meetings else 0)


def cool(state: State, region: Array, moves: float, conditions: Conditions, enough: int = 0) -> None:
    """`anneal`, with the one set of argument types that is compiled."""
    if len(region):
        anneal(state, region, max(1, int(moves)), int(enough), conditions)
