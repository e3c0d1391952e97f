"""Whether a professor can take on one more discipline, and what stops them if not."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Literal

from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.limits import most_lessons_under
from scheduler.engine.own_rule import Person, Rule
from scheduler.engine.problem import Discipline, Problem
from scheduler.engine.staffing.fitting import Fitter, Need, allowed_times

Obstacle = Literal[
    "not_wanted",  # the professor ranked other disciplines, and not this one
    "workload",
    "availability",  # the discipline alone does not fit their times
    "overbooked",  # what they already teach does not fit their times
    "other_lessons",  # it fits their times, but not beside the rest of what they teach
    "own_rule",  # a hard limit of the term leaves them too few periods
    "class_busy",  # a class needs their times for its other disciplines
]


class Capacity:
    """Tests pairs of a professor and a discipline. `assigned` has the professors chosen so far."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._openings, self._attendance = Openings(problem), problem.attendance
        self._professor_week = Fitter(problem.week, self._openings.too_close_to)
        self._class_week = Fitter(problem.week)
        self._needs = {name: self._need(d) for name, d in problem.disciplines.items()}
        self._limits: defaultdict[str, list[Rule]] = defaultdict(list)  # the hard ones, by professor
        for rule in problem.rules.values():
            if rule.is_hard and rule.kind.has_measure:
                for professor in problem.professors if rule.professors == "all" else rule.professors or ():
                    self._limits[professor].append(rule)

    def load(self, professor: str, more: Iterable[str] = ()) -> int:
        """A professor's weekly periods with `more` disciplines added, in their busiest kind of week."""
        weeks = self._attendance.selections([*self._disciplines_of(("professor", professor)), *more])
        disciplines = self.problem.disciplines
        return max((sum(disciplines[name].load_for(professor) for name in week) for week in weeks), default=0)

    def _disciplines_of(self, person: Person) -> list[str]:
        return self._attendance.disciplines.get(person, [])

    def _classes(self, discipline: str) -> list[str]:
        return [who for kind, who in self._attendance.people[discipline] if kind == "class"]

    def obstacle(self, professor: str, discipline: str, assigned: Mapping[str, str]) -> Obstacle | None:
        held = [name for name, who in assigned.items() if who == professor]
        if found := self.own_obstacle(professor, held, discipline):
            return found
        for group in self._classes(discipline):
            # A class that was overfull already is not the fault of this professor.
            if not self._class_fits(group, {**assigned, discipline: professor}) and self._class_fits(
                group, assigned
            ):
                return "class_busy"
        return None

    def own_obstacle(self, professor: str, held: Sequence[str], discipline: str) -> Obstacle | None:
        """What stops a professor from adding a discipline to those `held`, whoever teaches the rest."""
        workload = self.problem.professors[professor].workload
        taught = self._disciplines_of(("professor", professor))
        if workload is not None and self.load(professor, [*held, discipline]) > workload:
            return "workload"
        if not self._professor_fits(professor, [discipline]):
            return "availability"
        if not self._professor_fits(professor, taught):
            return "overbooked"
        if not self._professor_fits(professor, [*taught, *held, discipline]):
            return "other_lessons"
        for rule in self._limits[professor]:
            # A limit that the professor exceeds already is not the fault of this discipline.
            exceeds = partial(self._exceeds, rule, professor)
            if exceeds([*taught, *held, discipline]) and not exceeds(taught):
                return "own_rule"
        return None

    def _exceeds(self, rule: Rule, professor: str, disciplines: Sequence[str]) -> bool:
        """Whether counting shows that a professor cannot teach these disciplines within a limit."""
        names = [name for name in disciplines if rule.disciplines is None or name in rule.disciplines]
        for group in [(name,) for name in names] if rule.each else self._attendance.selections(names):
            needs = [self._taught_by(professor, name) for name in group]
            allowed = most_lessons_under(self.problem.week, rule, allowed_times(needs))
            if sum(need.periods for need in needs) > allowed:
                return True
        return False

    def _professor_fits(self, professor: str, disciplines: Iterable[str]) -> bool:
        return all(
            self._professor_week.fits(self._taught_by(professor, name) for name in week)
            for week in self._attendance.selections(list(disciplines))
        )

    def _class_fits(self, group: str, assigned: Mapping[str, str]) -> bool:
        return all(
            self._class_week.fits(self._taught_by(assigned.get(name), name) for name in week)
            for week in self._attendance.selections(self._disciplines_of(("class", group)))
        )

    def _taught_by(self, professor: str | None, discipline: str) -> Need:
        need = self._needs[discipline]
        if professor is None:
            return need
        return need._replace(allowed=need.allowed & self._attendance.open_times(("professor", professor)))

    def _need(self, discipline: Discipline) -> Need:
        allowed, pinned = self._openings.of_discipline[discipline.id], self._openings.pinned[discipline.id]
        for group in map(self._openings.groups.__getitem__, self._openings.groups_of[discipline.id]):
            for other in group.disciplines if group.person[0] == "class" else ():
                allowed &= pinned | ~self._openings.pinned[other]
        return Need(discipline.periods, allowed, pinned, discipline.pattern or ())
