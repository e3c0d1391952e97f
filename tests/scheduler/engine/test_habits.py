import json
import random
from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from scheduler.engine.habits import Evidence, learn_habits
from scheduler.engine.habits.candidates import HABITS
from scheduler.engine.problem import Lesson
from scheduler.formats.files import read_problem
from tests.support.problems import CASES, PAPER, discipline, read_case, read_lessons, small_problem

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat"]
HOURS = [{"id": str(h), "start": f"{h}:00", "end": f"{h + 1}:00", "shift": "day"} for h in range(8, 18)]


def term(meetings_of, count=40):
    """Disciplines of two-period meetings, two to a professor and four to a class."""
    held = {f"D{n}": meetings_of(n) for n in range(count)}
    disciplines = [
        discipline(f"D{n}", f"CC-{n // 4 + 1}", f"P{n // 2}", 2 * len(held[f"D{n}"])) for n in range(count)
    ]
    problem = replace(small_problem(disciplines), week=small_problem([], days=DAYS, periods=HOURS).week)
    return problem, [
        Lesson(name, DAYS[day], str(hour + step))
        for name, meetings in held.items()
        for day, hour in meetings
        for step in (0, 1)
    ]


def regular(n):
    """Monday and Wednesday, or Tuesday and Thursday, at 8, 10, 14 or 16. One strays."""
    day, hour = n // 2 % 2, (8, 10, 14, 16)[n % 2 + n // 4 % 2 * 2]
    return [(day, hour), (day + 2, hour)] if n else [(4, 9), (5, 12)]


def learned(problem, lessons):
    return {proposal.habit: proposal for proposal in learn_habits(problem, lessons)}


def test_a_regular_week_shows_its_habits_with_their_evidence():
    found = learned(*term(regular))
    assert set(found) == {
        *("same_time", "day_between", "paired_periods", "standard_times", "usual_days", "usual_periods"),
        "professor_days",  # classes come on four days, as the usual days already say
    }
    assert found["same_time"].evidence == found["day_between"].evidence == Evidence(39, 40, "disciplines")
    assert found["paired_periods"].evidence == Evidence(79, 80, "meetings")
    assert len(found["standard_times"].rule.options) == 8
    assert {time.day for time in found["usual_days"].rule.times} == set(DAYS[:4])
    assert (found["professor_days"].rule.max, found["professor_days"].evidence.kept) == (2, 19)
    assert all(p.rule.weight and p.rule.disciplines is None for p in found.values())
    assert len(HABITS) <= 15


@pytest.mark.parametrize("seed", range(5))
def test_a_random_week_shows_none(seed):
    pick = random.Random(seed)
    assert not learned(*term(lambda _: [(day, pick.randint(8, 16)) for day in pick.sample(range(6), 2)], 120))


def test_lunch_is_learned_where_full_days_keep_it():
    found = learned(*term(lambda n: [(day, (8, 10, 13, 15)[n % 4]) for day in range(5)]))
    assert {time.period for time in found["class_lunch"].rule.within} == {"11", "12", "13"}
    assert (found["class_lunch"].rule.max, found["class_lunch"].evidence.percent) == (2, 100)
    assert {time.period for time in found["usual_starts"].rule.times} == {"8", "10", "13", "15"}


def test_what_only_two_meetings_can_keep_is_asked_only_of_them():
    found = learned(*term(lambda n: [(day, 8) for day in ((0, 2) if n % 2 else range(4))]))
    assert found["day_between"].rule.disciplines == tuple(f"D{n}" for n in range(1, 40, 2))


def test_and_of_those_that_could_meet_twice():
    found = learned(*term(lambda n: [(day, 8) for day in ((0, 2), range(3), range(4))[n % 3]], 30))
    assert found["day_between"].rule.disciplines == tuple(f"D{n}" for n in range(30) if n % 3 < 2)
    assert found["day_between"].evidence == Evidence(10, 10, "disciplines")


def test_a_stated_rule_is_not_proposed_again_and_its_name_is_not_reused():
    problem, lessons = term(regular)
    stated = replace(learned(problem, lessons)["same_time"].rule, id="Usual days", weight=9)
    found = learned(replace(problem, rules={stated.id: stated}), lessons)
    assert "same_time" not in found
    assert found["usual_days"].rule.id == "Usual days (2)"


def test_an_empty_timetable_shows_nothing():
    assert learn_habits(term(regular)[0], []) == []


def test_a_real_department(shared):
    cases = shared / "cases"
    found = learned(read_case(cases / "department.json"), read_lessons(cases / "department.human.json"))
    assert {"same_time", "same_shift", "day_between", "paired_periods", "standard_times"} <= set(found)
    assert len(found["standard_times"].rule.options) <= 40


def test_the_command_adds_the_rules_and_prints_their_evidence(tmp_path):
    out, output = StringIO(), tmp_path / "learned.json"
    call_command("learn_rules", PAPER, CASES / "paper.human.json", output=output, stdout=out)
    assert "A day between meetings: kept by 86% of disciplines (12 of 14)" in out.getvalue()
    problem = read_problem(output)
    assert list(problem.rules) == ["A day between meetings", "Periods in pairs"]
    assert replace(problem, rules={}) == read_problem(PAPER)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[", "not JSON"),
        ("{}", "the key 'lessons' is missing"),
        (
            json.dumps({"lessons": [{"discipline": "X", "day": "Mon", "period": "M1"}]}),
            r"lessons\[0\].discipline",
        ),
    ],
)
def test_a_bad_timetable_is_refused_with_its_place(tmp_path, content, message):
    (tmp_path / "week.json").write_text(content)
    with pytest.raises(CommandError, match=f"week.json: .*{message}") as refusal:
        call_command("learn_rules", PAPER, tmp_path / "week.json", output=tmp_path / "learned.json")
    assert refusal.value.returncode == 2
