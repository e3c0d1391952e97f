"""Giving disciplines their previous rooms back. No rule asks for it, so a search shuffles rooms freely."""

from collections import defaultdict

from scheduler.engine import rules
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.week import Time


def return_to_old_rooms(problem: Problem, lessons: list[Lesson]) -> list[Lesson]:
    """The same timetable, with each discipline in its previous rooms where that costs nothing."""
    old: defaultdict[str, dict[Time, str]] = defaultdict(dict)
    for lesson in problem.previous:
        if lesson.room is not None:
            old[lesson.discipline][lesson.time] = lesson.room
    now = defaultdict(list)
    for lesson in lessons:
        now[lesson.discipline].append(lesson)

    returning = {}
    for name, rooms in old.items():
        wished = [lesson._replace(room=rooms.get(lesson.time, lesson.room)) for lesson in now[name]]
        usual = next(iter(rooms.values()))
        together = [lesson._replace(room=rooms.get(lesson.time, usual)) for lesson in now[name]]
        if together != now[name]:
            alone = problem.restricted_to([name])
            before = rules.check(alone, now[name])
            for choice in (together, wished):
                after = rules.check(alone, choice)
                if choice != now[name] and after.cost <= before.cost and len(after.hard) <= len(before.hard):
                    returning[name] = choice

    # They move all at once, since two may have exchanged rooms. One that then meets another stays put.
    while True:
        settled = [lesson for name in now for lesson in returning.get(name, now[name])]
        guests = defaultdict(list)
        for lesson in settled:
            if lesson.room is not None:
                guests[lesson.room, lesson.time].append(lesson)
        clashing = {
            x.discipline for met in guests.values() if len(met) > 1 for x in met if x not in now[x.discipline]
        }
        if not clashing:
            return settled
        for name in clashing:
            del returning[name]
