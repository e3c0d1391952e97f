"""The whole engine, on structure and a term's own rules."""

import json
import runpy
from collections import Counter
from dataclasses import replace

import pytest

from scheduler.engine import rules
from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.counting import certain_conflicts
from scheduler.engine.explain.unplaced import list_unplaced
from scheduler.engine.options import Options
from scheduler.engine.problem import Lesson
from scheduler.engine.solve import solve
from scheduler.formats.problem_json import problem_from_json
from tests.support.problems import CASES, discipline, read_case, small_problem
from tests.support.random_problems import brute_force, random_problem, tiny_problem
from tests.support.random_rules import VOCABULARY, with_rules
from tests.support.results import assert_breaks_nothing_but_what_it_lists

EXPECTED = json.loads((CASES / "rules-expected.json").read_text("utf-8"))
AMPLE = Options(iterations=200_000_000, threads=2)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_rule_cases_have_their_known_answers(name):
    problem = read_case(CASES / "rules" / f"{name}.json")
    result = solve(problem, AMPLE)
    answer = {"cost": result.cost}
    if result.conflict:
        answer = {"rules": [rule for rule in result.conflict.rules if rule in problem.rules]}
    assert {"status": result.status, **answer} == EXPECTED[name]
    assert_breaks_nothing_but_what_it_lists(problem, result)


@pytest.mark.parametrize("hard", [0.1, 0.6], ids=["weighted", "hard"])
def test_tiny_problems_end_as_brute_force_says(hard):
    endings = Counter()
    for seed in range(3 * len(VOCABULARY)):
        problem = with_rules(tiny_problem(seed), seed, rules=2, hard=hard, optional_rooms=seed % 5 == 0)
        result, least = solve(problem, AMPLE), brute_force(problem)
        assert_breaks_nothing_but_what_it_lists(problem, result)
        if least is not None:
            assert (result.status, result.cost, certain_conflicts(problem)) == ("optimal", least, []), seed
        else:
            assert result.status == "impossible", seed
            blamed = {name: rule for name, rule in problem.rules.items() if name in result.conflict.rules}
            part = replace(problem, rules=blamed).restricted_to(result.conflict.disciplines)
            assert brute_force(part) is None, seed
            for name in blamed:
                fewer = {other: rule for other, rule in part.rules.items() if other != name}
                assert brute_force(replace(part, rules=fewer)) is not None, seed
        endings[result.status] += 1
    assert min(endings["optimal"], endings["impossible"]) > 10


def test_the_matching_alone_breaks_no_hard_rule_that_leaving_out_could_keep():
    for seed in range(3 * len(VOCABULARY)):
        problem = replace(with_rules(random_problem(seed, 4, 6, 8), seed, hard=1), pinned=())
        result = solve(problem, Options(method="matching"))
        assert_breaks_nothing_but_what_it_lists(problem, result)
        for breach in rules.check(problem, result.lessons).hard:
            if rule := problem.rules.get(breach.rule):
                assert (rule.per, breach.found < breach.limit) == ("week", True), seed


def test_the_matching_alone_works_round_a_hard_rule():
    rule = {
        "id": "Short days",
        "rule": "limit",
        "classes": "all",
        "measure": "periods",
        "per": "day",
        "max": 2,
    }
    offered = [discipline(name, professors="p") for name in "ABCD"]
    assert solve(small_problem(offered, rules=[rule]), Options(method="matching")).unplaced == ()


@pytest.mark.parametrize("fixed", [True, False])
@pytest.mark.parametrize("method", ["best", "matching"])
def test_fixed_and_pinned_lessons_stay_in_an_impossible_run(fixed, method):
    times = {"Mon": ["M1", "M2"]}
    problem = small_problem(
        [discipline("A", pattern=[2], available=times), discipline("F", "SI-1", periods=1)],
        rooms=[{"id": "Lab", "capacity": 9}],
        pinned=[{"discipline": "F", "day": "Mon", "period": "M1", "room": "Lab"}],
    )
    disciplines = {**problem.disciplines, "F": replace(problem.disciplines["F"], fixed=fixed)}
    result = solve(replace(problem, disciplines=disciplines), replace(AMPLE, method=method))
    assert (result.status, result.lessons) == ("impossible", problem.pinned)


