"""The single changes that would end a conflict."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.crowding import room_shortage
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict
from scheduler.engine.week import Time

MOST_REMEDIES = 5
MOST_TRIALS = 30
FIELDS = {"professor": "professors", "class": "classes", "discipline": "disciplines", "room": "rooms"}


class Remedy(NamedTuple):
    change: str
    kind: str  # of what is changed: a professor, class, discipline, room or rule
    who: str


def remedies(problem: Problem, conflict: Conflict, helps: Callable[[Remedy], bool]) -> Iterator[Remedy]:
    """The remedies that pass the test `helps`, the least disruptive first."""
    return islice(filter(helps, islice(_candidates(problem, conflict), MOST_TRIALS)), MOST_REMEDIES)


def leaves_rooms_short(
    problem: Problem, conflict: Conflict, remedy: Remedy, times: list[Time] | None = None
) -> bool:
    """Whether the whole term would still lack rooms, though the conflict's own disciplines might fit."""
    return room_shortage(Openings(with_remedy(problem, remedy, times)), conflict.rooms) is not None


def _candidates(problem: Problem, conflict: Conflict) -> Iterator[Remedy]:
    yield from (Remedy("wish", "rule", name) for name in conflict.rules if name in problem.rules)
    disciplines = [d for name in conflict.disciplines if not (d := problem.disciplines[name]).fixed]
    classes = dict.fromkeys(name for d in disciplines for name in problem.attendance.binding_classes(d.id))
    limited = [
        *(("professor", who) for who in conflict.professors if problem.professors[who].available is not None),
        *(("class", who) for who in classes if problem.classes[who].available is not None),
        *(("discipline", d.id) for d in disciplines if d.available is not None),
        *(("room", who) for who in conflict.rooms if problem.rooms[who].available is not None),
    ]
    # Those with too many lessons for their times are the likeliest to need more times.
    limited.sort(key=lambda owner: owner[1] not in conflict.facts.get("who", ()))
    yield from (Remedy("available", *owner) for owner in limited[: MOST_TRIALS // 3])
    yield from (Remedy("shifts", "class", who) for who in classes if problem.classes[who].shifts is not None)
    pinned = {pin.discipline for pin in problem.pinned}
    for change, applies in (
        ("pins", lambda d: d.id in pinned and "pinned" in conflict.rules),
        ("pattern", lambda d: d.pattern and "pattern" in conflict.rules),
        ("rooms", lambda d: d.room_features or (d.rooms and len(d.rooms) < len(problem.rooms))),
        ("professors", lambda d: d.professors and conflict.facts.get("kind") != "class"),
        ("periods", lambda d: d.periods > 1),
    ):
        yield from (Remedy(change, "discipline", d.id) for d in disciplines if applies(d))


def with_remedy(problem: Problem, remedy: Remedy, times: list[Time] | None = None) -> Problem:
    """The problem with a remedy applied. Availability becomes unlimited, or gains `times` if given."""
    change, kind, who = remedy
    if change == "wish":
        return replace(problem, rules={name: rule for name, rule in problem.rules.items() if name != who})
    if change == "pins":
        return replace(problem, pinned=tuple(pin for pin in problem.pinned if pin.discipline != who))
    owners = getattr(problem, FIELDS[kind])
    fields: dict[str, dict[str, Any]] = {
        "available": {
            "available": times and (getattr(owners[who], "available", None) or frozenset()).union(times)
        },
        "professors": {"professors": (), "shares": {}},
        "rooms": {"rooms": None, "room_features": ()},
        "periods": {"periods": 1, "pattern": None},
    }
    changed: dict[str, Any] = {
        FIELDS[kind]: {**owners, who: replace(owners[who], **fields.get(change, {change: None}))}
    }
    return replace(problem, **changed)
