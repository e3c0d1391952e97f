"""A timetable of whole meetings that has no gaps and grants every own wish, found by a SAT solver.

In a week with few free periods, each meeting's time forces many others. A SAT solver propagates those
consequences at once, while local search is slow to find them. Rooms are chosen afterwards.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.compile.patterns import preferred_patterns
from scheduler.engine.exact.logic import negated
from scheduler.engine.exact.model import ExactModel
from scheduler.engine.matching.known_lessons import seat_pins
from scheduler.engine.matching.partial_timetable import PartialTimetable
from scheduler.engine.problem import Lesson
from scheduler.engine.week import bits

# Plain clause learning is quickest here: presolve and the LP cost more than they save.
PLAIN_SAT = {
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "symmetry_level": 0,
}
FREED_SHARES = 0.3, 0.45, 0.6, 0.75  # of the disciplines. Too small a share is soon proved to be so.


def tile(openings: Openings, budget: Budget, seconds: float, seed: int) -> list[Lesson] | None:
    """None if there is no such timetable or time runs out. A meeting that finds no room is left out."""
    compulsory = {
        name: replace(rule, weight=None) if rule.weight and not rule.reads_rooms else rule
        for name, rule in openings.problem.rules.items()
    }
    problem = replace(openings.problem, rules=compulsory)
    exact = ExactModel(problem, ["room_allowed"], patterns=preferred_patterns(openings))
    for monitor in exact.monitors:
        if budget.over():
            return None
        if monitor.measure == "gaps" and monitor.most == 0:
            _forbid_gaps(exact, monitor.disciplines, monitor.open_times & monitor.within)
    lessons = exact.solve(budget, seconds, random_seed=seed, **PLAIN_SAT).lessons
    return _with_rooms(openings, lessons) if lessons else None


def tile_around(
    openings: Openings,
    lessons: Sequence[Lesson],
    costly: Iterable[str],
    budget: Budget,
    seconds: float,
    seed: int,
) -> list[Lesson] | None:
    """Like `tile`, but lessons keep their times unless they are near the `costly` disciplines."""
    problem, deadline = openings.problem, budget.used() + seconds
    nearest, pinned = _nearest_first(openings, costly), {pin[:3] for pin in problem.pinned}
    for share in FREED_SHARES:
        if budget.over() or budget.used() >= deadline:
            break
        freed = set(nearest[: round(share * len(problem.disciplines))])
        kept = [x._replace(room=None) for x in lessons if x.discipline not in freed and x[:3] not in pinned]
        narrowed = Openings(replace(problem, pinned=(*problem.pinned, *kept)))
        if tiled := tile(narrowed, budget, max(0.0, deadline - budget.used()), seed):
            return tiled
        if len(freed) == len(nearest):
            break
    return None


def _nearest_first(openings: Openings, first: Iterable[str]) -> list[str]:
    """Disciplines in breadth-first order, through the professors and classes that they share."""
    found = list(dict.fromkeys(first))
    seen = set(found)
    for name in found:
        for group in openings.groups_of[name]:
            found += [other for other in openings.groups[group].disciplines if other not in seen]
            seen.update(openings.groups[group].disciplines)
    return found


def _forbid_gaps(exact: ExactModel, names: Sequence[str], open_times: int) -> None:
    week = exact.week
    if all(exact.problem.disciplines[name].fixed for name in names):
        return
    for day in week.day_masks:
        busy = {slot: exact.busy(names, slot) for slot in bits(day & open_times)}
        slots = list(busy)
        for place, (first, following) in enumerate(pairwise(slots)):
            shift = week.shift_masks[week.periods[first % len(week.periods)].shift]
            for last in slots[place + 2 :] if busy[first] is not False else ():
                if shift >> last & 1:
                    exact.forbid([busy[first], busy[last], negated(busy[following])])


def _with_rooms(openings: Openings, lessons: list[Lesson]) -> list[Lesson]:
    week, partial = openings.problem.week, PartialTimetable(openings)
    if not openings.problem.rooms:
        return lessons
    seat_pins(partial)
    masks = dict.fromkeys(openings.problem.disciplines, 0)
    for lesson in lessons:
        masks[lesson.discipline] |= 1 << week.slot[lesson.time]
    for name in sorted(masks, key=lambda name: len(openings.rooms[name])):
        for day in week.day_masks:
            if block := masks[name] & day & ~partial.placed[name]:
                partial.place(name, block)
    return partial.lessons()
