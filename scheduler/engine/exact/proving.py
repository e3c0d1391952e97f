"""Proving a timetable optimal, one independent part at a time. This may also find a better one."""

from collections import Counter
from typing import NamedTuple

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.compile.parts import split_into_parts
from scheduler.engine.exact import MOST_COMBINATIONS
from scheduler.engine.problem import Problem
from scheduler.engine.result import Solution
from scheduler.engine.rules.demand import SOFT_DEMAND_RULES, count_combinations
from scheduler.engine.students.sectioning import section_students

# In variables. Beyond this, building the model takes seconds and a proof is out of reach anyway.
LARGEST_PART = 20_000
FIRST_SECONDS = 2


class Settled(NamedTuple):
    solution: Solution
    is_best: bool


def cost_of_shortage(problem: Problem) -> int:
    """A lower bound on the cost: each subject's students beyond the places of all its sections."""
    wanted: Counter[str] = Counter()
    for entry in problem.demand.values():
        wanted.update(dict.fromkeys(entry.takes, entry.count))
    cost = 0
    for subject, students in wanted.items():
        limits = (problem.disciplines[name].places for name in problem.sections[subject])
        places = sum(students if limit is None else limit for limit in limits)
        cost += problem.weights["no_place"] * max(0, students - places)
    return cost


def _has_cost_beyond_model(problem: Problem, verdict: rules.Verdict) -> bool:
    """Whether students add to the cost, and are too many for the model. A proof is then unlikely."""
    combinations = sum(count_combinations(problem, entry) for entry in problem.demand.values())
    return combinations > MOST_COMBINATIONS and any(b.rule in SOFT_DEMAND_RULES for b in verdict.soft)


class Prover:
    def __init__(self, openings: Openings, budget: Budget, threads: int) -> None:
        self.openings, self.budget, self.threads = openings, budget, threads
        self.parts = sorted(split_into_parts(openings), key=self._size)
        # Most attempts at a proof fail, so most of the time is left to the search.
        self.spent, self.allowance = 0.0, max(3 * FIRST_SECONDS, budget.limit / 3)
        self.least_cost: dict[int, int] = {}  # by part, once proved

    def _size(self, names: list[str]) -> int:
        openings = self.openings
        return sum(openings.usable(name).bit_count() * (1 + len(openings.rooms[name])) for name in names)

    def settle(self, solution: Solution) -> Settled:
        """A valid timetable, improved where the exact model can, and whether it is now proved best."""
        started = self.budget.used()
        deadline = started + min(max(FIRST_SECONDS, 2 * self.spent), self.allowance - self.spent)
        part_of = {name: number for number, names in enumerate(self.parts) for name in names}
        given = [Solution([], []) for _ in self.parts]
        for lesson in solution.lessons:
            given[part_of[lesson.discipline]].lessons.append(lesson)
        for enrolment in solution.enrolments:
            if enrolment.disciplines:
                given[part_of[enrolment.disciplines[0]]].enrolments.append(enrolment)
        parts = [self._settle_part(number, part, deadline) for number, part in enumerate(given)]
        self.spent += self.budget.used() - started
        lessons = [lesson for part in parts for lesson in part.solution.lessons]
        enrolments = [enrolment for part in parts for enrolment in part.solution.enrolments]
        return Settled(Solution(lessons, enrolments), all(part.is_best for part in parts))

    def _settle_part(self, number: int, given: Solution, deadline: float) -> Settled:
        if self.budget.used() >= deadline or self.budget.over():
            return Settled(given, False)
        problem = self.openings.problem.restricted_to(self.parts[number])
        if not (verdict := rules.check(problem, *given)).valid:
            return Settled(given, False)
        if (cost := verdict.cost) == self.least_cost.get(number, cost_of_shortage(problem)):
            self.least_cost[number] = cost
            return Settled(given, True)
        if self._size(self.parts[number]) > LARGEST_PART or _has_cost_beyond_model(problem, verdict):
            return Settled(given, False)

        from scheduler.engine.exact.model import ExactModel
        from scheduler.engine.exact.objective import total_cost

        exact = ExactModel(problem, each_room=True)
        objective = total_cost(exact)
        exact.model.add(objective < cost)
        exact.model.minimize(objective)
        answer = exact.solve(self.budget, max(0.0, deadline - self.budget.used()), self.threads)
        # The model may leave out a rule or some students, so its timetable is checked before it is used.
        enrolments = (
            section_students(problem, answer.lessons, exact.students.enrolments, self.budget.over)
            if answer.lessons
            else ()
        )
        verdict = rules.check(problem, answer.lessons, enrolments)
        if answer.lessons and verdict.valid and verdict.cost < cost:
            given, cost = Solution(answer.lessons, list(enrolments)), verdict.cost
        if answer.status == "impossible" or (answer.status == "best" and answer.objective == cost):
            self.least_cost[number] = cost
        return Settled(given, number in self.least_cost)

    def is_worth_trying(self) -> bool:
        unproved = (names for number, names in enumerate(self.parts) if number not in self.least_cost)
        return self.spent < self.allowance and any(self._size(names) <= LARGEST_PART for names in unproved)
