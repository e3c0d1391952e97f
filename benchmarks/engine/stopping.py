"""How long "Stop and keep the best" takes, whatever the engine is doing."""

import gc
import time
from collections.abc import Iterator
from dataclasses import replace
from statistics import median
from typing import Any

from benchmarks.engine.running import Bench
from scheduler.apps import ALLOCATIONS_BETWEEN_COLLECTIONS
from scheduler.engine.options import Options
from scheduler.engine.problem import Problem
from scheduler.engine.solve import solve, warm_up
from scheduler.formats.files import read_problem
from scheduler.formats.problem_json import problem_from_json

MOMENTS = (*(quarter / 4 for quarter in range(18)), 6, 9)  # seconds into the run


def _delay(problem: Problem, moment: float) -> float:
    problem = replace(problem, week=replace(problem.week))  # with nothing cached, as in a run
    asked = time.monotonic() + moment
    solve(problem, Options(seconds=60), should_stop=lambda: time.monotonic() >= asked)
    return max(0, time.monotonic() - asked)


def stopping(bench: Bench) -> Iterator[list[Any]]:
    yield ["Problem", "Median stop, s", "Slowest, s"]
    warm_up()
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)  # both as in a worker
    gc.freeze()
    problems = {f"`campus.py {size} 1`": problem_from_json(bench.campus(size, 1)) for size in (40, 400)}
    for name in ("comp07", "erlangen2012_1"):
        problems[f"`{name}`"] = read_problem(bench.instances / "cbctt" / f"{name}.ectt")
    for title, problem in problems.items():
        delays = [_delay(problem, moment) for moment in MOMENTS]
        yield [title, f"{median(delays):.2f}", f"{max(delays):.2f}"]
