"""A problem and its lessons into the search's arrays, and back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from scheduler.engine.compile.openings import Openings, Owner
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.search import layout
from scheduler.engine.search.costs import tabulate_shapes
from scheduler.engine.search.layout import CLOSED, DAY, NO_DAY, NONE, Array, State
from scheduler.engine.search.placing import restore
from scheduler.engine.search.tariffs import Shape, Tariff, tariffs_of
from scheduler.engine.week import day_after


def encode(openings: Openings, sizes: Mapping[str, int], lessons: Iterable[Lesson]) -> State:
    """`sizes` says how many lessons of each discipline to try to place."""
    problem = openings.problem
    owners = tariffs_of(openings)
    number = {owner: index for index, owner in enumerate(owners)}
    links = [
        [number["discipline", name], *(number[o] for o in people if o in number)]
        for name, people in openings.people.items()
    ]
    grid, (records, shapes) = _grid(problem), _owners(openings, owners)
    shape_table = np.zeros((len(shapes), 1 << min(len(problem.week.periods), layout.TABLE_ROWS)), np.int32)
    tabulate_shapes(grid, shapes, shape_table)

    disciplines = _disciplines(openings, [sizes[name] for name in problem.disciplines])
    is_open = _slots(problem, disciplines["open"])
    _set_ranges(disciplines, "link", map(len, links))
    _set_ranges(disciplines, "opening", is_open.sum(axis=1))
    room_open = _slots(problem, _by_day(problem, list(openings.of_room.values())))
    state = State(
        records,
        disciplines,
        _lessons(problem, disciplines, lessons),
        np.full((len(owners), is_open.shape[1]), NONE, np.int32),
        np.where(room_open, NONE, CLOSED).astype(np.int32),
        grid,
        np.array([owner for linked in links for owner in linked], np.int32),
        np.nonzero(is_open)[1].astype(np.int32),
        shapes,
        shape_table,
        *_seatings(problem, disciplines),
        _pin_rooms(openings, disciplines),
    )
    restore(state, np.arange(len(state.lessons), dtype=np.int32))
    return state


def decode(problem: Problem, lessons: Array) -> list[Lesson]:
    """The timetable that the search has kept."""
    week, names, rooms = problem.week, list(problem.disciplines), [*problem.rooms, None]
    return [
        Lesson(names[discipline], week.days[slot // DAY], week.periods[slot % DAY].id, rooms[room])
        for discipline, slot, room in sorted(lessons[["discipline", "kept_slot", "kept_room"]].tolist())
        if slot != NONE
    ]


def _slot(problem: Problem, lesson: Lesson) -> int:
    return problem.week.days.index(lesson.day) * DAY + problem.week.position[lesson.period]


def _by_day(problem: Problem, masks: Sequence[int]) -> Array:
    rows = len(problem.week.periods)
    days = np.zeros((len(masks), NO_DAY + 1), np.int32)
    for day, whole in enumerate(problem.week.day_masks):
        days[:, day] = [(mask & whole) >> day * rows for mask in masks]
    return days


def _slots(problem: Problem, by_day: Array) -> Array:
    """[item, slot]: whether the item's masks hold the slot."""
    days = len(problem.week.days)
    return (
        (by_day[:, :days, None] >> np.arange(DAY, dtype=np.int32) & 1)
        .astype(bool)
        .reshape(len(by_day), days * DAY)
    )


def _set_ranges(disciplines: Array, what: str, lengths: Iterable[int]) -> None:
    borders = [0, *accumulate(lengths)]
    disciplines[f"first_{what}"], disciplines[f"end_{what}"] = borders[:-1], borders[1:]


def _grid(problem: Problem) -> Array:
    week, rows = problem.week, range(len(problem.week.periods))
    grid = np.zeros(1, layout.GRID)
    shifts = [period.shift for period in week.periods]
    grid["rows"], grid["days"], grid["rooms"] = len(rows), len(week.days), len(problem.rooms)
    grid["joined"] = week.joined & week.day_masks[0]
    for row in rows:
        grid["shift"][0, row] = shifts.index(shifts[row])
        grid["too_soon"][0, row + 1] = sum(
            1 << first for first in rows if problem.too_little_rest(row, first)
        )
    grid["next_day"] = grid["previous_day"] = NO_DAY
    for number, day in enumerate(week.days):
        if day_after(day) in week.days:
            following = week.days.index(day_after(day))
            grid["next_day"][0, number], grid["previous_day"][0, following] = following, number
    grid["room_change"], grid["room_switch"] = problem.weights["room_change"], problem.weights["room_switch"]
    return grid


