"""A timetable under construction, which takes only lessons that break no built-in hard rule."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from scheduler.engine.compile.openings import Openings
from scheduler.engine.compile.prices import Prices, Seating
from scheduler.engine.problem import Lesson
from scheduler.engine.rules.own import breaches_by
from scheduler.engine.rules.timetable import Timetable
from scheduler.engine.week import bits


class PartialTimetable:
    def __init__(self, openings: Openings) -> None:
        self.openings, self.problem, self.prices = openings, openings.problem, Prices(openings)
        self.taken = [0] * len(openings.groups)
        self.resting = [0] * len(openings.groups)
        self.placed = dict.fromkeys(self.problem.disciplines, 0)
        self.rooms: defaultdict[str, dict[int, str | None]] = defaultdict(dict)  # by discipline and slot
        self.without_class = Counter[int]()  # by slot: the lessons of disciplines that no class attends
        self._room_free = {kind: dict(openings.of_room) for kind in self.problem.weeks or [""]}
        self._room_prices: dict[Seating, dict[str | None, int]] = {}

    def missing(self, name: str) -> int:
        return self.problem.disciplines[name].periods - self.placed[name].bit_count()

    def free_for(self, name: str) -> int:
        """The slots at which a discipline's professors and classes could take one more lesson."""
        free = self.openings.of_discipline[name] & ~self.placed[name]
        for group in self.openings.groups_of[name]:
            free &= ~(self.taken[group] | self.resting[group])
        return free

    def within_workload(self, name: str, more: int) -> bool:
        disciplines = self.problem.disciplines
        for (_, who), taught in self.openings.overloads:
            if name in taught and who not in disciplines[name].shares and not disciplines[name].fixed:
                load = sum(disciplines[d].shares.get(who, self.placed[d].bit_count()) for d in taught)
                if load + more > (self.problem.professors[who].workload or 0):
                    return False
        return True

    def too_close(self, block: int) -> int:
        """The slots that would cut the night's rest of a professor who teaches this block."""
        close = self.openings.too_close_to
        return close[block.bit_length() - 1] | close[(block & -block).bit_length() - 1]

    def _free_rooms(self, name: str) -> list[dict[str, int]]:
        """Each room's free slots, in each kind of week in which a discipline meets."""
        return [self._room_free[kind] for kind in self.problem.disciplines[name].weeks or self._room_free]

    def _is_free(self, name: str, room: str | None, block: int) -> bool:
        return room is None or not any(block & ~free[room] for free in self._free_rooms(name))

    def has_room(self, name: str, block: int) -> bool:
        rooms = self.openings.rooms[name]
        return not self.openings.needs_room[name] or any(self._is_free(name, room, block) for room in rooms)

    def best_room(self, name: str, block: int) -> str | None:
        """Of the cheapest free rooms, one that is already the discipline's, or else the smallest."""
        if (seating := self.prices.seating(name)) is None:
            return None
        if seating not in self._room_prices:
            self._room_prices[seating] = self.prices.of_rooms(seating)
        prices = self._room_prices[seating]
        best = next((room for room in prices if self._is_free(name, room, block)), None)
        as_cheap = (room for room in self.rooms[name].values() if prices.get(room) == prices.get(best))
        return next((room for room in as_cheap if self._is_free(name, room, block)), best)

    def place(self, name: str, block: int, wanted_rooms: Mapping[int, str | None] | None = None) -> bool:
        """Add neighbouring lessons if they fit, in the rooms wanted for their slots where there are any."""
        size, openings = block.bit_count(), self.openings
        if block & ~self.free_for(name) or size > self.missing(name) or not self.within_workload(name, size):
            return False
        wanted = wanted_rooms or {}
        usual = None if all(slot in wanted for slot in bits(block)) else self.best_room(name, block)
        rooms = {slot: wanted.get(slot, usual) for slot in bits(block)}
        for slot, room in rooms.items():
            is_allowed = not openings.needs_room[name] if room is None else room in openings.rooms[name]
            if not (is_allowed and self._is_free(name, room, 1 << slot)):
                return False
        self.add(name, rooms)
        return True

    def add(self, name: str, rooms: Mapping[int, str | None]) -> None:
        """Add a discipline's lessons at these slots and in these rooms, whether or not they fit."""
        openings, mask, too_close = self.openings, 0, 0
        for slot, room in rooms.items():
            mask |= 1 << slot
            too_close |= openings.too_close_to[slot]
            for taken in self.problem.room_sets.overlapping([room]) if room is not None else ():
                for free in self._free_rooms(name):
                    free[taken] &= ~(1 << slot)
        self.rooms[name].update(rooms)
        self.placed[name] |= mask
        if not self.problem.disciplines[name].classes:
            self.without_class.update(rooms.keys())
        for group in openings.groups_of[name]:
            self.taken[group] |= mask
            if openings.groups[group].person[0] == "professor":
                self.resting[group] |= too_close
        if "_timetable" in self.__dict__:
            self._timetable.add(self._lessons(name, rooms))

    @cached_property
    def _timetable(self) -> Timetable:
        return Timetable(self.problem, self.lessons())

    def own_rule_against(self, name: str, blocks: Iterable[int]) -> str | None:
        """A hard own rule that these meetings would break, and that no later lesson could repair."""
        if not (targets := self.openings.hard_targets[name]):
            return None
        rooms = {slot: room for b in blocks for room in [self.best_room(name, b)] for slot in bits(b)}
        added = self._lessons(name, rooms)
        self._timetable.add(added)
        try:
            for target in targets:
                if target.rule.kind.aligns_starts:
                    whole = tuple(d for d in target.disciplines if d == name or not self.missing(d))
                    target = target._replace(disciplines=whole)
                if rule := target.rule.relaxed_for_subproblem():
                    for breach in breaches_by(self._timetable, target._replace(rule=rule)):
                        if any(lesson in added for lesson in breach.lessons):
                            return rule.id
            return None
        finally:
            self._timetable.remove(added)

    def lengths_missing(self, name: str) -> Counter[int]:
        """The meetings of a discipline's pattern that have no day yet."""
        placed = Counter((self.placed[name] & day).bit_count() for day in self.problem.week.day_masks)
        return Counter(self.problem.disciplines[name].pattern or ()) - placed

    def _lessons(self, name: str, rooms: Mapping[int, str | None]) -> list[Lesson]:
        return [Lesson(name, *self.problem.week.times[slot], room) for slot, room in sorted(rooms.items())]

    def lessons(self) -> list[Lesson]:
        return [
            lesson for name in self.problem.disciplines for lesson in self._lessons(name, self.rooms[name])
        ]
