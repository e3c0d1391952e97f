"""A file that locks every activity holds a timetable. Here that is taken apart from the problem."""

from scheduler.engine.problem import Lesson
from scheduler.formats.fet.contents import Contents
from scheduler.formats.fet.locks import ROOM_LOCK, is_lock, lessons_at, locked_placements
from scheduler.formats.fet.reading import Reading, read_contents


def locked_timetable(reading: Reading) -> tuple[Lesson, ...]:
    """Nothing, unless every activity is locked."""
    placements = locked_placements(reading.contents)
    return lessons_at(reading, placements) if len(placements) == len(reading.contents.activities) else ()


def read_unlocked(contents: Contents) -> Reading:
    """Without the locks of its timetable. Permanent ones stay, and so does one that alone allows its room."""
    if len(locked_placements(contents)) < len(contents.activities):
        return read_contents(contents)
    locks = {c for c in contents.constraints if is_lock(contents, c) and not c.flag("Permanently_Locked")}
    reading = read_contents(contents, locks)
    allowed = {
        activity: [use.room]
        if (use := reading.virtual_uses.get(name))
        else reading.problem.disciplines[name].rooms or ()
        for name, activities in reading.activities.items()
        for activity in activities
    }
    needed = {
        lock
        for lock in locks
        for activity in contents.named(lock)
        if lock.kind == ROOM_LOCK and lock.one_of("Room", contents.rooms) not in allowed[activity]
    }
    return read_contents(contents, locks - needed) if needed else reading
