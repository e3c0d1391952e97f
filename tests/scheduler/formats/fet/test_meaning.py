"""Each case is a timetable, as the day, hour and room of each activity, and what FET 6.8.5 says of it."""

import pytest

from scheduler.engine import rules
from scheduler.formats.fet.locks import Placement, lessons_at
from tests.support.fet_files import DAYS, activity, constraint, min_days, read, times

REJECTED = None
SINGLES = [activity(number, group=1) for number in (1, 2, 3)]
MIXED = [activity(1, duration=2, group=1), activity(2, group=1), activity(3, group=1)]
APART = [activity(1), activity(2, "Elm", "B", subject="Art")]
BREAK = constraint("BreakTimes", times("Break_Time", [(day, "3") for day in DAYS]))
PAIR = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
ANY_ROOM = constraint("SubjectPreferredRooms", Subject="Math", Preferred_Room=["R1", "R2", "R4"])
CASES = {
    "two a day at most": (SINGLES, [min_days([1, 2, 3], 95)], {"Mo1 Mo4 Tu1": 95, "Mo1 Mo2 Mo3": REJECTED}),
    "even at no weight": (MIXED, [min_days([1, 2, 3], 0)], {"Mo1 Mo4 Tu1": 0, "Mo1 Mo4 Mo5": REJECTED}),
    "adjacent singles": (
        SINGLES,
        [min_days([1, 2, 3], 80, True)],
        {"Mo1 Mo2 Tu1": 80, "Mo1 Mo3 Tu1": REJECTED},
    ),
    "adjacent mixed": (MIXED, [min_days([1, 2, 3], 80, True)], {"Mo2 Mo1 Tu1": 80, "Mo1 Mo4 Tu1": REJECTED}),
    "consecutive over a break": (
        APART,
        [BREAK, constraint("TwoActivitiesConsecutive", **PAIR)],
        {"Mo2 Mo4": 0, "Mo4 Mo2": REJECTED, "Mo1 Mo4": REJECTED, "Mo1 Tu2": REJECTED},
    ),
    "grouped": (APART, [constraint("TwoActivitiesGrouped", **PAIR)], {"Mo2 Mo1": 0, "Mo1 Mo1": REJECTED}),
    "same time": (
        APART,
        [constraint("ActivitiesSameStartingTime", weight=80, Activity_Id=[1, 2])],
        {"Mo1 Mo1": 0, "Mo1 Tu1": 80},
    ),
    "a break is no gap": (
        SINGLES,
        [BREAK, constraint("TeachersMaxGapsPerWeek", Max_Gaps=0)],
        {"Mo2 Mo4 Mo5": 0, "Mo1 Mo4 Mo5": REJECTED},
    ),
    "early": (
        SINGLES,
        [constraint("StudentsEarlyMaxBeginningsAtSecondHour", Max_Beginnings_At_Second_Hour=2)],
        {"Mo2 Tu2 We1": 0, "Mo2 Tu2 We2": REJECTED, "Mo3 Tu1 We1": REJECTED},
    ),
    "no empty day": (
        SINGLES,
        [constraint("StudentsSetMinHoursDaily", Students="A", Minimum_Hours_Daily=1, Allow_Empty_Days=False)],
        {"Mo1 Tu1 We1": 0, "Mo1 Mo2 We1": REJECTED},
    ),
    "rest": (
        SINGLES,
        [constraint("TeachersMinRestingHours", Minimum_Resting_Hours=2, Circular=True)],
        {"Mo4 Tu2 We2": 0, "Mo5 Tu2 We2": REJECTED, "Mo1 Tu2 We4": REJECTED},
    ),
    "starts by duration": (
        MIXED,
        [
            constraint(
                "ActivitiesPreferredStartingTimes",
                times("Preferred_Starting_Time", [("Mo", "1"), ("Mo", "3")], "Preferred_Starting_"),
                Duration=2,
            )
        ],
        {"Mo3 Tu2 We2": 0, "Mo2 Tu2 We2": REJECTED},
    ),
    "a wished room": (
        MIXED[:1],
        [ANY_ROOM, constraint("ActivityPreferredRoom", weight=80, Activity_Id=1, Room="R1")],
        {"Mo1R1": 0, "Mo1R2": 80},
    ),
    "a preferred room before a home room": (
        APART,
        [
            constraint("SubjectPreferredRoom", Subject="Math", Room="R1"),
            *(constraint("TeacherHomeRoom", Teacher=name, Room="R2") for name in ("Ash", "Elm")),
        ],
        {"Mo1R1 Mo1R2": 0, "Mo1R2 Tu1R2": REJECTED},
    ),
    "gaps between buildings": (
        SINGLES,
        [ANY_ROOM, constraint("TeachersMinGapsBetweenBuildingChanges", Min_Gaps_Between_Building_Changes=1)],
        {"Mo1R1 Mo2R4 Mo3R2": 0, "Mo1R1 Mo2R2 Tu1R1": REJECTED},
    ),
}


@pytest.mark.parametrize(("activities", "constraints", "verdicts"), CASES.values(), ids=CASES)
def test_our_rules_judge_as_fet_does(activities, constraints, verdicts):
    reading = read(activities, constraints)
    found = {}
    for timetable in verdicts:
        placements = {
            number: Placement(5 * DAYS.index(where[:2]) + int(where[2]) - 1, where[3:] or None)
            for number, where in enumerate(timetable.split(), 1)
        }
        verdict = rules.check(reading.problem, lessons_at(reading, placements))
        found[timetable] = verdict.cost if verdict.valid else REJECTED
    assert found == verdicts
