"""Placing the lessons whose times are known before matching: the pinned and the previous ones."""

from collections import defaultdict
from collections.abc import Mapping

from scheduler.engine.matching.partial_timetable import PartialTimetable
from scheduler.engine.week import bits


def seat_pins(partial: PartialTimetable) -> None:
    """Fixed lessons go first, then those with no choice of time or room, which others could block."""
    week, openings = partial.problem.week, partial.openings

    def urgency(name: str) -> tuple[bool, bool, bool, int]:
        pins, discipline = openings.pins[name], partial.problem.disciplines[name]
        any_room = any(pin.room is None for pin in pins)
        return not discipline.fixed, len(pins) < discipline.periods, any_room, len(openings.rooms[name])

    for name in sorted(openings.pins, key=urgency):
        rooms = {week.slot[pin.time]: pin.room for pin in openings.pins[name] if pin.room}
        for day in week.day_masks:
            if pinned := openings.pinned[name] & day:
                _seat_day(partial, name, pinned, rooms)


def seat_previous(partial: PartialTimetable) -> None:
    if not partial.problem.weights["moved"]:
        return
    week = partial.problem.week
    masks: defaultdict[str, int] = defaultdict(int)
    rooms: defaultdict[str, dict[int, str]] = defaultdict(dict)
    for lesson in partial.problem.previous:
        masks[lesson.discipline] |= 1 << week.slot[lesson.time]
        if lesson.room:
            rooms[lesson.discipline][week.slot[lesson.time]] = lesson.room
    # A lesson whose previous room is taken gets another one only after the rest are in their previous rooms.
    for in_old_rooms in (True, False):
        for name, mask in masks.items():
            if partial.openings.pinned.get(name, 0) & ~partial.placed[name]:
                continue
            for day in week.day_masks:
                if slots := mask & day & ~partial.placed[name]:
                    _seat_day(partial, name, slots, rooms[name] if in_old_rooms else {})


def _seat_day(partial: PartialTimetable, name: str, slots: int, rooms: Mapping[int, str]) -> None:
    """Place lessons at some slots of one day: under a pattern, as the shortest meeting that covers them."""
    week = partial.problem.week
    if partial.problem.disciplines[name].pattern is None:
        for slot in bits(slots):
            partial.place(name, 1 << slot, rooms)
    elif not partial.placed[name] & week.day_mask(slots):
        for length in sorted(partial.lengths_missing(name)):
            for window in partial.openings.windows(
                name, length, partial.free_for(name) & week.day_mask(slots)
            ):
                if not slots & ~window and partial.place(name, window, rooms):
                    return
