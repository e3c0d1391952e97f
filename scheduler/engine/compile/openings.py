"""Where each discipline could go if it had the week to itself, as masks."""

from collections import defaultdict
from functools import cached_property, reduce
from operator import or_

from scheduler.engine.problem import Discipline, Lesson, Problem
from scheduler.engine.rules.breach import Kind
from scheduler.engine.week import bits, day_after

Owner = tuple[Kind, str]  # a professor, class or discipline: whatever has one lesson at a time


def people_of(discipline: Discipline) -> list[Owner]:
    professors: list[Owner] = [("professor", name) for name in discipline.professors]
    classes: list[Owner] = [("class", name) for name in discipline.classes]
    return professors + classes


class Openings:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        week = problem.week
        self.of_room = {name: week.mask(room.available) for name, room in problem.rooms.items()}
        self.of_owner: dict[Owner, int] = {}
        for name, professor in problem.professors.items():
            self.of_owner["professor", name] = week.mask(professor.available)
        in_shift: defaultdict[str, int] = defaultdict(int)
        for time, slot in week.slot.items():
            in_shift[week.period(time.period).shift] |= 1 << slot
        for name, group in problem.classes.items():
            shifts = sum(
                mask for shift, mask in in_shift.items() if group.shifts is None or shift in group.shifts
            )
            self.of_owner["class", name] = week.mask(group.available) & shifts

        any_room = reduce(or_, self.of_room.values(), 0)
        self.people = {name: people_of(discipline) for name, discipline in problem.disciplines.items()}
        self.taught: defaultdict[Owner, list[str]] = defaultdict(list)
        self.of_discipline: dict[str, int] = {}
        for name, discipline in problem.disciplines.items():
            mask = week.mask(discipline.available)
            for owner in self.people[name]:
                mask &= self.of_owner[owner]
                self.taught[owner].append(name)
            if discipline.rooms:
                mask &= reduce(or_, (self.of_room[room] for room in discipline.rooms))
            elif discipline.rooms is None and problem.rooms:
                mask &= any_room
            self.of_discipline[name] = mask

        self.pins: defaultdict[str, list[Lesson]] = defaultdict(list)
        self.pinned: defaultdict[str, int] = defaultdict(int)
        for pin in problem.pinned:
            self.pins[pin.discipline].append(pin)
            self.pinned[pin.discipline] |= 1 << week.slot[pin.time]

    def usable(self, name: str) -> int:
        """A discipline's openings, which are just its pins when every lesson has one."""
        pinned = self.pinned.get(name, 0)
        wholly_pinned = pinned.bit_count() >= self.problem.disciplines[name].periods
        return self.of_discipline[name] & pinned if wholly_pinned else self.of_discipline[name]

    def pin_is_possible(self, pin: Lesson) -> bool:
        bit = 1 << self.problem.week.slot[pin.time]
        if pin.room is not None:
            allowed = self.problem.rooms_for(self.problem.disciplines[pin.discipline])
            bit &= self.of_room[pin.room] if pin.room in allowed else 0
        return bool(bit & self.of_discipline[pin.discipline])

    @cached_property
    def too_soon_after(self) -> list[int]:
        """For each slot, the next day's slots that would cut a professor's rest short."""
        week, rows = self.problem.week, range(len(self.problem.week.periods))
        early = [
            sum(1 << first for first in rows if self.problem.too_little_rest(last, first)) for last in rows
        ]
        return [
            early[row] << (week.days.index(day_after(day)) * len(rows)) if day_after(day) in week.days else 0
            for day in week.days
            for row in rows
        ]

    @cached_property
    def too_close_to(self) -> list[int]:
        """The same, on both the next day and the day before."""
        close = list(self.too_soon_after)
        for slot, later in enumerate(self.too_soon_after):
            for other in bits(later):
                close[other] |= 1 << slot
        return close
