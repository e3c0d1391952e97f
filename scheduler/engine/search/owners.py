"""The search's owners, and the monitors that read them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, cached_property, reduce
from operator import add, or_

import numpy as np

from scheduler.engine.compile.monitors import ALL_TIMES, UNBOUNDED, Monitor
from scheduler.engine.compile.openings import Openings
from scheduler.engine.own_rule import PER, RAISED_BY_ABSENCE
from scheduler.engine.search.arrays import Numbers, by_day
from scheduler.engine.search.cliques import Group, fewer_groups
from scheduler.engine.search.kernel import layout, measures, relations
from scheduler.engine.search.kernel.layout import NO_DAY, NONE, Array, State
from scheduler.engine.search.kernel.states import count_monitors
from scheduler.engine.week import bits

LONGEST_TABULATED_DAY = 16  # a table doubles with each period
TABLE_ENTRIES = 1 << 21
JOINED_BY_SUM = frozenset(measures.NAMES) - {"in_a_row", "starts", "rooms"}


def _groups_of_classes(openings: Openings, monitors: Sequence[Monitor]) -> list[Group]:
    """A class that no monitor judges only forbids clashes, so other groups may do that in its place."""
    judged = {frozenset(monitor.disciplines) for monitor in monitors if monitor.exclusive}
    groups = [names for (kind, _), names in openings.groups if kind == "class" and len(names) > 1]
    kept = [names for names in groups if frozenset(names) in judged]
    return fewer_groups([names for names in groups if frozenset(names) not in judged], kept) + kept


class Owners:
    """The disciplines, then the groups that must not clash, then whatever other sets the monitors read."""

    def __init__(self, openings: Openings, monitors: Sequence[Monitor]) -> None:
        self.openings, self.week = openings, openings.problem.week
        self.members: list[tuple[str, ...]] = [(name,) for name in openings.problem.disciplines]
        self._number = {frozenset(members): number for number, members in enumerate(self.members)}
        self.resting: list[int] = []
        can_cut_rest = cache(lambda mask: any(openings.too_soon_after[slot] & mask for slot in bits(mask)))
        for names in (names for (kind, _), names in openings.groups if kind == "professor"):
            if any(openings.too_soon_after) and can_cut_rest(reduce(or_, map(openings.usable, names))):
                self.resting.append(self._add(names))
            elif len(names) > 1:
                self._add(names)
        self.classes = [self._add(names) for names in _groups_of_classes(openings, monitors)]
        self.end_of_groups = len(self.members)

        self.monitors: list[Monitor] = []  # the hard ones first
        self.by_days: list[Monitor] = []  # those whose cost is looked up from the number of days
        self.tables: dict[int, list[int]] = {}  # by owner: each day's row of `day_costs`
        self._sort(monitors)

    def _add(self, names: tuple[str, ...]) -> int:
        self._number.setdefault(frozenset(names), len(self.members))
        self.members.append(names)
        return len(self.members) - 1

    def owner_of(self, monitor: Monitor) -> int:
        if not monitor.exclusive:
            return NONE
        number = self._number.get(frozenset(monitor.disciplines))
        return self._add(monitor.disciplines) if number is None else number

    def _sort(self, monitors: Sequence[Monitor]) -> None:
        """Soft limits that read one owner's masks alone are precomputed as tables, the commonest first."""
        tabulable = defaultdict(list)
        for monitor in monitors:
            owner = self.owner_of(monitor)
            if monitor.per == "week" and monitor.most == 0 and monitor.measure in JOINED_BY_SUM:
                monitor = monitor._replace(per="day")
            readable = measures.ROOMS if len(monitor.disciplines) == 1 else measures.LESSONS
            if monitor.weight is None or owner == NONE or monitor.measure not in measures.NAMES[:readable]:
                self.monitors.append(monitor)
            elif monitor.per == "week":
                is_plain = monitor.measure == "days" and monitor.within == ALL_TIMES
                (self.by_days if is_plain else self.monitors).append(monitor)
            else:
                tabulable[owner].append(monitor)
        alike = defaultdict(list)
        for owner, found in tabulable.items():
            alike[tuple(monitor[1:] for monitor in found)].append(owner)
        self.rows: dict[tuple[Monitor, ...], int] = {(): 0}
        periods = len(self.week.periods)
        for owners in sorted(alike.values(), key=len, reverse=True):
            if periods > LONGEST_TABULATED_DAY or len(self.rows) << periods > TABLE_ENTRIES:
                self.monitors += [monitor for owner in owners for monitor in tabulable[owner]]
            else:
                days = [self._row(tabulable[owners[0]], day) for day in range(len(self.week.days))]
                self.tables |= dict.fromkeys(owners, days)

    def _row(self, monitors: list[Monitor], day: int) -> int:
        """The row of `day_costs` for some monitors on one day, restated for the first owner and day."""
        shift, whole = day * len(self.week.periods), self.week.day_masks[0]
        restated = tuple(
            m._replace(
                disciplines=self.members[0],
                within=m.within >> shift & whole,
                open_times=m.open_times >> shift & whole,
            )
            for m in monitors
        )
        return self.rows.setdefault(restated, len(self.rows))

    def links(self) -> tuple[list[list[int]], list[int]]:
        """Each discipline's owners, ending with its groups, and how many come before those."""
        found = {
            members[0]: [number] for number, members in enumerate(self.members[: len(self.openings.rooms)])
        }
        for number in range(self.end_of_groups, len(self.members)):
            for name in self.members[number]:
                found[name].append(number)
        others = [len(links) for links in found.values()]
        for number in range(len(found), self.end_of_groups):
            for name in self.members[number]:
                found[name].append(number)
        return list(found.values()), others

    def records(self, sizes: dict[str, int], numbers: Numbers) -> Array:
        records = np.zeros(len(self.members), layout.OWNER)
        records["needs_rest"][self.resting] = records["is_class"][self.classes] = True
        records["size"] = [sum(map(sizes.__getitem__, members)) for members in self.members]
        if self.tables:
            records["table"][list(self.tables), : len(self.week.days)] = list(self.tables.values())
        used = np.arange(NO_DAY + 1)
        for monitor in self.by_days:
            excess = np.maximum(0, np.maximum(used - monitor.most, monitor.least - used))
            records["days_cost"][self.owner_of(monitor)] += (monitor.weight or 0) * excess
        of_masks: list[list[int]] = [[] for _ in self.members]
        others: list[list[int]] = [[] for _ in self.members]
        for number, monitor in enumerate(self.monitors):
            reads_masks = monitor.measure in measures.NAMES[: measures.LESSONS]
            for owner in self._read_by(monitor):
                (of_masks if reads_masks else others)[owner].append(number)
        numbers.add(records, "monitor", list(map(add, of_masks, others)))
        records["end_of_mask_monitors"] = records["first_monitor"] + np.array(list(map(len, of_masks)), int)
        return records

    @cached_property
    def _classes_of(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for owner in self.classes:
            for name in self.members[owner]:
                found[name].append(owner)
        return found

    def _read_by(self, monitor: Monitor) -> list[int]:
        if monitor.relation == "ends_day":
            return self._classes_of.get(monitor.disciplines[0]) or self._numbers(monitor.disciplines)
        return [self.owner_of(monitor)] if monitor.exclusive else self._numbers(monitor.disciplines)

    def _numbers(self, names: Sequence[str]) -> list[int]:
        return [self._number[frozenset([name])] for name in names]

    def monitor_records(self, monitors: Sequence[Monitor], numbers: Numbers, masks: dict[int, int]) -> Array:
        """`masks` gathers the rows of the state's array of that name."""

        def row(mask: int) -> int:
            return masks.setdefault(mask, len(masks))

        records = np.zeros(len(monitors), layout.MONITOR)
        records["measure"] = [measures.NAMES.index(m.measure) if m.measure else NONE for m in monitors]
        records["relation"] = [relations.NAMES.index(m.relation) if m.relation else NONE for m in monitors]
        records["per"] = [PER.index(m.per) for m in monitors]
        records["hard"] = [m.weight is None for m in monitors]
        records["weight"] = [m.weight or 0 for m in monitors]
        records["owner"] = [self.owner_of(m) for m in monitors]
        records["within"] = [row(m.within) for m in monitors]
        records["open_times"] = [row(m.open_times) for m in monitors]
        for field in ("least", "most", "minutes", "excused"):
            records[field] = [getattr(m, field) for m in monitors]
        records["excuses_missing"] = records["hard"] & np.array(
            [bool(m.measure) and (m.least > -UNBOUNDED or m.measure in RAISED_BY_ABSENCE) for m in monitors],
            bool,
        )
        # The rules take lessons that overlap in the order of their disciplines' ids, except in a relation.
        members = [m.disciplines if m.relation else sorted(m.disciplines) for m in monitors]
        numbers.add(records, "member", [self._numbers(names) for names in members])
        numbers.add(records, "option", [[row(option) for option in m.options] for m in monitors])
        place = {room: number for number, room in enumerate(self.openings.problem.rooms)}
        numbers.add(records, "room", [[place[room] for room in m.rooms] for m in monitors])
        return records

    def tabulate(self, state: State) -> None:
        """Fill `day_costs`, while no lesson is placed."""
        numbers, masks = Numbers(), dict[int, int]()
        rows = [row for monitors, row in self.rows.items() for _ in monitors]
        records = self.monitor_records([m for monitors in self.rows for m in monitors], numbers, masks)
        scratch = state._replace(
            monitors=records, numbers=np.array(numbers.all, np.int32), masks=by_day(self.week, list(masks))
        )
        for number, row in enumerate(rows):
            count_monitors(scratch, state.day_costs[row], number)
