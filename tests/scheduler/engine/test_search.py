"""The compiled search against the readable rules."""

import random

import pytest

from scheduler.engine import rules
from scheduler.engine.openings import Openings
from scheduler.engine.search import handles
from scheduler.engine.search.encoding import decode, encode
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
