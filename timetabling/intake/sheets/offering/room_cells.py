"""Which of a row's rooms goes with each of its meetings."""

import re
from bisect import bisect
from collections import Counter
from dataclasses import replace
from itertools import cycle

from timetabling.intake.sheets import room_topics
from timetabling.intake.sheets.cells.rooms import ROOM, TOGETHER, NamedRoom, read_rooms
from timetabling.intake.sheets.cells.times import Slot
from timetabling.intake.sheets.cells.words import plain, says_nothing, split
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.slots import Placed
from timetabling.intake.sheets.tables.rows import Row


def common_names(rows: list[Row]) -> set[str]:
    """The names that rooms of several buildings have."""
    pairs = {(row.own(Column.ROOM), plain(row.own(Column.BUILDING))) for row in rows}
    uses = Counter(room for room, building in pairs if not says_nothing(building))
    common = {room for room, count in uses.items() if count > 1}
    return common if len(common) > 0.3 * len(uses) else set()  # a few are more likely slips


def is_a_remark(row: Row) -> bool:
    """Its room is marked as a note, or is many words with no number and no word for a room among them."""
    text = plain(row.own(Column.ROOM))
    is_sentence = text.count(" ") > 4 and not re.search(rf"\d|\b(?:{ROOM}|aula)\b", text)
    is_marked = re.match(r"(?:obs\w*|notas?|notes?|remarks?)\.? ?:", text)
    return bool(is_sentence or is_marked) and row.ask(room_topics.REMARKS, Column.ROOM) == "none"


def _in_building(room: NamedRoom, building: str, common: set[str]) -> NamedRoom:
    """Every building has its own room 101."""
    is_common = re.fullmatch(r"\d+[A-Za-z]?", room.name) or room.name in common
    return (
        room._replace(name=f"{building[:150]} {room.name[:40]}")
        if is_common and not says_nothing(building)
        else room
    )


def _rooms_beside(row: Row, slots: list[Placed]) -> list[str]:
    """Where columns of times and of rooms take turns, each meeting has the room that stands with it."""
    rooms = row.table.places[Column.ROOM]
    times = [at for column in TIME_COLUMNS for at in row.table.places[column]]
    if len(rooms) < 2 or row.own(Column.BUILDING) or not any(rooms[0] < at < rooms[-1] for at in times):
        return []
    comes_first = rooms[0] < min(times)
    beside = [rooms[min(len(rooms) - 1, bisect(rooms, placed.column) - comes_first)] for placed in slots]
    return [TOGETHER.join(room.name for room in row.read_at(at, read_rooms) or ()) for at in beside]


def pair_rooms(
    row: Row, rooms: list[NamedRoom], slots: list[Placed], common: set[str]
) -> tuple[list[NamedRoom], list[Placed]]:
    """All the rooms that the row names, and its meetings with their rooms."""
    beside = [room for placed in slots if placed.room for room in read_rooms(placed.room)]
    if row.own(Column.DISCIPLINE_ID):  # our own export lists the rooms that may be chosen
        return rooms + beside, slots
    if not rooms:
        return beside, slots
    buildings = split(r"[;\n|]", row.own(Column.BUILDING))
    if len(buildings) in (1, len(rooms)):
        rooms = [_in_building(*pair, common) for pair in zip(rooms, cycle(buildings))]
    names = [room.name for room in rooms]
    daily = [replace(one, slot=Slot((day,), one.slot.spans)) for one in slots for day in one.slot.days]
    if by_column := _rooms_beside(row, slots):
        own = by_column
    elif any(room.days for room in rooms):
        slots = daily or slots
        own = [
            TOGETHER.join(
                room.name for room in rooms if set(placed.slot.days) <= set(room.days or placed.slot.days)
            )
            for placed in slots
        ]
    elif len(set(names)) < 2:
        own = names[:1] * len(slots)
    elif len(names) == len(slots) == len(daily) and "/" not in row.text(Column.ROOM):
        own = names
    elif len(lines := row.text(Column.ROOM).splitlines()) == len(slots) > 1:
        own = [TOGETHER.join(room.name for room in read_rooms(line)) for line in lines]
    else:
        is_timed = any(placed.slot.spans for placed in slots)
        topic = room_topics.several_rooms(is_timed, is_slashed="/" in row.text(Column.ROOM))
        answer = row.ask(topic, Column.ROOM)
        if answer == "in-order" and len(names) == len(daily):
            slots, own = daily, names
        elif answer == "both":
            own = [TOGETHER.join(dict.fromkeys(names))] * len(slots)
            rooms = rooms if is_timed else [NamedRoom(TOGETHER.join(dict.fromkeys(names)))]
        else:
            own = [""] * len(slots)
    return rooms + beside, [replace(one, room=one.room or room) for one, room in zip(slots, own, strict=True)]
