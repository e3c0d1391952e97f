import copy
import json
import random

import pytest

from scheduler.formats.errors import FormatError
from scheduler.formats.problem_json import parse_problem, problem_from_json, problem_to_json
from tests.support.problems import PAPER
from tests.support.random_problems import random_problem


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
        problem = random_problem(seed)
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
        (["periods"], [{}] * 25, "periods: 25 entries, and the limit is 24"),
        (["pinned"], [{"discipline": "Cálculo II", "day": "Mon"}], "pinned[0]: the key 'period' is missing"),
        (["weights"], {"class_gap": -1}, "weights.class_gap: expected a whole number from 0"),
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
