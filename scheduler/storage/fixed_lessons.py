"""Commitments into a problem, as fixed disciplines.

What has gone wrong among the commitments themselves is for their own courses to mend, so it never makes a
scope impossible: a professor who has since become unavailable, or whom two of them now need at once.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple, TypeVar

from scheduler.engine.problem import ClassGroup, Discipline, Lesson, Problem, Professor, Room
from scheduler.engine.week import DAYS, Time, day_after
from scheduler.storage.catalog import LoadedProblem, inverted
from scheduler.storage.commitments import Commitment
from timetabling.catalog.naming import unused_name

Owner = TypeVar("Owner", Professor, ClassGroup, Room)
DAY_BEFORE = {day_after(day): day for day in DAYS}


class Participants(NamedTuple):
    """What the lessons of one fixed discipline have in common."""

    classes: tuple[str, ...]
    professors: tuple[str, ...]
    has_room: bool


def with_commitments(loaded: LoadedProblem, commitments: Iterable[Commitment]) -> LoadedProblem:
    """Add each commitment as a fixed discipline or, if the scope teaches it too, as pins."""
    problem, bookings = loaded.problem, Bookings(loaded.problem)
    own, professors = inverted(loaded.discipline_keys), inverted(loaded.professor_keys)
    classes, rooms = inverted(loaded.class_keys), inverted(loaded.room_keys)
    disciplines, joint, pins = dict(problem.disciplines), set(), []
    times = {(time.day, time.period): time for time in problem.week.times}
    for commitment in commitments:
        places = [
            (time, rooms.get(room or 0))
            for day, period, room in commitment.lessons
            if (time := times.get((day, period)))
        ]
        if name := own.get(commitment.discipline):
            joint.add(name)
            pins += [Lesson(name, *time, room) for time, room in places]
            continue
        attending = [classes[key] for key in commitment.classes if key in classes]
        teaching = [professors[key] for key in commitment.professors if key in professors]
        for participants, part in bookings.book(attending, teaching, places).items():
            name = unused_name(commitment.title, disciplines)
            disciplines[name] = Discipline(
                name,
                participants.classes,
                participants.professors,
                len(part),
                name=commitment.title,
                rooms=tuple({room: None for _, room in part if room}),
                fixed=True,
            )
            pins += [Lesson(name, *time, room) for time, room in part]
    pinned = (*(pin for pin in problem.pinned if pin.discipline not in joint), *pins)
    problem = replace(bookings.excused(), disciplines=disciplines, pinned=pinned)
    return replace(loaded, problem=problem, joint=frozenset(joint))


class Bookings:
    """The times that fixed lessons take from each class, professor and room."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.classes: defaultdict[str, set[Time]] = defaultdict(set)
        self.professors: defaultdict[str, set[Time]] = defaultdict(set)
        self.rooms: defaultdict[str, set[Time]] = defaultdict(set)
        # A lesson that breaks a rule with another stands aside, and closes times to its professor instead.
        self.aside: Counter[str] = Counter()
        self.closed: defaultdict[str, set[Time]] = defaultdict(set)
        self._excluded = {time: set(self._excluded_by(time)) for time in problem.week.times}

    def book(
        self, classes: list[str], professors: list[str], places: Iterable[tuple[Time, str | None]]
    ) -> dict[Participants, list[tuple[Time, str | None]]]:
        """Take these times, and group them by who is still free to be there."""
        if not (classes or professors):  # most commitments, where rooms are shared
            taken: list[tuple[Time, str | None]] = [
                (time, room) for time, room in places if room and _take(self.rooms[room], time)
            ]
            return {Participants((), (), has_room=True): taken} if taken else {}
        parts = defaultdict(list)
        for time, room in places:
            participants = Participants(
                tuple(name for name in classes if _take(self.classes[name], time)),
                tuple(name for name in professors if self._take_professor(name, time)),
                room is not None and _take(self.rooms[room], time),
            )
            if any(participants):
                parts[participants].append((time, room if participants.has_room else None))
        return parts

    def excused(self) -> Problem:
        """The problem, with everyone available for their fixed lessons."""
        problem = self.problem
        teaching = {name for discipline in problem.disciplines.values() for name in discipline.professors}
        return replace(
            problem,
            professors={name: self._professor(p, name in teaching) for name, p in problem.professors.items()},
            classes={name: self._class(group) for name, group in problem.classes.items()},
            rooms={name: _opened(room, self.rooms[name]) for name, room in problem.rooms.items()},
        )

    def _excluded_by(self, time: Time) -> Iterator[Time]:
        """When a professor cannot teach, given a lesson at this time."""
        problem, row = self.problem, self.problem.week.position[time.period]
        yield time
        for period, other in problem.week.position.items():
            if problem.too_little_rest(row, other):
                yield Time(day_after(time.day), period)
            if problem.too_little_rest(other, row):
                yield Time(DAY_BEFORE[time.day], period)

    def _take_professor(self, name: str, time: Time) -> bool:
        if self.professors[name].isdisjoint(self._excluded[time]):
            return _take(self.professors[name], time)
        self.aside[name] += 1
        self.closed[name] |= self._excluded[time]
        return False

    def _professor(self, professor: Professor, teaches: bool) -> Professor:
        if not (taken := self.professors[professor.id]):
            return professor
        workload, available = professor.workload, professor.available
        if workload is not None:
            workload = max(workload - self.aside[professor.id], 0 if teaches else len(taken))
        if closed := self.closed[professor.id]:
            available = (frozenset(self.problem.week.times) if available is None else available) - closed
        unwanted = professor.unwanted - taken
        return _opened(replace(professor, workload=workload, available=available, unwanted=unwanted), taken)

    def _class(self, group: ClassGroup) -> ClassGroup:
        week, taken, shifts = self.problem.week, self.classes[group.id], group.shifts
        if shifts is not None and any(week.period(time.period).shift not in shifts for time in taken):
            usual = week.times if group.available is None else group.available
            in_shift = frozenset(time for time in usual if week.period(time.period).shift in shifts)
            group = replace(group, shifts=None, available=in_shift)
        return _opened(group, taken)


def _take(taken: set[Time], time: Time) -> bool:
    was_free = time not in taken
    taken.add(time)
    return was_free


def _opened(owner: Owner, times: set[Time]) -> Owner:
    return (
        replace(owner, available=owner.available | times) if times and owner.available is not None else owner
    )
