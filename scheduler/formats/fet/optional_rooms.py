"""Rooms that are only wished for. FET gives one to a whole activity or to none of it, if one is free."""

from collections.abc import Iterable, Iterator, Sequence

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Lesson, in_room
from scheduler.engine.rules.own import breaches_by
from scheduler.engine.rules.timetable import Timetable
from scheduler.formats.fet.reading import Reading


def with_optional_rooms(reading: Reading, lessons: Iterable[Lesson]) -> list[Lesson]:
    """The same timetable, where an activity lacks a room only if none will do for the whole of it."""
    problem = reading.problem
    openings, timetable = Openings(problem), Timetable(problem, lessons)
    waiting = [held for held in _activities(reading, timetable) if not all(lesson.room for lesson in held)]
    for held in waiting:
        timetable.remove(held)
        timetable.add(in_room(held, None))
    for held in waiting:
        timetable.remove(in_room(held, None))
        choices = (in_room(held, room) for room in openings.rooms[held[0].discipline])
        fitting = (housed for housed in choices if _fits(openings, timetable, housed))
        timetable.add(next(fitting, in_room(held, None)))
    return [lesson for name in problem.disciplines for lesson in timetable.lessons_of("discipline", name)]


def _activities(reading: Reading, timetable: Timetable) -> Iterator[list[Lesson]]:
    """The lessons of each activity that may go without a room."""
    for name in reading.activities:
        discipline = reading.problem.disciplines[name]
        if discipline.room_optional and name not in reading.virtual_uses:
            if discipline.pattern is None:
                yield from ([lesson] for lesson in timetable.lessons_of("discipline", name))
            else:
                yield from timetable.meetings_of(name)


def _fits(openings: Openings, timetable: Timetable, housed: Sequence[Lesson]) -> bool:
    name, room = housed[0].discipline, housed[0].room or ""
    free = openings.of_room[room] & ~timetable.mask_of("room", room)
    if openings.problem.week.mask(lesson.time for lesson in housed) & ~free:
        return False
    timetable.add(housed)
    breaks_a_rule = any(any(breaches_by(timetable, subject)) for subject in openings.hard_subjects[name])
    timetable.remove(housed)
    return not breaks_a_rule
