"""Adding commitments to a problem, as fixed disciplines.

Commitments may break rules themselves: a professor may have become unavailable, or be in two of them at once.
That is for their own courses to repair, so the problem is adjusted to keep it from being infeasible.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

from scheduler.catalog.naming import unused_name
from scheduler.catalog.weeks import select_kinds
from scheduler.engine.problem import ClassGroup, Discipline, Lesson, Problem, Professor, Room
from scheduler.engine.week import DAYS, Time, day_after
from scheduler.loading.catalog import LoadedProblem, inverted
from scheduler.loading.commitments import Commitment

Owner = TypeVar("Owner", Professor, ClassGroup, Room)
Places = list[tuple[Time, str | None]]
Taken = dict[Time, frozenset[str]]  # the kinds of week in which each time is taken
Closed = defaultdict[str, set[Time]]
DAY_BEFORE = {day_after(day): day for day in DAYS}


class Participants(NamedTuple):
    """What the lessons of one fixed discipline have in common."""

    classes: tuple[str, ...]
    professors: tuple[str, ...]
    has_room: bool


NOBODY = {has_room: Participants((), (), has_room) for has_room in (False, True)}


class Bookings:
    """The times that fixed lessons take from each professor, room and class with no subgroups."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.classes: defaultdict[str, Taken] = defaultdict(dict)
        self.professors: defaultdict[str, Taken] = defaultdict(dict)
        self.rooms: defaultdict[str, Taken] = defaultdict(dict)
        self._kinds = frozenset(problem.weeks or [""])
        # Both loads are by professor and kind of week. A professor is left out of a fixed lesson that clashes
        # with another of theirs or cuts their rest. It reduces their workload and availability instead.
        self.load: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.clashing_load: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.closed: Closed = defaultdict(set)
        # A class or a set of rooms is left out in the same way. Its parts that are still free are closed.
        self.closed_classes: Closed = defaultdict(set)
        self.closed_rooms: Closed = defaultdict(set)
        self._excluded = {time: set(self._excluded_by(time)) for time in problem.week.times}

    def book(
        self,
        classes: list[str],
        professors: list[str],
        places: Places,
        weeks: Iterable[str],
        shares: Mapping[str, int],
    ) -> dict[Participants, Places]:
        """Book a commitment's times, and group them by the participants that were not booked already."""
        kinds = frozenset(weeks) or self._kinds
        parts: defaultdict[Participants, Places] = defaultdict(list)
        if professors and shares and not places:
            parts[Participants((), tuple(professors), has_room=False)] = []
        for time, room in places:
            has_room = room is not None and self._take_room(room, time, kinds)
            if classes or professors:
                attending = tuple(name for name in classes if self._take_class(name, time, kinds))
                teaching = tuple(name for name in professors if self._take_professor(name, time, kinds))
                participants = Participants(attending, teaching, has_room)
            else:  # it shares only a room with the scope, as most commitments do
                participants = NOBODY[has_room]
            parts[participants].append((time, room if has_room else None))
        for name in professors:
            present = [len(part) for participants, part in parts.items() if name in participants.professors]
            counted = shares.get(name, sum(present)) if present else 0
            self.load[name].update(dict.fromkeys(kinds, counted))
            self.clashing_load[name].update(dict.fromkeys(kinds, shares.get(name, len(places)) - counted))
        return parts

    def adjusted_problem(self) -> Problem:
        """The problem, with everyone available for their fixed lessons."""
        problem = self.problem
        teaching = {name for discipline in problem.disciplines.values() for name in discipline.professors}
        return replace(
            problem,
            professors={name: self._professor(p, name in teaching) for name, p in problem.professors.items()},
            classes={name: self._class(group) for name, group in problem.classes.items()},
            rooms={
                name: self._with_times(room, self.closed_rooms[name], set(self.rooms[name]))
                for name, room in problem.rooms.items()
            },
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

    def _take_class(self, name: str, time: Time, kinds: frozenset[str]) -> bool:
        groups = self.problem.attendance.smallest_groups(name)
        return _take_all(groups, self.classes, self.closed_classes, time, kinds)

    def _take_room(self, name: str, time: Time, kinds: frozenset[str]) -> bool:
        if parts := self.problem.rooms[name].parts:
            return _take_all((name, *parts), self.rooms, self.closed_rooms, time, kinds)
        return _take(self.rooms[name], time, kinds)

    def _take_professor(self, name: str, time: Time, kinds: frozenset[str]) -> bool:
        taken = self.professors[name]
        if all(kinds.isdisjoint(taken[other]) for other in taken.keys() & self._excluded[time]):
            return _take(taken, time, kinds)
        self.closed[name] |= self._excluded[time]
        return False

    def _professor(self, professor: Professor, teaches: bool) -> Professor:
        if professor.id not in self.load:
            return professor
        workload, taken = professor.workload, set(self.professors[professor.id])
        if workload is not None:
            least = 0 if teaches else max(self.load[professor.id].values())
            workload = max(workload - max(self.clashing_load[professor.id].values()), least)
        adjusted = replace(professor, workload=workload, unwanted=professor.unwanted - taken)
        return self._with_times(adjusted, self.closed[professor.id], taken)

    def _class(self, group: ClassGroup) -> ClassGroup:
        week, shifts = self.problem.week, group.shifts
        parts = self.problem.attendance.smallest_groups(group.id) if self.classes else ()
        taken = {time for part in parts for time in self.classes.get(part, ())}
        if shifts is not None and any(week.period(time.period).shift not in shifts for time in taken):
            usual = week.times if group.available is None else group.available
            in_shift = frozenset(time for time in usual if week.period(time.period).shift in shifts)
            group = replace(group, shifts=None, available=in_shift)
        return self._with_times(group, self.closed_classes[group.id], taken)

    def _with_times(self, owner: Owner, closed: set[Time], opened: set[Time]) -> Owner:
        if not (closed or (opened and owner.available is not None)):
            return owner
        usual = frozenset(self.problem.week.times) if owner.available is None else owner.available
        return replace(owner, available=usual - closed | opened)


def _take(taken: Taken, time: Time, kinds: frozenset[str]) -> bool:
    before = taken.get(time)
    if before and not kinds.isdisjoint(before):
        return False
    taken[time] = before | kinds if before else kinds
    return True


def _take_all(
    names: Collection[str], taken: Mapping[str, Taken], closed: Closed, time: Time, kinds: frozenset[str]
) -> bool:
    if all(kinds.isdisjoint(taken[name].get(time, ())) for name in names):
        return all(_take(taken[name], time, kinds) for name in names)
    for name in names:
        closed[name].add(time)
    return False


def with_commitments(loaded: LoadedProblem, commitments: Iterable[Commitment]) -> LoadedProblem:
    """Add each commitment as a fixed discipline or, if the scope teaches it too, as pins."""
    problem, bookings = loaded.problem, Bookings(loaded.problem)
    own, professors = inverted(loaded.discipline_keys), inverted(loaded.professor_keys)
    classes, rooms = inverted(loaded.class_keys), inverted(loaded.room_keys)
    disciplines, joint, pins = dict(problem.disciplines), set(), []
    fixed: dict[int, list[str]] = {}
    named, sections = loaded.rules.named_disciplines, {}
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
        shares = {professors[key]: share for key, share in commitment.shares.items() if key in professors}
        # If its kinds of week have been deleted, it takes its times in every week.
        weeks = tuple(select_kinds(commitment.weeks, problem.weeks)) if commitment.weeks else ()
        parts = bookings.book(attending, teaching, places, weeks, shares)
        for participants, part in parts.items():
            if not (any(participants) or commitment.discipline in named):
                continue
            name = unused_name(commitment.title, disciplines)
            disciplines[name] = Discipline(
                name,
                participants.classes,
                participants.professors,
                len(part),
                name=commitment.title,
                rooms=tuple({room: None for _, room in part if room}),
                fixed=True,
                weeks=weeks or None,
                shares={who: shares[who] for who in participants.professors if who in shares},
            )
            shares |= dict.fromkeys(disciplines[name].shares, 0)  # a share counts in one part only
            fixed.setdefault(commitment.discipline, []).append(name)
            pins += [Lesson(name, *time, room) for time, room in part]
        if commitment.discipline in loaded.students.taken:
            # Students take all of its lessons, so one fixed discipline must have them all.
            if len(parts) == 1 and commitment.discipline in fixed:
                name = fixed[commitment.discipline][0]
            else:
                name = unused_name(commitment.title, disciplines)
                disciplines[name] = Discipline(
                    name, (), (), len(places), commitment.title, rooms=(), fixed=True, weeks=weeks or None
                )
                pins += [Lesson(name, *time) for time, _room in places]
            sections[commitment.discipline] = name
    pinned = (*(pin for pin in problem.pinned if pin.discipline not in joint), *pins)
    problem = _with_reserved_exemptions(
        replace(bookings.adjusted_problem(), disciplines=disciplines, pinned=pinned)
    )
    students, problem = loaded.students.settle(loaded.rules.bind(problem, fixed), sections)
    return replace(loaded, problem=problem, joint=frozenset(joint), students=students)


def _with_reserved_exemptions(problem: Problem) -> Problem:
    """Exempt fixed lessons from the reserved times, and close those to the other disciplines instead."""
    fixed_times = (pin.time for pin in problem.pinned if problem.disciplines[pin.discipline].fixed)
    if not (problem.reserved and (taken := problem.reserved.intersection(fixed_times))):
        return problem
    whole = frozenset(problem.week.times)
    disciplines = {
        name: d if d.fixed else replace(d, available=(whole if d.available is None else d.available) - taken)
        for name, d in problem.disciplines.items()
    }
    return replace(problem, disciplines=disciplines, reserved=problem.reserved - taken)
