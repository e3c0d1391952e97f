"""The engine's one entry point."""

import time
from collections.abc import Callable

from scheduler.engine import rules
from scheduler.engine.counting import count_conflicts
from scheduler.engine.leftovers import list_unplaced, without_fragments
from scheduler.engine.marriages import Trace, marry
from scheduler.engine.openings import Openings
from scheduler.engine.options import Options
from scheduler.engine.problem import Problem
from scheduler.engine.result import Progress, Result, Stage, Status


def warm_up() -> None:
    """Compile the search, or load it from the cache."""


def solve(
    problem: Problem,
    options: Options,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    trace: Trace | None = None,
) -> Result:
    started = time.monotonic()
    openings = Openings(problem)
    conflict = next(count_conflicts(openings), None)
    lessons = without_fragments(openings, marry(openings, options.seed, trace))
    verdict = rules.check(problem, lessons)
    seconds = time.monotonic() - started
    total = sum(discipline.periods for discipline in problem.disciplines.values())
    progress = Progress("match", seconds, len(lessons), total, verdict.cost)
    if on_progress:
        on_progress(progress)
    status: Status = (
        "impossible" if conflict else "unknown" if verdict.hard else "valid" if verdict.cost else "optimal"
    )
    return Result(
        status,
        verdict.cost,
        tuple(lessons),
        seconds,
        seconds if verdict.valid else None,
        list_unplaced(openings, lessons),
        conflict,
        (Stage("match", seconds, len(lessons), verdict.cost),),
        (progress,),
    )
