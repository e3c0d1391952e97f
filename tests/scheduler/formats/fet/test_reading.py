import json
import random
import re
from itertools import combinations

import pytest

from scheduler.engine import rules
from scheduler.engine.problem import Lesson
from scheduler.formats.errors import FormatError
from scheduler.formats.fet.contents import Contents
from scheduler.formats.fet.document import MOST_ELEMENTS
from scheduler.formats.fet.locks import locked_placements, locked_timetable, read_unlocked, write_locked
from scheduler.formats.files import read_problem
from scheduler.formats.problem_json import problem_from_json, problem_to_json
from tests.support.fet_files import (
    activity,
    constraint,
    fet_file,
    lock,
    min_days,
    random_file,
    read,
    tag,
    times,
)

SPLIT = [activity(1, duration=2, group=1), activity(2, group=1), activity(3, group=1)]
SINGLES = [activity(number, group=1) for number in (1, 2, 3)]


def with_virtual_room(text, lists=(["R1", "R3"], ["R1"])):
    sets = [tag("Set_of_Real_Rooms", Real_Room=rooms) for rooms in lists]
    return text.replace("</Rooms_List>", tag("Room", *sets, Name="Both", Virtual=True) + "</Rooms_List>")


def shapes(problem):
    return {name: (d.periods, d.pattern) for name, d in problem.disciplines.items()}


def test_years_groups_rooms_and_breaks_become_the_ordinary_structure():
    breaks = constraint("BreakTimes", times("Break_Time", [("Tu", "3")]))
    lab = constraint("SubjectPreferredRooms", Subject="Math", Preferred_Room=["R1", "R3"])
    problem = read(
        [activity(1), activity(2, subject="Art"), activity(3, Active=False)], [breaks, lab]
    ).problem
    assert {c.id: c.subgroups for c in problem.classes.values() if c.subgroups} == {
        "Y": ("A", "B"),
        "A": ("A1", "A2"),
    }
    assert (problem.rooms["R2"].building, problem.rooms["R4"].building) == ("South", None)
    assert problem.reserved == {("Tue", "3")}
    assert {name: d.rooms for name, d in problem.disciplines.items()} == {"Math (A)": ("R1",), "Art (A)": ()}
    assert (problem.rest_hours, problem.weights["class_gap"], problem.rules) == (0, 0, {})


@pytest.mark.parametrize(
    ("activities", "constraints", "expected"),
    [
        (SPLIT, [min_days([1, 2, 3])], {"Math (A)": (4, (2, 1, 1))}),
        (SINGLES, [min_days([1, 2, 3], 95)], {"Math (A)": (3, None)}),
        (SPLIT, [], {"Math 1/2 (A)": (2, (2,)), "Math 2/2 (A)": (2, None)}),
        (SPLIT[:2], [min_days([1, 2], 95)], {"Math 1/2 (A)": (2, (2,)), "Math 2/2 (A)": (1, (1,))}),
        (
            SPLIT[:2],
            [min_days([1, 2]), lock(2, "Mo", "1")],
            {"Math 1/2 (A)": (2, (2,)), "Math 2/2 (A)": (1, (1,))},
        ),
        ([activity(1), activity(2, "Elm")], [], {"Math · Ash (A)": (1, (1,)), "Math · Elm (A)": (1, (1,))}),
    ],
)
def test_activities_merge_only_where_nothing_is_lost(activities, constraints, expected):
    assert shapes(read(activities, constraints).problem) == expected


def test_one_rule_serves_everyone_with_the_same_limit_and_none_is_idle():
    limits = [
        constraint("TeacherMaxDaysPerWeek", Teacher_Name=name, Max_Days_Per_Week=days)
        for name, days in (("Ash", 2), ("Elm", 2), ("Oak", 3))
    ]
    (rule,) = read(SINGLES, limits).problem.rules.values()
    assert (rule.id, rule.professors, rule.max) == ("Days a week, at most 2: Ash, Elm", ("Ash", "Elm"), 2)


def test_a_rule_on_all_the_parts_of_an_activity_is_named_after_the_whole():
    assert list(read(SPLIT[:2], [min_days([1, 2], 95)]).problem.rules) == ["On different days: Math (A)"]


@pytest.mark.parametrize(
    ("percentage", "weight"), [(0.2, 1), (95, 95), (99.9, 100), (99.99, 1000), (100, None)]
)
def test_a_percentage_is_the_weight(percentage, weight):
    reading = read(
        [activity(1), activity(2, subject="Art")],
        [min_days([1, 2], percentage), lock(1, "Mo", "1", weight=percentage)],
    )
    assert {rule.weight for rule in reading.problem.rules.values()} == {weight}


