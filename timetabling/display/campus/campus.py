"""One term of the whole institution, as one user may see it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, reduce
from operator import or_
from typing import Any, NamedTuple

from django.db.models import Min, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.catalog.access import courses_of
from scheduler.catalog.models import Course, Professor, Term
from scheduler.catalog.room_sets import read_room_sets
from scheduler.catalog.times import to_times
from scheduler.catalog.weeks import kinds_by_week, select_kinds
from scheduler.dates.rooms import read_rooms
from scheduler.dates.terms import term_dates
from scheduler.editing.published_rooms.holds import Hold, room_holds
from scheduler.engine.room_sets import RoomSets
from scheduler.engine.week import Week
from scheduler.loading.commitments import current_versions
from scheduler.loading.scope import Scope
from scheduler.models.snapshot import Named
from scheduler.users.models import User
from scheduler.wording.words import listing
from timetabling.display.campus.head_counts import HeadCounts, count_students
from timetabling.display.campus.timetable import CampusTimetable, Held, combine_versions
from timetabling.display.overview.grid import row_order
from timetabling.display.published import current


class CampusRoom(NamedTuple):
    key: int
    name: str
    seats: int | None = None  # None: unknown
    building: str = ""
    features: Sequence[str] = ()
    open_times: int = 0  # a mask of the week
    is_in_term: bool = False  # False for one that was removed while published lessons still name it

    @property
    def description(self) -> str:
        seats = ngettext("%(number)s seat", "%(number)s seats", self.seats or 0) % {"number": self.seats}
        return " · ".join(filter(None, (self.building, "" if self.seats is None else seats, *self.features)))


@dataclass(frozen=True)
class Campus:
    user: User
    term: Term
    day: date | None = None  # shows the versions in force on it, and not the newest
    _kinds: dict[tuple[str, ...], list[str]] = field(default_factory=dict)

    def url(self, name: str, *args: Any) -> str:
        return reverse(f"campus:{name}", args=[self.term.pk, *args])

    @cached_property
    def week(self) -> Week:
        return self.term.schedule.week()

    @cached_property
    def unreserved(self) -> int:
        return self.week.mask(None) & ~self.week.mask(to_times(self.term.reserved, self.week))

    @cached_property
    def timetable(self) -> CampusTimetable:
        versions = current_versions(self.term)
        if self.day:
            holding = Q(is_current=True) | Q(replaced_on__gt=self.day)
            versions = self.term.publications.filter(holding).exclude(takes_effect_on__gt=self.day)
        rows = versions.values_list("pk", "published_at", "course")
        return combine_versions(tuple(rows), self.week, self.hidden)

    def in_force(self) -> "Campus":
        """The campus as it is today. Before the term that is its first day, and after it its last."""
        dates = term_dates(self.term)
        return replace(self, day=min(max(timezone.localdate(), dates[0]), dates[1])) if dates else self

    @cached_property
    def next_change(self) -> date | None:
        """The first date on which a version that is published already takes effect."""
        later = current_versions(self.term).filter(takes_effect_on__gt=self.in_force().day or date.max)
        return later.aggregate(day=Min("takes_effect_on"))["day"]

    @cached_property
    def own_courses(self) -> set[int]:
        return set(courses_of(self.user).values_list("pk", flat=True))

    @cached_property
    def hidden(self) -> frozenset[int]:
        """The private courses of other coordinators. Whoever manages rooms must know what is in them."""
        return frozenset(() if self.user.manages_rooms else set(current.site().private) - self.own_courses)

    @cached_property
    def courses(self) -> dict[int, str]:
        """The names of all the courses that are not hidden."""
        return {key: name for key, name in Course.objects.values_list("pk", "name") if key not in self.hidden}

    def course_name(self, key: int) -> str:
        return self.courses.get(key) or _("Private courses")

    @cached_property
    def unpublished(self) -> list[int]:
        """The courses that are offered in the term and have published nothing."""
        offered = Scope(self.term).courses().values_list("pk", flat=True)
        return [key for key in offered if key not in self.timetable.courses]

    @cached_property
    def bells_warning(self) -> str:
        """Clashes are checked under today's bells, but these courses' lessons keep their published hours."""
        names = sorted({self.course_name(key) for key in self.timetable.with_earlier_bells})
        message = _(
            "The bells have changed. Lessons that were published with the earlier ones may overlap others, "
            "until these courses publish again: %(names)s."
        )
        return message % {"names": listing(names)} if names else ""

    @cached_property
    def room_sets(self) -> RoomSets[int]:
        return read_room_sets(self.term)

    @cached_property
    def rooms(self) -> dict[int, CampusRoom]:
        """In order of name, with the sets of rooms among them."""
        found = {key: CampusRoom(key, name) for key, name in self.timetable.names["room"].items()}
        for key, room in read_rooms(self.term, self.week, self.room_sets).items():
            times = self.unreserved & self.week.mask(room.available)
            found[key] = CampusRoom(key, room.name, room.seats, room.building, room.features, times, True)
        return dict(sorted(found.items(), key=lambda pair: row_order(pair[1].name)))

    @cached_property
    def by_room(self) -> dict[int, list[Held]]:
        """The meetings in each single room, with those in the sets that it is part of."""
        found = dict(self.timetable.by_room)
        for key, parts in self.room_sets.parts.items():
            meetings = found.pop(key, [])
            found |= {part: [*found.get(part, ()), *meetings] for part in parts}
        return found

    @cached_property
    def bookings(self) -> dict[int, list[Hold]]:
        """The weekly bookings of each single room, from today on."""
        found = defaultdict(list)
        for hold in room_holds(self.term, self.week):
            for room in hold.occurrence.rooms if hold.is_weekly else ():
                for part in self.room_sets.taken_by(room.key):
                    found[part].append(hold)
        return dict(found)

    def booked_times(self, room: int) -> int:
        return reduce(or_, (hold.times for hold in self.bookings.get(room, ())), 0)

    @cached_property
    def workloads(self) -> dict[int, int | None]:
        return dict(self.term.appointments.values_list("professor", "workload"))

    @cached_property
    def professors(self) -> list[Named]:
        """Those with an appointment in the term or a published discipline, in order of name."""
        published = self.timetable.names["professor"]
        names = published | dict(Professor.objects.order_by().values_list("pk", "name"))
        people = (Named(key, names[key]) for key in published.keys() | self.workloads.keys())
        return sorted(people, key=lambda who: row_order(who.name))

    @cached_property
    def students(self) -> HeadCounts:
        return count_students(self.term, self.week)

    @cached_property
    def week_shares(self) -> dict[str, float]:
        """The part of the term that each kind of week has. They are equal until the term has dates."""
        kinds, term = dict(self.term.week_kinds.values_list("name", "dates")), self.term
        weeks = Counter(kinds.keys() or [""])
        if kinds and term.starts_on and term.ends_on:
            weeks = Counter(kinds_by_week(term.starts_on, term.ends_on, kinds).values()) or weeks
        return {kind: weeks[kind] / weeks.total() for kind in kinds or [""]}

    def kinds_of(self, selectors: tuple[str, ...]) -> list[str]:
        """The kinds of week in which a discipline meets: all, if its own have been deleted."""
        if selectors not in self._kinds:
            self._kinds[selectors] = select_kinds(selectors, self.week_shares) or list(self.week_shares)
        return self._kinds[selectors]

    def frequency(self, selectors: tuple[str, ...]) -> float:
        """In what part of the term's weeks a discipline meets."""
        return sum(self.week_shares[kind] for kind in self.kinds_of(selectors)) if selectors else 1

    def busy_times(self, meetings: Iterable[Held]) -> dict[str, int]:
        """For each kind of week, the mask of the times that some meetings take."""
        busy = dict.fromkeys(self.week_shares, 0)
        for held in meetings:
            for kind in self.kinds_of(held.taught.entry.weeks):
                busy[kind] |= held.mask
        return busy
