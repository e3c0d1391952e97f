"""Finding the fewest disciplines that cannot all be placed."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings, people_of
from scheduler.engine.explain.counting import count_conflicts
from scheduler.engine.explain.unplaced import without_fragments
from scheduler.engine.matching.marriages import marry
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.result import Conflict

Outcome = Literal["fits", "impossible", "unknown"]

# In disciplines. A larger model takes too long to build for the run to keep its time limit.
LARGEST_SUSPICION = 512


class Diagnosis:
    def __init__(self, openings: Openings, budget: Budget, threads: int) -> None:
        self.problem, self.openings, self.budget, self.threads = openings.problem, openings, budget, threads
        self.timetable: list[Lesson] | None = None  # if the exact model happens on a whole one

    def try_alone(self, names: Sequence[str], seconds: float) -> Outcome:
        """Whether some disciplines would fit if there were no others, by the cheapest way to tell."""
        openings = Openings(self.problem.restricted_to(names))
        if next(count_conflicts(openings), None):
            return "impossible"
        lessons = without_fragments(openings, marry(openings, stopped=self.budget.over))
        if len(lessons) < sum(discipline.periods for discipline in openings.problem.disciplines.values()):
            if len(names) > LARGEST_SUSPICION:
                return "unknown"
            from scheduler.engine.exact.model import ExactModel

            status, lessons = ExactModel(openings.problem).solve(self.budget, seconds, self.threads)
            if status in ("impossible", "unknown"):
                return status
        if len(names) == len(self.problem.disciplines):
            self.timetable = lessons
        return "fits"

    def find_suspects(self, trouble: Mapping[str, int], seconds: float) -> list[str] | None:
        """Some disciplines that cannot all be placed, sought in widening circles around the trouble."""
        deadline = self.budget.used() + seconds
        order = list(_outward(self.openings, trouble, LARGEST_SUSPICION))
        size = 0
        while size < len(order) and self.budget.used() < deadline and not self.budget.over():
            size = max(4, 2 * size)
            outcome = self.try_alone(order[:size], deadline - self.budget.used())
            if outcome != "fits":
                return order[:size] if outcome == "impossible" else None
        return None

    def shrink(self, suspects: Sequence[str]) -> tuple[list[str], bool]:
        """Drop disciplines while the rest stay impossible. Also says whether all that remain are needed."""
        needed: list[str] = []
        untested, step, certain = list(suspects), max(1, len(suspects) // 2), True
        while untested and not self.budget.over():
            step = min(step, len(untested))
            outcome = self.try_alone(needed + untested[:-step], self.budget.left() / (2 if step == 1 else 8))
            if outcome == "impossible":
                del untested[-step:]
            elif step > 1:
                step //= 2
            else:
                needed.append(untested.pop())
                certain &= outcome == "fits"
        kept = {*needed, *untested}
        return [name for name in self.problem.disciplines if name in kept], certain and not untested

    def conflict_among(self, suspects: Sequence[str], lessons: Sequence[Lesson]) -> Conflict:
        """The minimal conflict, with its cause and with remedies that suit the partial timetable given."""
        from scheduler.engine.explain.causes import find_openings, untangle

        names, minimal = self.shrink(suspects)
        problem = self.problem.restricted_to(names)
        conflict = next(count_conflicts(Openings(problem)), None) or untangle(problem, self.budget)
        if conflict.cause != "workload" and (
            found := find_openings(problem, _busy(self.problem, lessons), self.budget)
        ):
            conflict = replace(conflict, facts={**conflict.facts, "openings": found})
        return replace(conflict, minimal=minimal)


def _busy(problem: Problem, lessons: Sequence[Lesson]) -> dict[tuple[str, str], set[int]]:
    busy: dict[tuple[str, str], set[int]] = {}
    for lesson in lessons:
        for owner in people_of(problem.disciplines[lesson.discipline]):
            busy.setdefault(owner, set()).add(problem.week.slot[lesson.time])
    return busy


def _outward(openings: Openings, trouble: Mapping[str, int], most: int) -> Iterator[str]:
    """Disciplines from the most troubled outward, through shared people and rooms.

    The search never evicts a pinned lesson, so one next to trouble comes early whatever its own score.
    """
    problem = openings.problem
    rooms = {name: set(d.rooms) for name, d in problem.disciplines.items() if d.rooms}
    remaining = sorted(problem.disciplines, key=lambda name: trouble[name])
    frontier: list[tuple[float, str]] = []
    done: set[str] = set()
    while len(done) < min(most, len(problem.disciplines)):
        score, name = heapq.heappop(frontier) if frontier else (-trouble[remaining[-1]], remaining.pop())
        if name in done:
            continue
        done.add(name)
        yield name
        near = [other for owner in openings.people[name] for other in openings.taught[owner]]
        near += [other for other in rooms if name in rooms and rooms[name] & rooms[other]]
        if problem.rooms_for(problem.disciplines[name]):
            near += remaining[-most:]
        for other in near:
            inherited = score / (2 if openings.pinned.get(other) else 1000)
            heapq.heappush(frontier, (min(-trouble[other], inherited), other))