def test_what_cannot_be_stated_is_counted_and_a_hard_one_refuses_the_file(tmp_path):
    unknown = [
        constraint("ActivitiesOverlapCompletelyOrDoNotOverlap", weight=weight, Activity_Id=[1, 2])
        for weight in (100, 100, 90, 0)
    ]
    off = constraint("SomethingNew", Active=False)
    choice = constraint("SubjectPreferredRooms", Subject="Math", Preferred_Room=["R4", "Both"])
    text = with_virtual_room(fet_file(SINGLES, [*unknown, off, choice]), [["R1"], ["R1"]])
    (tmp_path / "a.fet").write_text(text)
    with pytest.raises(
        FormatError, match=r"a.fet: .*VirtualRooms \(1\), ActivitiesOverlapCompletelyOrDoNotOverlap \(2\)$"
    ):
        read_problem(tmp_path / "a.fet")
    assert read(SINGLES, unknown).left_out == {"ActivitiesOverlapCompletelyOrDoNotOverlap": 1}


@pytest.mark.parametrize(
    ("kind", "fields", "beside"),
    [
        ("ActivityBeginsStudentsDay", {"Activity_Id": 1}, [lock(1, "Mo", "3")]),
        ("TeachersOccupyMaxSetsOfTimeSlotsFromSelection", {"Maximum_Number_of_Occupied_Sets": 3}, []),
        (
            "TeachersMaxRoomChangesPerDay",
            {"Max_Room_Changes_Per_Day": 1},
            [constraint("TeachersMaxBuildingChangesPerDay", Max_Building_Changes_Per_Day=1)],
        ),
    ],
)
def test_a_constraint_that_rules_could_only_come_near_is_missing(kind, fields, beside):
    activities = [activity(1, tags=["Lab"]), activity(2, tags=["Hard"]), activity(3, "Elm", "B")]
    beside = [*beside, constraint("SubjectPreferredRooms", Subject="Math", Preferred_Room=["R1", "R2"])]
    reading = read(activities, [constraint(kind, **fields), *beside])
    assert (reading.missing, reading.problem) == ({kind: 1}, read(activities, beside).problem)


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        (
            "TeachersMinGapsBetweenOrderedPairOfActivityTags",
            {"First_Activity_Tag": "Lab", "Second_Activity_Tag": "Hard", "MinGaps": 1},
        ),
        ("ActivitiesSameRoomIfConsecutive", {"Activity_Id": [1, 3]}),
        ("TwoActivitiesOrderedIfSameDay", {"First_Activity_Id": 1, "Second_Activity_Id": 2}),
        ("ActivityEndsTeachersDay", {"Activity_Id": 1}),
    ],
)
def test_a_stricter_rule_says_so_and_never_stands_for_a_wish(kind, fields):
    activities = [activity(1, tags=["Lab"]), activity(2, tags=["Hard"]), activity(3, "Elm", "B")]
    rooms = constraint("SubjectPreferredRooms", Subject="Math", Preferred_Room=["R1", "R2"])
    hard, wish = (read(activities, [constraint(kind, weight=w, **fields), rooms]) for w in (100, 90))
    assert (hard.stricter, hard.missing) == ({kind: 1}, {})
    assert [name.partition(" · ")[0] for name in hard.problem.rules] == ["Stricter than in FET"]
    assert (wish.left_out, wish.stricter, wish.problem.rules) == ({kind: 1}, {}, {})


def test_a_wish_that_would_take_too_many_rules_is_left_out_whole():
    def ordered(first, second):
        sets = (
            tag("First_Activities_Ids_Set", Activity_Id=first),
            tag("Second_Activities_Ids_Set", Activity_Id=second),
        )
        return constraint("TwoSetsOfActivitiesOrdered", *sets, weight=90)

    ids = list(range(1, 203))
    reading = read(map(activity, ids), [ordered(ids[:101], ids[101:]), ordered([1, 2], [3])])
    assert (reading.left_out, len(reading.problem.rules)) == ({"TwoSetsOfActivitiesOrdered": 1}, 2)


def as_version_7(text):
    text = re.sub(r"<(/?)(Preferred_Starting_|Preferred_|Selected_)(Day|Hour)>", r"<\1\3>", text)
    text = re.sub(r"<(/?)(Teacher|Students|Subject|Activity_Tag)_Name>", r"<\1\2>", text)
    return text.replace("</Name>", "</Name><Long_Name>x</Long_Name><Code/>").replace("6.8.5", "7.4.0")


def as_early_version_5(text):
    text = re.sub(r"<(Day|Hour)>(<Name>\w+</Name>)</\1>", r"\2", text).replace(
        "MinDaysBetween", "MinNDaysBetween"
    )
    text = text.replace("<Mode>Official</Mode>", "").replace("</fet>", "</FET>")
    return text.replace('<fet version="6.8.5">', '<!DOCTYPE FET><FET version="5.9.1">')


