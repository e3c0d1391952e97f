import copy
import json
import random

import pytest

from scheduler.formats.errors import FormatError
from scheduler.formats.problem_json import parse_problem, problem_from_json, problem_to_json
from tests.support.problems import PAPER
from tests.support.random_problems import random_problem
from tests.support.random_rules import with_rules


def changed(path, value):
    data = json.loads(PAPER.read_text("utf-8"))
    place = data
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return data


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(item, (*path, key))


def test_what_is_written_reads_back_the_same():
    for seed in range(100):
        problem = with_rules(random_problem(seed), seed, optional_rooms=True)
        assert parse_problem(json.dumps(problem_to_json(problem))) == problem


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], 2, "format: this version reads format 1 only"),
        (["professor"], [], "unknown key 'professor' (did you mean 'professors'?)"),
        (["days", 1], "Tues", "days[1]: unknown day 'Tues' (did you mean 'Tue'?)"),
        (["days"], [], "days: the list is empty"),
        (
            ["periods", 1, "start"],
            "08:00",
            "periods[1]: the period starts before the one above it ends, at 08:30",
        ),
        (
            ["periods", 0, "end"],
            "7h40",
            'periods[0].end: expected a clock time such as "07:40", found "7h40"',
        ),
        *(
            (["periods", 0, "shift"], typed, f"periods[1]: the shift 'morning' is spelled {typed!r} above")
            for typed in ("MORNING", " morning ", "morning.", "mórning")
        ),
        (["professors", 1, "id"], "Angico", "professors[1]: the id 'Angico' is used twice"),
        (["professors", 0, "workload"], "4", "professors[0].workload: expected a whole number"),
        (
            ["professors", 0, "available", "Mon"],
            ["M9"],
            "professors[0].available.Mon[0]: unknown period 'M9'",
        ),
        (["classes", 0, "shifts"], ["night"], "classes[0].shifts[0]: unknown shift 'night'"),
        (["disciplines", 2, "periods"], True, "disciplines[2].periods: expected a whole number"),
        (
            ["disciplines", 0, "pattern"],
            [2, 1],
            "disciplines[0]: the pattern adds up to 3, not to its 4 periods",
        ),
        (
            ["disciplines", 0, "classes"],
            ["CC-2", "CC-2"],
            "disciplines[0].classes[1]: the class 'CC-2' is listed twice",
        ),
        (["disciplines", 0, "id"], "a\0b", "disciplines[0].id: expected text with no control characters"),
        (["disciplines"], [{}] * 20_001, "disciplines: 20,001 entries, and the limit is 20,000"),
        (["periods"], [{}] * 33, "periods: 33 entries, and the limit is 32"),
        (["pinned"], [{"discipline": "Cálculo II", "day": "Mon"}], "pinned[0]: the key 'period' is missing"),
        (["weights"], {"class_gap": -1}, "weights.class_gap: expected a whole number from 0"),
        (["classes", 0, "subgroups"], ["CC-2"], "classes[0]: a class contains itself: CC-2 > CC-2"),
        (["classes", 0, "subgroups"], ["CC-3"], "classes[0].subgroups[0]: unknown class 'CC-3'"),
        (["disciplines", 0, "weeks"], ["odd"], "disciplines[0].weeks[0]: unknown kind of week 'odd'"),
        (["disciplines", 0, "weeks"], [], "disciplines[0]: its list of weeks is empty"),
        (["disciplines", 0, "shares"], {"Ipê": 1}, "disciplines[0]: 'Ipê' has a share, and is not one of"),
        (["rules"], [{}] * 20_001, "rules: 20,001 entries, and the limit is 20,000"),
        (["rules"], [{"id": "x", "rule": "order"}] * 2, "rules[1]: the id 'x' is used twice"),
        *(
            (["rules"], [{"id": "x", **rule}], f"rules[0]{message}")
            for rule, message in [
                ({}, ": the key 'rule' is missing"),
                ({"rule": "limits"}, ".rule: unknown kind of rule 'limits' (did you mean 'limit'?)"),
                ({"rule": "order", "id": "rest"}, ".id: 'rest' is the id of a built-in rule"),
                ({"rule": "order", "max": 1}, ": unknown key 'max'"),
                ({"rule": "order", "weight": -1}, ".weight: expected a whole number from 0"),
                ({"rule": "order", "disciplines": "All"}, ".disciplines: expected a list"),
                ({"rule": "limit", "measure": "days", "max": 1}, ": the key 'per' is missing"),
                ({"rule": "limit", "measure": "day", "per": "week"}, ".measure: unknown measure 'day'"),
                ({"rule": "days_apart"}, ": give 'min', 'max' or both"),
                ({"rule": "days_apart", "min": 3, "max": 2}, ": min is 3, above the max of 2"),
                ({"rule": "travel", "minutes": 5}, ": give 'professors', 'classes' or both"),
                ({"rule": "one_of", "options": []}, ".options: the list is empty"),
                ({"rule": "one_of", "options": [{"Mon": ["X"]}]}, ".options[0].Mon[0]: unknown period 'X'"),
            ]
        ),
        (["rest_hours"], float("nan"), "rest_hours: expected a number from 0 to 48"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_mistake_is_named_with_its_place(path, value, message):
    with pytest.raises(FormatError) as refusal:
        problem_from_json(changed(path, value))
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 1,\n "days": [}', "line 2, column 11: not JSON"),
        (
            '{"id": "A", "periods": 1, "periods": 2}',
            "the object with id 'A': the key 'periods' is given twice",
        ),
        ("[" * 100_000, "nested too deeply"),
        ("[]", "the file: expected an object"),
    ],
    ids=["syntax", "repeated key", "depth", "not an object"],
)
def test_broken_json_is_refused(text, message):
    with pytest.raises(FormatError, match=message):
        parse_problem(text)


def test_any_value_anywhere_is_either_read_or_refused():
    rng, refused = random.Random(1), 0
    for seed in range(300):
        data = problem_to_json(random_problem(seed, disciplines=3))
        *path, last = rng.choice(list(places(data))[1:])
        place = data
        for key in path:
            place = place[key]
        place[last] = copy.deepcopy(
            rng.choice([None, True, -1, 1.5, 1e400, 10**30, "", "x", [], [[]], {}, {"a": 1}])
        )
        try:
            problem = problem_from_json(data)
        except FormatError:
            refused += 1
        else:
            assert problem_from_json(problem_to_json(problem)) == problem
    assert refused > 200


@pytest.mark.parametrize("order", [1, -1])
def test_subgroups_nest_up_to_a_limit(order):
    def nested(depth):
        chain = [
            {"id": f"g{n}", "course": "X", "semester": 1, "subgroups": [f"g{n + 1}"]}
            for n in range(depth + 1)
        ]
        chain[-1]["subgroups"] = []
        return changed(["disciplines"], []) | {"classes": chain[::order]}

    assert problem_from_json(nested(8)).attendance.smallest_groups("g0") == ("g8",)
    for depth in (9, 5000):
        with pytest.raises(FormatError, match="subgroups nest more than 8 deep"):
            problem_from_json(nested(depth))


def test_rules_that_name_too_much_are_refused():
    data = changed(
        ["disciplines"], [{"id": f"d{n}", "classes": [], "professors": [], "periods": 1} for n in range(1000)]
    )
    with pytest.raises(FormatError, match=r"rules\[1000\]: the rules name more than 1,000,000 ids"):
        problem_from_json(data | {"rules": [{"id": f"r{n}", "rule": "order"} for n in range(1001)]})
