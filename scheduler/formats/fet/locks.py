"""Reading and writing timetables, which a FET file stores as a lock on each activity's time and room."""

from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Lesson, Problem, in_room
from scheduler.engine.rules.own import breaches_by
from scheduler.engine.rules.timetable import Timetable
from scheduler.formats.fet.contents import Constraint, Contents
from scheduler.formats.fet.document import add_element, to_text
from scheduler.formats.fet.reading import Reading, read_contents

TIME_LOCK, ROOM_LOCK = "ActivityPreferredStartingTime", "ActivityPreferredRoom"


class Placement(NamedTuple):
    slot: int
    room: str | None
    real_rooms: tuple[str, ...] = ()  # of a virtual room


def is_lock(contents: Contents, constraint: Constraint) -> bool:
    if constraint.kind == TIME_LOCK:
        return (
            constraint.hard
            and constraint.text("Day") in contents.days
            and constraint.text("Hour") in contents.hours
        )
    return constraint.kind == ROOM_LOCK and constraint.hard


def locked_placements(contents: Contents) -> dict[int, Placement]:
    """The placement of each activity whose time is locked, by the activity's id."""
    slots, rooms = {}, {}
    real: dict[int, tuple[str, ...]] = {}
    for constraint in contents.constraints:
        for activity in contents.named(constraint) if is_lock(contents, constraint) else ():
            if constraint.kind == TIME_LOCK:
                slots[activity.id] = contents.slot(constraint)
            else:
                rooms[activity.id] = constraint.one_of("Room", contents.rooms.ids)
                if named := constraint.all_of("Real_Room", contents.rooms.ids):
                    real[activity.id] = tuple(named)
    return {
        number: Placement(slot, rooms.get(number), real.get(number, ())) for number, slot in slots.items()
    }


def lessons_at(reading: Reading, placements: dict[int, Placement]) -> tuple[Lesson, ...]:
    week, lessons = reading.problem.week, {}
    for name, activities in reading.activities.items():
        for activity in activities:
            if placement := placements.get(activity.id):
                day, row = divmod(placement.slot, len(week.periods))
                rooms = reading.contents.rooms.matching(placement.room or "", placement.real_rooms)
                for period in week.periods[row : row + activity.duration]:
                    lessons[name, day, period] = Lesson(
                        name, week.days[day], period.id, next(iter(rooms), None)
                    )
    return tuple(lessons.values())


def locked_timetable(reading: Reading) -> tuple[Lesson, ...]:
    """The file's timetable, or no lessons if some activity is not locked."""
    placements = locked_placements(reading.contents)
    return lessons_at(reading, placements) if len(placements) == len(reading.contents.activities) else ()


def read_unlocked(contents: Contents) -> Reading:
    """Read the problem without the locks of its timetable, if it has one.

    Permanent locks are kept. So is a lock on a room that no other constraint allows for the activity.
    """
    if len(locked_placements(contents)) < len(contents.activities):
        return read_contents(contents)
    locks = {c for c in contents.constraints if is_lock(contents, c) and not c.flag("Permanently_Locked")}
    reading = read_contents(contents, locks)
    allowed = {
        activity: {contents.rooms.in_file[room] for room in reading.problem.disciplines[name].rooms or ()}
        for name, activities in reading.activities.items()
        for activity in activities
    }
    needed = {
        lock
        for lock in locks
        for activity in contents.named(lock)
        if lock.kind == ROOM_LOCK and lock.one_of("Room", contents.rooms.ids) not in allowed[activity]
    }
    return read_contents(contents, locks - needed) if needed else reading


def _meetings(timetable: Timetable, name: str) -> list[list[Lesson]]:
    """The lessons of each activity of a discipline. With no pattern, every activity is one lesson."""
    if timetable.problem.disciplines[name].pattern is None:
        return [[lesson] for lesson in timetable.lessons_of("discipline", name)]
    return timetable.meetings_of(name)


