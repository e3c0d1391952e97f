"""Choosing rooms to offer a meeting. The hard rules are checked afterwards, on the whole move."""

from collections.abc import Collection, Iterable, Sequence

from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import Lesson
from scheduler.engine.rules.timetable import Timetable


def rank_rooms(timetable: Timetable, lessons: Sequence[Lesson]) -> list[str]:
    """A meeting's allowed rooms, best first: that of its pin, its present one, then the cheapest."""
    problem = timetable.problem
    discipline = problem.disciplines[lessons[0].discipline]
    times = {lesson.time for lesson in lessons}
    pinned = {pin.room for pin in problem.pinned if pin.discipline == discipline.id and pin.time in times}
    usual = {lesson.room for lesson in timetable.lessons_of("discipline", discipline.id)}

    stated = [
        problem.with_sets(rule)
        for rule in problem.rules.values()
        if rule.rooms is not None
        and (rule.disciplines is None or discipline.id in rule.disciplines)
        and (rule.times is None or not times.isdisjoint(rule.times))
    ]

    def preference(name: str) -> tuple[int, ...]:
        seats = problem.rooms[name].capacity
        unseated = max(0, discipline.students - seats)
        is_barred, cost = judge_room(stated, name)
        return (
            name not in pinned,
            is_barred,
            name != lessons[0].room,
            unseated + cost,
            name not in usual,
            seats,
        )

    return sorted(problem.rooms_for(discipline), key=preference)


def judge_room(rules: Iterable[Rule], room: str) -> tuple[bool, int]:
    """Whether one of these rules about rooms forbids it, and the cost of the wishes against it."""
    against = [rule for rule in rules if (room in (rule.rooms or ())) == (rule.rule == "closed_rooms")]
    return any(rule.is_hard for rule in against), sum(rule.weight or 0 for rule in against)


def looks_free(
    timetable: Timetable, room: str, lessons: Sequence[Lesson], leaving: Collection[Lesson] = ()
) -> bool:
    """Whether a room is open and empty at the times of one day's lessons, once `leaving` have gone."""
    problem, periods = timetable.problem, {lesson.period for lesson in lessons}
    rooms = [problem.rooms[name] for name in (room, *problem.rooms[room].parts)]
    is_empty = not any(
        other not in leaving and problem.share_a_week(other.discipline, lessons[0].discipline)
        for one in rooms
        for other in timetable.week_of("room", one.id).get(lessons[0].day, [])
        if other.period in periods
    )
    return is_empty and all(
        one.available is None or x.time in one.available for one in rooms for x in lessons
    )


def find_room(
    timetable: Timetable, lessons: Sequence[Lesson], leaving: Collection[Lesson], arriving: Collection[Lesson]
) -> str | None:
    """The best free room for a meeting. If none is free, the best taken one, so that the clash is named."""
    if not timetable.problem.rooms:
        return None
    times = {lesson.time for lesson in lessons}
    name = lessons[0].discipline
    claimed = timetable.problem.room_sets.overlapping(
        x.room
        for x in arriving
        if x.room and x.time in times and timetable.problem.share_a_week(name, x.discipline)
    )
    ranked = rank_rooms(timetable, lessons)
    free = (room for room in ranked if room not in claimed and looks_free(timetable, room, lessons, leaving))
    is_optional = timetable.problem.disciplines[name].room_optional
    return next(free, ranked[0] if ranked and not is_optional else None)
