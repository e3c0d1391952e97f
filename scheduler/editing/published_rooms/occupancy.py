"""Which rooms are taken when, and which would suit a published meeting."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from scheduler.catalog.models import Term
from scheduler.catalog.weeks import select_kinds
from scheduler.dates.loading import weeks_of
from scheduler.editing.published_rooms.holds import room_holds
from scheduler.editing.rooms import judge_room
from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import Discipline, Lesson
from scheduler.loading.catalog import inverted, load_catalog
from scheduler.loading.commitments import current_versions
from scheduler.loading.scope import SomeDisciplines
from scheduler.models import Semesters
from scheduler.models.snapshot import Entry, Sitting
from scheduler.publishing.freezing import under_bells


@dataclass(frozen=True, eq=False, slots=True)
class PublishedMeeting:
    entry: Entry
    sitting: Sitting  # under today's bells
    times: int  # a mask of the week
    when: int  # a mask with one block of bits for each kind of week, and `times` in each in which it meets
    room: str | None  # None also if its room has left the term


class Option(NamedTuple):
    """A room with the features that a discipline needs, and which no hard rule keeps it out of."""

    room: str
    unseated: int
    is_listed: bool  # whether the discipline allows it already
    cost: int  # of the wishes that it goes against
    seats: int


class Occupancy:
    """Every published meeting of a term, and today's catalog for the disciplines whose `keys` are given."""

    def __init__(self, term: Term, keys: Collection[int]) -> None:
        self.term, self._entries = term, {}
        self.holders: defaultdict[int, list[int]] = defaultdict(list)  # courses, by discipline
        week, rows = term.schedule.week(), current_versions(term).values_list("pk", "published_at", "course")
        for (*_keys, course), version in zip(rows, weeks_of([row[:2] for row in rows]), strict=True):
            then = version.snapshot.week
            has_other_bells = then != week
            for key, entry in version.entries.items():
                self.holders[key].append(course)
                self._entries[key] = under_bells(entry, then, week) if has_other_bells else entry
        courses = tuple({course for key in keys for course in self.holders.get(key, ())})
        wanted = tuple(key for key in keys if key in self._entries)
        self.loaded = load_catalog(SomeDisciplines(term, courses, Semesters.ALL, wanted))
        self.problem, self._names = self.loaded.problem, inverted(self.loaded.discipline_keys)
        self._rooms = inverted(self.loaded.room_keys)
        self._repeats: dict[tuple[str, ...], int] = {}
        self._options: dict[object, list[Option]] = {}

    @cached_property
    def meetings(self) -> dict[int, list[PublishedMeeting]]:
        """The meetings of each given discipline that is published and still in the catalog."""
        entries = (self._entries[key] for key in self._names)
        return {entry.key: [self._meeting(entry, one) for one in entry.sittings] for entry in entries}

    def discipline_of(self, meeting: PublishedMeeting) -> Discipline:
        return self.problem.disciplines[self._names[meeting.entry.key]]

    def lessons_of(self, meeting: PublishedMeeting, room: str | None) -> list[Lesson]:
        name, sitting = self._names[meeting.entry.key], meeting.sitting
        return [Lesson(name, sitting.day, period, room) for period in sitting.periods]

    @cached_property
    def inside(self) -> defaultdict[str, list[PublishedMeeting]]:
        """The meetings in each single room, at the times of the given disciplines. A plan may change it."""
        own = [meeting for some in self.meetings.values() for meeting in some]
        periods: dict[str, set[str]] = {day: set() for day in self.problem.week.days}
        for meeting in own:
            periods[meeting.sitting.day].update(meeting.sitting.periods)
        others = (
            self._meeting(entry, sitting)
            for key, entry in self._entries.items()
            if key not in self._names
            for sitting in entry.sittings
            if not periods[sitting.day].isdisjoint(sitting.periods)
        )
        found = defaultdict(list)
        for meeting in (*own, *others):
            for part in self.problem.room_sets.taken_by(meeting.room) if meeting.room else ():
                found[part].append(meeting)
        return found

    @cached_property
    def closed(self) -> dict[str, int]:
        """For each room, the `when` mask of the times at which it is unavailable."""
        whole, every_week = self.problem.week.mask(None), self._repeat(())
        return {name: (whole & ~self.problem.room_mask(name)) * every_week for name in self.problem.rooms}

    @cached_property
    def booked(self) -> dict[str, defaultdict[str, int]]:
        """For each room, the `when` masks of its "weekly" bookings and of those that happen "once"."""
        found: dict[str, defaultdict[str, int]] = {"weekly": defaultdict(int), "once": defaultdict(int)}
        for hold in room_holds(self.term, self.problem.week):
            rooms = (self._rooms[room.key] for room in hold.occurrence.rooms if room.key in self._rooms)
            for name in self.problem.room_sets.overlapping(rooms):
                found["weekly" if hold.is_weekly else "once"][name] |= hold.times * self._repeat(())
        return found

    def meetings_in(self, room: str, when: int) -> list[PublishedMeeting]:
        parts = self.problem.room_sets.taken_by(room)
        return list(dict.fromkeys(one for part in parts for one in self.inside[part] if one.when & when))

    def options(self, meeting: PublishedMeeting, listed_only: bool = False) -> list[Option]:
        """Suitable rooms, free or not: first those that seat everyone, then listed ones, smallest first."""
        discipline, week = self.discipline_of(meeting), self.problem.week
        rules = tuple(
            number
            for number, rule in enumerate(self._room_rules)
            if (rule.disciplines is None or discipline.id in rule.disciplines)
            and week.mask(rule.times) & meeting.times
        )
        need = discipline.rooms, discipline.room_features, discipline.students, rules, listed_only
        if need not in self._options:
            found = self._unranked(discipline, [self._room_rules[number] for number in rules], listed_only)
            self._options[need] = sorted(found, key=lambda x: (x.unseated, not x.is_listed, x.cost, x.seats))
        return self._options[need]

    def _unranked(self, discipline: Discipline, rules: Sequence[Rule], listed_only: bool) -> Iterable[Option]:
        problem, listed = self.problem, dict.fromkeys(self.problem.rooms_for(discipline))
        # A discipline that lists no room allows every single room already, and one that needs none gets none.
        for name in listed if listed_only or not discipline.rooms else problem.rooms:
            is_barred, cost = judge_room(rules, name)
            has_features = name in listed or problem.features_of(name).issuperset(discipline.room_features)
            if has_features and not is_barred:
                seats = problem.rooms[name].capacity
                yield Option(name, max(0, discipline.students - seats), name in listed, cost, seats)

    @cached_property
    def _room_rules(self) -> list[Rule]:
        return [
            self.problem.with_sets(rule) for rule in self.problem.rules.values() if rule.rooms is not None
        ]

    def _meeting(self, entry: Entry, sitting: Sitting) -> PublishedMeeting:
        bits = self.problem.week.bits_by_day[sitting.day]
        times = sum(bits[period] for period in sitting.periods)
        room = self._rooms.get(sitting.room.key) if sitting.room else None
        return PublishedMeeting(entry, sitting, times, times * self._repeat(entry.weeks), room)

    def _repeat(self, selectors: tuple[str, ...]) -> int:
        """Multiplying a mask by this repeats it for each of these kinds of week."""
        if selectors not in self._repeats:
            kinds, size = list(self.problem.weeks or [""]), len(self.problem.week.times)
            chosen = select_kinds(selectors, kinds) or kinds
            self._repeats[selectors] = sum(1 << size * kinds.index(kind) for kind in chosen)
        return self._repeats[selectors]
