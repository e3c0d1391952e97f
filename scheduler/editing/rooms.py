"""Which rooms to offer a meeting. Whether one is allowed is for the rules to say."""

from collections.abc import Collection, Sequence

from scheduler.engine.problem import Lesson
from scheduler.engine.rules.timetable import Timetable


def rank_rooms(timetable: Timetable, lessons: Sequence[Lesson]) -> list[str]:
    """A meeting's allowed rooms: its pin's, its own, its discipline's, then the smallest that seats all."""
    problem = timetable.problem
    discipline = problem.disciplines[lessons[0].discipline]
    times = {lesson.time for lesson in lessons}
    pinned = {pin.room for pin in problem.pinned if pin.discipline == discipline.id and pin.time in times}
    usual = {lesson.room for lesson in timetable.lessons_of("discipline", discipline.id)}

    def preference(name: str) -> tuple[bool, bool, int, bool, int]:
        seats = problem.rooms[name].capacity
        standing = max(0, discipline.students - seats)
        return name not in pinned, name != lessons[0].room, standing, name not in usual, seats

    return sorted(problem.rooms_for(discipline), key=preference)


def looks_free(
    timetable: Timetable, room: str, lessons: Sequence[Lesson], leaving: Collection[Lesson] = ()
) -> bool:
    """Whether a room is open and empty at the times of one day's lessons, once `leaving` have gone."""
    periods, available = {lesson.period for lesson in lessons}, timetable.problem.rooms[room].available
    inside = timetable.week_of("room", room).get(lessons[0].day, [])
    is_empty = all(other in leaving for other in inside if other.period in periods)
    return is_empty and (available is None or all(lesson.time in available for lesson in lessons))


def find_room(
    timetable: Timetable, lessons: Sequence[Lesson], leaving: Collection[Lesson], arriving: Collection[Lesson]
) -> str | None:
    """The best free room for a meeting. If none is free, the best of all, for the rules to refuse."""
    if not timetable.problem.rooms:
        return None
    times = {lesson.time for lesson in lessons}
    claimed = {other.room for other in arriving if other.time in times}
    ranked = rank_rooms(timetable, lessons)
    free = (room for room in ranked if room not in claimed and looks_free(timetable, room, lessons, leaving))
    return next(free, ranked[0] if ranked else None)


def in_room(lessons: Sequence[Lesson], room: str | None) -> tuple[Lesson, ...]:
    return tuple(lesson._replace(room=room) for lesson in lessons)
