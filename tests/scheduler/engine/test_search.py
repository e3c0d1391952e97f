"""The compiled search against the readable rules."""

import random
from collections import Counter
from contextlib import closing
from dataclasses import replace
from itertools import combinations, product

import pytest

from benchmarks.engine.schools import packed_school
from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.compile.monitors import monitors_of
from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.counting import certain_conflicts
from scheduler.engine.matching.marriages import marry
from scheduler.engine.options import Options
from scheduler.engine.problem import DEFAULT_WEIGHTS, Lesson, Room
from scheduler.engine.search.completing import CONDITIONS, Completion
from scheduler.engine.search.cooling import Cooling, cool
from scheduler.engine.search.encoding import encode
from scheduler.engine.search.improving import Search
from scheduler.engine.search.kernel.layout import NEVER
from scheduler.engine.search.regional import RegionalAnnealing
from scheduler.engine.search.regions import Neighbours
from scheduler.engine.search.timetables import (
    all_lessons,
    decode,
    owner_costs,
    repriced,
    restore,
    score,
    with_lessons,
)
from scheduler.engine.search.whole import anneal_in_rounds
from scheduler.formats.files import read_problem
from scheduler.formats.problem_json import problem_from_json
from tests.support.problems import discipline, small_problem
from tests.support.random_problems import as_a_repair, random_problem
from tests.support.random_rooms import with_room_needs
from tests.support.random_rules import VOCABULARY, with_rules


def empty(problem):
    openings = Openings(problem)
    return encode(
        openings, monitors_of(openings), {name: d.periods for name, d in problem.disciplines.items()}
    )


def assert_counts_as_the_rules_do(problem, state, seed):
    verdict = rules.check(problem, decode(problem, state))
    assert {breach.rule for breach in verdict.hard} <= set(problem.rules), seed
    assert (not verdict.valid, verdict.cost) == (score(state)[0] > 0, score(state)[1]), seed
    assert owner_costs(state).sum() == verdict.cost, seed
    return verdict


@pytest.mark.parametrize(
    ("days", "rows", "seeds"), [(3, 6, 12 * len(VOCABULARY)), (7, 32, 2 * len(VOCABULARY))]
)
def test_each_move_changes_the_cost_as_a_recount_does(days, rows, seeds):
    changes, seen = 0, set()
    for seed in range(seeds):
        problem = random_problem(seed, days, rows)
        if seed % 4 == 3 and not (problem.pinned or problem.previous):
            problem = with_room_needs(problem, seed)
        problem = with_rules(problem, seed, rules=5, hard=0.25, optional_rooms=True)
        problem = as_a_repair(problem, seed) if seed % 5 < 2 else problem
        if certain_conflicts(problem):
            continue
        attempt = Completion(empty(problem), Cooling(1, 1, 1))
        attempt.step()
        state = attempt.state
        for moves in [1] * 8 + [300] * 6:
            before = score(state)
            cool(state, all_lessons(state), moves, Cooling(30, 30, 30, unplacing=seed % 2).at(1), enough=-1)
            if state.disciplines["missing"].any():
                continue
            verdict = assert_counts_as_the_rules_do(problem, state, seed)
            changes += score(state) != before
            broken = {breach.rule for breach in (*verdict.hard, *verdict.soft)}
            seen |= {(rule.rule, rule.measure) for rule in problem.rules.values() if rule.id in broken}
    assert changes > seeds
    assert len(seen) == len(VOCABULARY) or rows == 32


def test_classes_that_no_rule_judges_are_merged_and_still_have_no_clash():
    pairs = list(combinations("ABCDE", 2))
    classes = {name: [f"CC-{n}" for n, pair in enumerate(pairs, 1) if name in pair] for name in "ABCDE"}
    problem = small_problem(
        [discipline(name, " ".join(attending), periods=5) for name, attending in classes.items()],
        weights=dict.fromkeys(DEFAULT_WEIGHTS, 0),
    )
    attempt = Completion(empty(problem), Cooling(1, 1, 1))
    attempt.step()
    assert attempt.state.owners["is_class"].sum() == 1
    assert assert_counts_as_the_rules_do(problem, attempt.best(), 0).valid


def test_lessons_moved_in_pairs_with_free_changes_of_room_are_then_counted_in_full(shared):
    problem = read_problem(shared / "cbctt" / "comp01.ectt")
    attempt = Completion(empty(problem), Cooling(1, 1, 1))
    attempt.step()
    grid, lenient = attempt.state.grid, attempt.state.grid.copy()
    lenient["room_change"] = 0
    state = repriced(attempt.state, lenient)
    cool(state, all_lessons(state), 50_000, Cooling(2, 2, 2).at(1), enough=-1)
    without = replace(problem, weights={**problem.weights, "room_change": 0})
    cost = assert_counts_as_the_rules_do(without, restore(state), 0).cost
    assert assert_counts_as_the_rules_do(problem, repriced(state, grid), 0).cost > cost


def test_half_of_a_meeting_is_never_given_a_room_that_it_may_go_without():
    problem = small_problem(
        [discipline("A", periods=2, pattern=[2], room_optional=True)],
        rooms=[{"id": "R", "capacity": 9, "available": {"Mon": ["M1"]}}],
        rules=[{"id": "wish", "rule": "rooms", "disciplines": ["A"], "rooms": ["R"], "weight": 50}],
    )
    attempt = Completion(empty(problem), Cooling(1, 1, 1))
    attempt.step()
    cool(attempt.state, all_lessons(attempt.state), 5000, Cooling(9, 9, 9).at(1))
    assert [lesson.room for lesson in decode(problem, attempt.best())] == [None, None]


