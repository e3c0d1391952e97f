"""Putting lessons into the grid and taking them out, with no regard to rules or cost."""

from scheduler.engine.search.costs import room_cost
from scheduler.engine.search.layout import DAY, NONE, Array, State
from scheduler.engine.search.native import entry, inlined


@inlined
def _mark(state: State, number: int, occupant: int) -> None:
    lesson = state.lessons[number]
    discipline, day = state.disciplines[lesson.discipline], lesson.slot >> 5
    for link in range(discipline.first_link, discipline.end_link):
        owner = state.owners[state.links[link]]
        state.at[state.links[link], lesson.slot] = occupant
        owner.days -= owner.taken[day] != 0
        owner.taken[day] ^= 1 << (lesson.slot & DAY - 1)
        owner.days += owner.taken[day] != 0
    if lesson.room != NONE:
        state.room_at[lesson.room, lesson.slot] = occupant


@inlined
def lift(state: State, number: int) -> None:
    lesson = state.lessons[number]
    if lesson.slot != NONE:
        _mark(state, number, NONE)
        state.disciplines[lesson.discipline].missing += 1
        lesson.slot = lesson.room = lesson.new_slot = lesson.new_room = NONE


@inlined
def drop(state: State, number: int, slot: int, room: int) -> None:
    lesson = state.lessons[number]
    lesson.slot = lesson.new_slot = slot
    lesson.room = lesson.new_room = room
    _mark(state, number, number)
    state.disciplines[lesson.discipline].missing -= 1


@inlined
def keep(state: State, region: Array) -> None:
    """Remember where some lessons are."""
    for index in range(len(region)):
        lesson = state.lessons[region[index]]
        lesson.kept_slot, lesson.kept_room = lesson.slot, lesson.room


@entry
def restore(state: State, region: Array) -> None:
    """Put some lessons back where they were kept. The region must hold whole disciplines."""
    for index in range(len(region)):
        lesson = state.lessons[region[index]]
        if lesson.slot != lesson.kept_slot or lesson.room != lesson.kept_room:
            lift(state, region[index])
    for index in range(len(region)):
        lesson = state.lessons[region[index]]
        if lesson.slot != lesson.kept_slot:
            drop(state, region[index], lesson.kept_slot, lesson.kept_room)
    for index in range(len(region)):
        discipline = state.disciplines[state.lessons[region[index]].discipline]
        if region[index] == discipline.first_lesson:
            discipline.room_cost = room_cost(state, discipline)
