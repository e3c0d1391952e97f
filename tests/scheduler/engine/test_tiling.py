"""The exact cover against the readable rules."""

from collections import Counter
from dataclasses import replace

import pytest

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.exact.model import ExactModel
from scheduler.engine.exact.tiling import tile
from scheduler.engine.matching.marriages import preferred_lengths
from scheduler.engine.options import Options
from scheduler.engine.solve import solve
from tests.support.random_problems import random_problem


def tiled(problem, gapless):
    return tile(Openings(problem), Budget(Options(iterations=10**8)), 10, 1, gapless=gapless)


@pytest.mark.parametrize("gapless", [False, True])
def test_a_tiling_breaks_no_rule_but_by_leaving_out(gapless):
    whole = 0
    for seed in range(300):
        problem = random_problem(seed, 5, 6, 8)
        if lessons := tiled(problem, gapless):
            verdict = rules.check(problem, lessons)
            assert {breach.rule for breach in verdict.hard} <= rules.INCOMPLETENESS, seed
            if verdict.valid and gapless and not problem.pinned:
                assert not {"class_gap", "professor_gap"} & {breach.rule for breach in verdict.soft}, seed
            whole += verdict.valid
    assert whole > 20


def test_a_tiling_is_found_whenever_the_exact_model_has_one():
    outcomes = Counter()
    for seed in range(150):
        problem = random_problem(seed, 5, 6, 8)
        disciplines = {
            name: replace(
                d, rooms=(), pattern=d.pattern or tuple(preferred_lengths(problem, d, d.periods).elements())
            )
            for name, d in problem.disciplines.items()
        }
        professors = {name: replace(p, workload=None) for name, p in problem.professors.items()}
        problem = replace(problem, disciplines=disciplines, professors=professors, pinned=(), previous=())
        exists = ExactModel(problem).solve(Budget(Options(iterations=10**8)), 10).status != "impossible"
        lessons = tiled(problem, gapless=False)
        assert (lessons is not None and rules.check(problem, lessons).valid) == exists, seed
        outcomes[exists] += 1
    assert min(outcomes[True], outcomes[False]) > 10


@pytest.mark.parametrize("spare", [0, 0.1])
def test_full_weeks_of_barely_available_professors_reach_cost_0(full_campus, spare):
    result = solve(full_campus(15, spare), Options(iterations=10**8, threads=1))
    assert (result.status, result.cost) == ("optimal", 0)
