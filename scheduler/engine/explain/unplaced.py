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
    near = _bound_to(openings, short)
    for name, held in groupby(lessons, key=lambda lesson: lesson.discipline):
        if name in near or openings.problem.rooms:
            partial.add(name, {slots[lesson.time]: lesson.room for lesson in held})
    return tuple(Unplaced(name, partial.missing(name), _obstacle(partial, name)) for name in short)


def _bound_to(openings: Openings, names: Sequence[str]) -> set[str]:
    """Those disciplines, and all that share a person or a hard rule with one."""
    groups = {group for name in names for group in openings.groups_of[name]}
    subjects = {id(subject): subject for name in names for subject in openings.hard_subjects[name]}
    return set(names).union(
        *(openings.groups[group].disciplines for group in groups),
        *map(openings.involved_in, subjects.values()),
    )


def _obstacle(partial: PartialTimetable, name: str) -> str:
    """The first rule that, with those before it, leaves a discipline too few periods."""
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
    if discipline.pattern is None and not openings.hard_subjects[name]:
        return "period_count"
    windows = openings.windows(name, max(discipline.pattern or [1]), free)
    if own := Counter(filter(None, (partial.own_rule_against(name, [window]) for window in windows))):
        return own.most_common(1)[0][0]
    if discipline.pattern is not None and not windows:
        return "pattern"
    # It may have been left out for a gap, a shortfall or another discipline's times.
    others = (s.rule for s in openings.hard_subjects[name] if s.rule.rule not in ("times", "rooms"))
    return next((rule.id for rule in others), "period_count" if discipline.pattern is None else "pattern")
