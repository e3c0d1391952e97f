"""A timetable in a FET file is a lock on each activity's time and room."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import NamedTuple
from xml.etree.ElementTree import Element

from scheduler.engine.problem import Lesson
from scheduler.formats.fet.contents import Activity, Constraint, Contents
from scheduler.formats.fet.document import add_element, to_text
from scheduler.formats.fet.reading import Reading

TIME_LOCK, ROOM_LOCK = "ActivityPreferredStartingTime", "ActivityPreferredRoom"


class Placement(NamedTuple):
    slot: int
    room: str | None


def is_lock(contents: Contents, constraint: Constraint) -> bool:
    if constraint.kind == TIME_LOCK:
        return (
            constraint.hard
            and constraint.text("Day") in contents.days
            and constraint.text("Hour") in contents.hours
        )
    return constraint.kind == ROOM_LOCK and constraint.hard


def locked_placements(contents: Contents) -> dict[int, Placement]:
    """By the id of each activity that is locked at a time."""
    slots, rooms = {}, {}
    for constraint in contents.constraints:
        for activity in contents.named(constraint) if is_lock(contents, constraint) else ():
            if constraint.kind == TIME_LOCK:
                slots[activity.id] = contents.slot(constraint)
            else:
                rooms[activity.id] = constraint.one_of("Room", contents.rooms)
    return {number: Placement(slot, rooms.get(number)) for number, slot in slots.items()}


def lessons_at(reading: Reading, placements: dict[int, Placement]) -> tuple[Lesson, ...]:
    problem, lessons = reading.problem, {}
    for name, activities in reading.activities.items():
        for activity in activities:
            if activity.id in placements:
                slot, room = placements[activity.id]
                day, row = divmod(slot, len(problem.week.periods))
                for period in problem.week.periods[row : row + activity.duration]:
                    lesson = Lesson(
                        name, problem.week.days[day], period.id, room if room in problem.rooms else None
                    )
                    lessons[name, lesson.time] = lesson
    return tuple(lessons.values())


def placements_of(reading: Reading, lessons: Iterable[Lesson]) -> dict[int, Placement]:
    """Which activity each meeting is. An activity that the file locks takes the meeting at its lock."""
    week, locked = reading.problem.week, locked_placements(reading.contents)
    held: defaultdict[str, dict[int, str | None]] = defaultdict(dict)
    for lesson in lessons:
        held[lesson.discipline][week.slot[lesson.time]] = lesson.room
    found = {}
    for name, rooms in held.items():
        free = reading.problem.disciplines[name].pattern is None
        meetings = dict.fromkeys(sorted(rooms), 1) if free else dict(_meetings(rooms, len(week.periods)))
        for activity in sorted(reading.activities[name], key=lambda a: a.id not in locked):
            if (slot := _meeting_for(activity, meetings, locked.get(activity.id))) is not None:
                del meetings[slot]
                found[activity.id] = Placement(slot, rooms[slot])
    return found


def _meetings(slots: Iterable[int], rows: int) -> Iterator[tuple[int, int]]:
    """The first slot and the length of each run."""
    ordered = sorted(slots)
    first = 0
    for index, slot in enumerate(ordered, 1):
        if index == len(ordered) or ordered[index] != slot + 1 or ordered[index] % rows == 0:
            yield ordered[first], index - first
            first = index


def _meeting_for(activity: Activity, meetings: dict[int, int], lock: Placement | None) -> int | None:
    fitting = [slot for slot, length in meetings.items() if length == activity.duration]
    return lock.slot if lock and lock.slot in fitting else next(iter(fitting), None)


def write_locked(reading: Reading, lessons: Iterable[Lesson]) -> str:
    """The file that was read, with the activities locked where these lessons are."""
    contents, root = reading.contents, deepcopy(reading.contents.root.element)
    days, hours = list(contents.days), list(contents.hours)
    room_names = {room: name for name, room in contents.rooms.items()}
    locks = {(c.kind, a.id) for c in contents.constraints if is_lock(contents, c) for a in contents.named(c)}
    prefix = "" if contents.version >= 7 else "Preferred_"
    for number, (slot, room) in sorted(placements_of(reading, lessons).items()):
        day, row = divmod(slot, len(hours))
        if (TIME_LOCK, number) not in locks:
            add_lock(root, TIME_LOCK, number, {f"{prefix}Day": days[day], f"{prefix}Hour": hours[row]})
        if room and (ROOM_LOCK, number) not in locks:
            add_lock(root, ROOM_LOCK, number, {"Room": room_names[room]})
    return to_text(root)


def add_lock(root: Element, kind: str, activity: int, where: dict[str, str], permanent: bool = False) -> None:
    tag = "Time_Constraints_List" if kind == TIME_LOCK else "Space_Constraints_List"
    listing = root.find(tag)
    add_element(
        add_element(root, tag) if listing is None else listing,
        f"Constraint{kind}",
        Weight_Percentage=100,
        Activity_Id=activity,
        **where,
        Permanently_Locked=permanent,
        Active=True,
    )
