"""Finding the fewest disciplines that cannot all be placed."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.causes import SECONDS_A_SOLVE, conflict_by_relaxing, find_opening
from scheduler.engine.explain.counting import count_conflicts
from scheduler.engine.explain.crowding import room_shortage
from scheduler.engine.explain.remedies import Remedy, leaves_rooms_short, remedies, with_remedy
from scheduler.engine.explain.shrinking import Outcome, shrink, with_fewest_rules
from scheduler.engine.matching.marriages import marry
from scheduler.engine.own_rule import Person
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.result import Conflict

# An exact model of more disciplines than this takes too long to build within a run's time limit.
MOST_SUSPECTS = 512


class Diagnosis:
    def __init__(self, openings: Openings, budget: Budget, threads: int) -> None:
        self.problem, self.openings, self.budget, self.threads = openings.problem, openings, budget, threads
        self.timetable: list[Lesson] | None = None  # set if an attempt solves the whole problem

    def attempt(self, problem: Problem, seconds: float = SECONDS_A_SOLVE) -> tuple[Outcome, list[Lesson]]:
        """Whether a problem is feasible. Tries counting, then matching, then the exact model."""
        openings = Openings(problem)
        if next(count_conflicts(openings), None):
            return "impossible", []
        lessons = marry(openings, stopped=self.budget.over)
        if rules.check(problem, lessons).valid:
            return "fits", lessons
        if len(problem.disciplines) > MOST_SUSPECTS or self.budget.over():
            return "unknown", []
        from scheduler.engine.exact.model import ExactModel

        answer = ExactModel(problem).solve(self.budget, seconds, self.threads)
        if answer.status == "impossible":
            return "impossible", []
        return "fits" if rules.check(problem, answer.lessons).valid else "unknown", answer.lessons

    def find_suspects(self, trouble: Mapping[str, float], seconds: float) -> list[str] | None:
        """An infeasible set of disciplines. Tries ever more of them, the highest `trouble` scores first."""
        deadline = self.budget.used() + seconds
        order = list(_by_closeness_to_trouble(self.openings, trouble, MOST_SUSPECTS))
        size = 0
        while size < len(order) and self.budget.used() < deadline and not self.budget.over():
            size = max(4, 2 * size)
            outcome, lessons = self.attempt(self._subproblem(order[:size]), deadline - self.budget.used())
            if outcome != "fits":
                return order[:size] if outcome == "impossible" else None
            if min(size, len(order)) == len(self.problem.disciplines):
                self.timetable = lessons
        return None

    def _subproblem(self, names: Sequence[str]) -> Problem:
        """The subproblem keeps the order of the disciplines, on which an `order` rule may depend."""
        chosen = set(names)
        return self.problem.restricted_to(name for name in self.problem.disciplines if name in chosen)

    def conflict_among(self, suspects: Sequence[str], lessons: Sequence[Lesson]) -> Conflict:
        """The minimal conflict, with its cause and with remedies that suit the partial timetable given."""

        def test(names: list[str], is_decisive: bool) -> Outcome:
            return self.attempt(self._subproblem(names), self.budget.left() / (2 if is_decisive else 8))[0]

        names, minimal = shrink(suspects, test, self.budget.over)
        part = self._subproblem(names)
        core = with_fewest_rules(part, lambda fewer: self.attempt(fewer)[0], self.budget.over)
        conflict = next(count_conflicts(Openings(core)), None) or conflict_by_relaxing(core, self.budget)
        conflict = replace(
            conflict, rules=tuple(dict.fromkeys([*conflict.rules, *core.rules])), minimal=minimal
        )
        return replace(conflict, facts={**conflict.facts, **self._tested_remedies(part, conflict, lessons)})

    def _tested_remedies(
        self, part: Problem, conflict: Conflict, lessons: Sequence[Lesson]
    ) -> dict[str, Any]:
        """Each remedy must make the conflict feasible, and must not leave the whole term short of rooms."""
        shortage = "room_clash" in conflict.rules and room_shortage(self.openings, conflict.rooms)
        busy, openings = _busy(self.problem, lessons), []

        def helps(remedy: Remedy) -> bool:
            if self.budget.over() or self.attempt(with_remedy(part, remedy))[0] != "fits":
                return False
            times = find_opening(part, remedy, busy, self.budget) if remedy.change == "available" else None
            if shortage and leaves_rooms_short(self.problem, conflict, remedy, times):
                return False
            openings.extend([(remedy.kind, remedy.who, times)] if times else [])
            return True

        facts = {
            "remedies": list(remedies(part, conflict, helps)),
            "openings": openings,
            "shortage": shortage,
        }
        return {key: value for key, value in facts.items() if value or key == "remedies"}


def _busy(problem: Problem, lessons: Sequence[Lesson]) -> dict[Person, set[int]]:
    busy: dict[Person, set[int]] = {}
    for lesson in lessons:
        for person in problem.attendance.people[lesson.discipline]:
            busy.setdefault(person, set()).add(problem.week.slot[lesson.time])
    return busy


def _by_closeness_to_trouble(openings: Openings, trouble: Mapping[str, float], most: int) -> Iterator[str]:
    """Disciplines from the highest score outward, following shared people, rules and rooms.

    The search seldom evicts a pinned lesson, so a pinned neighbour comes early whatever its own score.
    """
    problem = openings.problem
    rooms = {
        name: set(problem.room_sets.taken_by_any(problem.rooms_for(d)))
        for name, d in problem.disciplines.items()
        if d.rooms or d.room_features
    }
    remaining = sorted(problem.disciplines, key=lambda name: trouble[name])
    frontier: list[tuple[float, str]] = []
    done: set[str] = set()
    while len(done) < min(most, len(problem.disciplines)):
        score, name = heapq.heappop(frontier) if frontier else (-trouble[remaining[-1]], remaining.pop())
        if name in done:
            continue
        done.add(name)
        yield name
        near = [other for group in openings.groups_of[name] for other in openings.groups[group].disciplines]
        near += [other for s in openings.hard_targets[name] if not s.person for other in s.disciplines[:most]]
        near += [other for other in rooms if name in rooms and rooms[name] & rooms[other]]
        if openings.needs_room[name]:
            near += remaining[-most:]
        for other in dict.fromkeys(near):
            inherited = score / (2 if openings.pinned.get(other) else 1000)
            heapq.heappush(frontier, (min(-trouble[other], inherited), other))
