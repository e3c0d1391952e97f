"""Which rules a minimal conflict needs, and which times would resolve it, found with the exact model."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.explain.remedies import FIELDS, Remedy, with_remedy
from scheduler.engine.own_rule import Person
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict
from scheduler.engine.week import Time

if TYPE_CHECKING:
    from scheduler.engine.exact.model import ExactModel

SECONDS_A_SOLVE = 1.0
# The rules that are hardest to explain come first, so that they are the first to be dropped.
RELAXABLE = ("rest", "room_clash", "pattern", "pinned", "professor_clash", "class_clash")


def _model(problem: Problem, ignoring: Collection[str] = ()) -> "ExactModel":
    from scheduler.engine.exact.model import ExactModel  # importing OR-Tools takes a second

    return ExactModel(problem, ignoring)


def conflict_by_relaxing(problem: Problem, budget: Budget) -> Conflict:
    """Describe a conflict that counting cannot explain, by dropping each built-in rule in turn."""
    ignoring: list[str] = []
    for rule in RELAXABLE:
        # The encoding of own rules assumes that nobody has two lessons at once.
        if rule in ("professor_clash", "class_clash") and problem.rules:
            continue
        if (
            not budget.over()
            and _model(problem, [*ignoring, rule]).solve(budget, SECONDS_A_SOLVE).status == "impossible"
        ):
            ignoring.append(rule)
    needed = [rule for rule in RELAXABLE if rule not in ignoring]
    rooms = problem.room_sets.taken_by_any(
        x for d in problem.disciplines.values() for x in problem.rooms_for(d)
    )
    rest = "rest" in needed and _best_rest(problem, budget)
    return Conflict(
        "tangle",
        tuple(problem.disciplines),
        tuple(problem.professors),
        tuple(problem.classes),
        rooms if "room_clash" in needed else (),
        tuple(sorted(["availability", "period_count", *needed])),
        {"rest": rest} if rest else {},
    )


def _best_rest(problem: Problem, budget: Budget) -> dict[str, Any] | None:
    """Maximise the shortest night's rest by bisection, and return that night."""
    rows = range(len(problem.week.periods))
    nights = sorted(
        {problem.week.rest_between(a, b) for a in rows for b in rows if problem.too_little_rest(a, b)}
    )
    best = None
    while nights:
        middle = len(nights) // 2
        answer = _model(replace(problem, rest_hours=(nights[middle] - 0.5) / 60)).solve(
            budget, SECONDS_A_SOLVE
        )
        if answer.status == "unknown":
            return None
        best, nights = (answer.lessons, nights[middle + 1 :]) if answer.lessons else (best, nights[:middle])
    if best is None:
        return None
    short = (breach for breach in rules.check(problem, best).hard if breach.rule == "rest")
    night = min(short, key=lambda breach: breach.found, default=None)
    return {"professor": night.who, "lessons": list(night.lessons)} if night else None


def find_opening(
    problem: Problem, remedy: Remedy, busy: Mapping[Person, set[int]], budget: Budget
) -> list[Time] | None:
    """The fewest times to add to the availability of a professor, class or discipline to end a conflict.

    Times that are `busy` in the wider timetable, or far from what is offered now, are suggested last.
    """
    week, attendance, (_, kind, who) = problem.week, problem.attendance, remedy
    if kind == "room":
        return None
    names = [
        name
        for name, discipline in problem.disciplines.items()
        if who
        in {"professor": discipline.professors, "class": attendance.binding_classes(name)}.get(kind, [name])
    ]
    available = getattr(problem, FIELDS[kind])[who].available
    exact, offered = _model(with_remedy(problem, remedy)), week.mask(available)
    beside = week.beside(offered)
    beside |= week.beside(beside)
    usual_shifts = week.shift_mask({week.period(time.period).shift for time in available})

    def penalty(name: str, slot: int) -> int:
        """The constant makes fewer times better. The other terms choose among equally many."""
        taken = any(slot in busy.get(person, ()) for person in attendance.people[name])
        return (
            450
            + 100 * taken
            - 50 * (usual_shifts >> slot & 1)
            - 30 * (beside >> slot & 1)
            + slot % len(week.periods)
        )

    beyond = [(name, slot) for name in names for slot in exact.covering[name] if not offered >> slot & 1]
    exact.model.minimize(exact.total((penalty(*place), [exact.taught(*place)]) for place in beyond))
    lessons = exact.solve(budget, SECONDS_A_SOLVE).lessons
    times = {lesson.time for lesson in lessons if lesson.discipline in names} - available
    return sorted(times, key=week.slot.__getitem__) or None
