"""Writes the lists of a FET file, and has the methods that add constraints to it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from scheduler.engine.problem import Discipline, Lesson, Problem
from scheduler.engine.rules.timetable import Timetable
from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.document import add_element, add_fields
from scheduler.formats.fet.names import UniqueNames

VERSION = "6.8.5"
LARGEST_ROOM = 30_000  # FET refuses a greater capacity
COUNTS = {"Activity_Id": "Number_of_Activities", "Preferred_Room": "Number_of_Preferred_Rooms"}
TIME_PREFIXES = {
    "Preferred_Time_Slot": "Preferred_",
    "Preferred_Starting_Time": "Preferred_Starting_",
    "Selected_Time_Slot": "Selected_",
}


class Meeting(NamedTuple):
    """One FET activity, with its first lesson if it is locked."""

    id: int
    discipline: str
    length: int
    start: Lesson | None = None


class Writer:
    def __init__(self, problem: Problem, lessons: Iterable[Lesson]) -> None:
        self.problem, self.week = problem, problem.week
        self.warnings: list[str] = []
        self.root = Element("fet", version=VERSION)
        self.placed = Timetable(problem, lessons)
        self.meetings = self._split()
        courses = dict.fromkeys(group.course for group in problem.classes.values())
        add_element(self.root, "Mode").text = "Official"
        add_element(self.root, "Institution_Name").text = ", ".join(list(courses)[:3])
        self.comments = add_element(self.root, "Comments")
        self._names("Days_List", "Day", self.week.days, Number_of_Days=len(self.week.days))
        self._names("Hours_List", "Hour", self.week.position, Number_of_Hours=len(self.week.periods))
        self._names("Subjects_List", "Subject", dict.fromkeys(d.title for d in problem.disciplines.values()))
        self._tags = self._names("Activity_Tags_List", "Activity_Tag", ())
        self._names("Teachers_List", "Teacher", problem.professors)
        self._students()
        self._activities = self._write_activities()
        self._names(
            "Buildings_List", "Building", {r.building: 0 for r in problem.rooms.values() if r.building}
        )
        rooms = add_element(self.root, "Rooms_List")
        for room in problem.rooms.values():
            seats = min(max(1, room.capacity), LARGEST_ROOM)
            element = add_element(rooms, "Room", Name=room.id, Building=room.building or "", Capacity=seats)
            if room.parts:  # a virtual room takes one real room from each of its sets
                add_fields(element, Virtual=True, Number_of_Sets_of_Real_Rooms=len(room.parts))
            for part in room.parts:
                add_element(element, "Set_of_Real_Rooms", Number_of_Real_Rooms=1, Real_Room=part)
        self._lists = [add_element(self.root, f"{part}_Constraints_List") for part in ("Time", "Space")]
        self._in_percent = any((rule.weight or 0) >= 50 for rule in problem.rules.values())

    def _names(self, tag: str, item: str, names: Iterable[str], **fields: int) -> Element:
        listing = add_element(self.root, tag, **fields)
        for name in names:
            add_element(listing, item, Name=name)
        return listing

    def _split(self) -> dict[str, list[Meeting]]:
        """An activity has a fixed length, so each discipline is split as it is placed, or else by default."""
        problem, numbers, found = self.problem, count(1), {}
        pinned = Timetable(problem, problem.pinned)
        for name, discipline in problem.disciplines.items():
            lengths = list(discipline.pattern or self._default_lengths(discipline))
            known: list[list[Lesson]] = []
            for runs in (pinned.meetings[name], self.placed.meetings[name]):
                if discipline.pattern is None and not self.splits_in_pairs:
                    runs = [[lesson] for run in runs for lesson in run]
                if sum(map(len, runs)) == discipline.periods:
                    known = runs
            found[name] = [Meeting(next(numbers), name, len(run), self._start(run)) for run in known] or [
                Meeting(next(numbers), name, length) for length in lengths
            ]
        return found

    def _start(self, meeting: Sequence[Lesson]) -> Lesson:
        """An activity has one room, and the meeting's first room may be taken later on."""
        if all(lesson.room == meeting[0].room for lesson in meeting):
            return meeting[0]
        sentence = _(
            "“%(name)s” changes room within a meeting, which FET cannot do, "
            "so that meeting's room is not locked."
        )
        self.warnings.append(sentence % {"name": meeting[0].discipline})
        return meeting[0]._replace(room=None)

    @property
    def splits_in_pairs(self) -> bool:
        return bool(self.problem.weights["lone_period"])

    def _default_lengths(self, discipline: Discipline) -> list[int]:
        length = 2 if self.splits_in_pairs and self.week.joined else 1
        return [length] * (discipline.periods // length) + [1] * (discipline.periods % length)

    def _students(self) -> None:
        """FET has only three levels, so each class becomes a group with its smallest parts as subgroups."""
        classes, names = self.problem.classes, UniqueNames(self.problem.classes)
        parts = {
            name for group in classes.values() for name in group.subgroups if not classes[name].subgroups
        }
        years = defaultdict(list)
        for group in classes.values():
            if group.id not in parts:
                years[group.course, group.semester].append(group)
        listing = add_element(self.root, "Students_List")
        for (course, semester), groups in years.items():
            year = add_element(listing, "Year", Name=names.take(f"{course} {semester}"), Number_of_Students=0)
            for group in groups:
                element = add_element(year, "Group", Name=group.id, Number_of_Students=0)
                for name in self.problem.attendance.smallest_groups(group.id) if group.subgroups else ():
                    add_element(element, "Subgroup", Name=name, Number_of_Students=0)

    def _write_activities(self) -> dict[int, Element]:
        listing, written = add_element(self.root, "Activities_List"), {}
        for name, meetings in self.meetings.items():
            discipline = self.problem.disciplines[name]
            for meeting in meetings:
                written[meeting.id] = add_element(
                    listing,
                    "Activity",
                    Teacher=discipline.professors,
                    Subject=discipline.title,
                    Students=discipline.classes,
                    Duration=meeting.length,
                    Total_Duration=discipline.periods,
                    Id=meeting.id,
                    Activity_Group_Id=meetings[0].id if len(meetings) > 1 else 0,
                    Number_Of_Students=min(discipline.students, LARGEST_ROOM),
                    Active=True,
                )
        return written

    def fit_students(self, activity: int, rooms: Iterable[str]) -> None:
        """FET refuses a list of rooms that are all too small, so the number of students is reduced."""
        seats = max(self.problem.rooms[room].capacity for room in rooms)
        for students in self._activities[activity].iter("Number_Of_Students"):
            students.text = str(min(int(students.text or 0), seats))

    def ids(self, disciplines: Iterable[str]) -> list[int]:
        return [meeting.id for name in disciplines for meeting in self.meetings[name]]

    def tag(self, name: str, disciplines: Iterable[str]) -> str:
        add_element(self._tags, "Activity_Tag", Name=name)
        for number in self.ids(disciplines):
            add_element(self._activities[number], "Activity_Tag").text = name
        return name

    def percentage(self, weight: int | None) -> float:
        """FET mostly ignores a wish of a few percent, so small weights are spread from 75% upwards."""
        if weight is None:
            return 100
        return min(99.5, weight if self._in_percent or not weight else round(100 - 50 / (weight + 1), 1))

    def add(self, kind: str, weight: int | None = None, /, **fields: Any) -> None:
        """Add a constraint. A frozenset is written as a list of times."""
        is_space = any(word in kind for word in ("Room", "Building", "Space"))
        element = add_element(
            self._lists[is_space], f"Constraint{kind}", Weight_Percentage=self.percentage(weight)
        )
        for field, value in fields.items():
            if isinstance(value, frozenset):
                prefix = TIME_PREFIXES.get(field, "")
                add_element(element, f"Number_of_{field}s").text = str(len(value))
                for day, period in sorted(value, key=self.week.slot.__getitem__):
                    add_element(element, field, **{f"{prefix}Day": day, f"{prefix}Hour": period})
                continue
            if isinstance(value, list):
                add_element(element, COUNTS[field]).text = str(len(value))
            add_fields(element, **{field: value})
        add_element(element, "Active").text = "true"

    def min_days(self, ids: list[int], days: int, weight: int | None, adjacent: bool = False) -> None:
        if len(ids) > 1:
            self.add(
                "MinDaysBetweenActivities",
                weight,
                Consecutive_If_Same_Day=adjacent,
                Activity_Id=ids,
                MinDays=days,
            )

    def prefer_rooms(self, ids: Iterable[int], rooms: Sequence[str], weight: int | None) -> None:
        for number in ids:
            self.fit_students(number, rooms)
            if len(rooms) == 1:
                self.add(
                    "ActivityPreferredRoom",
                    weight,
                    Activity_Id=number,
                    Room=rooms[0],
                    Permanently_Locked=weight is None,
                )
            else:
                self.add("ActivityPreferredRooms", weight, Activity_Id=number, Preferred_Room=list(rooms))
