"""Reading and writing timetables, which a FET file stores as a lock on each activity's time and room."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Lesson, in_room
from scheduler.engine.rules.own import breaches_by
from scheduler.engine.rules.timetable import Timetable
from scheduler.engine.week import Week, bits
from scheduler.formats.fet.contents import Activity, Constraint, Contents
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


def _placements_of(reading: Reading, lessons: Iterable[Lesson]) -> dict[int, Placement]:
    """Match meetings to activities. An activity that the file locks gets the meeting at its locked time."""
    week, locked = reading.problem.week, locked_placements(reading.contents)
    room_at: defaultdict[str, dict[int, str | None]] = defaultdict(dict)
    for lesson in lessons:
        room_at[lesson.discipline][week.slot[lesson.time]] = lesson.room
    found = {}
    for name, activities in reading.activities.items():
        rooms = room_at[name]
        free = reading.problem.disciplines[name].pattern is None
        meetings = dict.fromkeys(sorted(rooms), 1) if free else _meeting_lengths(week, rooms)
        for activity in sorted(activities, key=lambda a: a.id not in locked):
            if (slot := _meeting_for(activity, meetings, locked.get(activity.id))) is not None:
                del meetings[slot]
                found[activity.id] = _placement_in(reading.contents, slot, rooms[slot])
    return found


def _placement_in(contents: Contents, slot: int, room: str | None) -> Placement:
    if room is None:
        return Placement(slot, None)
    return Placement(slot, contents.rooms.in_file[room], contents.rooms.all[room].parts)


def _meeting_lengths(week: Week, slots: Iterable[int]) -> dict[int, int]:
    """The length of each run of consecutive slots, by its first slot."""
    mask = sum(1 << slot for slot in slots)
    lasts = mask & ~(mask >> 1 & week.joined)
    return {first: last - first + 1 for first, last in zip(bits(week.firsts(mask)), bits(lasts), strict=True)}


def _meeting_for(activity: Activity, meetings: dict[int, int], lock: Placement | None) -> int | None:
    fitting = [slot for slot, length in meetings.items() if length == activity.duration]
    return lock.slot if lock and lock.slot in fitting else next(iter(fitting), None)


def write_locked(reading: Reading, lessons: Iterable[Lesson]) -> str:
    """The file that was read, with the activities locked where these lessons are."""
    contents, root = reading.contents, deepcopy(reading.contents.root.element)
    days, hours = list(contents.days), list(contents.hours)
    room_names = {room: name for name, room in contents.rooms.ids.items()}
    locks = {(c.kind, a.id) for c in contents.constraints if is_lock(contents, c) for a in contents.named(c)}
    has_real_rooms = {a.id for c in contents.constraints if c.texts("Real_Room") for a in contents.named(c)}
    lessons = _with_optional_rooms(reading, lessons)
    prefix = "" if contents.version >= 7 else "Preferred_"
    for number, (slot, room, real) in sorted(_placements_of(reading, lessons).items()):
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


def _with_optional_rooms(reading: Reading, lessons: Iterable[Lesson]) -> list[Lesson]:
    """Treat optional rooms as FET does: an activity gets one if any is free for its whole length."""
    problem = reading.problem
    openings, timetable = Openings(problem), Timetable(problem, lessons)
    optional = _optional_meetings(reading, timetable)
    waiting = [meeting for meeting in optional if not all(lesson.room for lesson in meeting)]
    for meeting in waiting:
        timetable.remove(meeting)
        timetable.add(in_room(meeting, None))
    for meeting in waiting:
        timetable.remove(in_room(meeting, None))
        choices = (in_room(meeting, room) for room in openings.rooms[meeting[0].discipline])
        fitting = (choice for choice in choices if _fits(openings, timetable, choice))
        timetable.add(next(fitting, in_room(meeting, None)))
    return [lesson for name in problem.disciplines for lesson in timetable.lessons_of("discipline", name)]


def _optional_meetings(reading: Reading, timetable: Timetable) -> Iterator[list[Lesson]]:
    """The lessons of each activity that may go without a room."""
    for name in reading.activities:
        discipline = reading.problem.disciplines[name]
        if discipline.room_optional:
            if discipline.pattern is None:
                yield from ([lesson] for lesson in timetable.lessons_of("discipline", name))
            else:
                yield from timetable.meetings_of(name)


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