def test_pins_that_fit_together_stay_whatever_else_does_not():
    impossible = 0
    for seed in range(20):
        problem = replace(with_rules(random_problem(seed, 2, 4, 9), seed, rules=1, hard=0), pinned=())
        whole = [
            x for x in solve(problem, Options(method="matching")).lessons if x.discipline in ("d7", "d8")
        ]
        result = solve(replace(problem, pinned=tuple(whole)), Options(iterations=2_000_000, threads=1))
        assert set(whole) <= set(result.lessons), seed
        impossible += bool(whole) and result.status == "impossible"
    assert impossible > 5


@pytest.mark.parametrize(("fixed_times", "status"), [(["M1", "M2", "M3"], "optimal"), (["M1"], "impossible")])
def test_a_limit_counts_fixed_lessons_but_is_not_broken_by_them_alone(fixed_times, status):
    rule = {
        "id": "Two a day",
        "rule": "limit",
        "professors": "all",
        "measure": "periods",
        "per": "day",
        "max": 2,
    }
    free = {"Mon" if status == "impossible" else "Tue": ["M3", "M4"]}
    problem = small_problem(
        [discipline("A", professors="p", available=free), discipline("F", "SI-1", "p", len(fixed_times))],
        pinned=[{"discipline": "F", "day": "Mon", "period": period} for period in fixed_times],
        rules=[rule],
    )
    disciplines = {**problem.disciplines, "F": replace(problem.disciplines["F"], fixed=True)}
    result = solve(replace(problem, disciplines=disciplines), AMPLE)
    assert result.status == status
    assert set(problem.pinned) <= set(result.lessons)


def test_a_real_department_keeps_the_rules_that_its_own_timetable_keeps(shared, monkeypatch):
    monkeypatch.syspath_prepend(shared)
    strict = runpy.run_path(str(shared / "habits.py"))["strict"]
    data, human = (
        json.loads((shared / "cases" / f"department{x}.json").read_text("utf-8")) for x in ("", ".human")
    )
    problem = problem_from_json(strict(data, human["lessons"]))
    result = solve(problem, Options(iterations=8_000_000, threads=2))
    assert result.status in ("valid", "optimal")
    assert result.cost <= rules.check(problem, [Lesson(**lesson) for lesson in human["lessons"]]).cost


def test_an_impossible_run_keeps_as_many_lessons_as_its_rules_allow():
    rule = {"id": "One day", "rule": "limit", "professors": "all", "measure": "days", "per": "week", "max": 1}
    result = solve(small_problem([discipline("A", professors="p", periods=8)], rules=[rule]), AMPLE)
    assert (result.status, len(result.lessons)) == ("impossible", 6)
    assert all(stage.placed <= 6 for stage in result.stages)


def with_the_lab_closed(days, rooms, pattern=(2, 2)):
    times = {day: ["M1", "M2", "M3", "M4", "N1", "N2"] for day in days.split()}
    return small_problem(
        [discipline("A", periods=4, rooms=rooms, **({"pattern": list(pattern)} if pattern else {}))],
        rooms=[{"id": "Lab", "capacity": 9}, {"id": "Hall", "capacity": 9}],
        rules=[{"id": "Closed", "rule": "closed_rooms", "rooms": ["Lab"], "times": times}],
    )


def test_counting_finds_a_discipline_whose_only_room_is_closed():
    (conflict,) = certain_conflicts(with_the_lab_closed("Mon Tue Wed Thu", ["Lab"]))
    assert "Closed" in conflict.rules
    assert not certain_conflicts(with_the_lab_closed("Mon Tue Wed Thu", ["Lab", "Hall"]))


@pytest.mark.parametrize("pattern", [(2, 2), None])
def test_no_rule_is_blamed_for_lessons_that_would_fit(pattern):
    problem = with_the_lab_closed("Mon Tue", ["Lab", "Hall"], pattern)
    assert [one.rule for one in list_unplaced(Openings(problem), [])] == ["period_count"]


@pytest.mark.parametrize(("days", "blamed"), [(4, "period_count"), (5, "Apart")])
def test_a_rule_is_blamed_where_only_the_meetings_together_break_it(days, blamed):
    rule = {"id": "Apart", "rule": "days_apart", "min": days}
    problem = small_problem([discipline("A", periods=4, pattern=[2, 2])], rules=[rule])
    assert [one.rule for one in list_unplaced(Openings(problem), [])] == [blamed]
