"""The soft rules as a sum. Each term is at least its rule's count, and equal to it at the minimum."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model

from scheduler.engine.exact.model import ExactModel, Variable
from scheduler.engine.problem import Discipline

Terms = Iterator[Any]
Slots = Mapping[int, Variable]


def total_cost(exact: ExactModel) -> Any:
    """The cost of a model that was made with `each_room`."""
    weights, counts = exact.problem.weights, _Counts(exact)
    rules: dict[str, Callable[[], Terms]] = {rule: getattr(counts, rule) for rule in weights if weights[rule]}
    return cp_model.LinearExpr.sum(
        [weights[rule] * term for rule, terms in rules.items() for term in terms()]
    )


class _Counts:
    """One method for each soft rule, under the rule's name."""

    def __init__(self, exact: ExactModel) -> None:
        self.exact, self.model, self.problem, self.week = (
            exact,
            exact.model,
            exact.problem,
            exact.problem.week,
        )
        self.classes = [busy for (kind, _), busy in exact.busy.items() if kind == "class"]
        self.professors = [
            (self.problem.professors[who], busy)
            for (kind, who), busy in exact.busy.items()
            if kind == "professor"
        ]
        self.costed = [(d, exact.taught[d.id]) for d in self.problem.disciplines.values() if not d.fixed]
        self.unpatterned: list[tuple[Discipline, Slots]] = [
            (d, slots) for d, slots in self.costed if d.pattern is None
        ]

    def _when(self, all_of: list[Variable], none_of: list[Variable]) -> Variable:
        flag = self.exact.flag()
        self.model.add_bool_or([flag, *(~variable for variable in all_of), *none_of])
        return flag

    def _excess(self, amount: Any) -> Variable:
        excess = self.model.new_int_var(0, 100_000, "")
        self.model.add(excess >= amount)
        return excess

    def _days(self, slots: Slots) -> list[dict[int, Variable]]:
        days: defaultdict[int, dict[int, Variable]] = defaultdict(dict)
        for slot in sorted(slots):
            days[slot // len(self.week.periods)][slot] = slots[slot]
        return list(days.values())

    def _days_used(self, slots: Slots) -> Any:
        used = [self.exact.flag() for _ in self._days(slots)]
        for flag, day in zip(used, self._days(slots), strict=True):
            self.model.add_max_equality(flag, list(day.values()))
        return sum(used)

    def _neighbour(self, slots: Slots, slot: int, step: int) -> list[Variable]:
        other = slot + step
        return [slots[other]] if other in slots and self.week.joined >> min(slot, other) & 1 else []

    def _alone(self, slots: Slots) -> Terms:
        for slot, here in slots.items():
            yield self._when([here], self._neighbour(slots, slot, -1) + self._neighbour(slots, slot, 1))

    def _gaps(self, slots: Slots) -> Terms:
        periods = self.week.periods
        for day in self._days(slots):
            for first, last in combinations(day, 2):
                if (
                    last - first > 1
                    and periods[first % len(periods)].shift == periods[last % len(periods)].shift
                ):
                    between = [day[slot] for slot in day if first < slot < last]
                    yield (last - first - 1) * self._when([day[first], day[last]], between)

    def professor_gap(self) -> Terms:
        return (
            gap for professor, busy in self.professors if not professor.external for gap in self._gaps(busy)
        )

    def class_gap(self) -> Terms:
        return (gap for busy in self.classes for gap in self._gaps(busy))

    def single_period_day(self) -> Terms:
        for busy in self.classes:
            for day in self._days(busy):
                for slot, here in day.items():
                    yield self._when([here], [day[other] for other in day if other != slot])

    def lone_period(self) -> Terms:
        return (lone for d, slots in self.unpatterned if d.periods > 1 for lone in self._alone(slots))

    def long_day(self) -> Terms:
        for discipline, slots in self.unpatterned:
            for day in self._days(slots) if discipline.periods > discipline.max_per_day else ():
                yield self._excess(sum(day.values()) - discipline.max_per_day)

    def split_day(self) -> Terms:
        for discipline, slots in self.unpatterned:
            for day in self._days(slots) if discipline.periods > 1 else ():
                starts = [self._when([here], self._neighbour(day, slot, -1)) for slot, here in day.items()]
                yield self._excess(sum(starts) - 1)

    def few_days(self) -> Terms:
        return (self._excess(d.min_days - self._days_used(slots)) for d, slots in self.costed if d.min_days)

    def isolated_period(self) -> Terms:
        return (alone for busy in self.classes for alone in self._alone(busy))

    def unwanted(self) -> Terms:
        return (
            busy[slot]
            for professor, busy in self.professors
            for slot in busy
            if self.week.times[slot] in professor.unwanted
        )

    def extra_day(self) -> Terms:
        for professor, busy in self.professors:
            if professor.max_days is not None:
                yield self._excess(self._days_used(busy) - professor.max_days)

    def room_capacity(self) -> Terms:
        for discipline, slots in self.costed:
            for slot in slots:
                for (room,), housed in self.exact.housed[discipline.id, slot].items():
                    yield max(0, discipline.students - self.problem.rooms[room].capacity) * housed

    def room_change(self) -> Terms:
        for discipline, slots in self.costed:
            uses: defaultdict[Any, Variable] = defaultdict(self.exact.flag)
            for slot in slots:
                for room, housed in self.exact.housed[discipline.id, slot].items():
                    self.model.add_implication(housed, uses[room])
            if len(uses) > 1:
                yield self._excess(sum(uses.values()) - 1)

    def room_switch(self) -> Terms:
        for discipline, slots in self.costed:
            for slot in slots:
                for following in self._neighbour(slots, slot, 1):
                    later = self.exact.housed[discipline.id, slot + 1]
                    for room, housed in self.exact.housed[discipline.id, slot].items():
                        yield self._when([housed, following], [later[room]] if room in later else [])

    def moved(self) -> Terms:
        for lesson in self.problem.previous:
            yield 1 - self.exact.taught[lesson.discipline].get(self.week.slot[lesson.time], 0)
