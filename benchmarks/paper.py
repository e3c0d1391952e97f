"""python -m benchmarks.paper

Repeats the paper's three experiments on its own case, and counts the breaches of each. The paper's blocks
choose between disciplines at random, so each figure is a mean over many seeds.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from scheduler.engine import rules
from scheduler.engine.compile.openings import Openings
from scheduler.engine.matching.deferred_acceptance import defer_acceptance
from scheduler.engine.matching.marriages import marry
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.rules.breach import count_by_rule
from scheduler.engine.week import Time
from scheduler.formats.files import read_problem

CASE = Path(__file__).parents[1] / "scheduler" / "examples" / "paper.json"
SEEDS = 200
SHOWN = ("class_clash", "period_count", "lone_period", "class_gap", "professor_gap", "long_day")


def naive(problem: Problem, seed: int) -> list[Lesson]:
    """One marriage for all: disciplines propose to their own professor's times, and no class is consulted."""
    free = _availability(problem)
    preferences = {
        name: [(professor, time) for professor in d.professors for time in free[professor]]
        for name, d in problem.disciplines.items()
    }
    couples = _wed(problem, preferences, 1, random.Random(seed))
    return [Lesson(name, *time) for name, held in couples.items() for _, time in held]


def many_marriages(problem: Problem, seed: int, length: int) -> list[Lesson]:
    """One marriage for each semester, over blocks of a fixed length. An odd credit half fills a block."""
    free, rng, times = _availability(problem), random.Random(seed), problem.week.times
    blocks = [times[start : start + length] for start in range(0, len(times), length)]
    lessons = []
    for group in problem.classes:
        offered = {name: d for name, d in problem.disciplines.items() if group in d.classes}
        preferences = {
            name: [block for block in blocks if set(block) <= set(free[d.professors[0]])]
            for name, d in offered.items()
        }
        couples = _wed(problem, preferences, length, rng)
        for name, held in couples.items():
            taken, professor = [time for block in held for time in block], offered[name].professors[0]
            free[professor] = [time for time in free[professor] if time not in taken]
            lessons += [Lesson(name, *time) for time in taken[: offered[name].periods]]
    return lessons


def _availability(problem: Problem) -> dict[str, list[Time]]:
    return {
        name: problem.week.times_in(problem.week.mask(p.available)) for name, p in problem.professors.items()
    }


def _wed(
    problem: Problem, preferences: Mapping[str, Sequence[Any]], length: int, rng: random.Random
) -> dict[str, list[Any]]:
    """Blocks choose at random, save that external professors keep their times, as they do in figure 8."""
    opinion: defaultdict[Any, float] = defaultdict(rng.random)

    def rank(block: Any, name: str) -> float:
        return opinion[block, name] - problem.professors[problem.disciplines[name].professors[0]].external

    return defer_acceptance(
        preferences, rank, lambda name, held, _: len(held) * length < problem.disciplines[name].periods
    )


MODELS: dict[str, Callable[[Problem, int], list[Lesson]]] = {
    "Naive (figure 1)": naive,
    "Many marriages, single periods (figure 7)": lambda problem, seed: many_marriages(problem, seed, 1),
    "Many marriages, blocks of two (figure 8)": lambda problem, seed: many_marriages(problem, seed, 2),
    "`solve --method matching`": lambda problem, seed: marry(Openings(problem), seed),
}


def measure(model: Callable[[Problem, int], list[Lesson]], seeds: int = SEEDS) -> dict[str, float]:
    """The mean count of each rule, the mean cost, and the share of timetables that are valid."""
    problem = read_problem(CASE)
    totals: Counter[str] = Counter()
    for seed in range(seeds):
        verdict = rules.check(problem, model(problem, seed))
        totals.update(count_by_rule([*verdict.hard, *verdict.soft]), cost=verdict.cost, valid=verdict.valid)
    return {key: totals[key] / seeds for key in (*SHOWN, "cost", "valid")}


if __name__ == "__main__":
    print(
        "| Model | "
        + " | ".join(f"`{rule}`" for rule in SHOWN)
        + " | Cost | Valid |\n"
        + "|---" * (len(SHOWN) + 3)
        + "|"
    )
    for title, model in MODELS.items():
        *means, valid = measure(model).values()
        print(f"| {title} | " + " | ".join(f"{mean:.1f}" for mean in means) + f" | {valid:.0%} |")
