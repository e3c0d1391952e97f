"""What happens between two dates. Nothing here reads the database, so a calendar can try changes out."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from itertools import chain, filterfalse
from operator import attrgetter
from typing import Any, NamedTuple

from scheduler.dates.terms import TermDays
from scheduler.engine.week import DAYS, MINUTES_A_DAY
from scheduler.models import DatedChange
from scheduler.models.snapshot import Entry, Named, Snapshot

Resource = tuple[str, int]  # "room", "professor", "class" or "discipline", and its key
IN_ORDER = attrgetter("day", "start", "end", "title")
WHOLE_DAY = (0, MINUTES_A_DAY)


def resources_of(entry: Entry | None, rooms: Iterable[Named], professors: Iterable[Named]) -> set[Resource]:
    found = {("room", room.key) for room in rooms} | {("professor", one.key) for one in professors}
    if entry:
        found |= {("discipline", entry.key), *(("class", group.key) for group in entry.classes)}
    return found


class WeeklyMeeting(NamedTuple):
    weekday: int  # Monday is 0
    start: int  # minutes after midnight
    end: int
    uid: str
    entry: Entry
    rooms: tuple[Named, ...]


class PublishedWeek:
    """A snapshot, indexed by weekday and by resource."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.entries = {entry.key: entry for entry in snapshot.entries}

    @cached_property
    def on_weekday(self) -> list[list[WeeklyMeeting]]:
        found: list[list[WeeklyMeeting]] = [[] for _ in DAYS]
        period = self.snapshot.week.period
        for entry in self.snapshot.entries:
            for uid, day, periods, room in entry.sittings:
                time = DAYS.index(day), period(periods[0]).start, period(periods[-1]).end
                found[time[0]].append(WeeklyMeeting(*time, uid, entry, (room,) if room else ()))
        return found

    @cached_property
    def using(self) -> dict[Resource, list[WeeklyMeeting]]:
        found: dict[Resource, list[WeeklyMeeting]] = {}
        for meeting in chain.from_iterable(self.on_weekday):
            for resource in resources_of(meeting.entry, meeting.rooms, meeting.entry.professors):
                found.setdefault(resource, []).append(meeting)
        return found


@dataclass(frozen=True, eq=False)
class InForce:
    """A published version, and the dates on which it holds."""

    course: int
    term: TermDays
    week: PublishedWeek
    takes_effect_on: date | None = None  # None: from the start
    replaced_on: date | None = None  # None: to the end
    revision: int = 0
    revised_at: datetime | None = None

    def holds_on(self, day: date) -> bool:
        return (self.takes_effect_on or day) <= day < (self.replaced_on or date.max)

    def days_of(self, entry: Entry, days: Iterable[date]) -> list[date]:
        """The dates among `days` on which this version and the entry's kinds of week apply."""
        due, first, end = self.term.lesson_days(entry.weeks), self.takes_effect_on, self.replaced_on
        return [day for day in days if day in due and (not first or first <= day) and (not end or day < end)]


class Occurrence(NamedTuple):
    """A meeting or a booking on one date."""

    day: date
    start: int  # minutes after midnight
    end: int
    uid: str
    title: str
    rooms: tuple[Named, ...]
    professors: tuple[Named, ...]
    entry: Entry | None  # None if it belongs to no discipline
    version: InForce | None
    change: DatedChange | None = None
    usual: "Occurrence | None" = None  # the meeting of the week that `change` replaces
    is_held: bool = True  # False marks the usual place of a meeting that was cancelled or changed

    @property
    def resources(self) -> set[Resource]:
        return resources_of(self.entry, self.rooms, self.professors)

    @property
    def time(self) -> tuple[date, int, int]:
        return self.day, self.start, self.end

    @property
    def is_moved(self) -> bool:
        return self.usual is not None and self.usual.time != self.time


def days_between(first: date, last: date) -> list[date]:
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


