"""Lessons whose time is known before any marriage: the pinned and the previous."""

from collections import defaultdict
from collections.abc import Mapping

from scheduler.engine.matching.partial_timetable import Board
from scheduler.engine.week import bits


def seat_pins(board: Board) -> None:
    """Those with no choice of time or room go first, so that no other takes their place."""
    week, openings = board.problem.week, board.openings

    def urgency(name: str) -> tuple[bool, bool]:
        pins = openings.pins[name]
        return len(pins) < board.problem.disciplines[name].periods, any(pin.room is None for pin in pins)

    for name in sorted(openings.pins, key=urgency):
        rooms = {week.slot[pin.time]: pin.room for pin in openings.pins[name] if pin.room}
        for day in week.day_masks:
            if pinned := openings.pinned[name] & day:
                _seat_day(board, name, pinned, rooms)


def seat_previous(board: Board) -> None:
    if not board.problem.weights["moved"]:
        return
    week = board.problem.week
    masks: defaultdict[str, int] = defaultdict(int)
    rooms: defaultdict[str, dict[int, str]] = defaultdict(dict)
    for lesson in board.problem.previous:
        masks[lesson.discipline] |= 1 << week.slot[lesson.time]
        if lesson.room:
            rooms[lesson.discipline][week.slot[lesson.time]] = lesson.room
    for name, mask in masks.items():
        if board.openings.pinned.get(name, 0) & ~board.placed(name):
            continue
        for day in week.day_masks:
            if mask & day:
                _seat_day(board, name, mask & day, rooms[name])
                _seat_day(board, name, mask & day, {})  # in any room, if the old one is gone


def _seat_day(board: Board, name: str, slots: int, rooms: Mapping[int, str]) -> None:
    """Place lessons at some slots of one day: under a pattern, as the shortest meeting that covers them."""
    week = board.problem.week
    if board.problem.disciplines[name].pattern is None:
        for slot in bits(slots):
            board.place(name, 1 << slot, rooms)
    elif not board.placed(name) & week.day_mask(slots):
        for length in sorted(board.lengths_missing(name)):
            for window in week.windows(board.free_for(name) & week.day_mask(slots), length):
                if not slots & ~window and board.place(name, window, rooms):
                    return
