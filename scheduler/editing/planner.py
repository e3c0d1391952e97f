"""What dropping a meeting on a cell means: a move to it, or a swap with what is there."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from scheduler.display.tables import Meeting
from scheduler.editing.moves import Effect, Move, Referee
from scheduler.editing.rooms import find_room, in_room
from scheduler.engine.problem import Lesson
from scheduler.engine.week import Time


@dataclass(frozen=True)
class Hand:
    """What has been picked up: a meeting, some of its periods, or periods from the tray."""

    discipline: str
    length: int
    lessons: tuple[Lesson, ...] = ()  # in clock order; none if it comes from the tray


class Trip(NamedTuple):
    """A hand, and the day and row on which it is to start."""

    hand: Hand
    day: str
    row: int


class Plan(NamedTuple):
    move: Move  # the lessons of the hand come first
    effect: Effect


class Planner:
    """Plans drops on one week, whose meetings are `shown`. On a room's week, they keep their room."""

    def __init__(self, referee: Referee, shown: Sequence[Meeting], hand: Hand, keep_rooms: bool) -> None:
        self.referee, self.hand, self.keep_rooms = referee, hand, keep_rooms
        self.week = referee.problem.week
        self.others = [meeting for meeting in shown if not set(meeting.lessons) & set(hand.lessons)]
        self._plans: dict[tuple[Trip, ...], Plan | None] = {}

    def plan(self, time: Time) -> Plan | None:
        """The best way to drop on a cell or, if none is allowed, the nearest miss, if there is one."""
        row = self.week.position[time.period]
        there = [m for m in self.others if m.day == time.day and time.period in m.periods and not m.fixed]
        if any(lesson.time == time for lesson in self.hand.lessons):
            return self._judged((Trip(self.hand, time.day, row),))
        if not (there and self.hand.lessons):
            # Start on the cell or, where that does not fit, early enough to end nearer to it.
            starts = range(row, row - self.hand.length, -1)
            return self._first_allowed([(Trip(self.hand, time.day, top),) for top in starts])
        partners = [_held(meeting) for meeting in there]
        pairs = [trips for other in partners for trips in self._swaps(other)]
        windows = [trips for other in partners for trips in self._window_swaps(other)]
        return self._first_allowed([*self._cheapest_first(pairs), *self._cheapest_first(windows)])

    def _swaps(self, other: Hand) -> Iterator[tuple[Trip, ...]]:
        """Each takes the other's place. Where their lengths differ, either the starts or the ends line up."""
        return product(self._in_place_of(self.hand, other), self._in_place_of(other, self.hand))

    def _window_swaps(self, other: Hand) -> Iterator[tuple[Trip, ...]]:
        """The longer changes places with the shorter and the neighbours that it needs out of the way."""
        short, long = sorted((self.hand, other), key=lambda hand: hand.length)
        day, top = self._start(long)
        for trip in self._in_place_of(long, short):
            window = range(trip.row, trip.row + long.length)
            neighbours = [
                _held(m)
                for m in self.others
                if m.day == trip.day
                and not m.fixed
                and all(self.week.position[p] in window for p in m.periods)
            ]
            displaced = [short, *(hand for hand in neighbours if hand not in (short, long))]
            trips = [trip, *(Trip(hand, day, top + self._start(hand)[1] - trip.row) for hand in displaced)]
            yield tuple(sorted(trips, key=lambda trip: trip.hand != self.hand))

    def _in_place_of(self, hand: Hand, other: Hand) -> list[Trip]:
        day, row = self._start(other)
        return [Trip(hand, day, top) for top in dict.fromkeys((row, row + other.length - hand.length))]

    def _start(self, hand: Hand) -> tuple[str, int]:
        return hand.lessons[0].day, self.week.position[hand.lessons[0].period]

    def _cheapest_first(self, choices: Sequence[tuple[Trip, ...]]) -> list[tuple[Trip, ...]]:
        return sorted(choices, key=lambda trips: plan.effect.cost if (plan := self._judged(trips)) else 0)

    def _first_allowed(self, choices: Sequence[tuple[Trip, ...]]) -> Plan | None:
        misses = []
        for plan in filter(None, map(self._judged, choices)):
            if not plan.effect.broken:
                return plan
            misses.append(plan)
        return min(misses, key=lambda plan: len({b.rule for b in plan.effect.broken}), default=None)

    def _judged(self, trips: tuple[Trip, ...]) -> Plan | None:
        if trips not in self._plans:
            move = self._move(trips)
            self._plans[trips] = move and Plan(move, self.referee.judge(move))
        return self._plans[trips]

    def _move(self, trips: Sequence[Trip]) -> Move | None:
        """None if a meeting would run out of its shift or over its own discipline, or if nothing changes."""
        taken = tuple(lesson for trip in trips for lesson in trip.hand.lessons)
        put: tuple[Lesson, ...] = ()
        for hand, day, top in trips:
            rows = range(top, top + hand.length)
            if top < 0 or rows.stop > len(self.week.periods) or len(self.week.stretches(rows)) > 1:
                return None
            room = hand.lessons[0].room if hand.lessons else None
            lessons = [Lesson(hand.discipline, day, self.week.periods[row].id, room) for row in rows]
            if not (self.keep_rooms and room):
                room = find_room(self.referee.timetable, lessons, taken, put)
            put += in_room(lessons, room)
        move = Move(taken, put)
        unchanged = {lesson[:3] for lesson in taken} == {lesson[:3] for lesson in put}
        return None if unchanged or self.referee.doubles(move) else move


def _held(meeting: Meeting) -> Hand:
    return Hand(meeting.discipline, len(meeting.periods), tuple(meeting.lessons))
