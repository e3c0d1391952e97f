import gc
import json
from collections import Counter
from dataclasses import replace
from itertools import count

import pytest

from scheduler.engine import rules
from scheduler.engine.explain.counting import certain_conflicts
from scheduler.engine.options import Options
from scheduler.engine.problem import Room
from scheduler.engine.result import Solution
from scheduler.engine.solve import solve
from scheduler.formats.files import read_problem
from scheduler.formats.problem_json import problem_from_json
from tests.support.problems import CASES, PAPER, discipline, read_case, small_problem
from tests.support.random_problems import as_a_repair, brute_force, random_problem, tiny_problem
from tests.support.results import assert_breaks_nothing_but_what_it_lists

EXPECTED = json.loads((CASES / "small-expected.json").read_text("utf-8"))
IMPOSSIBLE = [name for name, answer in EXPECTED.items() if answer["status"] == "impossible"]
# Budgets of moves, so that no test depends on the speed of the machine.
AMPLE = Options(iterations=200_000_000, threads=2)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_small_cases_have_their_known_answers(name):
    problem = read_case(CASES / "small" / f"{name}.json")
    result = solve(problem, AMPLE)
    answer = {"disciplines": list(result.conflict.disciplines)} if result.conflict else {"cost": result.cost}
    assert {"status": result.status, **answer} == EXPECTED[name]
    assert_breaks_nothing_but_what_it_lists(problem, result)


@pytest.mark.parametrize("path", [PAPER, CASES / "paper-tight.json"], ids=lambda path: path.stem)
@pytest.mark.parametrize("seed", range(3))
def test_the_papers_case_costs_nothing(path, seed):
    result = solve(read_case(path), replace(AMPLE, seed=seed))
    assert (result.status, result.cost, len(result.lessons)) == ("optimal", 0, 88)


def test_the_real_department_costs_nothing(shared):
    result = solve(read_case(shared / "cases" / "department.json"), AMPLE)
    assert (result.status, result.cost) == ("optimal", 0)


def test_tiny_problems_end_as_brute_force_says_and_conflicts_are_minimal():
    endings = Counter()
    for seed in range(90):
        problem = tiny_problem(seed)
        result, least = solve(problem, AMPLE), brute_force(problem)
        assert_breaks_nothing_but_what_it_lists(problem, result)
        if least is not None:
            assert (result.status, result.cost, certain_conflicts(problem)) == ("optimal", least, []), seed
        else:
            assert result.status == "impossible", seed
            blamed = set(result.conflict.disciplines)
            assert brute_force(problem.restricted_to(blamed)) is None, seed
            for name in blamed:
                assert brute_force(problem.restricted_to(blamed - {name})) is not None, seed
        endings[result.conflict.cause if result.conflict else result.status] += 1
    assert {"optimal", "tangle", "overfull", "too_few_periods"} <= set(endings)


def test_tiny_repairs_with_pins_in_small_rooms_end_as_brute_force_says():
    with_rooms = (problem for problem in map(tiny_problem, count(100)) if problem.rooms)
    for seed, problem in zip(range(40), with_rooms, strict=False):
        problem = as_a_repair(problem, seed)
        result, least = solve(problem, AMPLE), brute_force(problem)
        assert_breaks_nothing_but_what_it_lists(problem, result)
        assert result.status == ("impossible" if least is None else "optimal"), seed
        assert least in (None, result.cost), seed


@pytest.mark.parametrize(("name", "cost"), [("pin-in-a-small-room", 21), ("optimal-but-missing", 15)])
def test_a_pin_in_a_room_that_is_too_small_is_kept(name, cost):
    problem = read_case(CASES / "faults" / f"{name}.json")
    result = solve(problem, AMPLE)
    assert (result.status, result.cost) == ("optimal", cost)
    assert rules.check(problem, result.lessons).valid


def test_a_search_that_loses_lessons_never_replaces_a_valid_timetable(monkeypatch):
    monkeypatch.setattr("scheduler.engine.search.improving.Search.best", lambda self: Solution([], []))
    problem = read_case(CASES / "faults" / "pin-in-a-small-room.json")
    result = solve(problem, AMPLE)
    verdict = rules.check(problem, result.lessons)
    assert (verdict.valid, verdict.cost) == (True, result.cost)


def test_a_repair_keeps_a_room_that_is_too_small_once_a_change_of_room_costs_more():
    problem = small_problem(
        [discipline("A", students=30), discipline("B", "CC-2", available={"Tue": ["M1", "M2"]})],
        rooms=[{"id": name, "capacity": seats} for name, seats in (("Small", 28), ("Big", 40), ("Hall", 99))],
        previous=[
            {"discipline": name, "day": "Mon", "period": period, "room": room}
            for name, room in (("A", "Small"), ("B", "Hall"))
            for period in ("M1", "M2")
        ],
    )
    for weight, kept, cost in ((0, False, 20), (3, True, 24)):
        result = solve(replace(problem, weights={"room_moved": weight}), AMPLE)
        rooms = {(lesson.discipline, lesson.room) for lesson in result.lessons}
        assert (result.status, result.cost, ("A", "Small") in rooms) == ("optimal", cost, kept)
        assert ("B", "Hall") in rooms


