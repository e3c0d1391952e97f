"""The hard rules as constraints."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings, Owner
from scheduler.engine.exact.solver import Status, run_solver
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.week import bits

Variable = Any
Pool = tuple[str, ...]  # rooms that no hard rule tells apart


class Answer(NamedTuple):
    status: Status
    lessons: list[Lesson]


class ExactModel:
    """One variable for each discipline and slot.

    The rules in `ignoring` are left out, to learn which of them a conflict needs. Rooms are pooled, which
    spares the solver their symmetry, unless `each_room` asks to tell them apart for their costs.
    """

    def __init__(self, problem: Problem, ignoring: Collection[str] = (), each_room: bool = False) -> None:
        self.problem, self.openings, self.model = problem, Openings(problem), cp_model.CpModel()
        self.ignoring = ignoring
        self.taught = {
            name: {slot: self.flag() for slot in bits(mask)}
            for name, mask in self.openings.of_discipline.items()
        }
        self.busy: dict[Owner, dict[int, Variable]] = {}
        self.housed: defaultdict[tuple[str, int], dict[Pool, Variable]] = defaultdict(dict)
        for name, discipline in problem.disciplines.items():
            self.model.add(cp_model.LinearExpr.sum(list(self.taught[name].values())) == discipline.periods)
            if discipline.pattern is not None and "pattern" not in ignoring:
                self._follow_pattern(name, discipline.pattern)
        for owner, names in self.openings.taught.items():
            self._avoid_clashes(owner, names)
            if owner[0] == "professor":
                self._spare_professor(owner[1], names)
        self._find_rooms(each_room)
        if "pinned" not in ignoring:
            self._keep_pins()

    def flag(self) -> Variable:
        return self.model.new_bool_var("")

    def _follow_pattern(self, name: str, pattern: tuple[int, ...]) -> None:
        week = self.problem.week
        covering, by_day = defaultdict(list), defaultdict(list)
        for length, count in Counter(pattern).items():
            windows = {
                window: self.flag() for window in week.windows(self.openings.of_discipline[name], length)
            }
            self.model.add(cp_model.LinearExpr.sum(list(windows.values())) == count)
            for window, chosen in windows.items():
                by_day[week.day_mask(window)].append(chosen)
                for slot in bits(window):
                    covering[slot].append(chosen)
        for meetings in by_day.values():
            self.model.add_at_most_one(meetings)
        for slot, taught in self.taught[name].items():
            self.model.add_exactly_one([~taught, *covering[slot]])

    def _avoid_clashes(self, owner: Owner, names: list[str]) -> None:
        at = defaultdict(list)
        for name in names:
            for slot, taught in self.taught[name].items():
                at[slot].append(taught)
        self.busy[owner] = {
            slot: lessons[0] if len(lessons) == 1 else self.flag() for slot, lessons in at.items()
        }
        for slot, lessons in at.items():
            if len(lessons) > 1 and f"{owner[0]}_clash" in self.ignoring:
                self.model.add_max_equality(self.busy[owner][slot], lessons)
            elif len(lessons) > 1:
                self.model.add_exactly_one([~self.busy[owner][slot], *lessons])

    def _spare_professor(self, professor: str, names: list[str]) -> None:
        workload, busy = self.problem.professors[professor].workload, self.busy["professor", professor]
        if workload is not None and sum(self.problem.disciplines[name].periods for name in names) > workload:
            self.model.add_bool_or([])
        for slot in () if "rest" in self.ignoring else busy:
            if early := [~busy[other] for other in bits(self.openings.too_soon_after[slot]) if other in busy]:
                self.model.add_bool_and(early).only_enforce_if(busy[slot])

    def _find_rooms(self, each_room: bool) -> None:
        problem, open_at = self.problem, self.openings.of_room
        lists = [set(rooms) for rooms in {d.rooms for d in problem.disciplines.values()} if rooms]
        pinned = {pin.room for pin in problem.pinned}
        alike = defaultdict(list)
        for room in problem.rooms:
            kind = (
                room if each_room or room in pinned else (open_at[room], *(room in rooms for rooms in lists))
            )
            alike[kind].append(room)
        pools = [tuple(rooms) for rooms in alike.values()]
        guests = defaultdict(list)
        for name, discipline in problem.disciplines.items():
            allowed = set(problem.rooms_for(discipline))
            usable = [pool for pool in pools if pool[0] in allowed]
            for slot, taught in self.taught[name].items() if usable else ():
                for pool in usable:
                    if open_at[pool[0]] >> slot & 1:
                        self.housed[name, slot][pool] = housed = self.flag()
                        guests[pool, slot].append(housed)
                self.model.add_exactly_one([~taught, *self.housed[name, slot].values()])
        for (pool, _), lessons in () if "room_clash" in self.ignoring else guests.items():
            self.model.add(sum(lessons) <= len(pool))

    def _keep_pins(self) -> None:
        for pin in self.problem.pinned:
            slot = self.problem.week.slot[pin.time]
            kept = (
                self.housed[pin.discipline, slot].get((pin.room,))
                if pin.room
                else self.taught[pin.discipline].get(slot)
            )
            self.model.add_bool_or([] if kept is None else [kept])

    def solve(self, budget: Budget, seconds: float, threads: int = 1) -> Answer:
        solver = cp_model.CpSolver()
        solver.parameters.linearization_level = 2  # timetables are full of pigeonholes that only the LP sees
        status = run_solver(solver, self.model, budget, seconds, threads)
        return Answer(status, self._lessons(solver) if status in ("best", "found") else [])

    def _lessons(self, solver: cp_model.CpSolver) -> list[Lesson]:
        lessons = []
        guests: Counter[tuple[Pool, int]] = Counter()
        for name, slots in self.taught.items():
            for slot in (slot for slot, taught in slots.items() if solver.value(taught)):
                room = None
                for pool, housed in self.housed[name, slot].items():
                    if solver.value(housed):
                        room = pool[guests[pool, slot] % len(pool)]
                        guests[pool, slot] += 1
                lessons.append(Lesson(name, *self.problem.week.times[slot], room))
        return lessons
