"""The rules that a timetable never breaks."""

from collections.abc import Callable, Iterator, Mapping
from itertools import groupby

from scheduler.engine.problem import ClassGroup, Discipline, Professor, Room
from scheduler.engine.rules.breach import Breach, Kind
from scheduler.engine.rules.timetable import Timetable
from scheduler.engine.week import day_after


def _clashes(timetable: Timetable, rule: str, kind: Kind) -> Iterator[Breach]:
    for who, day in timetable.days(kind):
        for _, group in groupby(day, key=lambda lesson: lesson.period):
            if len(together := list(group)) > 1:
                yield Breach(rule, kind, who, together, len(together) - 1)


def class_clash(timetable: Timetable) -> Iterator[Breach]:
    """A class has one lesson at a time."""
    return _clashes(timetable, "class_clash", "class")


def professor_clash(timetable: Timetable) -> Iterator[Breach]:
    """A professor has one lesson at a time."""
    return _clashes(timetable, "professor_clash", "professor")


def room_clash(timetable: Timetable) -> Iterator[Breach]:
    """A room holds one lesson at a time."""
    return _clashes(timetable, "room_clash", "room")


def period_count(timetable: Timetable) -> Iterator[Breach]:
    """A discipline gets exactly its weekly periods."""
    for name, discipline in timetable.problem.disciplines.items():
        lessons = timetable.lessons_of("discipline", name)
        placed = sum(map(len, timetable.meetings[name]))
        if wrong := abs(placed - discipline.periods) + len(lessons) - placed:
            yield Breach("period_count", "discipline", name, lessons, wrong, placed, discipline.periods)


def workload(timetable: Timetable) -> Iterator[Breach]:
    """A professor's weekly lessons do not exceed their workload."""
    for name, professor in timetable.problem.professors.items():
        lessons, limit = timetable.lessons_of("professor", name), professor.workload
        if limit is not None and len(lessons) > limit:
            yield Breach("workload", "professor", name, lessons, len(lessons) - limit, len(lessons), limit)


def rest(timetable: Timetable) -> Iterator[Breach]:
    """A professor rests between their last lesson and their first on the next calendar day."""
    problem = timetable.problem
    for name, week in timetable.weeks["professor"].items():
        for day, lessons in week.items():
            if following := week.get(day_after(day)):
                pair = lessons[-1], following[0]
                last, first = (timetable.row[lesson.period] for lesson in pair)
                if problem.too_little_rest(last, first):
                    minutes = problem.week.rest_between(last, first)
                    yield Breach("rest", "professor", name, pair, 1, minutes, round(60 * problem.rest_hours))


def availability(timetable: Timetable) -> Iterator[Breach]:
    """A lesson lies in its classes' shifts and in the availability of everything that it involves."""
    problem = timetable.problem
    owners: dict[Kind, Mapping[str, Professor | ClassGroup | Discipline | Room]] = {
        "professor": problem.professors,
        "class": problem.classes,
        "discipline": problem.disciplines,
        "room": problem.rooms,
    }
    for kind, by_id in owners.items():
        for who, day in timetable.days(kind):
            available = by_id[who].available
            shifts = problem.classes[who].shifts if kind == "class" else None
            outside = [] if available is None else [lesson for lesson in day if lesson.time not in available]
            if shifts is not None:
                outside += [
                    lesson for lesson in day if problem.week.period(lesson.period).shift not in shifts
                ]
            if outside:
                yield Breach("availability", kind, who, list(dict.fromkeys(outside)), len(outside))


def pattern(timetable: Timetable) -> Iterator[Breach]:
    """A discipline's meetings have the lengths of its pattern, each on a different day."""
    for name, discipline in timetable.problem.disciplines.items():
        if discipline.pattern is not None:
            lengths = sorted(map(len, timetable.meetings[name]))
            days = len(timetable.week_of("discipline", name))
            if lengths != sorted(discipline.pattern) or days != len(lengths):
                yield Breach("pattern", "discipline", name, timetable.lessons_of("discipline", name))


def pinned(timetable: Timetable) -> Iterator[Breach]:
    """A pinned lesson stays at its time, and in its room if the pin names one."""
    for pin in timetable.problem.pinned:
        day = timetable.week_of("discipline", pin.discipline).get(pin.day, [])
        if not any(lesson.period == pin.period and pin.room in (None, lesson.room) for lesson in day):
            yield Breach("pinned", "discipline", pin.discipline, [pin])


def room_allowed(timetable: Timetable) -> Iterator[Breach]:
    """Where there are rooms, a lesson has one that its discipline allows."""
    problem = timetable.problem
    for name, day in timetable.days("discipline"):
        listed = problem.disciplines[name].rooms
        allowed = (problem.rooms if listed is None else listed) or (None,)
        if wrong := [lesson for lesson in day if lesson.room not in allowed]:
            yield Breach("room_allowed", "discipline", name, wrong, len(wrong))


HARD_RULES: dict[str, Callable[[Timetable], Iterator[Breach]]] = {
    rule.__name__: rule
    for rule in (
        class_clash,
        professor_clash,
        period_count,
        workload,
        rest,
        availability,
        pattern,
        pinned,
        room_clash,
        room_allowed,
    )
}
