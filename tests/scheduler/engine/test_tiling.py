"""The exact cover against the readable rules."""

import pytest

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.exact.tiling import tile
from scheduler.engine.matching.marriages import preferred_lengths
from scheduler.engine.options import Options
from scheduler.engine.solve import solve
from tests.support.random_problems import random_problem


def tiled(problem, gapless):
    openings = Openings(problem)
    patterns = {
        name: tuple(preferred_lengths(openings, d, d.periods).elements())
        for name, d in problem.disciplines.items()
        if d.pattern is None
    }
    return tile(openings, patterns, Budget(Options(iterations=10**8)), 10, 1, gapless=gapless)


@pytest.mark.parametrize("gapless", [False, True])
def test_a_tiling_breaks_no_rule_but_by_leaving_out(gapless):
    whole = 0
    for seed in range(200):
        problem = random_problem(seed, 5, 6, 8)
        if lessons := tiled(problem, gapless):
            verdict = rules.check(problem, lessons)
            assert {breach.rule for breach in verdict.hard} <= rules.INCOMPLETENESS, seed
            if verdict.valid and gapless and not problem.pinned:
                assert not {"class_gap", "professor_gap"} & {breach.rule for breach in verdict.soft}, seed
            whole += verdict.valid
    assert whole > 10


@pytest.mark.parametrize("spare", [0, 0.1])
def test_full_weeks_of_barely_available_professors_reach_cost_0(full_campus, spare):
    result = solve(full_campus(15, spare), Options(iterations=10**8, threads=1))
    assert (result.status, result.cost) == ("optimal", 0)
