"""Each case is a timetable, as the day, hour and room of each activity, and what FET says of it."""

import pytest

from scheduler.engine import rules
from scheduler.formats.fet.locks import Placement, lessons_at
from tests.support.fet_files import DAYS, activity, constraint, min_days, read, tag, times

REJECTED = None
SINGLES = [activity(number, group=1) for number in (1, 2, 3)]
MIXED = [activity(1, duration=2, group=1), activity(2, group=1), activity(3, group=1)]
APART = [activity(1), activity(2, "Elm", "B", subject="Art")]
BREAK = constraint("BreakTimes", times("Break_Time", [(day, "3") for day in DAYS]))
PAIR = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
ANY_ROOM = constraint("SubjectPreferredRooms", Subject="Math", Preferred_Room=["R1", "R2", "R4"])
TAGGED = [activity(1, tags=["Lab"]), activity(2, tags=["Lab"]), activity(3, tags=["Hard"])]
BOTH_TAGS = {"Number_of_Activity_Tags": 2, "Activity_Tag": ["Lab", "Hard"]}
SETS = [[("Mo", "1"), ("Mo", "2")], [("Mo", "5"), ("Tu", "1")]]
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
    "changes of room": (
        SINGLES,
        [ANY_ROOM, constraint("StudentsMaxRoomChangesPerDay", Max_Room_Changes_Per_Day=1)],
        {"Mo1R1 Mo2R1 Mo3R4": 0, "Mo1R1 Mo2R4 Mo5R1": REJECTED},
    ),
    "changes of room in an interval": (
        SINGLES,
        [
            ANY_ROOM,
            constraint(
                "TeachersMaxRoomChangesPerDayInInterval",
                Interval_Start_Hour="2",
                Interval_End_Hour="5",
                Max_Room_Changes_Per_Day=0,
            ),
        ],
        {"Mo1R1 Mo2R2 Mo5R1": 0, "Mo1R1 Mo2R1 Mo4R2": REJECTED},
    ),
    "gaps between rooms": (
        SINGLES,
        [ANY_ROOM, constraint("TeachersMinGapsBetweenRoomChanges", Min_Gaps_Between_Room_Changes=1)],
        {"Mo1R1 Mo2R1 Mo4R4": 0, "Mo1R1 Mo2R4 Tu1R1": REJECTED},
    ),
    "same room if consecutive": (
        SINGLES,
        [ANY_ROOM, constraint("ActivitiesSameRoomIfConsecutive", Activity_Id=[1, 2, 3])],
        {"Mo1R1 Mo2R1 Mo4R2": 0, "Mo1R1 Mo4R1 Mo5R2": REJECTED},
    ),
    "tags that do not overlap": (
        [TAGGED[0], activity(2, "Elm", "B", tags=["Lab"]), activity(3, "Oak", [], 2, tags=["Hard"])],
        [constraint("ActivityTagsNotOverlapping", weight=80, **BOTH_TAGS)],
        {"Mo1 Mo1 Mo2": 0, "Mo1 Mo3 Mo2": 80, "Mo2 Mo2 Mo2": 160},
    ),
    "gaps within a tag": (
        TAGGED,
        [constraint("StudentsSetMinGapsBetweenActivityTag", Students="A1", Activity_Tag="Lab", MinGaps=1)],
        {"Mo1 Mo3 Mo2": 0, "Mo1 Mo2 Tu1": REJECTED},
    ),
    "gaps between two tags, in both orders": (
        TAGGED,
        [
            constraint(
                "TeachersMinGapsBetweenOrderedPairOfActivityTags",
                First_Activity_Tag=first,
                Second_Activity_Tag=second,
                MinGaps=1,
            )
            for first, second in (("Lab", "Hard"), ("Hard", "Lab"))
        ],
        {"Mo1 Mo2 Mo4": 0, "Mo1 Mo2 Mo3": REJECTED, "Mo2 Tu1 Mo1": REJECTED},
    ),
    "one tag a day": (
        TAGGED,
        [constraint("StudentsMaxActivityTagsPerDayFromSet", Maximum_Allowed_Activity_Tags=1, **BOTH_TAGS)],
        {"Mo1 Mo4 Tu1": 0, "Mo1 Tu4 Tu1": REJECTED},
    ),
    "ordered sets": (
        SINGLES,
        [
            constraint(
                "TwoSetsOfActivitiesOrdered",
                tag("First_Activities_Ids_Set", Number_of_Activities=2, Activity_Id=[1, 3]),
                tag("Second_Activities_Ids_Set", Number_of_Activities=1, Activity_Id=2),
                weight=80,
            )
        ],
        {"Tu1 Tu2 Mo1": 0, "Mo1 Mo2 Tu1": 80, "Mo2 Mo1 Tu1": 160},
    ),
    "one longer day": (
        [*SINGLES, activity(4)],
        [constraint("TeachersMaxSpanPerDay", Max_Span=2, Allow_One_Day_Exception_of_Plus_One=True)],
        {"Mo1 Mo3 We1 We2": 0, "Mo1 Mo3 We1 We3": REJECTED, "Mo1 Mo4 Tu1 We1": REJECTED},
    ),
    "no two days in a row": (
        SINGLES,
        [constraint("TeacherNoTwoConsecutiveDays", Teacher="Ash")],
        {"Mo1 Mo2 We1": 0, "Tu1 Tu2 We1": REJECTED},
    ),
    "two times that exclude each other": (
        APART,
        [
            constraint(
                "ActivitiesPairOfMutuallyExclusiveTimeSlots",
                tag("First_Time_Slot", Day="Mo", Hour="1"),
                tag("Second_Time_Slot", Day="Mo", Hour="2"),
                Activity_Id=[1, 2],
            )
        ],
        {"Mo1 Mo1": 0, "Mo1 Mo2": REJECTED},
    ),
    "one set of times": (
        SINGLES,
        [
            constraint(
                "TeachersOccupyMaxSetsOfTimeSlotsFromSelection",
                *(tag("Selected_Set_of_Time_Slots", times("Selected_Time_Slot", one)) for one in SETS),
                Maximum_Number_of_Occupied_Sets=1,
                Number_of_Selected_Sets_of_Time_Slots=2,
            )
        ],
        {"Mo1 Mo2 Mo4": 0, "Mo5 Tu1 Tu2": 0, "Mo2 Mo5 We1": REJECTED, "Mo1 Tu1 We1": REJECTED},
    ),
    "two sets of times": (
        SINGLES,
        [
            constraint(
                "TeachersOccupyMaxSetsOfTimeSlotsFromSelection",
                *(
                    tag("Selected_Set_of_Time_Slots", times("Selected_Time_Slot", one))
                    for one in (*SETS, [("We", "1")])
                ),
                Maximum_Number_of_Occupied_Sets=2,
            )
        ],
        {"Mo1 Mo2 We1": 0, "Mo5 Tu1 We1": 0, "Mo2 Mo5 We1": REJECTED, "Mo1 Tu1 We1": REJECTED},
    ),
    "hourly span": (
        MIXED,
        [constraint("ActivitiesMaxHourlySpan", Activity_Id=[1, 2, 3], MaxHourlySpan=3)],
        {"Mo2 Mo4 Tu2": 0, "Mo3 Tu5 We3": 0, "Mo3 Tu1 We2": REJECTED, "Mo2 Tu2 Mo5": REJECTED},
    ),
    "activities in selected times": (
        MIXED,
        [
            constraint(
                "MaxTotalActivitiesFromSetInSelectedTimeSlots",
                times("Selected_Time_Slot", [("Mo", "2"), ("Mo", "3"), ("Mo", "4")], "Selected_"),
                Activity_Id=[1, 2, 3],
                Max_Total_Number_of_Activities=1,
            )
        ],
        {"Mo2 Tu1 Tu2": 0, "Mo1 Mo4 Tu1": REJECTED, "Tu1 Mo2 Mo3": REJECTED},
    ),
    "ordered if same day": (
        APART,
        [constraint("TwoActivitiesOrderedIfSameDay", **PAIR)],
        {"Mo1 Mo2": 0, "Mo5 Tu1": 0, "Mo2 Mo1": REJECTED, "Mo1 Mo1": REJECTED},
    ),
    "ordered if same day, and never on one": (
        APART,
        [constraint("TwoActivitiesOrderedIfSameDay", **PAIR), min_days([1, 2])],
        {"Tu1 Mo1": 0, "Mo1 Mo2": REJECTED},
    ),
    "begins the students' day": (
        MIXED,
        [
            constraint("ActivitiesBeginStudentsDay", Duration=2),
            constraint(
                "StudentsSetNotAvailableTimes", times("Not_Available_Time", [("Tu", "1")]), Students="A"
            ),
        ],
        {"Mo1 Mo3 Tu2": 0, "Tu2 Tu4 Mo1": 0, "Mo2 Mo1 Tu2": REJECTED},
    ),
    "ends the teacher's day": (
        MIXED,
        [constraint("ActivityEndsTeachersDay", Activity_Id=1)],
        {"Mo4 Mo1 Tu5": 0, "Mo3 Mo5 Tu1": REJECTED},
    ),
    "begins or ends the day": (
        MIXED,
        [constraint("ActivityBeginsOrEndsStudentsDay", Activity_Id=1)],
        {"Mo4 Mo1 Tu5": 0, "Mo1 Mo3 Tu5": 0, "Mo2 Mo1 Mo4": REJECTED},
    ),
    "same room if consecutive, for activities that can overlap": (
        [activity(1, duration=2), activity(2, "Elm", "B", subject="Art"), activity(3)],
        [
            ANY_ROOM,
            constraint("SubjectPreferredRoom", Subject="Art", Room="R3"),
            constraint("ActivitiesSameRoomIfConsecutive", Activity_Id=[1, 2, 3]),
        ],
        {"Mo1R1 Mo1R3 Mo3R1": 0, "Mo1R1 Mo3R3 Tu1R1": REJECTED, "Mo1R1 Tu1R3 Mo3R2": REJECTED},
    ),
    "same room if consecutive, for activities that are ordered": (
        [activity(1), activity(2, "Elm", "B")],
        [
            ANY_ROOM,
            constraint("TwoActivitiesOrdered", **PAIR),
            constraint("ActivitiesSameRoomIfConsecutive", Activity_Id=[1, 2]),
        ],
        {"Mo1R1 Mo2R1": 0, "Mo1R1 Mo2R2": REJECTED},
    ),
    "gaps between two tags, in one order": (
        TAGGED,
        [
            constraint(
                "TeachersMinGapsBetweenOrderedPairOfActivityTags",
                First_Activity_Tag="Lab",
                Second_Activity_Tag="Hard",
                MinGaps=1,
            )
        ],
        {"Mo1 Mo2 Mo4": 0, "Mo1 Mo2 Mo3": REJECTED},
    ),
    "a room for no subject": (
        SINGLES[:1],
        [ANY_ROOM, constraint("SubjectPreferredRoom", Room="R2")],
        {"Mo1R1": 0},
    ),
    "switched off in another spelling": (
        APART,
        [constraint("TwoActivitiesOrdered", **PAIR, Active="False")],
        {"Mo1 Mo2": 0, "Mo2 Mo1": REJECTED},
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
