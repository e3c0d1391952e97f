import json
import random
from contextlib import suppress
from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import call_command

from scheduler.engine import rules
from scheduler.engine.problem import Lesson, Professor
from scheduler.formats.errors import FormatError
from scheduler.formats.fet.contents import Contents
from scheduler.formats.fet.export import export_problem
from scheduler.formats.fet.locks import lessons_at, locked_placements, locked_timetable
from scheduler.formats.fet.reading import read_contents
from scheduler.formats.files import read_file
from tests.support.fet_files import (
    activity,
    constraint,
    fet_file,
    lock,
    min_days,
    random_file,
    random_placements,
)
from tests.support.problems import (
    CASES,
    PAPER,
    discipline,
    paper_lessons,
    paper_problem,
    read_case,
    small_problem,
)


def test_a_term_keeps_its_timetable_and_says_what_is_lost():
    text, warnings, _ = export_problem(paper_problem(), paper_lessons())
    reading = read_contents(Contents(text)).require_every_hard_constraint()
    lessons = locked_timetable(reading)
    assert rules.check(reading.problem, lessons).valid
    assert sorted(lesson.time for lesson in lessons) == sorted(lesson.time for lesson in paper_lessons())
    assert warnings == [reading.contents.root.text("Comments")]
    assert "“Gaps in a class's day”" in warnings[0]


@pytest.mark.parametrize(
    ("case", "sentence"),
    [
        ("no-three-shifts", "The rule “Two shifts a day” is left out."),
        ("three-in-a-row", "The wish “Three in a row” is left out."),
        ("fortnights-share-a-time-and-room", "fortnightly and half-term disciplines meet every week"),
        ("thesis-has-load-and-no-time", "Disciplines that take no time are left out."),
    ],
)
def test_what_fet_cannot_say_is_listed(case, sentence):
    assert sentence in " ".join(export_problem(read_case(CASES / "rules" / f"{case}.json")).warnings)


def test_an_export_allows_the_same_timetables_unless_it_says_otherwise():
    verdicts = []
    for seed in range(150):
        with suppress(FormatError):
            first = read_contents(Contents(random_file(seed)))
            export = export_problem(first.problem)
            if any("left out" in sentence for sentence in export.warnings):
                continue
            second, pick = read_contents(Contents(export.text)), random.Random(seed)
            assert not second.missing
            for _ in range(6):
                placements = random_placements(second, pick)
                theirs = lessons_at(second, placements)
                ours = [
                    lesson._replace(discipline=export.activities[number].discipline)
                    for number, placement in placements.items()
                    for lesson in lessons_at(second, {number: placement})
                ]
                verdicts.append(rules.check(second.problem, theirs).valid)
                assert not verdicts[-1] or rules.check(first.problem, ours).valid, seed
    assert verdicts.count(True) > 100 < verdicts.count(False)


def test_solve_locks_the_activities_of_a_fet_file_and_reports_what_is_left_out(tmp_path):
    ignored = constraint(
        "TwoActivitiesOrderedIfSameDay", weight=90, First_Activity_Id=1, Second_Activity_Id=3
    )
    activities = [activity(1, duration=2, group=1), activity(2, group=1), activity(3, subject="Art")]
    (tmp_path / "in.fet").write_text(fet_file(activities, [min_days([1, 2]), ignored]))
    warnings = StringIO()
    call_command(
        "solve", tmp_path / "in.fet", output=tmp_path / "out.fet", stdout=StringIO(), stderr=warnings
    )
    assert "left out: TwoActivitiesOrderedIfSameDay (1)" in warnings.getvalue()
    problem, reading = read_file(tmp_path / "out.fet")
    assert len(lessons := locked_timetable(reading)) == 4
    assert rules.check(problem, lessons).valid


def test_solve_claims_no_proof_that_rests_on_a_stricter_rule(tmp_path):
    """FET accepts these locks, since the two activities are on different days."""
    ordered = constraint("TwoActivitiesOrderedIfSameDay", First_Activity_Id=1, Second_Activity_Id=2)
    text = fet_file(
        [activity(1), activity(2, subject="Art")], [ordered, lock(1, "Tu", "1"), lock(2, "Mo", "1")]
    )
    (tmp_path / "in.fet").write_text(text)
    out, warnings = StringIO(), StringIO()
    with pytest.raises(SystemExit, match="4"):
        call_command("solve", tmp_path / "in.fet", output=tmp_path / "out.json", stdout=out, stderr=warnings)
    assert "The cause includes the rule “Stricter than in FET · In this order" in out.getvalue()
    assert "stricter rules here: TwoActivitiesOrderedIfSameDay (1)" in warnings.getvalue()
    assert json.loads((tmp_path / "out.json").read_text())["status"] == "unknown"


