"""Who attends what, once subgroups and kinds of week are resolved."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from operator import and_
from typing import TYPE_CHECKING

from scheduler.engine.own_rule import Person, Rule

if TYPE_CHECKING:
    from scheduler.engine.problem import Problem


class Attendance:
    """A *person* is a professor, or a class with no subgroups: whoever has one lesson at a time."""

    def __init__(self, problem: "Problem") -> None:
        self._problem = problem
        self._smallest: dict[str, tuple[str, ...]] = {}
        self._open: dict[Person, int] = {}
        self._open_to_all: dict[str, int] = {}
        self.people: dict[str, list[Person]] = {}  # by discipline: its professors, then its classes
        self.disciplines: dict[Person, list[str]] = {}
        for name, discipline in problem.disciplines.items():
            self.people[name] = self.among(discipline.professors, discipline.classes)
            for person in self.people[name]:
                self.disciplines.setdefault(person, []).append(name)

    def smallest_groups(self, name: str) -> tuple[str, ...]:
        """The classes with no subgroups that make up a class, which may be itself."""
        if name not in self._smallest:
            parts = self._problem.classes[name].subgroups
            found = (group for part in parts for group in self.smallest_groups(part))
            self._smallest[name] = tuple(dict.fromkeys(found)) if parts else (name,)
        return self._smallest[name]

    @cached_property
    def containing(self) -> dict[str, list[str]]:
        """For each class with no subgroups, every class that contains it, itself included."""
        found = defaultdict(list)
        for name in self._problem.classes:
            for group in self.smallest_groups(name):
                found[group].append(name)
        return dict(found)

    def binding_classes(self, discipline: str) -> list[str]:
        """The classes whose shifts and availability a discipline must keep."""
        groups = (who for kind, who in self.people[discipline] if kind == "class")
        return list(dict.fromkeys(name for group in groups for name in self.containing[group]))

    def among(self, professors: Iterable[str], classes: Iterable[str]) -> list[Person]:
        found: list[Person] = [("professor", name) for name in professors]
        found += {("class", group): None for name in classes for group in self.smallest_groups(name)}
        return found

    def named_by(self, rule: Rule) -> list[Person]:
        return self.among(
            self._problem.professors if rule.professors == "all" else rule.professors or (),
            self._problem.classes if rule.classes == "all" else rule.classes or (),
        )

    def open_times(self, person: Person) -> int:
        """The mask of the times that nothing closes to a person."""
        if person not in self._open:
            problem, week, (kind, name) = self._problem, self._problem.week, person
            mask = problem.unreserved
            if kind == "professor":
                mask &= week.mask(problem.professors[name].available)
            else:
                for group in map(problem.classes.__getitem__, self.containing[name]):
                    mask &= week.mask(group.available) & week.shift_mask(group.shifts)
            self._open[person] = mask
        return self._open[person]

    def open_to_all(self, discipline: str) -> int:
        """The mask of the times that are open to every person of a discipline."""
        if (mask := self._open_to_all.get(discipline)) is None:
            masks = map(self.open_times, self.people[discipline])
            mask = self._open_to_all[discipline] = reduce(and_, masks, self._problem.unreserved)
        return mask

    def selections(self, names: Sequence[str]) -> list[tuple[str, ...]]:
        """The different selections of some disciplines that the kinds of week make, but for an empty one."""
        if not self._problem.weeks:
            return [tuple(names)] if names else []
        disciplines = self._problem.disciplines
        found = (
            tuple(name for name in names if disciplines[name].meets_in(kind)) for kind in self._problem.weeks
        )
        return list(filter(None, dict.fromkeys(found)))