@pytest.mark.parametrize("seed", range(40))
def test_any_file_is_an_ordinary_problem_in_every_version_and_encoding(tmp_path, seed):
    text, path, problems = random_file(seed).replace("Ash", "Ipê"), tmp_path / "school.FET", []
    for variant, encoding in (
        (text, "utf-8"),
        (as_version_7(text), "utf-16"),
        (as_early_version_5(text), "cp1252"),
    ):
        path.write_text(variant, encoding)
        try:
            problems.append(read_problem(path))
        except FormatError as error:
            assert "no room" in str(error)
    assert len(problems) in (0, 3)
    for problem in problems:
        assert problem == problem_from_json(json.loads(json.dumps(problem_to_json(problems[0]))))


def test_a_damaged_file_is_read_or_refused_and_never_crashes():
    outcomes = set()
    for seed in range(600):
        pick, text = random.Random(seed), random_file(seed % 60)
        field = pick.choice(list(re.finditer(r"<(\w+)>[^<]*</\1>", text)))
        value = pick.choice(["", "0", "-1", "1e99", "nan", "99", "A", "Y", "R3", "\n", "x" * 300])
        damage = pick.choice(["", field[0] * 2, f"<{field[1]}>{value}</{field[1]}>", f"<{field[1]}>"])
        try:
            problem = read_unlocked(Contents(text[: field.start()] + damage + text[field.end() :])).problem
        except FormatError:
            outcomes.add("refused")
        else:
            assert problem_from_json(problem_to_json(problem)) == problem, seed
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE fet [<!ENTITY a "b">]><fet version="6.0">&a;</fet>', "declares no entities"),
        ('<!DOCTYPE fet SYSTEM "other.dtd"><fet version="6.0"/>', "refers to no other file"),
        ("<fet>" + "<a>" * 50, "nested deeper than the limit of 20"),
        ("<fet>" + "<a/>" * MOST_ELEMENTS, "more elements than the limit"),
        ("\n\n<fet>\n<a></fet>", r"line 4: the XML is damaged \(mismatched tag\)"),
        ("<html/>", "not a FET file"),
        ('<fet version="4.2.8"/>', "older than FET 5"),
        ('<fet version="5.27.3-morocco8"/>', "only the official mode"),
        (fet_file([]).replace("Official", "Terms"), "mode “Terms”"),
        (fet_file([], days=list("abcdefgh")), "<Days_List> has 8 entries; it needs from 1 to 7"),
        (fet_file([activity(1, "Yew")]), r"line \d+: <Activity>: <Teacher> names “Yew”"),
        (
            fet_file(
                [activity(1)],
                [
                    constraint(
                        "TeachersPairOfMutuallyExclusiveTimeSlots",
                        *(tag(f"{which}_Time_Slot", Day="Mo", Hour="1") for which in ("First", "Second")),
                    )
                ],
            ),
            "its sets of times overlap",
        ),
        (fet_file([activity(1), activity(1)]), "the id 1 is used twice"),
        (fet_file([activity(1, duration=6)]), "<Duration> must be a number from 0 to 5"),
        (fet_file([]).replace(tag("Name", "A1"), tag("Name", "Y")), "two different students sets"),
        (
            fet_file([activity(1)], [constraint("SubjectPreferredRoom", Subject="Math", Room="R3")]),
            "activity 1 and seats its 20 students",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, text, message):
    (tmp_path / "bad.fet").write_text(text)
    with pytest.raises(FormatError, match=message):
        read_problem(tmp_path / "bad.fet")


@pytest.mark.parametrize("version", [str, as_version_7])
def test_a_written_timetable_is_read_back_and_can_be_unlocked(version):
    rooms = constraint("SubjectPreferredRooms", Subject="Math", Preferred_Room=["R1", "R2"])
    text = fet_file(
        [activity(n, group=1) for n in (1, 2)], [rooms, lock(2, "Mo", "1", Permanently_Locked=True)]
    )
    lessons = {Lesson("Math (A)", "Mon", "1", "R2"), Lesson("Math (A)", "Wed", "5", "R1")}
    first = read_unlocked(Contents(version(text)))
    written = Contents(write_locked(first, lessons))
    assert locked_placements(written) == {1: (14, "R1", ()), 2: (0, "R2", ())}
    again = read_unlocked(written)
    assert again.problem == first.problem
    assert (locked_timetable(first), set(locked_timetable(again))) == ((), lessons)