def _placements_of(reading: Reading, timetable: Timetable) -> Iterator[tuple[int, Placement]]:
    """Match meetings to activities. An activity that the file locks gets the meeting at its locked time."""
    week, rooms, locked = reading.problem.week, reading.contents.rooms, locked_placements(reading.contents)
    for name, activities in reading.activities.items():
        meetings = {week.slot[meeting[0].time]: meeting for meeting in _meetings(timetable, name)}
        for activity in sorted(activities, key=lambda a: a.id not in locked):
            if fitting := [slot for slot, meeting in meetings.items() if len(meeting) == activity.duration]:
                lock = locked.get(activity.id)
                slot = lock.slot if lock and lock.slot in fitting else fitting[0]
                if room := meetings.pop(slot)[0].room:
                    yield activity.id, Placement(slot, rooms.in_file[room], rooms.all[room].parts)
                else:
                    yield activity.id, Placement(slot, None)


def write_locked(reading: Reading, lessons: Iterable[Lesson]) -> str:
    """The file that was read, with the activities locked where these lessons are."""
    contents, root = reading.contents, deepcopy(reading.contents.root.element)
    days, hours = list(contents.days), list(contents.hours)
    room_names = {room: name for name, room in contents.rooms.ids.items()}
    locks = {(c.kind, a.id) for c in contents.constraints if is_lock(contents, c) for a in contents.named(c)}
    has_real_rooms = {a.id for c in contents.constraints if c.texts("Real_Room") for a in contents.named(c)}
    timetable = _with_optional_rooms(reading.problem, lessons)
    prefix = "" if contents.version >= 7 else "Preferred_"
    for number, (slot, room, real) in sorted(_placements_of(reading, timetable)):
        day, row = divmod(slot, len(hours))
        if (TIME_LOCK, number) not in locks:
            add_lock(root, TIME_LOCK, number, {f"{prefix}Day": days[day], f"{prefix}Hour": hours[row]})
        if room and ((ROOM_LOCK, number) not in locks or (real and number not in has_real_rooms)):
            where: dict[str, Any] = {"Room": room_names[room]}
            if real:
                where |= {"Number_of_Real_Rooms": len(real), "Real_Room": [room_names[name] for name in real]}
            add_lock(root, ROOM_LOCK, number, where)
    return to_text(root)


def add_lock(root: Element, kind: str, activity: int, where: dict[str, Any], permanent: bool = False) -> None:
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


def _with_optional_rooms(problem: Problem, lessons: Iterable[Lesson]) -> Timetable:
    """Treat optional rooms as FET does: an activity gets one if any is free for its whole length."""
    openings, timetable = Openings(problem), Timetable(problem, lessons)
    optional = (name for name, discipline in problem.disciplines.items() if discipline.room_optional)
    meetings = (meeting for name in optional for meeting in _meetings(timetable, name))
    waiting = [meeting for meeting in meetings if not all(lesson.room for lesson in meeting)]
    for meeting in waiting:
        timetable.remove(meeting)
        timetable.add(in_room(meeting, None))
    for meeting in waiting:
        timetable.remove(in_room(meeting, None))
        choices = (in_room(meeting, room) for room in openings.rooms[meeting[0].discipline])
        fitting = (choice for choice in choices if _fits(openings, timetable, choice))
        timetable.add(next(fitting, in_room(meeting, None)))
    return timetable


def _fits(openings: Openings, timetable: Timetable, meeting: Sequence[Lesson]) -> bool:
    name, room = meeting[0].discipline, meeting[0].room or ""
    free = openings.of_room[room]
    for part in openings.problem.room_sets.taken_by(room):
        free &= ~timetable.mask_of("room", part)
    if openings.problem.week.mask(lesson.time for lesson in meeting) & ~free:
        return False
    timetable.add(meeting)
    breaks_a_rule = any(any(breaches_by(timetable, target)) for target in openings.hard_targets[name])
    timetable.remove(meeting)
    return not breaks_a_rule
