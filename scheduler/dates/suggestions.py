"""Suggesting substitutes, and times for a meeting: a filter and a ranking, with no solver."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.catalog.availability import Availability, read_availabilities, read_blocks
from scheduler.catalog.models import Appointment, Discipline, Professor, Qualification, Term
from scheduler.catalog.naming import fold
from scheduler.catalog.subjects import SUBJECT_ID
from scheduler.catalog.times import overlapped, times_during, to_times, usual_starts
from scheduler.dates.calendar import Occurrence, Resource, days_between
from scheduler.dates.checks import Checker
from scheduler.dates.rooms import RoomFinder, is_same_meeting
from scheduler.engine.week import DAYS, MINUTES_A_DAY, Period, Time, TimeSet
from scheduler.models import DatedChange
from scheduler.models.dates import when
from scheduler.models.snapshot import Named

SEARCHED = timedelta(weeks=5)  # on each side of the date that is wanted
NEXT_TO = 30  # minutes between two meetings that count as back to back
# A time costs 1 for each day after the wanted date, 3 for each day before it, and any of these that apply.
STUDENTS_COME_FOR_IT, PROFESSOR_COMES_FOR_IT, STUDENTS_WAIT, ODD_START = 10, 4, 3, 2
SECOND_MEETING, UNWANTED, AFTER_THE_TERM = 8, 6, 20
UNAVAILABLE, OTHER_SHIFT, SOME_ARE_BUSY = 200, 400, 800  # these come last, and are named as drawbacks


class Slot(NamedTuple):
    day: date
    start: int
    end: int
    rooms: tuple[Named, ...] = ()
    drawback: str = ""

    def __str__(self) -> str:
        place = ", ".join([when(self.day, self.start, self.end), *(room.name for room in self.rooms)])
        return f"{place} ({self.drawback})" if self.drawback else place


@dataclass
class Audience:
    """Who must be free for a meeting."""

    needed: set[Resource]
    shared_students: dict[Resource, float]  # how many of its students each other discipline or class may have
    open: TimeSet  # to its classes
    available: TimeSet  # as its professors have stated
    unwanted: TimeSet
    against_rules: set[Time]  # closed by a must, or by its discipline's own availability
    shifts: set[str] | None


class Suggester:
    def __init__(self, checker: Checker, term: Term) -> None:
        self.checker, self.calendar, self.term = checker, checker.calendar, term
        self.days, self.finder = checker.calendar.terms[term.pk], RoomFinder(checker, term)
        self.week, self._usual_starts = self.finder.week, usual_starts(self.finder.week)

    def substitutes(self, one: Occurrence) -> list[Named]:
        """The free professors who can teach a meeting's discipline, or do so this term, best first."""
        names = {fold(one.title), fold(one.entry.subject if one.entry else "")} - {""}
        ranks = sorted(pair for name in names for pair in self._qualified.get(name, ()))
        return self.free_among(one, list(dict.fromkeys(professor for _rank, professor in ranks)))

    def free_among(self, one: Occurrence, professors: Sequence[Named]) -> list[Named]:
        """The professors who could take a meeting, other than those who usually do."""
        wanted = [("professor", professor.key) for professor in professors]
        nearby = self.calendar.on(days_between(one.day - timedelta(1), one.day + timedelta(1)), wanted)
        others = [other for other in nearby if other.is_held and not is_same_meeting(other, one)]
        busy = {
            who.key for other in others if self._conflicts_with(other, *one.time) for who in other.professors
        }
        busy.update(who.key for who in (one.usual or one).professors)
        availability = self._availability_of([professor.key for professor in professors])
        times, closed_anyway = times_during(self.week, *one.time), self.finder.musts.closed_times(one, ())
        return [
            professor
            for professor in professors
            if professor.key not in busy
            and not self.checker.is_away(professor.key, one.day)
            and times.isdisjoint(self.finder.musts.closed_times(one, [professor.key]) - closed_anyway)
            and ((available := availability[professor.key].available) is None or times <= available)
        ]

    def times(self, one: Occurrence, periods: int, count: int, is_exam: bool = False) -> list[Slot]:
        """The best times near a meeting's date, at most one a day, with its students, professors and a room.

        An exam avoids the days on which its students have one, and may take its discipline's own meeting.
        """
        first = max(one.day - SEARCHED, self.days.first, timezone.localdate() + timedelta(1))
        first = max(first, one.day) if not one.uid else first  # a new meeting is wanted from its date on
        last = min(max(one.day, first) + SEARCHED, self.days.last_extra_day)
        audience, by_day = self._audience(one), defaultdict(list)
        around = days_between(first - timedelta(1), last + timedelta(1))
        for other in self.calendar.on(around, {*audience.needed, *audience.shared_students}):
            if other.is_held and not is_same_meeting(other, one) and not _are_alternatives(one, other):
                by_day[other.day].append(other)
        students = {key for key in (*audience.needed, *audience.shared_students) if key[0] != "professor"}
        ranked = sorted(
            pair
            for day in days_between(first, last)
            if self._is_open(one, day) and not (is_exam and _has_exam(by_day[day], students))
            for pair in self._slots_with_costs(one, day, periods, audience, by_day, is_exam)
        )
        return list(islice(self._with_rooms(one, (slot for _cost, slot in ranked)), count))

    def periods_of(self, one: Occurrence) -> int:
        return len(overlapped(self.week, one.start, one.end)) or 1

    def _is_open(self, one: Occurrence, day: date) -> bool:
        if DAYS[day.weekday()] not in self.week.days or day in self.days.holiday_names:
            return False
        if one.entry and not self.calendar.version_of(one.entry.key, day):
            return False
        return not any(self.checker.is_away(professor.key, day) for professor in one.professors)

    def _slots_with_costs(
        self,
        one: Occurrence,
        day: date,
        periods: int,
        audience: Audience,
        by_day: dict[date, list[Occurrence]],
        is_exam: bool,
    ) -> Iterator[tuple[float, Slot]]:
        staff, todays = {("professor", professor.key) for professor in one.professors}, by_day[day]
        teaching = [x for near in (-1, 0, 1) for x in by_day[day + timedelta(near)] if staff & x.resources]
        attended = [other for other in todays if (audience.needed - staff) & other.resources]
        own = [other for other in todays if one.entry and other.entry and other.entry.key == one.entry.key]
        late = (day - one.day).days
        base = max(late, -3 * late) + AFTER_THE_TERM * (day > self.days.last)
        if is_exam:
            lessons = (other for other in own if not other.change and self.periods_of(other) >= periods)
            yield from ((base, Slot(*other.time, other.rooms, _("in its own lesson"))) for other in lessons)
        base += SECOND_MEETING * bool(own) + PROFESSOR_COMES_FOR_IT * all(x.day != day for x in teaching)
        for run in self._stretches(periods):
            time = day, run[0].start, run[-1].end
            times = times_during(self.week, *time)
            is_taken = any(_overlap(x, *time) for x in attended) or any(
                self._conflicts_with(x, *time) for x in teaching
            )
            if is_taken or not times <= audience.open or (one.uid and time == one.time):
                continue
            waits = [max(other.start - time[2], time[1] - other.end) for other in attended]
            cost: float = base + (STUDENTS_WAIT * (min(waits) > NEXT_TO) if waits else STUDENTS_COME_FOR_IT)
            cost += UNWANTED * bool(times & audience.unwanted)
            cost += ODD_START * (Time(DAYS[day.weekday()], run[0].id) not in self._usual_starts)
            drawbacks, elsewhere = [], {key for x in todays if _overlap(x, *time) for key in x.resources}
            # Availability is stated for every week, so a professor may well come once at another time.
            if not times <= audience.available:
                cost += UNAVAILABLE
                drawbacks.append(_("outside the professor's availability"))
            if times & audience.against_rules:
                cost += UNAVAILABLE
                drawbacks.append(_("against a rule"))
            if audience.shifts is not None and run[0].shift not in audience.shifts:
                cost += OTHER_SHIFT
                drawbacks.append(_("outside its students' shift"))
            if busy := math.ceil(sum(audience.shared_students.get(key, 0) for key in elsewhere)):
                message = ngettext("%(number)s student may be busy", "%(number)s students may be busy", busy)
                cost += SOME_ARE_BUSY + busy
                drawbacks.append(message % {"number": busy})
            yield cost, Slot(*time, drawback="; ".join(drawbacks))

    def _with_rooms(self, one: Occurrence, slots: Iterator[Slot]) -> Iterator[Slot]:
        needs, days = self.finder.needs_of(one), set()
        has_room = one.rooms or (one.entry.rooms if one.entry else self.finder.rooms)
        for slot in slots:
            if slot.day in days:
                continue
            if has_room and not slot.rooms:
                if not (free := self.finder.free([slot.day], slot.start, slot.end, needs, one)):
                    continue
                slot = slot._replace(rooms=(free[0].named,))
            days.add(slot.day)
            yield slot

    def _audience(self, one: Occurrence) -> Audience:
        needed = self.checker.overlaps.with_overlapping({key for key in one.resources if key[0] != "room"})
        keys = [group.key for group in one.entry.classes] if one.entry else []
        classes = self.term.classes.filter(pk__in=self.checker.overlaps.groups.containing(keys))
        staff = self._availability_of([professor.key for professor in one.professors]).values()
        usable = frozenset(self.week.times) - to_times(self.term.reserved, self.week)
        is_open, available = (
            usable.intersection(*(owner.available for owner in owners if owner.available is not None))
            for owners in (read_availabilities(classes, self.week).values(), staff)
        )
        shifts = [set(some) for some in classes.values_list("shifts", flat=True) if some is not None]
        shared_students: dict[Resource, float] = {}
        against_rules = self.finder.musts.closed_times(one, [professor.key for professor in one.professors])
        if one.entry:
            own = read_availabilities(self.term.disciplines.filter(pk=one.entry.key), self.week)[
                one.entry.key
            ]
            against_rules.update(() if own.available is None else usable - own.available)
            shared_students = self._shared_students(one.entry.key)
            entries = one.version.week.entries.values() if one.version else ()
            linked = [one.entry.requires, *(x.key for x in entries if x.requires == one.entry.key)]
            needed |= {("discipline", key) for key in linked if key}
        unwanted = frozenset().union(*(owner.unwanted for owner in staff))
        common = set.intersection(*shifts) if shifts else None
        return Audience(needed, shared_students, is_open, available, unwanted, against_rules, common)

    def _shared_students(self, discipline: int) -> dict[Resource, float]:
        """The students that it shares with each discipline or class, if sections fill evenly."""
        if not self._requests:
            return {}
        subject = next((name for name, keys in self._sections.items() if discipline in keys), "")
        found: Counter[Resource] = Counter()
        for takes, students, group in self._requests:
            if subject in takes:
                share = students / len(self._sections[subject])
                found.update({("class", group): share} if group else {})
                for sections in (self._sections.get(other, ()) for other in takes if other != subject):
                    found.update({("discipline", key): share / len(sections) for key in sections})
        return dict(found)

    @cached_property
    def _requests(self) -> list[tuple[list[str], int, int | None]]:
        return list(self.term.requests.order_by().values_list("takes", "count", "class_group"))

    @cached_property
    def _sections(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for key, subject in self.term.disciplines.order_by().values_list("pk", SUBJECT_ID):
            found[subject].append(key)
        return dict(found)

    @cached_property
    def _qualified(self) -> dict[str, list[tuple[float, Named]]]:
        """By a discipline's folded name, each professor with the rank that a coordinator gave them."""
        rows: list[tuple[str, int, int | None]]
        rows = list(Qualification.objects.values_list("subject", "professor", "rank"))
        teaching = Discipline.professors.through.objects.filter(discipline__term=self.term)
        for *names, key in teaching.values_list("discipline__name", "discipline__subject", "professor"):
            rows += [(name, key, None) for name in names if name]
        found, professors = defaultdict(list), dict(Professor.objects.order_by().values_list("pk", "name"))
        for name, key, rank in rows:
            found[fold(name)].append((rank or math.inf, Named(key, professors[key])))
        return found

    def _availability_of(self, professors: Sequence[int]) -> dict[int, Availability]:
        rows = Appointment.objects.filter(term=self.term, professor__in=professors)
        limited = list(rows.values_list("professor", "pk", "has_limited_availability"))
        found = read_blocks(Appointment, {key: is_limited for _who, key, is_limited in limited}, self.week)
        return dict.fromkeys(professors, Availability()) | {
            who: found[key] for who, key, _is_limited in limited
        }

    def _conflicts_with(self, other: Occurrence, day: date, start: int, end: int) -> bool:
        """Whether a professor's other meeting overlaps these hours, or leaves too little rest overnight."""
        offset = (other.day - day).days * MINUTES_A_DAY
        between = max(other.start + offset - end, start - other.end - offset)
        return between < (60 * self.term.rest_hours if offset else 0)

    def _stretches(self, length: int) -> Iterator[Sequence[Period]]:
        """Every stretch of so many neighbouring periods within a shift."""
        for rows in self.week.stretches(self.week.position.values()):
            for first in range(rows[0], rows[-1] - length + 2):
                yield self.week.periods[first : first + length]


def _overlap(other: Occurrence, day: date, start: int, end: int) -> bool:
    return other.day == day and other.start < end and start < other.end


def _has_exam(found: Sequence[Occurrence], students: set[Resource]) -> bool:
    return any(x.change and x.change.kind == DatedChange.Kind.EXAM and students & x.resources for x in found)


def _are_alternatives(one: Occurrence, other: Occurrence) -> bool:
    """Two sections of a subject that have no student and no professor in common."""
    ours, theirs = one.entry, other.entry
    if not (ours and theirs and ours.subject and ours.subject == theirs.subject and ours.key != theirs.key):
        return False
    return not (ours.attending or theirs.attending or set(one.professors) & set(other.professors))
