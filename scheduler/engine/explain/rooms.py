"""How many rooms a term lacks, and when."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.crowding import crowded_group, room_groups
from scheduler.engine.week import bits


def room_shortage(openings: Openings, near: Collection[str]) -> dict[str, Any] | None:
    """The worst that a count shows, in a set of rooms that includes one of those `near`."""
    worst: dict[str, Any] | None = None
    for rooms, names in sorted(room_groups(openings), key=lambda group: len(group[0])):
        if set(rooms).isdisjoint(near):
            continue
        needs = {name: openings.problem.disciplines[name].periods for name in names}
        masks = {name: mask for name in names if (mask := openings.usable(name)).bit_count() >= needs[name]}
        seats = Counter(slot for room in rooms for slot in bits(openings.of_room[room]))
        if (more := _fewest_more(masks, needs, seats)) > (worst["more"] if worst else 0):
            worst = {
                "more": more,
                "like": () if len(rooms) == len(openings.of_room) else rooms,
                "times": openings.problem.week.times_in(_crowded_times(masks, needs, seats)),
            }
    return worst


def _fewest_more(masks: Mapping[str, int], needs: Mapping[str, int], seats: Counter[int]) -> int:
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
