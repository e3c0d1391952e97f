"""What no real timetable has, and so shows that some rows mean something else than they seem to."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import product

from timetabling.intake.sheets import class_topics, room_topics, topics
from timetabling.intake.sheets.cells.rooms import looks_like_a_room
from timetabling.intake.sheets.cells.words import form_of, plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.looks import is_surely_a_person, share
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.room_names import rename_room
from timetabling.intake.sheets.slots import Placed

OTHER_PART = re.compile(
    r"(?i:\b(?:prof(?:a|essora?)?|dra?)[.:ª] ?[^\W\d]{3}|.\b(?:sala|room) ?\w?\d)|\d:\d\d"
)
LONGEST_NAME = 7  # of a person, in words
CROWD, LARGE_CROWD = 3, 5  # unrelated lessons at once, which no single room holds


def drop_crowded(lines: list[Line]) -> None:
    """What usually has several unrelated lessons at once is a building or a placeholder.

    If it is named as the others are, the times more likely clash, which is told later.
    """
    rooms = {room.name for line in lines for room in line.rooms}
    forms = Counter(map(form_of, rooms))
    are_numbered = share(list(rooms), lambda name: re.search(r"\d", name)) > 0.8
    for name, own, size in _crowded(lines, lambda line, placed: [placed.room], lambda line: line.professors):
        is_unlike = are_numbered and not (re.search(r"\d", name) or looks_like_a_room(name))
        if size >= (2 if is_unlike else CROWD if forms[form_of(name)] <= CROWD else LARGE_CROWD):
            for line in own:
                if line.row.ask(room_topics.CROWDED_ROOMS, Column.ROOM, f"“{name}”") == "none":
                    rename_room(line, name, "")
    for name, own, size in _crowded(
        lines, lambda line, placed: line.professors or [], lambda line: line.rooms
    ):
        for line in own if size >= LARGE_CROWD and not is_surely_a_person(name) else ():
            if line.row.ask(class_topics.POSTS, Column.PROFESSOR) == "none":
                line.professors = [one for one in line.professors or () if one != name]


def _crowded(
    lines: list[Line],
    holders: Callable[[Line, Placed], list[str]],
    link: Callable[[Line], Sequence[Hashable] | None],
) -> list[tuple[str, list[Line], int]]:
    """Each holder that often has unrelated lessons at once, with its lines and the number of such lessons."""
    held: defaultdict[str, defaultdict[Hashable, list[Line]]] = defaultdict(lambda: defaultdict(list))
    for line in lines:
        for placed in line.slots if not line.id else ():
            for name, day in product(filter(None, holders(line, placed)), placed.slot.days):
                held[name][day, placed.slot.spans[:1], placed.weeks or line.weeks].append(line)

    def unrelated(own: list[Line]) -> int:
        """Lines with one name or one `link` may well be one lesson."""
        links = {tuple(link(line) or [id(line)]) for line in own}
        return min(len(links), len({plain(line.name) for line in own}))

    found = []
    for name, times in held.items():
        sizes = sorted(
            size for own in times.values() for size in [len(own) > 1 and unrelated(own)] * len(own)
        )
        if (size := sizes[int(0.7 * len(sizes))]) > 1:
            found.append(
                (name, list({id(line): line for own in times.values() for line in own}.values()), size)
            )
    # A placeholder is an exception. Where crowds are everywhere, the times clash.
    crowds = sum(size >= CROWD for _name, _lines, size in found)
    return found if crowds <= max(CROWD, 0.05 * len(held)) else []


def ask_about_unsplit(lines: list[Line]) -> None:
    """A name that holds a professor, a room or a time is a cell whose parts were not told apart."""
    for line in lines:
        texts = [
            (Column.DISCIPLINE, line.name),
            *((Column.PROFESSOR, name) for name in line.professors or ()),
        ]
        for column, text in texts if not line.id else ():
            is_mixed = column == Column.PROFESSOR and (
                len(re.findall(r"\w{4,}", text)) > LONGEST_NAME
                or (line.row.table.is_grid and re.search(r"\w\w \S*\d", text))
            )
            if is_mixed or ((line.row.table.is_grid or not line.professors) and OTHER_PART.search(text)):
                line.row.ask(topics.UNSPLIT, column, f"“{text}”")