def test_solve_writes_any_problem_for_fet(tmp_path):
    out = StringIO()
    call_command("solve", PAPER, output=tmp_path / "paper.fet", method="matching", stdout=out)
    assert len(locked_timetable(read_file(tmp_path / "paper.fet").fet)) == 88
    assert "FET does not weigh" in out.getvalue()


def test_names_that_xml_cannot_hold_are_written_as_codes_and_stay_different():
    problem, names = paper_problem(), ["Ash\uffff", "Ash\ufffe", "Ash\x01", "Ash\ud800"]
    problem = replace(problem, professors={name: Professor(name) for name in names} | problem.professors)
    text = export_problem(problem).text.encode().decode()
    assert list(Contents(text).teachers)[:4] == ["Ash[U+FFFF]", "Ash[U+FFFE]", "Ash[U+0001]", "Ash[U+D800]"]


def test_the_export_warns_that_students_requests_are_left_out():
    problem = read_case(min((CASES / "demand").glob("*.json")))
    assert "requests and enrolments are left out" in " ".join(export_problem(problem).warnings)


def test_a_set_of_rooms_becomes_a_virtual_room_and_features_a_list_of_rooms():
    problem = small_problem(
        [
            discipline("Exam", periods=1, rooms=["Both"]),
            discipline("Lab", "SI-1", periods=1, room_features=["computers"]),
        ],
        rooms=[
            {"id": "101", "capacity": 30},
            {"id": "102", "capacity": 30, "features": ["computers"]},
            {"id": "Both", "capacity": 60, "parts": ["101", "102"]},
        ],
    )
    lessons = [Lesson("Exam", "Mon", "M1", "Both"), Lesson("Lab", "Mon", "M2", "102")]
    reading = read_contents(Contents(export_problem(problem, lessons).text)).require_every_hard_constraint()
    taken = sorted((lesson.period, lesson.room) for lesson in locked_timetable(reading))
    assert taken == [("M1", "Both"), ("M2", "102")]
    assert reading.problem.rooms == {name: replace(room, features=()) for name, room in problem.rooms.items()}
    unlocked = read_contents(Contents(export_problem(problem).text)).problem
    assert [one.rooms for one in unlocked.disciplines.values() if one.title == "Lab"] == [("102",)]


def test_a_meeting_that_changes_room_is_not_locked_in_its_first_room():
    rooms = [{"id": "101", "capacity": 30}, {"id": "102", "capacity": 30}]
    problem = small_problem([discipline("Long"), discipline("Short", "SI-1", periods=1)], rooms=rooms)
    where = [("Long", "M1", "101"), ("Long", "M2", "102"), ("Short", "M2", "101")]
    export = export_problem(problem, [Lesson(name, "Mon", period, room) for name, period, room in where])
    assert [place.room for place in locked_placements(Contents(export.text)).values()] == [None, "101"]
    assert "“Long” changes room within a meeting" in " ".join(export.warnings)


def test_a_heavy_wish_stays_a_wish():
    ash = {"id": "Ash", "unwanted": {"Mon": ["M1"]}}
    problem = small_problem([discipline("A", professors="Ash")], professors=[ash], weights={"unwanted": 5000})
    constraints = Contents(export_problem(problem).text).constraints
    assert [c.hard for c in constraints if c.kind == "ActivitiesPreferredTimeSlots"] == [False]


def test_a_wish_for_a_room_that_is_too_small_does_not_make_fet_refuse_the_file():
    problem = small_problem(
        [discipline("A", students=30)],
        rooms=[{"id": "Small", "capacity": 20}, {"id": "Large", "capacity": 40}],
        rules=[{"id": "Near", "rule": "rooms", "rooms": ["Small"], "weight": 2}],
    )
    assert [one.size for one in Contents(export_problem(problem).text).activities.values()] == [20]
