"""The rooms that a sheet would create: some are placeholders, and some are one room in two spellings."""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import combinations, product

from timetabling.intake.sheets import room_topics
from timetabling.intake.sheets.cells.abbreviations import is_short_for
from timetabling.intake.sheets.cells.names import NOBODY
from timetabling.intake.sheets.cells.rooms import TOGETHER
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.rooms import Rooms, short_form

PENDING = re.compile(rf"{NOBODY.pattern}|tb[ad]$|\bassign|\balloc|\bcampus\b|^by |\bh[iy]brid|\?")
IDLE_WORDS = {"sala", "aula", "salon", "room", "hall", "building", "no", "de", "del", "da", "do"}
MOST_COMPARED = 40  # names with the same numbers

Uses = Mapping[str, Mapping[Hashable, str]]  # each room's disciplines, by time


def settle_room_names(lines: list[Line], stored: Rooms) -> None:
    lines = [line for line in lines if line.rooms and not line.id]
    uses: defaultdict[str, dict[Hashable, str]] = defaultdict(dict)
    for line in lines:
        for room in line.rooms:
            uses[room.name] |= {} if line.slots else {line.row.where: line.name}
        for placed in line.slots:
            for name, day in product(placed.room.split(TOGETHER), placed.slot.days):
                uses[name][day, placed.slot.spans[:1]] = line.name
    new = {name for name in uses if name and plain(name) not in stored.known}
    pending = {name for name in new if PENDING.search(plain(name)) and not re.search(r"\d", name)}
    usual = _usual_spellings({name: uses[name] for name in uses if name and name not in pending})
    for line in lines:
        for name in [room.name for room in line.rooms if room.name in new]:
            if name in pending and line.row.ask(room_topics.PLACEHOLDERS, Column.ROOM, f"“{name}”") == "none":
                rename_room(line, name, "")
            elif name in usual:
                both = f"“{name}”, “{usual[name]}”"
                if line.row.ask(room_topics.SIMILAR_NAMES, Column.ROOM, both) == "same":
                    rename_room(line, name, usual[name])


def rename_room(line: Line, name: str, other: str) -> None:
    """With no other name, the line loses the room."""
    rooms = (room._replace(name=other) if room.name == name else room for room in line.rooms)
    line.rooms = [room for room in rooms if room.name]
    for at, placed in enumerate(line.slots):
        names = (other if one == name else one for one in placed.room.split(TOGETHER))
        line.slots[at] = replace(placed, room=TOGETHER.join(dict.fromkeys(filter(None, names))))


def _usual_spellings(uses: Uses) -> dict[str, str]:
    """The usual name for each that shortens or misspells it, and is never in use at the same time."""
    words = {name: _words_of(name) for name in uses}
    families = defaultdict(list)
    for name, own in words.items():
        families[tuple(word for word in own if not word.isalpha())].append(name)
    lacks_building = share(list(uses), str.isdecimal) < 0.1  # then `101` is more likely `Oak 101`

    def is_short(short: str, name: str) -> bool:
        own, other = words[short], words[name]
        is_whole = len(own) == len(other) or (lacks_building and short.isdecimal() and len(short) > 2)
        is_a_code = any(len(word) < 3 and word not in other for word in own[:1])  # as `S` and `SS` are
        return is_whole and not is_a_code and is_short_for(own, other)

    usual: dict[str, str] = {}
    for names in (names for names in families.values() if 1 < len(names) <= MOST_COMPARED):
        for short in names:
            alike = [name for name in names if is_short(short, name)]
            if all(is_short(*pair) or is_short(*pair[::-1]) for pair in combinations(alike, 2)):
                most = max(alike, key=lambda name: (len(uses[name]), len(name)))
                usual |= {
                    name: most
                    for name in alike
                    if short_form(plain(name)) != short_form(plain(most))
                    and all(uses[most].get(time, own) == own for time, own in uses[name].items())
                }
    return {name: usual.get(most, most) for name, most in usual.items()}


def _words_of(name: str) -> list[str]:
    """`Oak Hall, room 07` has those of `OAK 7`. A letter or a minus sign is part of a number."""
    words = re.findall(
        r"(?:^-)?\d+[a-z]?(?![a-z])|\d+|[^\W\d_]+", re.sub(r"(?<!\d)0+(?=\d)", "", plain(name))
    )
    return [word for word in words if word not in IDLE_WORDS] or words
