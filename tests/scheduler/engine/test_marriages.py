from collections import Counter

import pytest

from scheduler.engine import rules
from scheduler.engine.options import Options
from scheduler.engine.solve import solve
from scheduler.formats.problem_json import problem_from_json
from tests.support.problems import discipline, paper_problem, read_case, small_problem
from tests.support.random_problems import random_problem
from tests.support.results import assert_breaks_nothing_but_what_it_lists


def match(problem, seed=0):
    return solve(problem, Options(method="matching", seed=seed))


@pytest.mark.parametrize("seed", range(10))
def test_it_beats_the_prototype_on_the_papers_case(seed):
    result = match(paper_problem(), seed)
    assert (len(result.lessons), rules.check(paper_problem(), result.lessons).valid) == (88, True)
    assert result.cost < 40


def test_it_breaks_nothing_on_random_problems():
    for seed in range(150):
        assert_breaks_nothing_but_what_it_lists(random_problem(seed), match(random_problem(seed)))


def test_it_breaks_nothing_on_a_department_or_a_campus(shared, campus):
    for problem in (read_case(shared / "cases" / "department.json"), problem_from_json(campus(10, 1)[0])):
        result = match(problem)
        assert_breaks_nothing_but_what_it_lists(problem, result)
        assert sum(item.periods for item in result.unplaced) < len(result.lessons) / 10


def test_an_odd_credit_joins_a_block_of_three():
    lessons = match(small_problem([discipline("A", periods=5)])).lessons
    assert sorted(Counter(lesson.day for lesson in lessons).values()) == [2, 3]


def test_a_block_keeps_the_discipline_with_the_fewest_alternatives():
    monday, tuesday = {"Mon": ["M1", "M2"]}, {"Tue": ["M1", "M2"]}
    problem = small_problem(
        [discipline("Easy", available=monday | tuesday), discipline("Hard", available=monday)]
    )
    assert {(lesson.discipline, lesson.day) for lesson in match(problem).lessons} == {
        ("Hard", "Mon"),
        ("Easy", "Tue"),
    }


@pytest.mark.parametrize(
    ("second", "available", "rule"),
    [
        (discipline("B", "CC-1", "q"), {"Mon": ["N1", "N2"]}, "class_clash"),
        (discipline("B", "SI-1", "p"), {"Mon": ["N1", "N2"]}, "professor_clash"),
        (discipline("B", "SI-1", "p"), {"Tue": ["M1", "M2"]}, "rest"),
        (discipline("B", "SI-1", "q", rooms=["Lab"]), {"Mon": ["N1", "N2"]}, "room_clash"),
        (discipline("B", "SI-1", "q"), {}, "availability"),
        (discipline("B", "SI-1", "q", pattern=[2]), {"Wed": ["M1", "M3"]}, "pattern"),
    ],
)
def test_what_is_unplaced_comes_with_its_reason(second, available, rule):
    problem = small_problem(
        [discipline("A", "CC-1", "p"), second | {"available": available}],
        rooms=[{"id": "Lab", "capacity": 9}, {"id": "101", "capacity": 9}],
        pinned=[
            {"discipline": "A", "day": "Mon", "period": period, "room": "Lab"} for period in ("N1", "N2")
        ],
    )
    assert [(item.discipline, item.periods, item.rule) for item in match(problem).unplaced] == [
        ("B", 2, rule)
    ]


def test_sections_that_no_class_attends_are_spread_over_the_week():
    problem = small_problem([discipline(f"D{number}", classes="") for number in range(150)])
    at_once = Counter(lesson.time for lesson in solve(problem, Options()).lessons)
    assert len(at_once) == len(problem.week.times)
    assert max(at_once.values()) <= 13  # an even spread gives 10
