"""What a minimal conflict rests on, and what would end it, found by relaxing one thing at a time."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.exact.model import ExactModel
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict
from scheduler.engine.week import Time

# Those that are harder to put into words come first, so that a conflict does without them if it can.
RELAXABLE = ("rest", "room_clash", "pattern", "pinned", "professor_clash", "class_clash")
SECONDS_A_QUESTION = 1.0
MOST_OPENINGS = 3
MOST_TRIALS = 8


def untangle(problem: Problem, budget: Budget) -> Conflict:
    """The conflict of a problem that is impossible and that no count explains."""
    ignoring: list[str] = []
    for rule in RELAXABLE:
        if (
            not budget.over()
            and ExactModel(problem, [*ignoring, rule]).solve(budget, SECONDS_A_QUESTION).status
            == "impossible"
        ):
            ignoring.append(rule)
    needed = [rule for rule in RELAXABLE if rule not in ignoring]
    rooms = {room: None for d in problem.disciplines.values() for room in problem.rooms_for(d)}
    rest = "rest" in needed and _best_rest(problem, budget)
    return Conflict(
        "tangle",
        tuple(problem.disciplines),
        tuple(problem.professors),
        tuple(problem.classes),
        tuple(rooms) if "room_clash" in needed else (),
        tuple(sorted(["availability", "period_count", *needed])),
        {"rest": rest} if rest else {},
    )


def _best_rest(problem: Problem, budget: Budget) -> dict[str, Any] | None:
    """The shortest night of the timetable whose shortest night is longest."""
    rows = range(len(problem.week.periods))
    nights = sorted(
        {problem.week.rest_between(a, b) for a in rows for b in rows if problem.too_little_rest(a, b)}
    )
    best = None
    while nights:
        middle = len(nights) // 2
        answer = ExactModel(replace(problem, rest_hours=(nights[middle] - 0.5) / 60)).solve(
            budget, SECONDS_A_QUESTION
        )
        if answer.status == "unknown":
            return None
        best, nights = (answer.lessons, nights[middle + 1 :]) if answer.lessons else (best, nights[:middle])
    if best is None:
        return None
    night = min(
        (breach for breach in rules.check(problem, best).hard if breach.rule == "rest"), key=lambda b: b.found
    )
    return {"professor": night.who, "lessons": list(night.lessons)}


def find_openings(
    problem: Problem, busy: Mapping[tuple[str, str], set[int]], budget: Budget
) -> list[tuple[str, str, list[Time]]]:
    """Who could end a conflict by being available at a few more times, and at which.

    Times that are `busy` in the wider timetable, or far from what is offered now, are suggested last.
    """
    week = problem.week
    found: list[tuple[str, str, list[Time]]] = []
    for (kind, who, available, relaxed), _ in zip(_relaxations(problem), range(MOST_TRIALS), strict=False):
        if len(found) == MOST_OPENINGS or budget.over():
            break
        exact = ExactModel(relaxed)
        names = [who] if kind == "discipline" else exact.openings.taught[kind, who]
        offered = week.mask(available)
        beside = (offered & week.joined) << 1 | (offered >> 1) & week.joined
        beside |= (beside & week.joined) << 1 | (beside >> 1) & week.joined
        shifts = {week.period(time.period).shift for time in available}
        terms = []
        for name in names:
            for slot, taught in exact.taught[name].items():
                if not offered >> slot & 1:
                    taken = any(slot in busy.get(owner, ()) for owner in exact.openings.people[name])
                    foreign = week.period(week.times[slot].period).shift not in shifts
                    terms.append(
                        (
                            400
                            + 100 * taken
                            + 50 * foreign
                            - 30 * (beside >> slot & 1)
                            + slot % len(week.periods)
                        )
                        * taught
                    )
        exact.model.minimize(sum(terms))
        if lessons := exact.solve(budget, SECONDS_A_QUESTION).lessons:
            times = {lesson.time for lesson in lessons if lesson.discipline in names} - available
            found.append((kind, who, sorted(times, key=week.slot.__getitem__)))
    return found


def _relaxations(problem: Problem) -> Iterator[tuple[Any, str, frozenset[Time], Problem]]:
    """Each professor, class or discipline with limited availability, and the problem without that limit."""
    for kind, field in (("professor", "professors"), ("class", "classes"), ("discipline", "disciplines")):
        owners = getattr(problem, field)
        for who, owner in owners.items():
            if owner.available is not None:
                changed: dict[str, Any] = {field: {**owners, who: replace(owner, available=None)}}
                yield kind, who, owner.available, replace(problem, **changed)