def _owners(openings: Openings, tariffs: Mapping[Owner, Tariff]) -> tuple[Array, Array]:
    """The owners' records, and the distinct shapes that they refer to."""
    problem, listed = openings.problem, list(tariffs.values())
    shapes: dict[Shape, int] = {}
    records, used = np.zeros(len(listed), layout.OWNER), np.arange(NO_DAY + 1)
    records["shape"] = [shapes.setdefault(tariff.shape, len(shapes)) for tariff in listed]
    records["price"], records["base"] = [t.price for t in listed], [t.base for t in listed]
    records["priced"] = _by_day(problem, [tariff.priced for tariff in listed])
    short = np.maximum(0, np.array([[tariff.fewest_days] for tariff in listed]) - used)
    over = np.maximum(0, used - np.array([[tariff.most_days] for tariff in listed]))
    records["days_cost"] = problem.weights["few_days"] * short + problem.weights["extra_day"] * over
    records["rests"] = np.array([kind == "professor" for kind, _ in tariffs]) & any(openings.too_soon_after)
    return records, np.array([tuple(shape) for shape in shapes], layout.SHAPE)


def _disciplines(openings: Openings, sizes: list[int]) -> Array:
    problem = openings.problem
    listed = list(problem.disciplines.values())
    records = np.zeros(len(listed), layout.DISCIPLINE)
    pinned_for: defaultdict[Owner, int] = defaultdict(int)
    for name, mask in openings.pinned.items():
        for owner in (("discipline", name), *openings.people[name]):
            pinned_for[owner] |= mask
    masks = []
    for name, people in openings.people.items():
        masks.append(openings.of_discipline[name])
        for owner in (("discipline", name), *people) if pinned_for else ():
            masks[-1] &= ~pinned_for[owner]
    records["open"] = _by_day(problem, masks)
    records["pinned"] = _by_day(problem, [openings.pinned.get(d.id, 0) for d in listed])
    records["patterned"] = [d.pattern is not None for d in listed]
    records["pattern"] = [(*(d.pattern or ()), *[0] * (NO_DAY + 1))[: NO_DAY + 1] for d in listed]
    likes_meetings = problem.weights["lone_period"] or problem.weights["split_day"]
    records["cohesive"] = records["patterned"] | bool(likes_meetings)
    records["costed"] = [not d.fixed for d in listed]
    records["free"], records["missing"] = True, sizes
    _set_ranges(records, "lesson", sizes)
    return records


def _lessons(problem: Problem, disciplines: Array, lessons: Iterable[Lesson]) -> Array:
    records = np.zeros(disciplines["missing"].sum(), layout.LESSON)
    records["discipline"] = np.repeat(np.arange(len(disciplines)), disciplines["missing"])
    for field in ("slot", "room", "new_slot", "new_room", "kept_slot", "kept_room"):
        records[field] = NONE
    next_free = dict(zip(problem.disciplines, disciplines["first_lesson"].tolist(), strict=True))
    rooms = {name: number for number, name in enumerate(problem.rooms)}
    slots, kept_rooms = records["kept_slot"], records["kept_room"]
    for lesson in lessons:
        index = next_free[lesson.discipline]
        slots[index], kept_rooms[index] = _slot(problem, lesson), rooms.get(lesson.room or "", NONE)
        next_free[lesson.discipline] += 1
    return records


def _seatings(problem: Problem, disciplines: Array) -> tuple[Array, Array]:
    """A row of room costs, and of rooms from best to worst, for each need that some discipline has."""
    needs: dict[tuple[Any, int], int] = {}
    disciplines["seating"] = [
        needs.setdefault((d.rooms, d.students), len(needs)) if problem.rooms and d.rooms != () else NONE
        for d in problem.disciplines.values()
    ]
    seats = np.array([room.capacity for room in problem.rooms.values()], np.int64)
    costs, order = np.zeros((len(needs), len(seats)), np.int64), np.zeros((len(needs), len(seats)), np.int32)
    for (rooms, students), row in needs.items():
        refused = np.array([rooms is not None and name not in rooms for name in problem.rooms])
        costs[row] = problem.weights["room_capacity"] * np.maximum(0, students - seats)
        order[row] = np.lexsort((seats, costs[row], refused))
        costs[row, refused] = NONE
    disciplines["room_choices"] = np.append((costs != NONE).sum(axis=1), 0)[disciplines["seating"]]
    return costs, order


def _pin_rooms(openings: Openings, disciplines: Array) -> Array:
    """Row 0 is for the disciplines with no room pinned."""
    problem = openings.problem
    pins = [pin for pin in problem.pinned if pin.room is not None]
    rows = {name: row for row, name in enumerate(dict.fromkeys(pin.discipline for pin in pins), 1)}
    rooms = {name: number for number, name in enumerate(problem.rooms)}
    disciplines["pin_row"] = [rows.get(name, 0) for name in problem.disciplines]
    table = np.full((len(rows) + 1, len(problem.week.days) * DAY), NONE, np.int32)
    for pin in pins:
        table[rows[pin.discipline], _slot(problem, pin)] = rooms[pin.room or ""]
    return table
