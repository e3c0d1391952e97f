"""Sections for all students, given the times of the lessons."""

import math
from bisect import insort
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Iterable
from itertools import islice
from typing import NamedTuple

from scheduler.engine.problem import Enrolment, Lesson, Problem
from scheduler.engine.rules.demand import is_allowed
from scheduler.engine.students.choosing import Choice, Chooser, Overlaps

# A step prices one section, and a million take about a second. Limits in steps make results repeatable.
STEPS_A_CHOICE = 2_000
STEPS_TO_IMPROVE = 2_000_000
MOST_TO_DISPLACE = 8  # groups that are asked to leave one full section
UNLIMITED = 10**9
TIE_BREAK = 1e-4  # far below any weight


class Group(NamedTuple):
    """The students of one entry of demand who have the same sections."""

    demand: str
    sections: tuple[str, ...]


def section_students(
    problem: Problem,
    lessons: Iterable[Lesson],
    start: Iterable[Enrolment] = (),
    stopped: Callable[[], bool] = lambda: False,
    *,
    most_steps: int = STEPS_TO_IMPROVE,
    only: Collection[str] | None = None,
    most_steps_to_propose: float = math.inf,
) -> tuple[Enrolment, ...]:
    """Enrolments that break no hard rule, and cost little. They cost no more than a valid `start`.

    1. Keep as much of `start` as the problem still allows.
    2. Place the other students by deferred acceptance.
    3. For up to `most_steps`, move students who have a clash or lack a place to better sections, if
       need be by moving others out of a full one. With `only`, try just the students who take those subjects.

    Once `stopped` says so, or step 2 has taken `most_steps_to_propose`, the students who are still waiting
    get the first sections that have places.
    """
    if not problem.demand:
        return ()
    sectioning = _Sectioning(problem, lessons, stopped)
    sectioning.defer_acceptance(sectioning.keep(start), most_steps_to_propose)
    if most_steps:
        sectioning.improve(most_steps, only)
    order = {name: number for number, name in enumerate(problem.demand)}
    groups = sorted(sectioning.groups, key=lambda group: (order[group.demand], group.sections))
    return tuple(Enrolment(g.demand, sectioning.groups[g], g.sections) for g in groups if g.sections)


