"""Conflicts that counting alone proves. They are cheap to find and give the plainest sentences."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict
from scheduler.engine.week import bits


def certain_conflicts(problem: Problem) -> list[Conflict]:
    """What makes a timetable impossible before any search. Finding nothing proves nothing."""
    return list(count_conflicts(Openings(problem)))


def count_conflicts(openings: Openings) -> Iterator[Conflict]:
    alone = [found for name in openings.problem.disciplines if (found := _alone(openings, name))]
    yield from alone
    yield from _over_workload(openings)
    yield from _overfull(openings, {conflict.disciplines[0] for conflict in alone})


def _alone(openings: Openings, name: str) -> Conflict | None:
    """A discipline that would not fit even in an empty week."""
    discipline, week = openings.problem.disciplines[name], openings.problem.week
    mask, pins = openings.of_discipline[name], openings.pins.get(name, [])

    def conflict(cause: str, rules: tuple[str, ...], **facts: Any) -> Conflict:
        return Conflict(
            cause, (name,), discipline.professors, discipline.classes, discipline.rooms or (), rules, facts
        )

    if len(pins) > discipline.periods:
        return conflict("too_many_pins", ("period_count", "pinned"), found=len(pins))
    if mask.bit_count() < discipline.periods:
        return conflict("too_few_periods", ("availability", "period_count"), times=week.times_in(mask))
    if wrong := [pin for pin in pins if not openings.pin_is_possible(pin)]:
        allowed = (None, *openings.problem.rooms_for(discipline))
        rule = "availability" if all(pin.room in allowed for pin in wrong) else "room_allowed"
        return conflict("pin_unavailable", (rule, "pinned"), times=[pin.time for pin in wrong])
    if discipline.pattern:
        days = {
            length: sum(
                {1 << ((w.bit_length() - 1) // len(week.periods)) for w in week.windows(mask, length)}
            )
            for length in discipline.pattern
        }
        if crowded_group(days, Counter(discipline.pattern)):
            return conflict("pattern_too_long", ("availability", "pattern"), times=week.times_in(mask))
    return None


def _over_workload(openings: Openings) -> Iterator[Conflict]:
    problem = openings.problem
    for name, professor in problem.professors.items():
        periods = {d: problem.disciplines[d].periods for d in openings.taught.get(("professor", name), ())}
        if professor.workload is not None and sum(periods.values()) > professor.workload:
            fewest: list[str] = []
            for discipline in sorted(periods, key=lambda d: -periods[d]):
                if sum(periods[d] for d in fewest) <= professor.workload:
                    fewest.append(discipline)
            yield Conflict("workload", tuple(fewest), (name,), rules=("workload",))


def _overfull(openings: Openings, excused: set[str]) -> Iterator[Conflict]:
    """A professor, class or set of rooms with more lessons than times to hold them."""
    problem = openings.problem
    groups: list[tuple[str, tuple[str, ...], list[str]]] = [
        (kind, (who,), names) for (kind, who), names in openings.taught.items()
    ]
    by_rooms = defaultdict(list)
    for name, discipline in problem.disciplines.items():
        by_rooms[None if discipline.rooms is None else frozenset(discipline.rooms)].append(name)
    for listed in by_rooms:
        rooms = tuple(room for room in problem.rooms if listed is None or room in listed)
        within = [other for other in by_rooms if listed is None or (other is not None and other <= listed)]
        if rooms:
            groups.append(
                (
                    "room",
                    rooms,
                    [name for other in within if other != frozenset() for name in by_rooms[other]],
                )
            )

    for kind, who, names in groups:
        masks = {name: openings.usable(name) for name in names if name not in excused}
        needs = {name: problem.disciplines[name].periods for name in masks}
        seats = (
            Counter(slot for room in who for slot in bits(openings.of_room[room])) if kind == "room" else None
        )
        if crowd := crowded_group(masks, needs, seats):
            shared = 0
            for name in crowd:
                shared |= masks[name]
            disciplines = [problem.disciplines[name] for name in crowd]
            pinned = any(masks[name] != openings.of_discipline[name] for name in crowd)
            yield Conflict(
                "overfull",
                tuple(crowd),
                _distinct(name for d in disciplines for name in d.professors),
                _distinct(name for d in disciplines for name in d.classes),
                who if kind == "room" else (),
                ("availability", f"{kind}_clash", "period_count", *(["pinned"] if pinned else [])),
                {
                    "kind": kind,
                    "who": who,
                    "needed": sum(needs[name] for name in crowd),
                    "found": sum(seats[slot] if seats else 1 for slot in bits(shared)),
                    "times": problem.week.times_in(shared),
                },
            )


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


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
