"""Making dated changes and taking them back. Within a term they happen one at a time."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, Course, Term
from scheduler.dates.calendar import Calendar, Occurrence
from scheduler.dates.checks import Checker
from scheduler.dates.loading import load_calendar
from scheduler.dates.revisions import lock_term, revise_changes
from scheduler.dates.terms import read_terms, terms_around
from scheduler.models import DatedChange, Participant
from scheduler.models.dates import State
from scheduler.users.models import User

Kind = DatedChange.Kind
LESSON_KINDS = (Kind.CANCELLED, Kind.CHANGED, Kind.MAKE_UP)
HISTORY_PARTS: dict[str, str] = {
    Kind.CANCELLED: gettext_noop("Cancellation"),
    Kind.CHANGED: gettext_noop("Change of time, room or professor"),
    Kind.MAKE_UP: gettext_noop("Make-up lesson"),
    Kind.EXAM: gettext_noop("Exam"),
    Kind.EVENT: gettext_noop("Extra meeting"),
    Kind.BOOKING: gettext_noop("Room booking"),
}

# Sent inside the transaction, with the `author` and a list of `notices`.
changes_stored = Signal()


class Refused(Exception):
    """Its message says why nothing was changed."""


class ChangedMeanwhile(Refused):
    def __init__(self) -> None:
        super().__init__(_("Someone else has just changed this. Look at it again."))


class Notice(NamedTuple):
    change: DatedChange
    occurrence: Occurrence | None  # the change's result, as it is or as it was before being taken back
    is_taken_back: bool
    reason: str = ""


def change_to(meeting: Occurrence, kind: str = Kind.CHANGED, **fields: Any) -> DatedChange:
    """A change to a meeting of the week, not yet saved."""
    usual = meeting.usual or meeting
    assert usual.entry and usual.version
    return DatedChange(
        term_id=usual.version.term.key,
        kind=kind,
        title=usual.title,
        discipline=usual.entry.key,
        usual_day=usual.day,
        usual_start=usual.start,
        **{"day": usual.day, "start": usual.start, **fields},
    )


def edited(one: Occurrence, kind: str, **fields: Any) -> DatedChange:
    """An unsaved change that gives an occurrence these fields. It replaces the occurrence's present one."""
    if not one.change:
        return change_to(one, kind, **fields)
    is_kept = kind == Kind.CHANGED or (kind == Kind.MAKE_UP and one.change.kind not in LESSON_KINDS)
    return copy_of(one.change, kind=one.change.kind if is_kept else kind, **fields)


def copy_of(change: DatedChange, **fields: Any) -> DatedChange:
    """An unsaved copy. It keeps the uid, so that calendars update the same event."""
    values = {field.attname: getattr(change, field.attname) for field in DatedChange._meta.concrete_fields}
    return DatedChange(**values | {"id": None} | fields)


def load_checker(term: Term, first: date, last: date) -> Checker:
    """A checker for these dates, which covers every course and every term that has them."""
    terms = terms_around(first, last) | read_terms([term.pk])
    if term.pk not in terms:
        raise Refused(_("Set the term's first and last days first."))
    return Checker(load_calendar(first, last, terms=terms))


@transaction.atomic
def make_changes(
    user: User,
    term: Term,
    course: Course | None,
    new: Sequence[DatedChange] = (),
    replacing: Sequence[DatedChange] = (),
) -> None:
    """Store `new` in place of `replacing`: all of them, or none with `Refused`."""
    spans = [change.span for change in (*new, *replacing)]
    if not spans:
        return
    first, last = min(first for first, _last in spans), max(last for _first, last in spans)
    lock_term(term.pk)
    checker = load_checker(term, first, last)
    calendar = checker.calendar
    stored = {change.pk: change for change in calendar.changes.values()}
    if any(change.pk not in stored for change in replacing):
        raise ChangedMeanwhile
    old = [stored[change.pk] for change in replacing]
    taken_back = [Notice(change, calendar.result_of(change), True) for change in old]
    for change in old:
        calendar.remove(change)
    for change in new:
        if calendar.change_to_same_meeting(change) or change.pk in stored:
            raise ChangedMeanwhile
        change.term, change.course = term, change.course or course
        change.created_by = change.created_by or user
        calendar.add(change)
    for change in new:
        if fault := checker.fault_of(change):
            raise Refused(f"{change}: {fault.sentence}")
    for change in old:
        usual = None if calendar.change_to_same_meeting(change) else calendar.usual_of(change)
        if usual and (fault := checker.busy_fault(usual, [usual.day])):
            sentence = _("%(meeting)s cannot return to its usual place.") % {"meeting": change}
            raise Refused(f"{sentence} {fault.sentence}")
    store_changes(
        user, calendar, [*taken_back, *(Notice(one, calendar.result_of(one), False) for one in new)]
    )


def take_back(user: User, change: DatedChange) -> None:
    """A weekly booking that has begun keeps its past dates."""
    with transaction.atomic():
        make_changes(user, change.term, change.course, replacing=[change])
        keep_past(change, timezone.localdate())


def keep_past(change: DatedChange, since: date) -> None:
    """After a weekly booking was taken back, keep the dates that it had before `since`."""
    if change.repeats_until and change.day < since:
        until = min(change.repeats_until, since - timedelta(days=1))
        DatedChange.objects.filter(pk=change.pk).update(state=State.ACTIVE, repeats_until=until)


def store_changes(user: User, calendar: Calendar, notices: Sequence[Notice]) -> None:
    """Write changes that were checked under the term's lock, record them and announce them."""
    for notice in sorted(notices, key=lambda notice: not notice.is_taken_back):
        change = notice.change
        change.state = State.TAKEN_BACK if notice.is_taken_back else State.ACTIVE
        change.save()
        if not notice.is_taken_back:
            Participant.objects.bulk_create(
                Participant(change=change, kind=kind, key=key)
                for kind, named in (("room", change.named_rooms), ("professor", change.named_professors))
                for key, _name in named
            )
        action = Change.Action.REMOVED if notice.is_taken_back else Change.Action.CREATED
        for course in _courses_of(calendar, change):
            record_change(user, action, change, change.term, course, [HISTORY_PARTS[change.kind]])
    for term in {notice.change.term_id for notice in notices}:
        revise_changes(term, [notice.change for notice in notices if notice.change.term_id == term])
    changes_stored.send(DatedChange, author=user, notices=notices)


def _courses_of(calendar: Calendar, change: DatedChange) -> Iterable[Course | None]:
    keys = {one.course for one in calendar.versions if change.discipline in one.week.entries}
    return [Course(pk=key) for key in {*keys, change.course_id} if key] or [None]
