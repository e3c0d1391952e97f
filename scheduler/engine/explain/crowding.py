"""Disciplines that need more times or rooms than they can reach (Hall's theorem), and the rooms they lack."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import accumulate
from typing import Any

from scheduler.engine.compile.openings import Openings
from scheduler.engine.week import bits


def room_groups(openings: Openings) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Lists of single rooms, each with the disciplines of one kind of week that need one of them."""
    by_rooms, room_sets = defaultdict(list), openings.problem.room_sets
    for name, rooms in openings.rooms.items():
        if openings.needs_room[name] and rooms:
            by_rooms[rooms].append(name)
    allowed = {rooms: frozenset(rooms) for rooms in by_rooms}
    by_first_room = defaultdict(list)
    for place, rooms in enumerate(by_rooms):
        by_first_room[rooms[0]].append((place, rooms))
    lists = [*map(room_sets.taken_by_any, by_rooms), *zip(room_sets.taken_by_any(room_sets.parts))]
    for rooms in {frozenset(rooms): rooms for rooms in lists}.values():
        using = room_sets.containing(rooms)
        inside = sorted(x for room in using for x in by_first_room[room] if allowed[x[1]] <= using)
        names = [name for _, other in inside for name in by_rooms[other]]
        for selection in openings.problem.attendance.selections(names) if names else ():
            yield rooms, selection


def plainly_fit(masks: Mapping[Any, int], needs: Mapping[Any, int], open_times: Iterable[int]) -> bool:
    """A quick test that `crowded_group` would find nothing, given the mask of each room.

    It holds if each key can use enough pairs of a room and a time for itself and all keys that can use fewer.
    """
    offers = Counter(open_times).items()
    reach = {mask: sum(n * (mask & times).bit_count() for times, n in offers) for mask in set(masks.values())}
    keys = sorted(masks, key=lambda key: reach[masks[key]])
    totals = accumulate(needs[key] for key in keys)
    return all(total <= reach[masks[key]] for key, total in zip(keys, totals, strict=True))


def crowded_group(
    masks: Mapping[Any, int], needs: Mapping[Any, int], seats: Mapping[int, int] | None = None
) -> list[Any]:
    """Keys that together need more slots than their masks offer, or none if all fit.

    This is bipartite matching. A slot holds one key, or as many as `seats` says. One key may take several
    seats of a slot; that is a relaxation, so a group that is returned really does not fit.
    """
    holders: defaultdict[int, list[Any]] = defaultdict(list)
    full = 0
    capacity: Callable[[int], int] = seats.__getitem__ if seats else lambda slot: 1

    for key in sorted(masks, key=lambda key: masks[key].bit_count()):
        for _ in range(needs[key]):
            # Search breadth first for an augmenting path.
            came_from: dict[Any, tuple[Any, int] | None] = {key: None}
            queue, seen = [key], 0
            for current in queue:
                if spare := masks[current] & ~full:
                    break
                for slot in bits(masks[current] & ~seen):
                    for holder in holders[slot]:
                        if holder not in came_from:
                            came_from[holder] = current, slot
                            queue.append(holder)
                seen |= masks[current]
            else:
                return [other for other in masks if other in came_from]
            slot = next(bits(spare))
            holders[slot].append(current)
            if len(holders[slot]) >= capacity(slot):
                full |= 1 << slot
            while step := came_from[current]:
                holders[step[1]].remove(current)
                current = step[0]
                holders[step[1]].append(current)
    return []


def room_shortage(openings: Openings, near: Collection[str]) -> dict[str, Any] | None:
    """The largest shortage that counting shows, in any set of rooms that includes one of `near`."""
    worst: dict[str, Any] | None = None
    for rooms, names in sorted(room_groups(openings), key=lambda group: len(group[0])):
        if set(rooms).isdisjoint(near):
            continue
        needs = {name: openings.problem.disciplines[name].periods for name in names}
        masks = {name: mask for name in names if (mask := openings.usable(name)).bit_count() >= needs[name]}
        seats = Counter(slot for room in rooms for slot in bits(openings.of_room[room]))
        if (more := _rooms_lacking(masks, needs, seats)) > (worst["more"] if worst else 0):
            single_rooms = len(openings.of_room) - len(openings.problem.room_sets.parts)
            worst = {
                "more": more,
                "like": () if len(rooms) == single_rooms else rooms,
                "times": openings.problem.week.times_in(_crowded_times(masks, needs, seats)),
            }
    return worst


def _rooms_lacking(masks: Mapping[str, int], needs: Mapping[str, int], seats: Counter[int]) -> int:
    """The fewest rooms to add so that counting finds no shortage, by doubling and then bisection."""

    def suffice(more: int) -> bool:
        return not crowded_group(
            masks, needs, Counter({slot: number + more for slot, number in seats.items()})
        )

    too_few, enough = -1, 0
    while not suffice(enough):
        too_few, enough = enough, 2 * enough + 1
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if suffice(middle) else (middle, enough)
    return enough


def _crowded_times(masks: Mapping[str, int], needs: Mapping[str, int], seats: Counter[int]) -> int:
    times = 0
    while crowd := crowded_group(masks, needs, seats):
        for name in crowd:
            times |= masks[name]
        masks = {name: mask for name, mask in masks.items() if mask & ~times}
    return times
