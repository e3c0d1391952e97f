"""Removing lessons from an incomplete timetable until its only breaches are due to missing lessons."""

from collections import Counter

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Lesson
from scheduler.engine.rules.own import breaches_by
from scheduler.engine.rules.targets import Target
from scheduler.engine.rules.timetable import Timetable


def without_fragments(openings: Openings, lessons: list[Lesson]) -> list[Lesson]:
    """Remove every lesson of a discipline that has only part of its pattern or of its pins."""
    disciplines = openings.problem.disciplines
    placed = Counter(lesson.discipline for lesson in lessons)
    broken = {name for name, d in disciplines.items() if d.pattern is not None and placed[name] < d.periods}
    if pinned := openings.problem.pinned:
        kept = {*lessons, *(lesson._replace(room=None) for lesson in lessons)}
        broken |= {pin.discipline for pin in pinned if pin not in kept}
    return [lesson for lesson in lessons if lesson.discipline not in broken or disciplines[lesson[0]].fixed]


def without_breaches(openings: Openings, lessons: list[Lesson], *, strictly: bool) -> list[Lesson]:
    """Remove the lessons that break a hard own rule. Pinned lessons go last, and fixed ones always stay.

    A gap or an unmet minimum may be caused by lessons that are already missing. Lessons are removed for
    those only with `strictly`, or while nothing is missing.
    """
    problem = openings.problem
    timetable, kept = Timetable(problem, lessons), dict.fromkeys(lessons)
    total = sum(discipline.periods for discipline in problem.disciplines.values())
    waiting = [target for target in openings.targets if target.rule.is_hard]
    while waiting:
        target = waiting.pop()
        if left_out := _to_leave_out(openings, timetable, target, strictly or len(kept) == total):
            timetable.remove(left_out)
            for lesson in left_out:
                del kept[lesson]
            waiting += [target, *openings.hard_targets[left_out[0].discipline]]
    return list(kept)


def _to_leave_out(openings: Openings, timetable: Timetable, target: Target, strictly: bool) -> list[Lesson]:
    """The fewest lessons, all of one discipline, that can be removed from one of a rule's breaches."""
    problem, rule = openings.problem, target.rule

    def loses_pin(lesson: Lesson) -> bool:
        pinned = openings.pinned.get(lesson.discipline, 0)
        has_pattern = problem.disciplines[lesson.discipline].pattern is not None
        return bool(pinned if has_pattern else pinned >> problem.week.slot[lesson.time] & 1)

    def loss(lesson: Lesson) -> list[Lesson]:
        goes_whole = loses_pin(lesson) or problem.disciplines[lesson.discipline].pattern is not None
        return timetable.lessons_of("discipline", lesson.discipline) if goes_whole else [lesson]

    for breach in breaches_by(timetable, target):
        is_below_minimum = rule.kind.has_measure and breach.found < breach.limit
        may_be_from_absence = (
            is_below_minimum or rule.kind.aligns_starts or rule.relaxed_for_subproblem() is None
        )
        if (is_below_minimum and rule.per == "week") or (may_be_from_absence and not strictly):
            continue
        suspects = [
            lesson
            for lesson in reversed(breach.lessons)
            if not problem.disciplines[lesson.discipline].fixed
            and not (may_be_from_absence and loses_pin(lesson))
        ]
        if suspects:
            return loss(min(suspects, key=lambda lesson: (loses_pin(lesson), len(loss(lesson)))))
    return []