class Calendar:
    def __init__(
        self, terms: Mapping[int, TermDays], versions: Iterable[InForce], changes: Iterable[DatedChange]
    ) -> None:
        self.terms = terms
        # A joint discipline is in several versions. It is taken from the one with the lowest revision.
        self.versions = sorted(versions, key=lambda version: version.revision)
        self.changes: dict[int, DatedChange] = {}  # by identity, since some may not be saved yet
        self._changes_on: defaultdict[date, dict[int, DatedChange]] = defaultdict(dict)
        self._replacing: dict[tuple[int | None, date | None, int | None], DatedChange] = {}
        self._of_discipline: dict[int, list[InForce]] = {}
        self._of_course: dict[int, list[InForce]] = {}
        for version in self.versions:
            self._of_course.setdefault(version.course, []).append(version)
        for change in changes:
            self.add(change)

    def between(
        self, first: date, last: date, involving: Collection[Resource] | None = None
    ) -> list[Occurrence]:
        """All that happens on these dates, or all that involves one of some resources, in order of time.

        A meeting that was cancelled, or that left its time or these resources, is listed in its usual place
        too, with `is_held` false.
        """
        return sorted(self.on(days_between(first, last), involving), key=IN_ORDER)

    def on(
        self,
        days: Sequence[date],
        involving: Collection[Resource] | None = None,
        hours: tuple[int, int] = WHOLE_DAY,
    ) -> Iterator[Occurrence]:
        """Like `between`, but unordered, for any dates, and only for what overlaps `hours`."""
        wanted = None if involving is None else frozenset(involving)
        for usual, held in self._weekly_meetings(days, wanted, *hours):
            for day in held:
                yield Occurrence(day, *usual)
        yield from (x for x in self._changes_among(days, wanted) if x.start < hours[1] and hours[0] < x.end)

    def with_dates(
        self, first: date, last: date, involving: Collection[Resource] | None = None
    ) -> Iterator[tuple[Occurrence, list[date]]]:
        """Like `between`, but unordered, and each weekly meeting comes once, with all its dates."""
        days, wanted = days_between(first, last), None if involving is None else frozenset(involving)
        for usual, held in self._weekly_meetings(days, wanted, *WHOLE_DAY):
            yield Occurrence(held[0], *usual), held
        yield from ((one, [one.day]) for one in self._changes_among(days, wanted))

    def add(self, change: DatedChange) -> None:
        self.changes[id(change)] = change
        for day in filter(None, [*change.days, change.usual_day]):
            self._changes_on[day][id(change)] = change
        if change.usual_day:
            self._replacing[change.discipline, change.usual_day, change.usual_start] = change

    def remove(self, change: DatedChange) -> None:
        del self.changes[id(change)]
        for day in filter(None, [*change.days, change.usual_day]):
            self._changes_on[day].pop(id(change), None)
        self._replacing.pop((change.discipline, change.usual_day, change.usual_start), None)

    def change_to_same_meeting(self, change: DatedChange) -> DatedChange | None:
        """The change that already replaces the same meeting."""
        return self._replacing.get((change.discipline, change.usual_day, change.usual_start))

    def version_of(self, discipline: int, day: date) -> InForce | None:
        """A version in force on that date which has the discipline."""
        if discipline not in self._of_discipline:
            self._of_discipline[discipline] = [one for one in self.versions if discipline in one.week.entries]
        return next((version for version in self._of_discipline[discipline] if version.holds_on(day)), None)

    def concerns(self, course: int, change: DatedChange) -> bool:
        """Whether a course made a change, or has its discipline."""
        return change.course_id == course or self._has(course, change.discipline)

    def changes_of(self, course: int) -> list[DatedChange]:
        return [change for change in self.changes.values() if self.concerns(course, change)]

    def is_of(self, course: int, one: Occurrence) -> bool:
        return (
            self.concerns(course, one.change)
            if one.change
            else self._has(course, one.entry.key if one.entry else None)
        )

    def _has(self, course: int, discipline: int | None) -> bool:
        return any(discipline in version.week.entries for version in self._of_course.get(course, ()))

    def usual_of(self, change: DatedChange) -> Occurrence | None:
        """The meeting that a change replaces, if the week in force has it."""
        day, discipline = change.usual_day, change.discipline
        if day and discipline and (version := self.version_of(discipline, day)):
            for weekday, start, end, uid, entry, rooms in version.week.using.get(
                ("discipline", discipline), ()
            ):
                if (weekday, start) == (day.weekday(), change.usual_start) and version.days_of(entry, [day]):
                    return Occurrence(
                        day, start, end, uid, entry.name, rooms, entry.professors, entry, version
                    )
        return None

    def result_of(self, change: DatedChange) -> Occurrence | None:
        """A change's occurrence on its first date. None if its meeting or discipline is not published."""
        usual = base = self.usual_of(change)
        if not change.usual_day:
            version = self.version_of(change.discipline, change.day) if change.discipline else None
            entry = version.week.entries[change.discipline or 0] if version else None
            title, professors = (entry.name, entry.professors) if entry else (change.title, ())
            if entry or not change.discipline:
                base = Occurrence(change.day, 0, 0, str(change.uid), title, (), professors, entry, version)
        return base and base._replace(
            day=change.day,
            start=change.start,
            end=change.end or base.end,
            rooms=base.rooms if change.rooms is None else change.named_rooms,
            professors=base.professors if change.professors is None else change.named_professors,
            change=change,
            usual=usual,
            is_held=change.kind != DatedChange.Kind.CANCELLED,
        )

    def days_of(self, change: DatedChange) -> list[date]:
        """The dates on which a change is held. A weekly booking skips holidays."""
        return [day for day in change.days if not self._skips(change, day)]

    def _skips(self, change: DatedChange, day: date) -> bool:
        return bool(change.repeats_until) and day in self.terms[change.term_id].holiday_names

    def _weekly_meetings(
        self, days: Sequence[date], wanted: frozenset[Resource] | None, start: int, end: int
    ) -> Iterator[tuple[tuple[Any, ...], list[date]]]:
        """Each weekly meeting, as the fields of an occurrence after `day`, with the dates it is held on."""
        dates = defaultdict(list)
        for day in days:
            dates[day.weekday()].append(day)
        # By discipline and start: the dates that a change replaces, or that another version has given.
        taken: dict[tuple[int | None, int | None], list[Any]] = {}
        for discipline, usual_day, usual_start in self._replacing:
            taken.setdefault((discipline, usual_start), []).append(usual_day)
        for version in self.versions:
            if wanted is None:
                lists = [version.week.on_weekday[weekday] for weekday in dates]
            else:
                lists = [version.week.using[one] for one in version.week.using.keys() & wanted]
            due: dict[tuple[int, tuple[str, ...]], list[date]] = {}
            for meeting in (one for some in lists for one in some if one.start < end and start < one.end):
                weekday, begins, ends, uid, entry, rooms = meeting
                if (held := due.get((weekday, entry.weeks))) is None:
                    held = due[weekday, entry.weeks] = version.days_of(entry, dates.get(weekday, ()))
                if given := taken.get((entry.key, begins)):
                    held = list(filterfalse(set(given).__contains__, held))
                if held:
                    taken[entry.key, begins] = given + held if given else held
                    yield (begins, ends, uid, entry.name, rooms, entry.professors, entry, version), held

    def _changes_among(
        self, days: Sequence[date], wanted: frozenset[Resource] | None
    ) -> Iterator[Occurrence]:
        for day in filter(self._changes_on.__contains__, days):
            for change in self._changes_on[day].values():
                yield from self._occurrences_of(change, day, wanted)

    def _occurrences_of(
        self, change: DatedChange, day: date, wanted: frozenset[Resource] | None
    ) -> Iterator[Occurrence]:
        if self._skips(change, day) or not (result := self.result_of(change)):
            return
        is_shown = result.is_held and (wanted is None or not wanted.isdisjoint(result.resources))
        if is_shown and (day == change.day or change.repeats_until):
            yield result._replace(day=day)
        usual = result.usual
        has_left = usual and usual.day == day and (result.is_moved or not is_shown)
        if usual and has_left and (wanted is None or not wanted.isdisjoint(usual.resources)):
            yield usual._replace(change=change, usual=usual, is_held=False)
