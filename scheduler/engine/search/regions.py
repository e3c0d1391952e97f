"""Choosing regions of a large timetable that share nothing, so that threads can rework them side by side."""

import random
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from scheduler.engine.search.layout import NONE, Array, State


class Region(NamedTuple):
    disciplines: list[int]
    owners: list[int]  # all whose cost its moves can change
    lessons: Array


class Atlas:
    """Who shares what with whom. A *claim* is an owner, or a room as a negative number."""

    def __init__(self, state: State) -> None:
        links, disciplines = state.links.tolist(), state.disciplines
        self.owners = [links[first:end] for first, end in disciplines[["first_link", "end_link"]].tolist()]
        self.lessons = [range(*borders) for borders in disciplines[["first_lesson", "end_lesson"]].tolist()]
        rooms = [(-1 - np.flatnonzero(costs != NONE)).tolist() for costs in state.seat_cost] + [[]]
        self.rooms = [rooms[seating] for seating in disciplines["seating"].tolist()]
        self.members: defaultdict[int, list[int]] = defaultdict(list)
        for discipline, owners in enumerate(self.owners):
            for owner in owners:
                self.members[owner].append(discipline)

    def grow(self, owner: int, size: int, claimed: set[int], rng: random.Random) -> Region:
        """About `size` lessons around an owner, a class at a time, clear of `claimed`, to which it adds."""
        chosen: dict[int, None] = {}
        frontier, visited, lessons = list(self.members[owner]), set(), 0
        while frontier and lessons < size:
            # Earlier finds are likelier, which keeps the region round.
            seed = frontier.pop(int(len(frontier) * rng.random() ** 2))
            home = self.owners[seed][-1]
            if home in visited:
                continue
            visited.add(home)
            for discipline in self.members[home]:
                if (
                    discipline not in chosen
                    and claimed.isdisjoint(self.owners[discipline])
                    and claimed.isdisjoint(self.rooms[discipline])
                ):
                    chosen[discipline] = None
                    lessons += len(self.lessons[discipline])
                    frontier += [
                        other for tie in self.owners[discipline][1:-1] for other in self.members[tie]
                    ]
        region = self.region_of(chosen)
        claimed.update(region.owners, *(self.rooms[discipline] for discipline in chosen))
        return region

    def region_of(self, disciplines: Iterable[int]) -> Region:
        listed = list(disciplines)
        owners = list({owner: None for discipline in listed for owner in self.owners[discipline]})
        return Region(listed, owners, np.array([n for d in listed for n in self.lessons[d]], np.int32))
