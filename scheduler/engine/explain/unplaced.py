"""What an incomplete timetable lacks, and why."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from scheduler.engine.compile.openings import Openings
from scheduler.engine.matching.partial_timetable import PartialTimetable
from scheduler.engine.problem import Lesson
from scheduler.engine.result import Unplaced


def list_unplaced(openings: Openings, lessons: Sequence[Lesson]) -> tuple[Unplaced, ...]:
    partial, slots = PartialTimetable(openings), openings.problem.week.slot
    placed = Counter(lesson.discipline for lesson in lessons)
    short = [name for name, d in openings.problem.disciplines.items() if placed[name] < d.periods]
    near = _with_neighbours(openings, short)
    for name, held in groupby(lessons, key=lambda lesson: lesson.discipline):
        if name in near or openings.problem.rooms:
            partial.add(name, {slots[lesson.time]: lesson.room for lesson in held})
    return tuple(Unplaced(name, partial.missing(name), _obstacle(partial, name)) for name in short)


def _with_neighbours(openings: Openings, names: Sequence[str]) -> set[str]:
    """Those disciplines, and all that share a person or a hard rule with one."""
    groups = {group for name in names for group in openings.groups_of[name]}
    targets = {id(target): target for name in names for target in openings.hard_targets[name]}
    return set(names).union(
        *(openings.groups[group].disciplines for group in groups),
        *map(openings.involved_in, targets.values()),
    )


def _obstacle(partial: PartialTimetable, name: str) -> str:
    """Take away the times that each rule forbids in turn, and return the rule that leaves too few."""
    discipline, missing = partial.problem.disciplines[name], partial.missing(name)
    if not partial.within_workload(name, missing):
        return "workload"
    openings = partial.openings
    free = openings.of_discipline[name] & ~partial.placed[name]
    losses = [(openings.narrowed_by.get(name, ["availability"])[0], 0)]
    for kind in ("class", "professor"):
        groups = [g for g in openings.groups_of[name] if openings.groups[g].person[0] == kind]
        losses += [(f"{kind}_clash", partial.taken[group]) for group in groups]
    losses += [("rest", partial.resting[group]) for group in openings.groups_of[name]]
    if openings.needs_room[name]:
        slots = partial.problem.week.windows(free, 1)
        losses += [("room_clash", sum(slot for slot in slots if not partial.has_room(name, slot)))]
    for rule, lost in losses:
        free &= ~lost
        if free.bit_count() < missing:
            return rule
    if openings.pinned.get(name, 0) & ~partial.placed[name]:
        return "pinned"
    if discipline.pattern is None and not openings.hard_targets[name]:
        return "period_count"
    if refusal := _rule_against_meetings(partial, name, free):
        return refusal
    # No single meeting is refused, so blame a rule on gaps, a minimum or shared starts, if there is one.
    rules = (target.rule for target in openings.hard_targets[name])
    return next(
        (r.id for r in rules if r.kind.aligns_starts or r.relaxed_for_subproblem() != r), "period_count"
    )


def _rule_against_meetings(partial: PartialTimetable, name: str, free: int) -> str | None:
    """Place the missing meetings greedily. If one fails, return the rule that refused the most times."""
    has_pattern = partial.problem.disciplines[name].pattern is not None
    lengths = [1] * partial.missing(name)
    if has_pattern:
        lengths = sorted(partial.lengths_missing(name).elements(), reverse=True)
        free &= ~sum(day for day in partial.problem.week.day_masks if day & partial.placed[name])
    chosen: list[int] = []
    against = Counter[str]()
    for length in lengths:
        for window in partial.openings.windows(name, length, free):
            if not (rule := partial.own_rule_against(name, [*chosen, window])):
                chosen.append(window)
                free &= ~(partial.problem.week.day_mask(window) if has_pattern else window)
                break
            against[rule] += 1
        else:
            return against.most_common(1)[0][0] if against else "pattern" if has_pattern else None
    return None
