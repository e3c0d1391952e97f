"""Hall's theorem, for disciplines that compete for times or for rooms."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from scheduler.engine.compile.openings import Openings
from scheduler.engine.week import bits


def room_groups(openings: Openings) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Sets of rooms, each with the disciplines of one kind of week that can use no other."""
    by_rooms = defaultdict(list)
    for name, rooms in openings.rooms.items():
        if openings.needs_room[name] and rooms:
            by_rooms[rooms].append(name)
    sets = {rooms: frozenset(rooms) for rooms in by_rooms}
    for rooms in {members: rooms for rooms, members in sets.items()}.values():
        names = [name for other in by_rooms if sets[other] <= sets[rooms] for name in by_rooms[other]]
        for selection in openings.problem.attendance.selections(names):
            yield rooms, selection


def crowded_group(
    masks: Mapping[Any, int], needs: Mapping[Any, int], seats: Mapping[int, int] | None = None
) -> list[Any]:
    """Keys that together need more places than their masks offer (Hall's theorem), or none if all fit.

    A place is a bit of a mask, and holds one key or its number of `seats`. One key may take several seats
    of a place, which never makes a group look more crowded than it is.
    """
    holders: defaultdict[int, list[Any]] = defaultdict(list)
    full = 0
    capacity: Callable[[int], int] = seats.__getitem__ if seats else lambda place: 1

    for key in sorted(masks, key=lambda key: masks[key].bit_count()):
        for _ in range(needs[key]):
            # Breadth first, for a chain of keys that each give their place to the one before.
            came_from: dict[Any, tuple[Any, int] | None] = {key: None}
            queue, seen = [key], 0
            for asker in queue:
                if spare := masks[asker] & ~full:
                    break
                for place in bits(masks[asker] & ~seen):
                    for holder in holders[place]:
                        if holder not in came_from:
                            came_from[holder] = asker, place
                            queue.append(holder)
                seen |= masks[asker]
            else:
                return [other for other in masks if other in came_from]
            place = next(bits(spare))
            holders[place].append(asker)
            if len(holders[place]) >= capacity(place):
                full |= 1 << place
            while step := came_from[asker]:
                holders[step[1]].remove(asker)
                asker = step[0]
                holders[step[1]].append(asker)
    return []
