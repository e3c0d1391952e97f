"""Conflicts that counting alone proves. They are cheap to find and give the plainest sentences."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import Any

from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.crowding import crowded_group, plainly_fit, room_groups, room_shortage
from scheduler.engine.explain.limits import beyond_limits
from scheduler.engine.explain.shrinking import Outcome, with_fewest_rules
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict
from scheduler.engine.week import bits


def certain_conflicts(problem: Problem) -> list[Conflict]:
    """The conflicts that are found without a search. A problem that has none may still be impossible."""
    openings, found = Openings(problem), []
    for conflict in count_conflicts(openings):
        conflict = _with_its_rules(openings, conflict)
        if conflict.facts.get("kind") == "room":
            conflict = replace(
                conflict, facts={**conflict.facts, "shortage": room_shortage(openings, conflict.rooms)}
            )
        found.append(conflict)
    return found


def _with_its_rules(openings: Openings, conflict: Conflict) -> Conflict:
    """Add the own rules that a conflict needs, and recount without the others so that its numbers match."""
    narrowing = {rule for name in conflict.disciplines for rule in openings.narrowed_by.get(name, ())}
    if not narrowing:
        return conflict
    part = openings.problem.restricted_to(conflict.disciplines)
    part = replace(part, rules={k: r for k, r in part.rules.items() if k in {*narrowing, *conflict.rules}})
    part = with_fewest_rules(part, by_counting)
    again = (one for one in count_conflicts(Openings(part)) if replace(one, facts=conflict.facts) == conflict)
    return replace(next(again, conflict), rules=tuple(dict.fromkeys([*conflict.rules, *part.rules])))


def by_counting(problem: Problem) -> Outcome:
    return "impossible" if any(count_conflicts(Openings(problem))) else "unknown"


def count_conflicts(openings: Openings) -> Iterator[Conflict]:
    """A conflict's `rules` omits own rules that only forbid times or rooms; `certain_conflicts` adds them."""
    alone = [found for name in openings.problem.disciplines if (found := _conflict_by_itself(openings, name))]
    yield from alone
    yield from _over_workload(openings)
    explained = {conflict.disciplines[0] for conflict in alone}
    yield from _overfull(openings, explained)
    yield from beyond_limits(openings, explained)


def _conflict_by_itself(openings: Openings, name: str) -> Conflict | None:
    """Why a discipline would not fit even in an empty week, if it would not."""
    problem = openings.problem
    discipline, week = problem.disciplines[name], problem.week
    mask, pins = openings.of_discipline[name], openings.pins.get(name, [])

    def conflict(cause: str, rules: tuple[str, ...], **facts: Any) -> Conflict:
        asked = problem.rooms_for(discipline) if discipline.rooms or discipline.room_features else ()
        rooms = _distinct([*asked, *problem.room_sets.taken_by_any(asked)])
        return Conflict(cause, (name,), discipline.professors, discipline.classes, rooms, rules, facts)

    if discipline.periods and problem.needs_room(discipline) and not problem.rooms_for(discipline):
        return conflict("no_such_room", ("room_allowed",))
    if len(pins) > discipline.periods:
        return conflict("too_many_pins", ("period_count", "pinned"), found=len(pins))
    if mask.bit_count() < discipline.periods:
        return conflict("too_few_periods", ("availability", "period_count"), times=week.times_in(mask))
    if wrong := [pin for pin in pins if not openings.pin_is_possible(pin)]:
        allowed = (None, *openings.rooms[name])
        rule = "availability" if all(pin.room in allowed for pin in wrong) else "room_allowed"
        return conflict("pin_unavailable", (rule, "pinned"), times=[pin.time for pin in wrong])
    if discipline.pattern:
        days = {
            length: sum(
                {1 << ((w.bit_length() - 1) // len(week.periods)) for w in openings.windows(name, length)}
            )
            for length in discipline.pattern
        }
        if crowded_group(days, Counter(discipline.pattern)):
            return conflict("pattern_too_long", ("availability", "pattern"), times=week.times_in(mask))
    return None


def _over_workload(openings: Openings) -> Iterator[Conflict]:
    problem = openings.problem
    for (_, who), taught in {overload.person: overload for overload in openings.overloads}.values():
        loads = {name: problem.disciplines[name].load_for(who) for name in taught}
        fewest: list[str] = []
        for name in sorted(loads, key=lambda name: -loads[name]):
            if sum(loads[d] for d in fewest) <= (problem.professors[who].workload or 0):
                fewest.append(name)
        yield Conflict("workload", tuple(fewest), (who,), rules=("workload",))


def _overfull(openings: Openings, explained: set[str]) -> Iterator[Conflict]:
    """A professor, class or set of rooms with more lessons than times to hold them."""
    problem = openings.problem
    groups: list[tuple[str, tuple[str, ...], tuple[str, ...]]] = [
        (kind, (who,), names) for (kind, who), names in openings.groups
    ]
    groups += [("room", rooms, names) for rooms, names in room_groups(openings)]
    for kind, who, names in groups:
        masks = {name: openings.usable(name) for name in names if name not in explained}
        needs = {name: problem.disciplines[name].periods for name in masks}
        if kind == "room" and plainly_fit(masks, needs, map(openings.of_room.__getitem__, who)):
            continue
        seats = (
            Counter(slot for room in who for slot in bits(openings.of_room[room])) if kind == "room" else None
        )
        if crowd := crowded_group(masks, needs, seats):
            shared = reduce(or_, (masks[name] for name in crowd))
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
