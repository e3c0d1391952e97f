import random
from itertools import chain, combinations, product

import pytest

from scheduler.engine import rules
from scheduler.engine.problem import Lesson
from scheduler.engine.staffing.capacity import Capacity
from tests.support.problems import discipline, small_problem

MORNING = ["M1", "M2", "M3", "M4"]
MONDAY_EARLY = {"Mon": ["M1", "M2"]}


def pin(name, day, period):
    return {"discipline": name, "day": day, "period": period}


@pytest.mark.parametrize(
    ("expected", "free", "new", "others", "rest"),
    [
        (None, MONDAY_EARLY, {}, [], {}),
        ("availability", MONDAY_EARLY, {"periods": 3}, [], {}),
        ("availability", MONDAY_EARLY, {}, [], {"classes": [{"id": "CC-1", "shifts": ["night"]}]}),
        ("availability", MONDAY_EARLY, {}, [], {"classes": [{"id": "CC-1", "available": {"Tue": MORNING}}]}),
        ("availability", MONDAY_EARLY, {"available": {"Mon": ["M2", "M3"]}}, [], {}),
        ("availability", MONDAY_EARLY, {}, [], {"rooms": [{"id": "Lab", "capacity": 9, "available": {}}]}),
        ("availability", {"Mon": MORNING}, {"periods": 4, "pattern": [2, 2]}, [], {}),
        ("availability", {"Mon": ["M4", "N1"]}, {"pattern": [2]}, [], {}),
        ("availability", {"Mon": MORNING}, {}, [], {"pinned": [pin("New", "Tue", "M1")]}),
        ("availability", {"Mon": ["N2"], "Tue": ["M1"]}, {}, [], {}),
        ("availability", MONDAY_EARLY, {}, [discipline("Other")], {"pinned": [pin("Other", "Mon", "M1")]}),
        ("overbooked", MONDAY_EARLY, {}, [discipline("Old", "SI-1", "Ipê", 3)], {}),
        ("other_lessons", {"Mon": MORNING}, {}, [discipline("Old", "SI-1", "Ipê", 3)], {}),
        (
            "other_lessons",
            {"Mon": MORNING},
            {"pattern": [2]},
            [discipline("Old", "SI-1", "Ipê")],
            {"pinned": [pin("Old", "Mon", "M2"), pin("Old", "Mon", "M3")]},
        ),
        ("class_busy", MONDAY_EARLY, {}, [discipline("Other", available={"Mon": ["M1", "M2", "M3"]})], {}),
        (None, MONDAY_EARLY, {}, [discipline("Overfull", periods=31)], {}),
    ],
)
def test_what_stops_a_professor(expected, free, new, others, rest):
    problem = small_problem(
        [discipline("New", **new), *others], professors=[{"id": "Ipê", "available": free}], **rest
    )
    assert Capacity(problem).obstacle("Ipê", "New", {}) == expected


def test_a_week_packed_with_patterns_is_filled_to_its_last_period():
    patterns = [[2, 2], [2, 2], [3, 1], [1, 3], [2, 2]]
    problem = small_problem(
        [discipline(f"D{n}", f"CC-{n}", periods=4, pattern=p) for n, p in enumerate([*patterns, [4]], 1)],
        professors=[{"id": "Ipê", "available": dict.fromkeys(["Mon", "Tue", "Wed", "Thu", "Fri"], MORNING)}],
    )
    capacity, held = Capacity(problem), ["D1", "D2", "D3", "D4"]
    assert capacity.own_obstacle("Ipê", held, "D5") is None
    assert capacity.own_obstacle("Ipê", [*held, "D5"], "D6") == "other_lessons"


def test_a_discipline_fits_exactly_when_some_timetable_breaks_no_hard_rule():
    outcomes = []
    for seed in range(150):
        rng = random.Random(seed)
        week = list(product(["Mon", "Tue"], [*MORNING, "N1", "N2"]))
        free = rng.sample(week, rng.randint(4, 6))
        shapes = [
            {"periods": 1},
            {},
            {"pattern": [2]},
            {"pattern": [1, 1]},
            {"periods": 3, "pattern": [2, 1]},
        ]
        old, new = rng.choice(shapes), rng.choice(shapes)
        rest = {
            "professors": [
                {"id": "Ipê", "available": {d: [p for day, p in free if day == d] for d, _ in free}}
            ],
            "pinned": [pin(name, *rng.choice(free)) for name in ("Old", "New") if rng.random() < 0.3],
        }
        before, after = (
            small_problem(
                [discipline("Old", "SI-1", "Ipê", **old), discipline("New", "CC-1", who, **new)], **rest
            )
            for who in ("", "Ipê")
        )
        ways = [
            [[Lesson(d.id, *time) for time in times] for times in combinations(free, d.periods)]
            for d in after.disciplines.values()
        ]
        timetables = (list(chain(*way)) for way in product(*ways))
        clashless = (lessons for lessons in timetables if len({x.time for x in lessons}) == len(lessons))
        outcomes.append(any(not rules.check(after, lessons).hard for lessons in clashless))
        assert (Capacity(before).obstacle("Ipê", "New", {}) is None) == outcomes[-1], seed
    assert 30 < sum(outcomes) < 120


def test_shares_kinds_of_week_and_subgroups_leave_room_for_more():
    monday = {"Mon": ["M1", "M2"]}
    problem = small_problem(
        [
            discipline("Odd", "CC-1", "p", weeks=["odd"]),
            discipline("Even", "CC-1", weeks=["even"]),
            discipline("Shared", "SI-1", "q", shares={"q": 0}, available={"Tue": ["M1", "M2"]}),
            discipline("Other half", "B-1", available=monday),
            discipline("Half", "A-1", "r", available=monday),
            discipline("Whole", "AB-1"),
        ],
        weeks=[{"id": "odd"}, {"id": "even"}],
        professors=[
            {"id": "p", "available": monday, "workload": 2},
            {"id": "q", "workload": 2},
            {"id": "s", "available": monday},
        ],
        classes=[{"id": "AB-1", "subgroups": ["A-1", "B-1"]}],
    )
    capacity = Capacity(problem)
    assert capacity.obstacle("p", "Even", {}) is None
    assert capacity.obstacle("q", "Other half", {}) is None
    assert capacity.obstacle("s", "Whole", {}) == "class_busy"
