"""Rooms for all the published meetings that lack one. Those that have a good one keep it.

1. The disciplines with the fewest rooms to choose from go first, and then the largest.
2. Each takes the smallest room that seats it and is free for all of its meetings, or else one per meeting.
3. A meeting that finds none displaces others of this plan, if those can find rooms in the same way.
4. What is still left takes the largest free room, though it is too small.
5. Moves that break a hard rule, such as the time to travel between buildings, are dropped.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from scheduler.editing.published_rooms.changing import Moves, broken_rules
from scheduler.editing.published_rooms.occupancy import Occupancy, Option, PublishedMeeting

LONGEST_CHAIN = 4  # of meetings that make way for one another
MOST_DISPLACED = 2  # from one room
# Both count the rooms that are looked at in step 3, so that the same data gives the same plan.
TRIES_A_MEETING, MOST_TRIES = 50_000, 5_000_000


class RoomPlan(NamedTuple):
    moves: Moves
    left: list[PublishedMeeting]  # that lack a room still


def plan_campus_rooms(occupancy: Occupancy, also_overfull: bool = False) -> RoomPlan:
    """With `also_overfull`, a meeting whose room is too small moves too, if a larger one can be had."""
    planner, lacking, overfull = _Planner(occupancy), [], []
    for meetings in occupancy.meetings.values():
        for meeting in meetings:
            discipline, problem = occupancy.discipline_of(meeting), occupancy.problem
            if meeting.room not in problem.rooms_for(discipline):
                lacking += [meeting] * problem.needs_room(discipline)
            elif also_overfull and planner.unseated(meeting, meeting.room):
                overfull.append(meeting)
    planner.place(lacking)
    planner.place(overfull)
    moves = dict(planner.moves)
    while moves and (broken := broken_rules(occupancy, moves)[1]):
        wrong = {lesson for breach in broken for lesson in breach.lessons}
        fewer = {x: room for x, room in moves.items() if wrong.isdisjoint(occupancy.lessons_of(x, room))}
        moves = fewer if len(fewer) < len(moves) else {}
    return RoomPlan(moves, [meeting for meeting in lacking if meeting not in moves])


class _Planner:
    def __init__(self, occupancy: Occupancy) -> None:
        self.occupancy, self.sets = occupancy, occupancy.problem.room_sets
        self.moves: dict[PublishedMeeting, str] = {}
        self._unusable = {
            room: mask | occupancy.booked["weekly"][room] for room, mask in occupancy.closed.items()
        }
        self._taken = {room: self._times_taken(room) for room in self._unusable}
        self._pinned = {pin[:3]: pin.room for pin in occupancy.problem.pinned if pin.room}
        self._undo_log: list[tuple[PublishedMeeting, str | None]] = []  # each meeting's previous room
        self._tries, self._limit = 0, 0

    def unseated(self, meeting: PublishedMeeting, room: str | None) -> int:
        seats = self.occupancy.problem.rooms[room].capacity if room else 0
        return max(0, self.occupancy.discipline_of(meeting).students - seats)

    def place(self, meetings: Sequence[PublishedMeeting]) -> None:
        by_discipline = defaultdict(list)
        for meeting in sorted(meetings, key=self._urgency):
            by_discipline[meeting.entry.key].append(meeting)
        for some in by_discipline.values():
            if not self._take_free(some, _seats_all):
                for meeting in some:
                    self._take_free([meeting], _seats_all)
        for meeting in (one for some in by_discipline.values() for one in some if one not in self.moves):
            self._limit = min(self._tries + TRIES_A_MEETING, MOST_TRIES)
            any(self._displace(meeting, _seats_all, {meeting}, depth) for depth in range(1, LONGEST_CHAIN))
        for meeting in (one for some in by_discipline.values() for one in some if one not in self.moves):
            self._take_smaller_room(meeting)

    def _take_smaller_room(self, meeting: PublishedMeeting) -> None:
        if any(option.room == meeting.room for option in self._options(meeting)):
            now = self.unseated(meeting, meeting.room)
            self._take_free([meeting], lambda option: option.unseated < now)
        elif not self._take_free([meeting], bool):
            self._limit = min(self._tries + TRIES_A_MEETING, 2 * MOST_TRIES)
            any(self._displace(meeting, bool, {meeting}, depth) for depth in range(1, LONGEST_CHAIN))

    def _options(self, meeting: PublishedMeeting) -> list[Option]:
        return self.occupancy.options(meeting, listed_only=True)

    def _urgency(self, meeting: PublishedMeeting) -> tuple[int, ...]:
        students = self.occupancy.discipline_of(meeting).students
        return not self._pin_of(meeting), len(self._options(meeting)), -students, -meeting.when.bit_count()

    def _pin_of(self, meeting: PublishedMeeting) -> str | None:
        return self._pinned.get(self.occupancy.lessons_of(meeting, None)[0][:3]) if self._pinned else None

    def _take_free(self, meetings: Sequence[PublishedMeeting], accepts: Callable[[Option], bool]) -> bool:
        """One room for all of these: that of a pin, one that the discipline has already, or else the best."""
        first, when = meetings[0], reduce(or_, (meeting.when for meeting in meetings))
        options, taken, dated = self._options(first), self._taken, self.occupancy.booked["once"]
        if any(self._options(x) is not options or self._pin_of(x) != self._pin_of(first) for x in meetings):
            return False
        free = [option for option in options if not taken[option.room] & when and accepts(option)]
        if not free:
            return False
        pinned = self._pin_of(first)
        usual = {self.moves.get(one, one.room) for one in self.occupancy.meetings[first.entry.key]}
        best = min(
            free,
            key=lambda x: (
                x.room != pinned,
                x.unseated,
                dated[x.room] & when > 0,
                x.cost,
                x.room not in usual,
            ),
        )
        for meeting in meetings:
            self._move(meeting, best.room)
        return True

    def _displace(
        self,
        meeting: PublishedMeeting,
        accepts: Callable[[Option], bool],
        chain: set[PublishedMeeting],
        depth: int,
    ) -> bool:
        """Take a free room or, up to `depth` times, one whose meetings find others."""
        if self._tries >= self._limit:
            return False
        options = self._options(meeting)
        self._tries += len(options)
        if self._take_free([meeting], accepts):
            return True
        for option in filter(accepts, options if depth else ()):
            if self._tries >= self._limit:
                break
            self._tries += 10  # looking inside a room takes about as long as passing over ten
            others = self.occupancy.meetings_in(option.room, meeting.when)
            can_leave = all(
                one in self.moves and one not in chain and not self._pin_of(one) for one in others
            )
            if self._unusable[option.room] & meeting.when or len(others) > MOST_DISPLACED or not can_leave:
                continue
            mark, limits = len(self._undo_log), [self.unseated(one, self.moves[one]) for one in others]
            for other in others:
                self._move(other, None)
            self._move(meeting, option.room)
            if all(
                self._displace(
                    other, accepts if accepts is bool else _within(most), {*chain, *others}, depth - 1
                )
                for other, most in zip(others, limits, strict=True)
            ):
                return True
            while len(self._undo_log) > mark:
                self._put(*self._undo_log.pop())
        return False

    def _move(self, meeting: PublishedMeeting, room: str | None) -> None:
        self._undo_log.append((meeting, self.moves.get(meeting)))
        self._put(meeting, room)

    def _put(self, meeting: PublishedMeeting, room: str | None) -> None:
        """Move a meeting. Its published room stays taken, so any move can be dropped without a clash."""
        inside, old = self.occupancy.inside, self.moves.pop(meeting, None)
        for part in self.sets.taken_by(old) if old else ():
            inside[part].remove(meeting)
        if room:
            self.moves[meeting] = room
            for part in self.sets.taken_by(room):
                inside[part].append(meeting)
        for name in self.sets.overlapping(filter(None, (old, room))):
            self._taken[name] = self._times_taken(name)

    def _times_taken(self, room: str) -> int:
        meetings = (one for part in self.sets.taken_by(room) for one in self.occupancy.inside[part])
        return reduce(or_, (meeting.when for meeting in meetings), self._unusable[room])


def _seats_all(option: Option) -> bool:
    return not option.unseated


def _within(unseated: int) -> Callable[[Option], bool]:
    return lambda option: option.unseated <= unseated
