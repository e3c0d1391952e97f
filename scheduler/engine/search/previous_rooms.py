"""Giving disciplines their previous rooms back. No rule asks for it, so a search shuffles rooms freely."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from scheduler.engine import rules
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.week import Time

Place = tuple[str, Time]


def return_to_old_rooms(problem: Problem, lessons: list[Lesson]) -> list[Lesson]:
    """The same timetable, with each discipline in its previous rooms where that costs nothing."""
    old: defaultdict[str, dict[Time, str]] = defaultdict(dict)
    for lesson in problem.previous:
        if lesson.room is not None:
            old[lesson.discipline][lesson.time] = lesson.room
    now = defaultdict(list)
    for lesson in lessons:
        now[lesson.discipline].append(lesson)
    guests = [_Guest(problem, name, own, old[name]) for name, own in now.items()]

    # They move all at once, since two may have exchanged rooms. One that finds no place stays put.
    staying: list[_Guest] = []
    while True:
        settled = [lesson for guest in staying for lesson in guest.now]
        holder: dict[Place, _Guest] = {place: guest for guest in staying for place in _places(guest.now)}
        for guest in guests:
            for place in guest.claims:
                holder.setdefault(place, guest)
        homeless = []
        for guest in guests:
            for choice in guest.choices():
                if all(holder.get(x, guest) is guest for x in _places(choice)) and guest.is_content(choice):
                    holder.update(dict.fromkeys(_places(choice), guest))
                    settled += choice
                    break
            else:
                homeless.append(guest)
        if not homeless:
            return settled if _is_no_worse(problem, settled, lessons) else lessons
        staying += homeless
        guests = [guest for guest in guests if guest not in homeless]


def _is_no_worse(problem: Problem, new: list[Lesson], old: list[Lesson]) -> bool:
    """Own rules can tie one discipline's rooms to another's, which no guest sees alone."""
    if not problem.rules:
        return True
    after, before = rules.check(problem, new), rules.check(problem, old)
    return len(after.hard) <= len(before.hard) and after.cost <= before.cost


def _places(lessons: Iterable[Lesson]) -> list[Place]:
    return [(lesson.room, lesson.time) for lesson in lessons if lesson.room is not None]


class _Guest:
    """A discipline in search of rooms. It has first claim on those of its lessons that kept their time."""

    def __init__(self, problem: Problem, name: str, now: list[Lesson], old: dict[Time, str]) -> None:
        self.problem, self.name, self.now = problem, name, now
        self.allowed = problem.rooms_for(problem.disciplines[name])
        self.old = {time: room for time, room in old.items() if room in self.allowed}
        self.claims = [(self.old[lesson.time], lesson.time) for lesson in now if lesson.time in self.old]
        self._faults: dict[tuple[Lesson, ...], tuple[int, int]] = {}

    def choices(self) -> Iterator[list[Lesson]]:
        """Ways to room the lessons, the least changed first."""
        rooms = dict.fromkeys([*self.old.values(), *(lesson.room for lesson in self.now), *self.allowed])
        for room in rooms:
            yield [lesson._replace(room=self.old.get(lesson.time, room)) for lesson in self.now]
        yield [lesson._replace(room=self.old.get(lesson.time, lesson.room)) for lesson in self.now]
        yield self.now
        for room in rooms:
            yield [lesson._replace(room=room) for lesson in self.now]

    def is_content(self, choice: list[Lesson]) -> bool:
        if choice == self.now:
            return True
        return all(
            new <= known for new, known in zip(self._judge(choice), self._judge(self.now), strict=True)
        )

    def _judge(self, lessons: list[Lesson]) -> tuple[int, int]:
        key = tuple(lessons)
        if key not in self._faults:
            verdict = rules.check(self.problem.restricted_to([self.name]), lessons)
            self._faults[key] = len(verdict.hard), verdict.cost
        return self._faults[key]
