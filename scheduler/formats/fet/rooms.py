"""The rooms of a FET file.

An activity in a virtual room occupies one real room from each of that room's lists. Each such choice of real
rooms becomes a set of rooms, with the virtual room's capacity and building.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from random import Random

from scheduler.engine.entities import UNKNOWN_CAPACITY
from scheduler.engine.problem import Room
from scheduler.engine.room_sets import MOST_PARTS, name_of_set
from scheduler.formats.fet.document import Node
from scheduler.formats.fet.names import UniqueNames, ids_for

MOST_CHOICES = 200  # for one virtual room
MOST_CHOICES_IN_ALL = 2000
LONGEST_LIST = 500  # of real rooms; the rest of a longer list is not used


class Rooms:
    """Every room of the file has an id. `all` holds the problem's rooms: the real ones, and the sets."""

    def __init__(self, root: Node, constraints: Sequence[Node], are_buildings: bool) -> None:
        nodes = {node.text("Name"): node for node in root.listed("Rooms_List", "Room")}
        buildings = ids_for(filter(None, (node.text("Building") for node in nodes.values())))
        self.ids = ids_for(nodes)  # by FET's name
        self.all: dict[str, Room] = {}
        self.choices: dict[str, tuple[str, ...]] = {}  # the problem's rooms for each room of the file
        self.sampled: set[str] = set()  # the virtual rooms that have more choices than were kept
        self._unused_names = UniqueNames(self.ids.values())
        real = {name: self.ids[name] for name, node in nodes.items() if not node.flag("Virtual")}
        self._most = max(1, min(MOST_CHOICES, MOST_CHOICES_IN_ALL // max(1, len(nodes) - len(real))))
        self._locked: defaultdict[str, dict[frozenset[str], None]] = defaultdict(dict)
        for constraint in constraints:
            if locked := constraint.all_of("Real_Room", real):
                self._locked[constraint.one_of("Room", self.ids)][frozenset(locked)] = None
        for name, node in nodes.items():
            room = Room(
                self.ids[name],
                node.integer("Capacity", UNKNOWN_CAPACITY, UNKNOWN_CAPACITY),
                building=self.ids[name] if are_buildings else buildings.get(node.text("Building")),
            )
            lists = [one.all_of("Real_Room", real) for one in node.children("Set_of_Real_Rooms")]
            rooms = [room] if name in real else self._sets_for(room, lists)
            self.all |= {one.id: one for one in rooms}
            self.choices[room.id] = tuple(one.id for one in rooms)
        self.in_file = {choice: room for room, choices in self.choices.items() for choice in choices}

    def _sets_for(self, virtual: Room, lists: Sequence[Sequence[str]]) -> list[Room]:
        """The choices that the file's locks name are always among them."""
        if not 2 <= len(lists) <= MOST_PARTS:
            return []
        choices, is_complete = _one_from_each(lists, self._most)
        if not is_complete:
            self.sampled.add(virtual.id)
            for locked in self._locked[virtual.id]:
                if len(locked) == len(lists):
                    narrowed = [[room for room in rooms if room in locked] for rooms in lists]
                    choices = _one_from_each(narrowed, self._most)[0] | choices
        elif len(choices) == 1:
            return [replace(virtual, parts=parts) for parts in choices.values()]
        return [
            replace(virtual, id=self._unused_names.take(f"{virtual.id} ({name_of_set(parts)})"), parts=parts)
            for parts in choices.values()
        ]

    def matching(self, room: str, real_rooms: Collection[str] = ()) -> list[str]:
        """The problem's rooms for a room of the file. A lock on a virtual room may name its real rooms."""
        wanted = set(real_rooms)
        return [name for name in self.choices.get(room, ()) if wanted.issubset(self.all[name].parts)]

    def named_by(self, constraint: Node) -> list[str]:
        """The ids of the file's rooms that a constraint lists."""
        return [*constraint.all_of("Room", self.ids), *constraint.all_of("Preferred_Room", self.ids)]


def _one_from_each(
    lists: Sequence[Sequence[str]], most: int
) -> tuple[dict[frozenset[str], tuple[str, ...]], bool]:
    """The ways to take a different room from each list, and whether those are all.

    Of more than `most`, a random sample is kept, so that the choices are spread over all the rooms.
    """
    pick, is_complete = Random(0), all(len(rooms) <= LONGEST_LIST for rooms in lists)
    choices: dict[frozenset[str], tuple[str, ...]] = {frozenset(): ()}
    for rooms in lists:
        choices = {
            taken | {room}: (*in_order, room)
            for taken, in_order in choices.items()
            for room in rooms[:LONGEST_LIST]
            if room not in taken
        }
        if len(choices) > most:
            choices, is_complete = dict(pick.sample(list(choices.items()), most)), False
    return choices, is_complete
