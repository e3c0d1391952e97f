"""The compiled search against the readable rules."""

import random
from contextlib import closing

import pytest

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.counting import certain_conflicts
from scheduler.engine.matching.marriages import marry
from scheduler.engine.options import Options
from scheduler.engine.search import handles
from scheduler.engine.search.encoding import decode, encode
from scheduler.engine.search.forecast import forecast
from scheduler.engine.search.improving import Search
from scheduler.engine.search.regions import Atlas
from scheduler.formats.problem_json import problem_from_json
from tests.support.random_problems import random_problem


def filled(problem, rng):
    """A full timetable made by evicting alone, or None."""
    openings = Openings(problem)
    if not all(map(openings.pin_is_possible, problem.pinned)):
        return None
    filler = handles.Filler(
        encode(openings, {name: d.periods for name, d in problem.disciplines.items()}, []), rng
    )
    filler.advance(2000)
    return None if filler.fewest_missing else filler.state


def standing(problem, state):
    lessons = state.lessons.copy()
    lessons["kept_slot"], lessons["kept_room"] = lessons["slot"], lessons["room"]
    return decode(problem, lessons)


@pytest.mark.parametrize(("days", "rows", "seeds"), [(3, 6, 120), (7, 24, 20)])
def test_each_move_changes_the_cost_as_a_recount_does(days, rows, seeds):
    changes = 0
    for seed in range(seeds):
        problem, rng = random_problem(seed, days, rows), random.Random(seed)
        if (state := filled(problem, rng)) is None:
            continue
        # A workload holds or fails whatever the times, so the search leaves it to its caller.
        if {breach.rule for breach in rules.check(problem, standing(problem, state)).hard} == {"workload"}:
            continue
        notes = handles.new_notes(rng, handles.cost_of(state))
        for moves in [1] * 20 + [300] * 10:
            before = notes["cost"][0]
            handles.cool(state, notes, handles.all_lessons(state), moves, 30, 30)
            verdict = rules.check(problem, standing(problem, state))
            assert (verdict.hard, verdict.cost) == ((), notes["cost"][0]), seed
            changes += verdict.cost != before
        assert rules.check(problem, decode(problem, state.lessons)).cost == notes["kept_cost"][0]
    assert changes > 3 * seeds


def test_regions_that_threads_rework_together_share_nothing(campus):
    problem, rng = problem_from_json(campus(10, 1)[0]), random.Random(1)
    atlas = Atlas(encode(Openings(problem), {name: d.periods for name, d in problem.disciplines.items()}, []))
    claimed = set()
    regions = [atlas.grow(rng.randrange(len(problem.disciplines)), 60, claimed, rng) for _ in range(10)]
    owners = [owner for region in regions for owner in region.owners]
    assert len(owners) == len(set(owners))
    assert sum(len(region.lessons) > 0 for region in regions) > 2


def test_a_forecast_places_more_of_a_tight_week_than_the_marriages_do(full_campus):
    openings = Openings(problem := full_campus(6, spare=0))
    lessons = forecast(openings, Budget(Options(iterations=10**9)), seed=1).lessons
    total = sum(discipline.periods for discipline in problem.disciplines.values())
    assert {breach.rule for breach in rules.check(problem, lessons).hard} <= {"period_count"}
    assert total - len(lessons) < (total - len(marry(openings))) / 2


@pytest.mark.parametrize("may_tile", [True, False], ids=["tiling first", "forecast alone"])
def test_starting_over_breaks_no_rule(may_tile):
    completed = 0
    for seed in range(40):
        problem, budget = random_problem(seed, 5, 6, 12), Budget(Options(iterations=10**7))
        openings = Openings(problem)
        with closing(Search(openings, [], Options(threads=1), budget)) as search:
            if not certain_conflicts(problem):
                search.likes_meetings &= may_tile
                search.start_over(patience=2000)
                completed += search.fill(patience=0)
                verdict = rules.check(problem, search.lessons())
                assert {breach.rule for breach in verdict.hard} <= rules.INCOMPLETENESS, seed
                assert verdict.cost == search.crew.cost, seed
    assert completed > 10
