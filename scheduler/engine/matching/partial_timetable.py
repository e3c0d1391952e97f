"""A timetable under construction, which takes only lessons that break no hard rule."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from scheduler.engine.compile.openings import Openings, Owner
from scheduler.engine.problem import Lesson
from scheduler.engine.week import bits


class Board:
    def __init__(self, openings: Openings) -> None:
        self.openings = openings
        self.problem = openings.problem
        self.taken: defaultdict[Owner, int] = defaultdict(int)
        self.resting: defaultdict[str, int] = defaultdict(int)  # by professor
        self.room_free = dict(openings.of_room)
        self.rooms: defaultdict[str, dict[int, str | None]] = defaultdict(dict)  # by discipline and slot

    def placed(self, name: str) -> int:
        return self.taken["discipline", name]

    def missing(self, name: str) -> int:
        return self.problem.disciplines[name].periods - self.placed(name).bit_count()

    def free_for(self, name: str) -> int:
        """The slots at which a discipline's professors and classes could take one more lesson."""
        free = self.openings.of_discipline[name] & ~self.placed(name)
        for owner in self.openings.people[name]:
            free &= ~self.taken[owner]
        for professor in self.problem.disciplines[name].professors:
            free &= ~self.resting[professor]
        return free

    def within_workload(self, name: str, more: int) -> bool:
        for professor in self.problem.disciplines[name].professors:
            workload = self.problem.professors[professor].workload
            if workload is not None and self.taken["professor", professor].bit_count() + more > workload:
                return False
        return True

    def too_close(self, block: int) -> int:
        """The slots that a night's rest keeps a professor out of, once they teach this block."""
        close = self.openings.too_close_to
        return close[block.bit_length() - 1] | close[(block & -block).bit_length() - 1]

    def has_room(self, name: str, block: int) -> bool:
        allowed = self.problem.rooms_for(self.problem.disciplines[name])
        return not allowed or any(not block & ~self.room_free[room] for room in allowed)

    def best_room(self, name: str, block: int) -> str | None:
        """The free room that seats the most students, is already the discipline's, and wastes the least."""
        discipline, used = self.problem.disciplines[name], set(self.rooms[name].values())

        def misfit(room: str) -> tuple[int, bool, int]:
            seats = self.problem.rooms[room].capacity
            return max(0, discipline.students - seats), room not in used, seats

        free = (room for room in self.problem.rooms_for(discipline) if not block & ~self.room_free[room])
        return min(free, key=misfit, default=None)

    def place(self, name: str, block: int, wanted_rooms: Mapping[int, str] | None = None) -> bool:
        """Add neighbouring lessons if they fit, in the rooms wanted for their slots where there are any."""
        size, allowed = block.bit_count(), self.problem.rooms_for(self.problem.disciplines[name])
        if block & ~self.free_for(name) or size > self.missing(name) or not self.within_workload(name, size):
            return False
        usual = self.best_room(name, block)
        rooms = {slot: (wanted_rooms or {}).get(slot, usual) for slot in bits(block)}
        for slot, room in rooms.items():
            if room not in (allowed or (None,)) or (
                room is not None and not self.room_free[room] >> slot & 1
            ):
                return False
        for slot, room in rooms.items():
            if room is not None:
                self.room_free[room] &= ~(1 << slot)
        self.rooms[name].update(rooms)
        self.taken["discipline", name] |= block
        for owner in self.openings.people[name]:
            self.taken[owner] |= block
        for professor in self.problem.disciplines[name].professors:
            self.resting[professor] |= self.too_close(block)
        return True

    def lengths_missing(self, name: str) -> Counter[int]:
        """The meetings of a discipline's pattern that have no day yet."""
        placed = Counter((self.placed(name) & day).bit_count() for day in self.problem.week.day_masks)
        return Counter(self.problem.disciplines[name].pattern or ()) - placed

    def lessons(self) -> list[Lesson]:
        times = self.problem.week.times
        return [
            Lesson(name, *times[slot], room)
            for name in self.problem.disciplines
            for slot, room in sorted(self.rooms[name].items())
        ]
