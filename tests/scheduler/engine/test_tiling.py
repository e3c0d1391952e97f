"""The exact cover against the readable rules."""

import pytest

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.exact.tiling import tile, tile_around
from scheduler.engine.options import Options
from scheduler.engine.problem import Lesson
from scheduler.engine.solve import solve
from tests.support.problems import discipline, small_problem
from tests.support.random_problems import random_problem


def test_a_tiling_has_no_gap_and_breaks_no_rule_but_by_leaving_out():
    whole = 0
    for seed in range(200):
        problem = random_problem(seed, 5, 6, 8)
        if lessons := tile(Openings(problem), Budget(Options(iterations=10**8)), 10, 1):
            verdict = rules.check(problem, lessons)
            assert {breach.rule for breach in verdict.hard} <= rules.INCOMPLETENESS, seed
            if verdict.valid:
                assert not {"class_gap", "professor_gap"} & {breach.rule for breach in verdict.soft}, seed
            whole += verdict.valid
    assert whole > 10


def test_a_tiling_around_a_gap_closes_it_and_leaves_distant_lessons_alone():
    problem = small_problem(
        [discipline(f"{name}{n}", f"CC-{n}", periods=1) for n in range(1, 6) for name in "AB"],
        pinned=[{"discipline": "A1", "day": "Thu", "period": "M1"}],
    )
    distant = [
        Lesson(f"{name}{n}", "Wed", period, None)
        for n in range(2, 6)
        for name, period in (("A", "M3"), ("B", "M4"))
    ]
    lessons = [Lesson("A1", "Thu", "M1", None), Lesson("B1", "Thu", "M4", None), *distant]
    assert "class_gap" in {breach.rule for breach in rules.check(problem, lessons).soft}
    tiled = tile_around(Openings(problem), lessons, ["A1"], Budget(Options(iterations=10**8)), 10, 1)
    verdict = rules.check(problem, tiled)
    assert verdict.valid
    assert "class_gap" not in {breach.rule for breach in verdict.soft}
    assert set(distant) < set(tiled)


@pytest.mark.parametrize("spare", [0, 0.1])
def test_full_weeks_of_barely_available_professors_reach_cost_0(full_campus, spare):
    result = solve(full_campus(10, spare), Options(iterations=10**8, threads=1))
    assert (result.status, result.cost) == ("optimal", 0)


def test_a_tiling_grants_every_own_wish_or_gives_nothing():
    def tiled(*days):
        wishes = [
            {"id": "apart", "rule": "days_apart", "min": 2, "weight": 1},
            {"id": "when", "rule": "times", "times": {day: ["M1", "M2"] for day in days}, "weight": 1},
        ]
        problem = small_problem([discipline("A", periods=4)], rules=wishes)
        return tile(Openings(problem), Budget(Options(iterations=10**8)), 10, 1)

    assert {lesson.day for lesson in tiled("Tue", "Wed", "Thu")} == {"Tue", "Thu"}
    assert tiled("Tue", "Wed") is None