def test_a_day_too_many_is_emptied_although_no_smaller_move_gains_anything():
    limit = {"rule": "limit", "professors": ["P"]}
    problem = small_problem(
        [discipline(f"D{number}", f"CC-{number + 1}", "P", periods=1) for number in range(12)],
        rules=[
            {"id": "days", **limit, "measure": "days", "per": "week", "max": 2},
            {"id": "periods", **limit, "measure": "periods", "per": "day", "min": 4},
        ],
    )
    times = product(["Mon", "Tue", "Wed"], ["M1", "M2", "M3", "M4"])
    lessons = [Lesson(name, *time, None) for name, time in zip(problem.disciplines, times, strict=True)]
    state = with_lessons(empty(problem), problem, lessons)
    assert score(state)[0] == 1
    cool(state, all_lessons(state), 20_000, CONDITIONS._replace(missing=30.0, broken=200.0), NEVER)
    assert assert_counts_as_the_rules_do(problem, state, 0).valid


def test_a_room_too_many_is_emptied_although_no_smaller_move_gains_anything():
    problem = small_problem(
        [discipline(f"D{number}", f"CC-{number % 12 + 1}", periods=1) for number in range(28)],
        rooms=[{"id": name, "capacity": 9} for name in "RS"],
        rules=[{"id": "one room", "rule": "limit", "measure": "rooms", "per": "week", "max": 1}],
    )
    times = product(problem.week.days, ["M1", "M2", "M3"], "RS")
    lessons = [Lesson(name, *place) for name, place in zip(problem.disciplines, times, strict=False)]
    state = with_lessons(empty(problem), problem, lessons)
    assert score(state)[0] == 1
    cool(state, all_lessons(state), 20_000, CONDITIONS._replace(missing=30.0, broken=900.0), NEVER)
    assert assert_counts_as_the_rules_do(problem, state, 0).valid


def test_where_violations_are_never_mended_the_cost_falls_without_making_any(monkeypatch):
    problem, options = (
        problem_from_json(packed_school(20, 1, 0.3, False)),
        Options(iterations=8_000_000, threads=1),
    )
    openings = Openings(problem)
    with closing(Search(openings, marry(openings), options, Budget(options))) as search:
        assert search.complete(patience=400_000)
        before = search.workers.cost
        monkeypatch.setattr("scheduler.engine.search.cooling.MISSING", (1e-9, 1e-9))
        monkeypatch.setattr("scheduler.engine.search.cooling.RISE", (1e-9, 1e-9))
        list(anneal_in_rounds(search.workers, search.cooling))
        assert assert_counts_as_the_rules_do(problem, search.workers.best, 1).cost < before / 3


def test_a_problem_with_no_own_rules_has_no_monitor_to_recount(campus):
    assert len(empty(problem_from_json(campus(2, 1)[0])).monitors) == 0


def test_regions_that_threads_anneal_regions_together_share_no_owner(campus):
    problem, rng = problem_from_json(campus(10, 1)[0]), random.Random(1)
    neighbours, claimed = Neighbours(empty(problem)), set()
    regions = [neighbours.grow(rng.randrange(len(problem.disciplines)), 60, claimed, rng) for _ in range(10)]
    owners = [owner for region in regions for owner in region.owners]
    assert len(owners) == len(set(owners))
    assert sum(len(region.lessons) > 0 for region in regions) > 2


def test_every_thread_has_regions_where_any_room_will_do(campus, monkeypatch):
    problem = replace(
        problem_from_json(campus(10, 1)[0]), rooms={f"R{n}": Room(f"R{n}", 40) for n in range(32)}
    )
    openings, options, moves = Openings(problem), Options(iterations=8_000_000, threads=2), Counter()
    rework = RegionalAnnealing._anneal_regions

    def counted(self, state, attempts):
        moves[id(state)] += sum(attempt.moves for attempt in attempts)
        rework(self, state, attempts)

    monkeypatch.setattr(RegionalAnnealing, "_anneal_regions", counted)
    with closing(Search(openings, marry(openings), options, Budget(options))) as search:
        assert search.complete(patience=2_000_000)
        before = search.workers.cost
        RegionalAnnealing(search.workers, search.cooling).improve(search.workers.best, 8, 10)
        assert assert_counts_as_the_rules_do(problem, search.workers.best, 1).cost < before / 2
    assert len(moves) == 2
    assert min(moves.values()) > max(moves.values()) / 2


def test_the_heaviest_weights_are_counted_exactly():
    rule = {
        "rule": "limit",
        "classes": "all",
        "measure": "lessons",
        "per": "day",
        "min": 10_000,
        "weight": 100_000,
    }
    problem = small_problem([discipline("A")], rules=[rule | {"id": f"rule {n}"} for n in range(9)])
    attempt = Completion(empty(problem), Cooling(1, 1, 1))
    attempt.step()
    attempt.step()  # by now with no regard to cost
    assert assert_counts_as_the_rules_do(problem, attempt.best(), 0).cost > 1 << 32


def test_a_very_large_problem_is_valid_first_and_in_whole_meetings_later(campus, monkeypatch):
    monkeypatch.setattr("scheduler.engine.search.improving.VERY_LARGE", 100)
    problem, options = problem_from_json(campus(10, 1)[0]), Options(iterations=6_000_000, threads=2)
    openings, budget = (
        Openings(problem),
        Budget(options, sum(d.periods for d in problem.disciplines.values())),
    )
    with closing(Search(openings, marry(openings), options, budget)) as search:
        assert search.complete(patience=2_000_000)
        first = search.workers.cost
        list(search.lower_cost())
        assert assert_counts_as_the_rules_do(problem, search.workers.best, 1).cost < first / 10
