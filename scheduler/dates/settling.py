"""Settling the dated changes and bookings that a new version, or new term dates, make wrong."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import cache
from typing import NamedTuple
from uuid import uuid4

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.catalog.models import Term
from scheduler.dates.calendar import Calendar, Occurrence
from scheduler.dates.changes import Notice, copy_of, keep_past, load_checker, store_changes
from scheduler.dates.checks import Checker, Fault
from scheduler.dates.revisions import lock_term
from scheduler.dates.rooms import RoomFinder
from scheduler.dates.terms import term_dates
from scheduler.engine.week import clock
from scheduler.models import DatedChange
from scheduler.models.dates import State, short_date
from scheduler.users.models import User
from scheduler.vocabulary import listing


class Settlement(NamedTuple):
    change: DatedChange
    fault: Fault
    before: Occurrence | None
    replacement: DatedChange | None  # None: it is taken back
    is_private: bool = False  # whether it is a private course's, and not the publisher's

    def __str__(self) -> str:
        new = self.replacement
        if new is None:
            remedy = _("It will be taken back.")
        elif self.fault.about == "room":
            remedy = _("It will move to %(rooms)s.") % {
                "rooms": listing(room.name for room in new.named_rooms)
            }
        else:
            remedy = _("It will apply to the meeting at %(time)s.") % {"time": clock(new.usual_start or 0)}
        if self.is_private:
            subject = _("A change or booking of a private course")
            return f"{subject}, {short_date(self.change.day)}: {remedy}"
        return f"{self.change} ({self.change.get_kind_display()}): {self.fault.sentence} {remedy}"


class Plan(NamedTuple):
    calendar: Calendar  # with the settlements applied
    settlements: Sequence[Settlement]
    since: date

    @property
    def signature(self) -> str:
        """What a user sends back to agree to this very plan."""
        facts = [
            (one.change.pk, one.replacement and (one.replacement.rooms, one.replacement.usual_start))
            for one in self.settlements
        ]
        return hashlib.blake2b(repr(facts).encode(), digest_size=8).hexdigest()


class Unsettled(Exception):
    """Nothing was changed, because the user has not agreed to the plan."""

    def __init__(self, plan: Plan) -> None:
        super().__init__("; ".join(map(str, plan.settlements)))
        self.plan = plan


def plan_settlements(checker: Checker, since: date, changes: Collection[DatedChange]) -> Plan:
    """Mend each of `changes` that is wrong from `since` on, or else take it back. The calendar changes.

    Taking one back returns its meeting to its usual place, which may make others wrong in turn.
    """
    calendar = checker.calendar
    finder_of = cache(lambda term: RoomFinder(checker, Term.objects.get(pk=term)))
    settled: dict[int, Settlement] = {}  # by the key of the stored change
    originals: dict[int, DatedChange] = {}  # by the identity of a replacement
    waiting = sorted(changes, key=lambda change: change.pk)  # of two that clash, the newer is changed
    while waiting:
        change = waiting.pop()
        if id(change) not in calendar.changes or not (fault := checker.fault_of(change, since)):
            continue
        before, original = calendar.result_of(change), originals.get(id(change), change)
        finder = finder_of(change.term_id)
        replacement = _replacement(checker, finder, change, fault, since) if change is original else None
        if replacement:
            originals[id(replacement)] = change
        else:
            calendar.remove(change)
        settled[original.pk] = Settlement(original, fault, before, replacement)
        if not replacement and (usual := calendar.usual_of(change)):
            waiting += [
                clash.other.change for clash in checker.clashes(usual, [usual.day]) if clash.other.change
            ]
    return Plan(calendar, sorted(settled.values(), key=lambda one: (one.change.day, one.change.pk)), since)


def settle(user: User, plan: Plan, signature: str) -> None:
    """Carry out a plan that was made under the term's lock, if `signature` agrees to it."""
    if not plan.settlements:
        return
    if signature != plan.signature:
        raise Unsettled(plan)
    notices = [Notice(one.change, one.before, True, one.fault.sentence) for one in plan.settlements]
    replacements = [one.replacement for one in plan.settlements if one.replacement]
    notices += [Notice(new, plan.calendar.result_of(new), False) for new in replacements]
    store_changes(user, plan.calendar, notices)
    for settlement in plan.settlements:
        keep_past(settlement.change, plan.since)


def _replacement(
    checker: Checker, finder: RoomFinder, change: DatedChange, fault: Fault, since: date
) -> DatedChange | None:
    """Put the same change in another room, or on its discipline's other meeting of that day, if it fits."""
    calendar, new = checker.calendar, None
    if fault.about == "room" and (result := calendar.result_of(change)):
        days = [day for day in calendar.days_of(change) if day >= since or not change.repeats_until]
        if days and (free := finder.free(days, result.start, result.end, finder.needs_of(result), result)):
            new = copy_of(change, rooms=[free[0].named], day=days[0])
            if days[0] != change.day:  # the earlier dates keep the uid
                new.uid = uuid4()
    elif fault.about == "meeting" and change.usual_day and change.discipline:
        same_day = calendar.between(change.usual_day, change.usual_day, [("discipline", change.discipline)])
        if len(starts := [one.start for one in same_day if not one.change]) == 1:
            new = copy_of(change, usual_start=starts[0], start=change.start if change.end else starts[0])
    if new is None:
        return None
    calendar.remove(change)
    calendar.add(new)
    if checker.fault_of(new, since) is None:
        return new
    calendar.remove(new)
    calendar.add(change)
    return None


@contextmanager
def settling(user: User, term: Term, agreed: str) -> Iterator[None]:
    """Wraps a change to a term's dates, holidays or weeks. It undoes that if it raises `Unsettled`."""
    today = timezone.localdate()
    with transaction.atomic():
        lock_term(term.pk)
        wrong_before = {change.pk for change in _invalid_changes(term, today)[1]}
        yield
        checker, wrong = _invalid_changes(term, today)
        if checker:
            changes = [change for change in wrong if change.pk not in wrong_before]
            settle(user, plan_settlements(checker, today, changes), agreed)


def wrong_changes(term: Term) -> list[tuple[DatedChange, Fault]]:
    """The coming changes and bookings that are no longer valid, the earliest first."""
    today = timezone.localdate()
    checker, wrong = _invalid_changes(term, today)
    wrong.sort(key=lambda change: (change.day, change.start))
    return [(one, fault) for one in wrong if checker and (fault := checker.fault_of(one, today))]


def _invalid_changes(term: Term, since: date) -> tuple[Checker | None, list[DatedChange]]:
    spans = [change.span for change in term.dated_changes.filter(state=State.ACTIVE)]
    if not (spans and term_dates(term)):
        return None, []
    checker = load_checker(term, min(spans)[0], max(last for _first, last in spans))
    coming = (change for change in checker.calendar.changes.values() if change.span[1] >= since)
    return checker, [change for change in coming if checker.fault_of(change, since)]
