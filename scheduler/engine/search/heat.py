"""Temperatures that suit a problem's weights."""

from typing import NamedTuple

from scheduler.engine.problem import Problem

# As shares of the largest and the smallest weight.
HOT = 0.6
COLD = 0.14


class Heat(NamedTuple):
    hot: float  # the dearest breach comes and goes freely
    cold: float  # the cheapest hardly ever appears


def heat_for(problem: Problem) -> Heat:
    disciplines, professors = problem.disciplines.values(), problem.professors.values()
    can_apply = {
        "few_days": any(discipline.min_days > 1 for discipline in disciplines),
        "unwanted": any(professor.unwanted for professor in professors),
        "extra_day": any(professor.max_days is not None for professor in professors),
        "moved": bool(problem.previous),
        **dict.fromkeys(("room_capacity", "room_change", "room_switch"), bool(problem.rooms)),
    }
    weights = [
        weight for rule, weight in problem.weights.items() if weight and can_apply.get(rule, True)
    ] or [1]
    # A lesson that many classes attend breaks a rule for all of them at once.
    audience = max(1, sum(len(discipline.classes) for discipline in disciplines) / max(1, len(disciplines)))
    return Heat(HOT * max(weights) * audience, COLD * min(weights))