def test_a_virtual_room_takes_a_real_room_from_each_of_its_sets():
    text = with_virtual_room(
        fet_file([activity(1)], [constraint("SubjectPreferredRoom", Subject="Math", Room="Both")])
    )
    reading = read_unlocked(Contents(text)).require_every_hard_constraint()
    assert reading.problem.rooms["Both"].parts == ("R3", "R1")
    lesson = Lesson("Math (A)", "Tue", "1", "Both")
    assert rules.check(reading.problem, [lesson]).valid
    assert not rules.check(reading.problem, [lesson._replace(room="R1")]).valid
    written = Contents(write_locked(reading, [lesson]))
    assert locked_placements(written) == {1: (5, "Both", ("R3", "R1"))}
    assert locked_timetable(read_unlocked(written)) == (lesson,)


def test_an_activity_may_choose_between_a_real_room_and_the_sets_of_a_virtual_one():
    choice = constraint("SubjectPreferredRooms", Subject="Math", Preferred_Room=["R4", "Both"])
    closed = constraint("RoomNotAvailableTimes", times("Not_Available_Time", [("Mo", "1")]), Room="Both")
    text = with_virtual_room(fet_file([activity(1)], [choice, closed]), [["R1", "R2"], ["R2", "R3"]])
    reading = read_unlocked(Contents(text))
    rooms = reading.problem.disciplines["Math (A)"].rooms
    assert rooms == ("Both (R1 + R2)", "Both (R1 + R3)", "Both (R2 + R3)", "R4")
    on_monday = [rules.check(reading.problem, [Lesson("Math (A)", "Mon", "1", room)]).valid for room in rooms]
    assert (on_monday, reading.stricter) == ([False, False, False, True], {})


def test_of_too_many_choices_of_real_rooms_some_are_kept_and_always_the_locked_one(monkeypatch):
    monkeypatch.setattr("scheduler.formats.fet.rooms.MOST_CHOICES", 2)
    names = ["R1", "R2", "R3", "R4"]
    for real in combinations(names, 2):
        room = constraint("ActivityPreferredRoom", Activity_Id=1, Room="Both", Real_Room=list(real))
        text = with_virtual_room(fet_file([activity(1)], [room, lock(1, "Mo", "1")]), [names, names])
        reading = read_unlocked(Contents(text))
        (lesson,) = locked_timetable(reading)
        assert set(reading.problem.rooms[lesson.room].parts) == set(real)
        assert reading.stricter == {"VirtualRooms": 1}


def test_a_file_that_would_take_too_long_to_read_is_refused():
    wish = constraint("SubjectPreferredRoom", Subject="Art", Room="R1")
    with pytest.raises(FormatError, match="too many constraints"):
        read([activity(number) for number in range(2500)], [wish] * 2001)


@pytest.mark.parametrize(
    ("long", "short", "written"),
    [
        ((None, None), ("5", None), ["R1", "R1"]),
        (("R1", None), ("2", "R1"), [None, "R1"]),
        ((None, "R1"), ("5", "R1"), ["R1", "R1"]),
        ((None, None), ("2", None), ["R1", None]),
    ],
)
def test_a_wished_room_is_written_for_a_whole_activity_whenever_it_is_free(long, short, written):
    lessons = [Lesson("Math (A)", "Mon", period, room) for period, room in zip("12", long, strict=True)]
    wish = constraint("SubjectPreferredRoom", weight=50, Subject="Math", Room="R1")
    reading = read([activity(1, duration=2), activity(2, "Elm", "B")], [wish])
    text = write_locked(reading, [*lessons, Lesson("Math (B)", "Mon", *short)])
    assert [place.room for place in locked_placements(Contents(text)).values()] == written


@pytest.mark.parametrize(
    ("weight", "last", "is_valid"), [(99.9, "Y", False), (99, "Y", True), (99.9, "A", True)]
)
@pytest.mark.parametrize("kind", ["Daily", "Continuously"])
def test_a_wish_that_fet_would_have_to_waive_for_too_many_at_once_is_a_must(kind, weight, last, is_valid):
    """Y has three smallest sets, and A two of them."""
    activities = [activity(number, students=who) for number, who in enumerate(["Y", "Y", last], 1)]
    limit = constraint(f"StudentsMaxHours{kind}", weight=weight, **{f"Maximum_Hours_{kind}": 2})
    problem = read(activities, [limit, *(lock(number, "Mo", number) for number in (1, 2, 3))]).problem
    verdict = rules.check(problem, problem.pinned)
    assert verdict.valid == is_valid
    assert verdict.cost


def test_a_maximum_of_gaps_between_activities_becomes_periods_apart():
    near = constraint("MaxGapsBetweenActivities", Activity_Id=[1, 2], MaxGaps=1)
    (rule,) = read([activity(1), activity(2, subject="Art")], [near]).problem.rules.values()
    assert (rule.rule, rule.min, rule.max, rule.weight) == ("periods_apart", None, 1, None)
