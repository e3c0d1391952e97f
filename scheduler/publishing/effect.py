"""The date from which new versions take effect, and what they do to the dates that follow."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import product

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.catalog.models import Term
from scheduler.catalog.weeks import select_kinds
from scheduler.dates.calendar import Calendar, InForce, PublishedWeek
from scheduler.dates.changes import Refused, load_checker
from scheduler.dates.checks import Checker, Overlaps
from scheduler.dates.loading import weeks_of
from scheduler.dates.settling import Plan, plan_settlements
from scheduler.dates.terms import EXTRA_DAYS, term_dates
from scheduler.models import DatedChange
from scheduler.models.dates import State, short_date
from scheduler.models.publishing import IN_FORCE
from scheduler.publishing.new_versions import NewVersion


def choose_date(term: Term, new_versions: Sequence[NewVersion], wanted: date | None = None) -> date | None:
    """The date from which the versions hold, or None if the term has no dates. `wanted` may be refused."""
    if not (dates := term_dates(term)) or not new_versions:
        return None
    day = max(wanted or _usual_date(term, new_versions, dates[1]) or dates[0], dates[0])
    if day > dates[1]:
        raise Refused(_("The term's last day of lessons is %(day)s.") % {"day": short_date(dates[1])})
    earliest, course = max(_obstacles(term, new_versions, day), default=(day, ""))
    if wanted and course:
        message = _(
            "%(course)s has a new timetable from %(day)s, and this version does not fit the one before it. "
            "Choose that date or a later one."
        )
        raise Refused(message % {"course": course, "day": short_date(earliest)})
    return earliest


def _usual_date(term: Term, new_versions: Sequence[NewVersion], last: date) -> date | None:
    """Today while the term is under way, but not before a version that is being replaced takes effect.

    A course's first version has no earlier weeks to keep, so it holds from the start of the term.
    """
    days = [new.replaces.takes_effect_on for new in new_versions if new.replaces]
    earlier = term.publications.filter(IN_FORCE, course__in=[new.course_id for new in new_versions])
    if (today := timezone.localdate()) <= last and earlier.exists():
        days.append(today)
    return max((min(day, last) for day in days if day), default=None)


def _obstacles(term: Term, new_versions: Sequence[NewVersion], day: date) -> Iterator[tuple[date, str]]:
    """Each later date before which the versions cannot hold, with the course that is the cause.

    The rules check them against other courses' current versions only, and those may start later.
    """
    for new in new_versions:
        if new.follows and new.replaces and (planned := new.replaces.takes_effect_on) and planned > day:
            yield planned, new.snapshot.course
    outgoing = term.publications.filter(replaced_on__gt=day).exclude(
        course__in=[new.course_id for new in new_versions]
    )
    if not (rows := list(outgoing.values_list("pk", "published_at", "replaced_on"))):
        return
    overlaps, kinds = Overlaps([term.pk]), list(term.week_kinds.values_list("name", flat=True))
    ours = [PublishedWeek(new.snapshot) for new in new_versions]

    def collide(one: PublishedWeek, other: PublishedWeek) -> bool:
        if any(_placing(one, key) != _placing(other, key) for key in one.entries.keys() & other.entries):
            return True
        return any(
            a.entry.key != b.entry.key
            and (a.weekday == b.weekday and a.start < b.end and b.start < a.end)
            and _share_a_week(a.entry.weeks, b.entry.weeks, kinds)
            for resource, meetings in one.using.items()
            for shared in overlaps.with_overlapping({resource})
            for a, b in product(meetings, other.using.get(shared, ()))
        )

    for (*_keys, replaced_on), theirs in zip(rows, weeks_of([row[:2] for row in rows]), strict=True):
        if replaced_on and any(collide(week, theirs) for week in ours):
            yield replaced_on, theirs.snapshot.course


def _share_a_week(one: Sequence[str], other: Sequence[str], kinds: Sequence[str]) -> bool:
    first, second = select_kinds(one, kinds), select_kinds(other, kinds)
    return not (first and second and set(first).isdisjoint(second))


def _placing(week: PublishedWeek, discipline: int) -> object:
    """What the versions that are in force together must agree on for a joint discipline."""
    entry, meetings = week.entries[discipline], week.using.get(("discipline", discipline), ())
    places = {(one.weekday, one.start, one.end, *(room.key for room in one.rooms)) for one in meetings}
    return places, {one.key for one in entry.professors}, entry.weeks


def plan_for(term: Term, new_versions: Sequence[NewVersion], day: date | None) -> Plan | None:
    """How to settle the dated changes and bookings that the versions make wrong from that date on."""
    if not (day and (dates := term_dates(term))):
        return None
    later = Q(day__gte=day) | Q(usual_day__gte=day) | Q(repeats_until__gte=day)
    if not DatedChange.objects.filter(later, state=State.ACTIVE).exists():
        return None
    old = load_checker(term, dates[0], dates[1] + EXTRA_DAYS).calendar
    courses = {new.course_id for new in new_versions}
    replaced = [one for one in old.versions if one.term.key == term.pk and one.course in courses]
    ended = [replace(one, replaced_on=min(one.replaced_on or day, day)) for one in replaced]
    added = [
        InForce(new.course_id, old.terms[term.pk], PublishedWeek(new.snapshot), day) for new in new_versions
    ]
    others = [one for one in old.versions if one not in replaced]
    calendar = Calendar(old.terms, [*others, *ended, *added], old.changes.values())

    checker = Checker(calendar)
    disciplines = {key for one in (*replaced, *added) for key in one.week.entries}
    used = checker.overlaps.with_overlapping({key for one in added for key in one.week.using})

    def is_affected(change: DatedChange) -> bool:
        result = None if change.discipline in disciplines else calendar.result_of(change)
        return change.discipline in disciplines or bool(result and used & result.resources)

    changes = [one for one in calendar.changes.values() if one.span[1] >= day and is_affected(one)]
    plan, hidden = plan_settlements(checker, day, changes), checker.private - courses
    marked = [one._replace(is_private=one.change.course_id in hidden) for one in plan.settlements]
    return plan._replace(settlements=marked)