def test_larger_random_problems_break_no_rule():
    for seed in range(25):
        problem = random_problem(seed, days=5, rows=6, disciplines=14)
        result = solve(problem, Options(iterations=400_000, threads=2))
        assert result.cost == rules.check(problem, result.lessons).cost
        assert_breaks_nothing_but_what_it_lists(problem, result)


@pytest.mark.parametrize("name", IMPOSSIBLE)
def test_a_suggested_opening_ends_the_conflict(name):
    problem = read_case(CASES / "small" / f"{name}.json")
    conflict = solve(problem, AMPLE).conflict
    assert ("openings" in conflict.facts) == (conflict.cause != "workload")
    for _, who, times in conflict.facts.get("openings", ()):
        freer = replace(problem.professors[who], available=problem.professors[who].available | set(times))
        assert (
            solve(replace(problem, professors={**problem.professors, who: freer}), AMPLE).status == "optimal"
        )


def test_a_conflict_is_found_in_the_midst_of_a_campus(campus):
    data, _ = campus(6, 1)
    hosts = [group["id"] for group in data["classes"] if group["shifts"] == ["morning"]]
    data["professors"].append(
        {"id": "busy", "available": {"Mon": ["M1", "M2"], "Tue": ["M1", "M2", "M3", "M4"]}}
    )
    lightest = sorted(
        hosts, key=lambda name: sum(d["periods"] for d in data["disciplines"] if name in d["classes"])
    )
    data["disciplines"] += [discipline(f"X{n}", lightest[n], "busy", 3, pattern=[3]) for n in range(2)]
    problem = problem_from_json(data)
    result = solve(problem, AMPLE)
    assert result.status == "impossible"
    blamed = set(result.conflict.disciplines)
    for name in blamed:
        assert solve(problem.restricted_to(blamed - {name}), AMPLE).status in ("optimal", "valid")
    assert sum(item.periods for item in result.unplaced) <= 6


def test_a_seed_and_a_budget_of_moves_repeat_exactly(shared, campus):
    for problem in (problem_from_json(campus(4, 1)[0]), read_problem(shared / "cbctt" / "comp03.ectt")):
        first, again, other = (
            solve(problem, Options(iterations=600_000, threads=2, seed=seed)).lessons for seed in (1, 1, 2)
        )
        assert first == again != other


def test_stopping_keeps_the_best_so_far(shared):
    problem, heard = read_problem(shared / "cbctt" / "comp03.ectt"), []

    def has_improved():
        return bool(heard) and heard[-1].stage == "improve" and heard[-1].placed == heard[-1].total

    result = solve(problem, Options(seconds=3600), heard.append, has_improved)
    assert result.status == "valid"
    assert result.cost <= heard[-1].cost


def test_stopping_before_there_is_a_timetable_is_unknown_and_not_impossible():
    problem = read_case(PAPER)
    result = solve(problem, AMPLE, should_stop=lambda: True)
    assert (result.status, result.conflict, result.first_valid_seconds) == ("unknown", None, None)
    assert_breaks_nothing_but_what_it_lists(problem, result)


@pytest.mark.parametrize("polls", range(10, 22))
def test_a_stop_at_any_poll_gives_a_sound_result(shared, monkeypatch, polls):
    monkeypatch.setattr("scheduler.engine.budget.POLL_SECONDS", 0)
    problem, answers = read_problem(shared / "cbctt" / "comp01.ectt"), iter(range(polls, -1, -1))
    result = solve(problem, Options(seconds=3600), should_stop=lambda: not next(answers))
    assert result.status in ("valid", "unknown")
    assert_breaks_nothing_but_what_it_lists(problem, result)


def test_a_stopped_run_checks_its_timetable_once(monkeypatch):
    checked, check = [], rules.check
    monkeypatch.setattr(rules, "check", lambda *given: checked.append(given) or check(*given))
    solve(read_case(PAPER), AMPLE, should_stop=lambda: True)
    assert len(checked) == 1


@pytest.mark.parametrize("collecting", [True, False])
def test_solving_leaves_garbage_collection_as_it_was(collecting):
    (gc.enable if collecting else gc.disable)()
    try:
        solve(read_case(PAPER), AMPLE)
        assert gc.isenabled() == collecting
    finally:
        gc.enable()


@pytest.mark.parametrize("disciplines", [[], [discipline("A", periods=0)], [discipline("A", "", "")]])
def test_next_to_nothing_is_still_a_problem(disciplines):
    assert solve(small_problem(disciplines), AMPLE).status == "optimal"


@pytest.mark.parametrize("seed", range(8))
def test_a_repair_leaves_everything_else_at_its_time_and_in_its_room(seed):
    rooms = {f"R{number}": Room(f"R{number}", 40) for number in range(6)}
    problem = replace(read_case(PAPER), rooms=rooms)
    before = solve(problem, replace(AMPLE, seed=seed)).lessons
    lost = next(lesson.day for lesson in before if lesson.discipline == "Compiladores")
    elsewhen = frozenset(time for time in problem.week.times if time.day != lost)
    disciplines = {
        **problem.disciplines,
        "Compiladores": replace(problem.disciplines["Compiladores"], available=elsewhen),
    }
    repair = solve(replace(problem, disciplines=disciplines, previous=before), AMPLE)
    moved = {lesson.discipline for lesson in set(before) - set(repair.lessons)}
    retimed = {x[0] for x in {lesson[:3] for lesson in before} - {lesson[:3] for lesson in repair.lessons}}
    assert (repair.status, moved) == ("optimal", retimed)
