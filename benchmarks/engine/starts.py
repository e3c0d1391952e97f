"""What the deferred-acceptance start contributes, against a random one."""

import random
from collections.abc import Iterator
from statistics import mean
from typing import Any
from unittest import mock

from benchmarks.engine.running import Bench
from scheduler.engine import solve as engine
from scheduler.engine.compile.openings import Openings
from scheduler.engine.matching.marriages import marry
from scheduler.engine.matching.partial_timetable import PartialTimetable
from scheduler.engine.options import Options
from scheduler.engine.problem import Lesson
from scheduler.formats.files import read_problem
from scheduler.formats.problem_json import problem_from_json

SECONDS = 3


def place_at_random(openings: Openings, seed: int, *unused: Any, **also_unused: Any) -> list[Lesson]:
    """Each lesson, or each meeting of a pattern, goes to a random place where it fits."""
    partial, rng, week = PartialTimetable(openings), random.Random(seed), openings.problem.week
    disciplines = list(openings.problem.disciplines.values())
    for discipline in rng.sample(disciplines, len(disciplines)):
        for length in discipline.pattern or [1] * discipline.periods:
            used = partial.placed[discipline.id] if discipline.pattern else 0
            windows = [
                w
                for w in week.windows(partial.free_for(discipline.id), length)
                if not used & week.day_mask(w)
            ]
            if windows:
                partial.place(discipline.id, rng.choice(windows))
    return partial.lessons()


def compare_starts(bench: Bench) -> Iterator[list[Any]]:
    yield [
        "Problem",
        "Start",
        "Placed at the start",
        "Cost at the start",
        "Valid after, s",
        f"Cost within {SECONDS} s",
        "Seconds",
    ]
    engine.warm_up()
    problems = {
        "`paper.json`": read_problem(bench.instances / "cases" / "paper.json"),
        "`department.json`": read_problem(bench.instances / "cases" / "department.json"),
        "`campus.py 40 1`": problem_from_json(bench.campus(40, 1)),
        "`comp07`": read_problem(bench.instances / "cbctt" / "comp07.ectt"),
    }
    for title, problem in problems.items():
        for start, build in (("deferred acceptance", marry), ("random", place_at_random)):
            with mock.patch.object(engine, "marry", build):
                results = [engine.solve(problem, Options(seconds=SECONDS, seed=seed)) for seed in bench.seeds]
            yield [
                title,
                start,
                f"{mean(result.stages[0].placed / result.history[0].total for result in results):.1%}",
                f"{mean(result.stages[0].cost for result in results):.0f}",
                f"{mean(result.first_valid_seconds or SECONDS for result in results):.3f}",
                f"{mean(result.cost for result in results):.0f}",
                f"{mean(result.seconds for result in results):.2f}",
            ]