class _Sectioning:
    def __init__(self, problem: Problem, lessons: Iterable[Lesson], stopped: Callable[[], bool]) -> None:
        self.problem, self.stopped, self.overlaps = problem, stopped, Overlaps(problem, lessons)
        weights = problem.weights
        self.chooser = Chooser(problem, self.overlaps, weights["student_clash"], weights["no_place"])
        self.attended = {
            name: self.overlaps.set_of(problem.attended_by(x)) for name, x in problem.demand.items()
        }
        self.places = {
            name: UNLIMITED if d.places is None else d.places for name, d in problem.disciplines.items()
        }
        self.free = dict(self.places)
        self.groups: Counter[Group] = Counter()  # how many students each has
        self.holders: defaultdict[str, dict[Group, None]] = defaultdict(dict)  # by section
        self._ranks: dict[str, dict[str, tuple[int, int]]] = {}

    def add(self, group: Group, students: int) -> None:
        """A negative number takes students out."""
        self.groups[group] += students
        for name in group.sections:
            self.free[name] -= students
            self.holders[name][group] = None
        if not self.groups[group]:
            del self.groups[group]
            for name in group.sections:
                del self.holders[name][group]

    def free_places(self, sections: Iterable[str]) -> int:
        return min((self.free[name] for name in sections), default=UNLIMITED)

    def cost(self, group: Group) -> float:
        takes = self.problem.demand[group.demand].takes
        return self.chooser.cost(takes, group.sections, self.attended[group.demand])

    def choose(self, demand: str, price: Callable[[str], float | None]) -> Choice:
        return self.chooser.choose(
            self.problem.demand[demand].takes, self.attended[demand], STEPS_A_CHOICE, price
        )

    def price_if_free(self, name: str) -> float | None:
        return 0 if self.free[name] > 0 else None

    def keep(self, enrolments: Iterable[Enrolment]) -> dict[str, int]:
        """Seat the enrolments that are still allowed. Returns the students of each entry who are left."""
        problem = self.problem
        left = {name: entry.count for name, entry in problem.demand.items()}
        for one in enrolments:
            is_known = one.demand in left and all(name in problem.disciplines for name in one.disciplines)
            if is_known and is_allowed(problem, problem.demand[one.demand].takes, one.disciplines):
                students = max(0, min(one.count, left[one.demand], self.free_places(one.disciplines)))
                self.add(Group(one.demand, tuple(sorted(one.disciplines))), students)
                left[one.demand] -= students
        return left

    def rank(self, demand: str, section: str) -> tuple[int, int]:
        """A section prefers the students with the fewest alternatives to it, and then the most subjects."""
        if demand not in self._ranks:
            takes, sections = self.problem.demand[demand].takes, self.problem.sections
            only_sections = (sections[subject][0] for subject in takes if len(sections[subject]) == 1)
            unavoidable = self.attended[demand] | self.overlaps.set_of(only_sections)
            self._ranks[demand] = {
                subject: (sum(not self.overlaps.of(x) & unavoidable for x in sections[subject]), -len(takes))
                for subject in takes
            }
        return self._ranks[demand][self.chooser.subject[section]]

    def defer_acceptance(self, left: dict[str, int], most_steps: float) -> None:
        """Students propose to their cheapest combination among the sections that have not rejected them.

        A full section holds the students that it ranks best and rejects the others, who give up all their
        sections and propose again. Each rejection closes a section to an entry of demand, so this ends.
        """
        by_need = sorted(left, key=lambda name: -len(self.problem.demand[name].takes))
        waiting = deque((name, left[name]) for name in by_need if left[name])
        proposed: Counter[Group] = Counter()  # students who were kept from the start are never rejected
        held: defaultdict[str, list[tuple[tuple[int, int], Group]]] = defaultdict(list)  # the worst last
        rejected: set[tuple[str, str]] = set()

        def least_preferred(demand: str, name: str) -> Group | None:
            """The students that a full section would reject in favour of this entry."""
            ranked = held[name]
            while ranked and not proposed[ranked[-1][1]]:
                ranked.pop()
            return ranked[-1][1] if ranked and self.rank(demand, name) < ranked[-1][0] else None

        while waiting and self.chooser.steps < most_steps and not self.stopped():
            demand, students = waiting.popleft()

            def price(name: str, demand: str = demand) -> float | None:
                if (demand, name) in rejected:
                    return None
                if self.free[name] > 0:  # of equal sections, the emptiest
                    return TIE_BREAK * (1 - self.free[name] / self.places[name])
                return 2 * TIE_BREAK if least_preferred(demand, name) else None

            group = Group(demand, self.choose(demand, price).sections)
            for name in group.sections:
                if not self.free[name] and (rejected_group := least_preferred(demand, name)):
                    leaving = min(students, proposed[rejected_group])
                    self.add(rejected_group, -leaving)
                    proposed[rejected_group] -= leaving
                    rejected.add((rejected_group.demand, name))
                    waiting.append((rejected_group.demand, leaving))
            seated = min(students, self.free_places(group.sections))
            self.add(group, seated)
            proposed[group] += seated
            for name in group.sections:
                insort(held[name], (self.rank(demand, name), group))
            if seated < students:
                waiting.appendleft((demand, students - seated))
        for demand, students in waiting:
            self._seat_anywhere(demand, students)

    def _seat_anywhere(self, demand: str, students: int) -> None:
        """The quickest way to give students places. It ignores clashes."""
        problem, chooser, takes = self.problem, self.chooser, self.problem.demand[demand].takes
        while students:
            chosen: dict[str, str] = {}
            for subject in takes:
                for name in problem.sections[subject]:
                    if subject in chosen:
                        break
                    if not self.free[name]:
                        continue
                    chain = {chooser.subject[x]: x for x in chooser.chain(name)}
                    if all(self.free[x] and s in takes and chosen.get(s, x) == x for s, x in chain.items()):
                        chosen |= chain
            seated = min(students, self.free_places(chosen.values()))
            self.add(Group(demand, tuple(sorted(chosen.values()))), seated)
            students -= seated

    def improve(self, most_steps: int, only: Collection[str] | None) -> None:
        """Plain moves come first, because they are far cheaper than those that displace other students."""
        last_step, demand = self.chooser.steps + most_steps, self.problem.demand
        moves = deque([self._move, self._displace])
        failures = 0
        while failures < len(moves) and not self.stopped():
            failures += 1
            chosen = (
                g for g in self.groups if only is None or any(x in only for x in demand[g.demand].takes)
            )
            for group in sorted(filter(self.cost, chosen), key=self.cost, reverse=True):
                while group in self.groups:
                    if self.chooser.steps >= last_step or self.stopped():
                        return
                    if not moves[0](group):
                        break
                    failures = 0
            moves.rotate()

    def _move(self, group: Group) -> bool:
        """Move as many of a group's students as fit to cheaper sections that have places."""
        students = self.groups[group]
        self.add(group, -students)
        better = self.choose(group.demand, self.price_if_free)
        moved = min(students, self.free_places(better.sections)) if better.cost < self.cost(group) else 0
        self.add(Group(group.demand, better.sections), moved)
        self.add(group, students - moved)
        return bool(moved)

    def _displace(self, group: Group) -> bool:
        """Move one student into full sections and one other student out of each, if the total cost falls."""
        undo_log = [(group, -1)]
        self.add(group, -1)

        def price(name: str) -> float | None:
            return 0 if self.free[name] else TIE_BREAK if self.holders[name] else None

        better = self.choose(group.demand, price)
        change, moved = better.cost - self.cost(group), Group(group.demand, better.sections)
        undo_log.append((moved, 1))
        self.add(moved, 1)
        for name in better.sections:
            if change < 0 and self.free[name] < 0:
                loss, leaving, arriving = self._cheapest_to_leave(name)
                change += loss
                undo_log += [(leaving, -1), (arriving, 1)]
                self.add(leaving, -1)
                self.add(arriving, 1)
        if change >= 0:
            for changed, students in reversed(undo_log):
                self.add(changed, -students)
        return change < 0

    def _cheapest_to_leave(self, name: str) -> tuple[float, Group, Group]:
        """The cheapest move of a student out of an overfull section: its cost, the old group and the new.

        A group of one student goes to the end of `holders` when it is tried, so later calls try other groups.
        """
        found = []
        for group in list(islice(self.holders[name], MOST_TO_DISPLACE)):
            self.add(group, -1)
            choice = self.choose(group.demand, self.price_if_free)
            self.add(group, 1)
            found.append((choice.cost - self.cost(group), group, Group(group.demand, choice.sections)))
            if found[-1][0] <= 0:
                break
        return min(found)
