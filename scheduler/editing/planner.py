"""What dropping a meeting on a cell means: a move to it, or a swap with what is there."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from scheduler.catalog.times import stretches_of
from scheduler.editing.moves import Effect, Move, MoveChecker
from scheduler.editing.rooms import find_room, looks_free, rank_rooms
from scheduler.engine.problem import Lesson, in_room
from scheduler.engine.week import Time
from scheduler.meetings import Meeting


@dataclass(frozen=True)
class Selection:
    """What has been picked up: a meeting, some of its periods, or unplaced periods."""

    discipline: str
    length: int
    lessons: tuple[Lesson, ...] = ()  # in clock order; none if it is unplaced


class Placement(NamedTuple):
    """A selection, and the day and row on which it is to start."""

    selection: Selection
    day: str
    row: int
    room: str | None = None  # one to prefer to its present room


class Plan(NamedTuple):
    move: Move  # the lessons of the selection come first
    effect: Effect

    @property
    def is_swap(self) -> bool:
        return len({lesson.discipline for lesson in self.move.put}) > 1


class Planner:
    """Plans the drops of a selection on one week, whose meetings are `shown`."""

    def __init__(
        self, checker: MoveChecker, shown: Sequence[Meeting], selection: Selection, keep_rooms: bool
    ) -> None:
        self.checker, self.selection, self.keep_rooms = checker, selection, keep_rooms
        self.week = checker.problem.week
        self.others = [meeting for meeting in shown if not set(meeting.lessons) & set(selection.lessons)]
        self.standard_times = checker.own_rules.standard_times(selection.discipline)
        self._options = (self.standard_times and self.standard_times.options) or ()
        self._plans: dict[tuple[Placement, ...], Plan | None] = {}

    def plan(self, time: Time) -> Plan | None:
        """The best way to drop on a cell or, if none is allowed, the one that breaks the fewest rules."""
        row = self.week.position[time.period]
        there = self._meetings_at(time)
        if standard := self._standard_moves(time):
            plan = self._first_allowed(standard)
            if not (plan and plan.effect.broken and there):
                return plan
        if any(lesson.time == time for lesson in self.selection.lessons):
            return self._plan_for((Placement(self.selection, time.day, row),))
        # Try starting on the cell first, and then each earlier start that still covers it.
        starts = range(row, row - self.selection.length, -1)
        moves: list[tuple[Placement, ...]] = [(Placement(self.selection, time.day, top),) for top in starts]
        if not (there and self.selection.lessons):
            return self._first_allowed(moves)
        in_the_way = [meeting for meeting in there if self._is_in_the_way(meeting, self.selection)]
        partners = [_whole(meeting) for meeting in in_the_way or there]
        pairs = [places for other in partners for places in self._swaps(other)]
        windows = [places for other in partners for places in self._window_swaps(other)]
        # Meetings of other subgroups or other kinds of week can share the cell.
        sharing = [] if in_the_way else moves
        return self._first_allowed([*sharing, *self._cheapest_first(pairs), *self._cheapest_first(windows)])

    def is_outside_standard_times(self, time: Time) -> bool:
        """Whether no standard time has this cell. It saves most of the full checks in a long week."""
        if not self._keeps_standard_times or self._meetings_at(time):
            return False
        return not any(time in option for option in self._options)

    @cached_property
    def _keeps_standard_times(self) -> bool:
        name = self.selection.discipline
        own = {lesson.time for lesson in self.checker.timetable.lessons_of("discipline", name)}
        is_placed = len(own) == self.checker.problem.disciplines[name].periods
        return is_placed and any(option >= own for option in self._options)

    def _meetings_at(self, time: Time) -> list[Meeting]:
        return [m for m in self.others if m.day == time.day and time.period in m.periods and not m.fixed]

    def _standard_moves(self, time: Time) -> list[tuple[Placement, ...]]:
        """Moves of the whole discipline to standard times in which the selection covers a cell."""
        row, length = self.week.position[time.period], self.selection.length
        starts = ((time.day, top) for top in range(row, row - length, -1))
        return [places for start in starts for places in self._standard_placements.get(start, ())]

    @cached_property
    def _standard_placements(self) -> dict[tuple[str, int], list[tuple[Placement, ...]]]:
        """The moves of the whole discipline to each of its standard times, by the selection's new start."""
        name, timetable = self.selection.discipline, self.checker.timetable
        meetings = [Selection(name, len(one), tuple(one)) for one in timetable.meetings_of(name)]
        options, periods = self._options, sum(one.length for one in meetings)
        if len(meetings) < 2 or self.selection not in meetings or any(len(x) > periods for x in options):
            return {}
        others = sorted((one for one in meetings if one != self.selection), key=lambda one: one.length)
        found = defaultdict(list)
        for option in options:
            stretches = sorted(stretches_of(self.week, option), key=lambda stretch: len(stretch[1]))
            is_present = option == {lesson.time for one in meetings for lesson in one.lessons}
            for first in () if is_present else stretches:
                ordered = [first, *(stretch for stretch in stretches if stretch != first)]
                if [len(rows) for _, rows in ordered] == [one.length for one in (self.selection, *others)]:
                    room = self._room_for_all(option)
                    pairs = zip((self.selection, *others), ordered, strict=True)
                    places = tuple(Placement(one, day, rows[0], room) for one, (day, rows) in pairs)
                    found[first[0], first[1][0]].append(places)
        return found

    def _room_for_all(self, times: Collection[Time]) -> str | None:
        """The best room that is free at all of these times, if the discipline has only one now."""
        name, timetable = self.selection.discipline, self.checker.timetable
        own = timetable.lessons_of("discipline", name)
        if self.keep_rooms or len({lesson.room for lesson in own}) > 1:
            return None
        lessons = [Lesson(name, *time, own[0].room) for time in times]
        ranked = rank_rooms(timetable, lessons)
        return next((x for x in ranked if all(looks_free(timetable, x, [one], own) for one in lessons)), None)

    def _is_in_the_way(self, meeting: Meeting, selection: Selection) -> bool:
        problem, names = self.checker.problem, (meeting.discipline, selection.discipline)
        first, second = (set(problem.attendance.people[name]) for name in names)
        return problem.share_a_week(*names) and (self.keep_rooms or not first.isdisjoint(second))

    def _swaps(self, other: Selection) -> Iterator[tuple[Placement, ...]]:
        """Each takes the other's place. Where their lengths differ, either the starts or the ends line up."""
        return product(self._in_place_of(self.selection, other), self._in_place_of(other, self.selection))

    def _window_swaps(self, other: Selection) -> Iterator[tuple[Placement, ...]]:
        """Swap the longer meeting with the shorter one and with the neighbours that are also in its way."""
        for short, long in ((self.selection, other), (other, self.selection)):
            if short.length <= long.length:
                yield from self._exchanges(short, long)

    def _exchanges(self, short: Selection, long: Selection) -> Iterator[tuple[Placement, ...]]:
        day, top = self._start(long)
        for place in self._in_place_of(long, short):
            window = range(place.row, place.row + long.length)
            neighbours = [
                _whole(m)
                for m in self.others
                if m.day == place.day
                and not m.fixed
                and self._is_in_the_way(m, long)
                and all(self.week.position[p] in window for p in m.periods)
            ]
            displaced = [short, *(selection for selection in neighbours if selection not in (short, long))]
            places = [
                place,
                *(
                    Placement(selection, day, top + self._start(selection)[1] - place.row)
                    for selection in displaced
                ),
            ]
            yield tuple(sorted(places, key=lambda place: place.selection != self.selection))

    def _in_place_of(self, selection: Selection, other: Selection) -> list[Placement]:
        day, row = self._start(other)
        return [
            Placement(selection, day, top)
            for top in dict.fromkeys((row, row + other.length - selection.length))
        ]

    def _start(self, selection: Selection) -> tuple[str, int]:
        return selection.lessons[0].day, self.week.position[selection.lessons[0].period]

    def _cheapest_first(self, choices: Sequence[tuple[Placement, ...]]) -> list[tuple[Placement, ...]]:
        return sorted(choices, key=lambda places: plan.effect.cost if (plan := self._plan_for(places)) else 0)

    def _first_allowed(self, choices: Sequence[tuple[Placement, ...]]) -> Plan | None:
        misses = []
        for plan in filter(None, map(self._plan_for, choices)):
            if not plan.effect.broken:
                return plan
            misses.append(plan)
        return min(misses, key=lambda plan: len({b.rule for b in plan.effect.broken}), default=None)

    def _plan_for(self, places: tuple[Placement, ...]) -> Plan | None:
        if places not in self._plans:
            move = self._move(self._with_companions(places))
            self._plans[places] = move and Plan(move, self.checker.effect_of(move))
        return self._plans[places]

    def _with_companions(self, places: Sequence[Placement]) -> list[Placement]:
        """Add the meetings that a hard rule makes start together with those that move."""
        found, timetable = list(places), self.checker.timetable
        moving = {lesson for place in places for lesson in place.selection.lessons}
        for selection, day, row, _ in found:  # it grows during the loop
            names = self.checker.own_rules.starting_with(selection.discipline) if selection.lessons else ()
            movable = (name for name in names if not timetable.problem.disciplines[name].fixed)
            for meeting in (meeting for name in movable for meeting in timetable.meetings[name]):
                if meeting[0].time == selection.lessons[0].time and moving.isdisjoint(meeting):
                    moving.update(meeting)
                    companion = Selection(meeting[0].discipline, len(meeting), tuple(meeting))
                    found.append(Placement(companion, day, row))
        return found

    def _move(self, places: Sequence[Placement]) -> Move | None:
        """None if a meeting would run out of its shift or over its own discipline, or if nothing changes."""
        taken = tuple(lesson for place in places for lesson in place.selection.lessons)
        put: tuple[Lesson, ...] = ()
        for selection, day, top, preferred in places:
            rows = range(top, top + selection.length)
            if top < 0 or rows.stop > len(self.week.periods) or len(self.week.stretches(rows)) > 1:
                return None
            room = preferred or (selection.lessons[0].room if selection.lessons else None)
            lessons = [Lesson(selection.discipline, day, self.week.periods[row].id, room) for row in rows]
            if not (self.keep_rooms and room):
                room = find_room(self.checker.timetable, lessons, taken, put)
            put += in_room(lessons, room)
        move = Move(taken, put)
        unchanged = {lesson[:3] for lesson in taken} == {lesson[:3] for lesson in put}
        return None if unchanged or self.checker.overlaps_itself(move) else move


def _whole(meeting: Meeting) -> Selection:
    return Selection(meeting.discipline, len(meeting.periods), tuple(meeting.lessons))
