"""Hard own rules that a count shows cannot hold."""

from collections.abc import Iterator
from functools import reduce
from operator import or_

from scheduler.engine.compile.openings import Openings
from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict
from scheduler.engine.rules.targets import Target
from scheduler.engine.week import Week, bits


def beyond_limits(openings: Openings, explained: set[str]) -> Iterator[Conflict]:
    """The disciplines in `explained` are skipped, because each already has a conflict by itself."""
    problem = openings.problem
    for target in openings.targets:
        rule, names, person = target
        disciplines = [problem.disciplines[name] for name in names]
        if not rule.is_hard or any(d.fixed or d.id in explained for d in disciplines):
            continue
        needed = sum(discipline.periods for discipline in disciplines)
        if rule.rule in COUNTING_PROOFS and (count := COUNTING_PROOFS[rule.rule](openings, target, needed)):
            if "reach" in count:
                names = _in_every_week(problem, target)
                needed = sum(problem.disciplines[name].periods for name in names)
            people = [person] if person else []
            yield Conflict(
                "own_rule",
                names,
                tuple(who for kind, who in people if kind == "professor"),
                tuple(who for kind, who in people if kind == "class"),
                rules=("period_count", rule.id),
                facts={"needed": needed, **count},
            )


def _in_every_week(problem: Problem, target: Target) -> tuple[str, ...]:
    """A target's disciplines in all kinds of week. A subproblem keeps a minimum only if it has them all."""
    rule, names, person = target
    if rule.each:
        return names
    everything = problem.attendance.disciplines[person] if person else problem.disciplines
    return tuple(name for name in everything if rule.disciplines is None or name in rule.disciplines)


def _too_many_days(openings: Openings, target: Target, needed: int) -> dict[str, int] | None:
    disciplines = [openings.problem.disciplines[name] for name in target.disciplines]
    meetings = sum(len(d.pattern) if d.pattern else d.periods > 0 for d in disciplines)
    days = (meetings - 1) * (target.rule.min or 0) + 1
    return {"meetings": meetings, "days": days} if days > openings.problem.week.length else None


def _unreachable_bound(openings: Openings, target: Target, needed: int) -> dict[str, int] | None:
    """Shows that a limit's minimum cannot be reached, or that its maximum allows too few lessons."""
    week, (rule, names, person) = openings.problem.week, target
    usable, within = reduce(or_, map(openings.usable, names), 0), week.mask(rule.within)
    if rule.min is not None and rule.per == "week" and rule.measure in ("lessons", "periods", "days"):
        days = sum(bool(day & usable & within) for day in week.day_masks)
        if rule.min > (most := min(needed, days) if rule.measure == "days" else needed):
            return {"reach": most}
    if rule.max is None or not (person or len(names) == 1):  # the counts below assume that nothing overlaps
        return None
    allowed = most_lessons_under(week, rule, usable)
    # With too few usable times, the limit is not the cause, and another count finds the conflict.
    return {"found": allowed} if allowed < needed <= usable.bit_count() else None


def most_lessons_under(week: Week, rule: Rule, times: int) -> int:
    """An upper bound on the lessons that one person can have at some times, under a limit's maximum."""
    if rule.max is None:
        return times.bit_count()
    within = week.mask(rule.within)
    parts = _parts(week, rule.per, times & within)
    limited = sum(_most_lessons(week, rule.measure, rule.max, part) for part in parts)
    return limited + (times & ~within).bit_count()


def _parts(week: Week, per: str, mask: int) -> list[int]:
    """A mask, divided into the periods, shifts, days or week on which a limit is judged."""
    if per == "period":
        return [1 << slot for slot in bits(mask)]
    days = [-1] if per == "week" else week.day_masks
    return [
        mask & day & shift
        for day in days
        for shift in (week.shift_masks.values() if per == "shift" else [-1])
    ]


def _most_lessons(week: Week, measure: str, most: int, part: int) -> int:
    """The most that some periods can hold while a measure of them stays within a limit."""
    if measure in ("lessons", "periods", "span"):
        return min(most, part.bit_count())
    if measure in ("days", "shifts"):
        sizes = (piece.bit_count() for piece in _parts(week, measure.removesuffix("s"), part))
        return sum(sorted(sizes, reverse=True)[:most])
    while measure == "in_a_row" and (too_long := week.windows(part, most + 1)):
        part ^= 1 << too_long[0].bit_length() - 1
    return part.bit_count()


# By kind of rule. Each gives the numbers that show the rule cannot hold, or None.
COUNTING_PROOFS = {"limit": _unreachable_bound, "days_apart": _too_many_days}
