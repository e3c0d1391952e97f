"""Timetables into and out of a compiled State."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.search.kernel.layout import DAY, NONE, Array, State
from scheduler.engine.search.kernel.states import count_costs, take_over


def all_lessons(state: State) -> Array:
    return np.arange(len(state.lessons), dtype=np.int32)


def owner_costs(state: State) -> Array:
    costs = np.zeros(len(state.owners), np.int64)
    count_costs(state, costs)
    return costs


def score(state: State) -> tuple[int, int]:
    """The faults and the cost. Lower is better."""
    return int(state.work["faults"][0]), int(state.work["cost"][0])


def restore(state: State, region: Array | None = None) -> State:
    """Go back to the timetable that is kept."""
    if not take_over(state, state.lessons, all_lessons(state) if region is None else region, False):
        raise AssertionError("the timetable that was kept has a clash")
    return state


def take_out(state: State, disciplines: Array) -> None:
    """Unplace whole the disciplines that a boolean array marks."""
    lessons, chosen = state.lessons, disciplines[state.lessons["discipline"]]
    lessons["kept_slot"] = np.where(chosen, NONE, lessons["slot"])
    lessons["kept_room"] = np.where(chosen, NONE, lessons["room"])
    restore(state)


def repriced(state: State, grid: Array) -> State:
    """A copy of the timetable that is kept, under a grid's weights for rooms."""
    if grid is state.grid:
        return restore(state.copy())
    copy = state.copy()._replace(grid=grid)
    take_out(copy, np.ones(len(copy.disciplines), bool))
    take_over(copy, state.lessons, all_lessons(copy), False)
    return copy


def slot_of(problem: Problem, lesson: Lesson) -> int:
    return problem.week.days.index(lesson.day) * DAY + problem.week.position[lesson.period]


def with_lessons(state: State, problem: Problem, lessons: Iterable[Lesson]) -> State:
    """A copy that holds these lessons, which must not clash, and no others."""
    state = state.copy()
    firsts = Counter(dict(zip(problem.disciplines, state.disciplines["first_lesson"].tolist(), strict=True)))
    rooms = {room: number for number, room in enumerate([*problem.rooms, None])}
    places = np.full((2, len(state.lessons)), NONE, np.int32)
    for lesson in lessons:
        places[:, firsts[lesson.discipline]] = slot_of(problem, lesson), rooms[lesson.room]
        firsts[lesson.discipline] += 1
    has_room = state.disciplines["seating"][state.lessons["discipline"]] != NONE
    state.lessons["kept_slot"], state.lessons["kept_room"] = places[0], np.where(has_room, places[1], NONE)
    return restore(state)


def decode(problem: Problem, state: State) -> list[Lesson]:
    week, names, rooms = problem.week, list(problem.disciplines), [*problem.rooms, None]
    placed = state.lessons[state.lessons["slot"] != NONE]
    placed = placed[np.lexsort((placed["slot"], placed["discipline"]))]
    return [
        Lesson(names[discipline], week.days[slot // DAY], week.periods[slot % DAY].id, rooms[room])
        for discipline, slot, room in placed[["discipline", "slot", "room"]].tolist()
    ]
