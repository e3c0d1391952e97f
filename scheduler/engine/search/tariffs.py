"""What each owner pays for, which is how the soft rules on time reach the search."""

from collections import defaultdict
from typing import NamedTuple

from scheduler.engine.compile.openings import Openings, Owner
from scheduler.engine.problem import Discipline, Problem, Professor
from scheduler.engine.week import DAYS, Time


class Shape(NamedTuple):
    """The weights of the rules that depend only on the mask of one day."""

    gap: int = 0  # each empty period between lessons
    only: int = 0  # a day of one lesson
    alone: int = 0  # each lesson with no neighbour
    split: int = 0  # each run of lessons after the first
    excess: int = 0  # each lesson beyond `most`
    most: int = 0


class Tariff(NamedTuple):
    shape: Shape
    price: int = 0  # of each lesson at a slot of `priced`
    priced: int = 0
    base: int = 0  # paid whatever the timetable
    fewest_days: int = 0
    most_days: int = len(DAYS)


def tariffs_of(openings: Openings) -> dict[Owner, Tariff]:
    """Every discipline, then the classes and professors, save a professor who can neither clash nor cost."""
    problem, weights = openings.problem, openings.problem.weights
    previous = defaultdict(list)
    for lesson in problem.previous:
        previous[lesson.discipline].append(lesson.time)
    tariffs: dict[Owner, Tariff] = {
        ("discipline", name): _of_discipline(problem, discipline, previous[name])
        for name, discipline in problem.disciplines.items()
    }
    of_class = Tariff(Shape(weights["class_gap"], weights["single_period_day"], weights["isolated_period"]))
    needs_rest = any(openings.too_soon_after)
    for (kind, who), taught in openings.taught.items():
        tariff = of_class if kind == "class" else _of_professor(problem, problem.professors[who])
        if len(taught) > 1 or needs_rest or tariff != Tariff(Shape(), tariff.price):
            tariffs[kind, who] = tariff
    return tariffs


def _of_professor(problem: Problem, professor: Professor) -> Tariff:
    return Tariff(
        Shape(gap=0 if professor.external else problem.weights["professor_gap"]),
        price=problem.weights["unwanted"],
        priced=problem.week.mask(professor.unwanted),
        most_days=len(DAYS) if professor.max_days is None else professor.max_days,
    )


def _of_discipline(problem: Problem, discipline: Discipline, previous: list[Time]) -> Tariff:
    weights, shape = problem.weights, Shape()
    if discipline.pattern is None and not discipline.fixed:
        shape = Shape(
            alone=weights["lone_period"] * (discipline.periods > 1),
            split=weights["split_day"],
            excess=weights["long_day"],
            most=min(discipline.max_per_day, len(problem.week.periods)),
        )
    # It pays for moving every previous lesson, and is paid back for each that stays.
    return Tariff(
        shape,
        price=-weights["moved"],
        priced=problem.week.mask(previous),
        base=weights["moved"] * len(previous),
        fewest_days=0 if discipline.fixed else discipline.min_days,
    )
