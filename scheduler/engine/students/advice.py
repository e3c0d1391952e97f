"""The changes that would help students most. Each is made on a copy, and its students are sectioned again."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import islice
from operator import or_
from typing import Literal

from scheduler.engine import rules
from scheduler.engine.problem import Enrolment, Lesson, Problem
from scheduler.engine.rules.demand import with_the_unenrolled
from scheduler.engine.students.choosing import Overlaps
from scheduler.engine.students.sectioning import section_students
from scheduler.engine.students.summary import Summary, shared_students, summarise
from scheduler.engine.week import DAYS, Time

MOST_TRIED = 4  # of the subjects, and of the pinned disciplines, that cause the most clashes and shortages
MOST_MOVES_CHECKED = 3  # for one pinned discipline; each check reads the whole timetable
STEPS_A_TRIAL = 50_000
WEEKEND = DAYS[5:]


@dataclass(frozen=True)
class Advice:
    """One change, and what it achieves while every other lesson stays where it is.

    - `places`: give `discipline` this many more `places`.
    - `section`: add a section like `discipline` at `times`. It still needs a professor and a room.
    - `pin`: remove the pins of `discipline` and move it to `times`, in `room`. That breaks no hard rule.
    """

    change: Literal["places", "section", "pin"]
    discipline: str
    students: int = 0  # how many more can take all that they need
    fewer_clashes: int = 0
    fewer_without_place: int = 0
    places: int = 0
    times: tuple[Time, ...] = ()
    room: str | None = None


def advise(
    problem: Problem,
    lessons: Sequence[Lesson],
    enrolments: Sequence[Enrolment],
    stopped: Callable[[], bool] = lambda: False,
) -> list[Advice]:
    """The most helpful first. They are alternatives: their figures do not add up."""
    found = []
    for advice in _Adviser(problem, lessons, enrolments).trials():
        if advice and advice.students >= 0 and _saving(problem, advice) > 0:
            found.append(advice)
        if stopped():
            break
    return sorted(found, key=lambda advice: (-advice.students, -_saving(problem, advice)))


def apply_advice(problem: Problem, lessons: Sequence[Lesson], advice: Advice) -> tuple[Problem, list[Lesson]]:
    """The problem and the lessons after the change."""
    name, disciplines = advice.discipline, dict(problem.disciplines)
    old = disciplines[name]
    if advice.change == "places":
        disciplines[name] = replace(old, places=(old.places or 0) + advice.places)
        return replace(problem, disciplines=disciplines), list(lessons)
    if advice.change == "pin":
        problem = replace(problem, pinned=tuple(pin for pin in problem.pinned if pin.discipline != name))
        lessons = [lesson for lesson in lessons if lesson.discipline != name]
    else:
        while name in disciplines:
            name += "+"
        disciplines[name] = replace(
            old,
            id=name,
            subject=old.subject_id,
            classes=(),
            professors=(),
            shares={},
            rooms=(),
            available=None,
            fixed=False,
        )
        problem = replace(problem, disciplines=disciplines)
    return problem, [*lessons, *(Lesson(name, *time, advice.room) for time in advice.times)]


def _saving(problem: Problem, advice: Advice) -> int:
    weights = problem.weights
    return weights["student_clash"] * advice.fewer_clashes + weights["no_place"] * advice.fewer_without_place


class _Adviser:
    def __init__(self, problem: Problem, lessons: Sequence[Lesson], enrolments: Sequence[Enrolment]) -> None:
        self.problem, self.week, self.lessons, self.enrolments = problem, problem.week, lessons, enrolments
        self.overlaps, self.summary = Overlaps(problem, lessons), summarise(problem, lessons, enrolments)
        self.clashing: Counter[str] = Counter()  # students, by discipline
        for one, other, students in self.summary.clashes:
            self.clashing.update({one: students, other: students})
        # Sectioning again may help by itself, and that must not be credited to a change.
        self.unchanged = cache(lambda subjects: self._outcome(problem, lessons, subjects))

    def trials(self) -> Iterator[Advice | None]:
        problem, affected = self.problem, Counter(self.summary.without_place)
        for name, students in self.clashing.items():
            if name in self.summary.enrolled:
                affected[problem.disciplines[name].subject_id] += students
        for subject, _ in affected.most_common(MOST_TRIED):
            yield self._more_places(subject)
            yield self._new_section(subject)
        pinned = {pin.discipline for pin in problem.pinned if not problem.disciplines[pin.discipline].fixed}
        for name in [name for name, _ in self.clashing.most_common() if name in pinned][:MOST_TRIED]:
            yield self._unpinned_move(name)

    def _outcome(self, problem: Problem, lessons: Sequence[Lesson], subjects: frozenset[str]) -> Summary:
        enrolments = section_students(
            problem, lessons, self.enrolments, most_steps=STEPS_A_TRIAL, only=subjects
        )
        return summarise(problem, lessons, enrolments)

    def _measured(self, advice: Advice, subjects: frozenset[str]) -> Advice:
        before = self.unchanged(subjects)
        after = self._outcome(*apply_advice(self.problem, self.lessons, advice), subjects)
        return replace(
            advice,
            students=after.served - before.served,
            fewer_clashes=before.total_clashes - after.total_clashes,
            fewer_without_place=before.total_without_place - after.total_without_place,
        )

    def _more_places(self, subject: str) -> Advice | None:
        """Lift the limits of the full sections, to see which of them overflows the most."""
        problem, enrolled, subjects = self.problem, self.summary.enrolled, frozenset([subject])
        sections = (problem.disciplines[name] for name in problem.sections[subject])
        full = {d.id: replace(d, places=None) for d in sections if d.places == enrolled[d.id]}
        if not full:
            return None
        lifted = self._outcome(
            replace(problem, disciplines={**problem.disciplines, **full}), self.lessons, subjects
        )
        more, name = max((lifted.enrolled[name] - enrolled[name], name) for name in full)
        return self._measured(Advice("places", name, places=more), subjects) if more > 0 else None

    def _new_section(self, subject: str) -> Advice | None:
        """A copy of the section with the most clashes, at times when most students who need it are free.

        It is in one of the subject's shifts, and at a weekend only if one of the subject's sections is.
        """
        problem, masks, sections = self.problem, self.overlaps.masks, self.problem.sections[subject]
        model = max(sections, key=lambda name: (self.clashing[name], self.summary.enrolled[name]))
        busy: Counter[int] = Counter()  # students who need it, by the times of their other disciplines
        for one in with_the_unenrolled(problem, self.enrolments):
            if subject in (entry := problem.demand[one.demand]).takes:
                others = [x for x in (*one.disciplines, *problem.attended_by(entry)) if x not in sections]
                own = [name for name in one.disciplines if name in sections]
                if not own or self.overlaps.of(own[0]) & self.overlaps.set_of(others):
                    busy[self._times_of(others, model)] += one.count
        shifts = [mask for mask in self.week.shift_masks.values() if any(mask & masks[x] for x in sections)]
        days = [
            mask
            for day, mask in zip(self.week.days, self.week.day_masks, strict=True)
            if day not in WEEKEND or any(mask & masks[x] for x in sections)
        ]
        placements = self._placements(model, problem.unreserved & sum(shifts) & sum(days))
        if not placements:
            return None
        best = min(placements, key=lambda mask: sum(count for times, count in busy.items() if times & mask))
        times = tuple(self.week.times_in(best))
        return self._measured(Advice("section", model, times=times), frozenset([subject]))

    def _unpinned_move(self, name: str) -> Advice | None:
        """The move that clashes for the fewest of its students, of those that break no hard rule."""
        problem, masks, attendance = self.problem, self.overlaps.masks, self.problem.attendance
        shared = shared_students(problem, self.enrolments)[name]
        others = {x for person in attendance.people[name] for x in attendance.disciplines[person]} - {name}
        free = attendance.open_to_all(name) & self.week.mask(problem.disciplines[name].available)
        placements = self._placements(name, free & ~self._times_of(list(others), name))
        placements.sort(key=lambda mask: sum(count for x, count in shared.items() if masks[x] & mask))
        alone = problem.restricted_to([name])
        moves = (
            move
            for mask in placements
            if (move := self._with_room(name, mask)) and rules.check(*apply_advice(alone, [], move)).valid
        )
        known = {(b.rule, b.who) for b in rules.check(problem, self.lessons).hard}
        for move in islice(moves, MOST_MOVES_CHECKED):
            broken = rules.check(*apply_advice(problem, self.lessons, move)).hard
            if all(
                (b.rule, b.who) in known and name not in {x.discipline for x in b.lessons} for b in broken
            ):
                return self._measured(
                    move, frozenset(problem.disciplines[x].subject_id for x in (name, *shared))
                )
        return None

    def _with_room(self, name: str, mask: int) -> Advice | None:
        """In its own room if that is free, or else in the smallest free one that seats its students."""
        problem, times, discipline = self.problem, self.week.times_in(mask), self.problem.disciplines[name]
        if not problem.needs_room(discipline):
            return Advice("pin", name, times=tuple(times))
        own = {lesson.room for lesson in self.lessons if lesson.discipline == name}
        at_once = (x for x in self.lessons if mask & self.week.bits_by_day[x.day][x.period])
        others = (x for x in at_once if x.discipline != name and problem.share_a_week(name, x.discipline))
        taken = problem.room_sets.overlapping(lesson.room for lesson in others if lesson.room)
        free = [
            room
            for room in map(problem.rooms.__getitem__, problem.rooms_for(discipline))
            if room.id not in taken and not mask & ~problem.room_mask(room.id)
            if room.id in own or room.capacity >= discipline.students
        ]
        room = min(free, key=lambda room: (room.id not in own, room.capacity), default=None)
        return Advice("pin", name, times=tuple(times), room=room.id) if room else None

    def _times_of(self, names: Sequence[str], in_weeks_of: str) -> int:
        together = (name for name in names if self.problem.share_a_week(name, in_weeks_of))
        return reduce(or_, map(self.overlaps.masks.__getitem__, together), 0)

    def _placements(self, name: str, within: int) -> list[int]:
        """Masks shaped like a discipline's meetings: other disciplines' times, and its own times shifted."""
        week, own = self.week, self.overlaps.masks[name]

        def shape(mask: int) -> list[tuple[int, int]]:
            return sorted(
                ((mask & day).bit_count(), week.firsts(mask & day).bit_count()) for day in week.day_masks
            )

        if not own:
            return []
        earliest, wanted = own // (own & -own), shape(own)
        masks = [*self.overlaps.masks.values(), *(earliest << slots for slots in range(len(week.times)))]
        return [mask for mask in dict.fromkeys(masks) if not mask & ~within and shape(mask) == wanted]
