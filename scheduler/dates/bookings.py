"""Professors' requests for rooms. A request holds nothing until it is approved, which books the room."""

from django.db import transaction
from django.db.models import Q, QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, Course, Professor, Term
from scheduler.dates.changes import ChangedMeanwhile, Refused, make_changes
from scheduler.dates.revisions import lock_term
from scheduler.models import DatedChange
from scheduler.models.dates import State
from scheduler.users.models import User

MOST_WAITING = 20
REQUEST = gettext_noop("Request for a room")

# With the `request`, a DatedChange or an Absence, when it is made or declined, or an absence approved.
request_changed = Signal()


def requests_for(term: Term, course: Course | None = None) -> QuerySet[DatedChange]:
    """The requests that wait for an answer: all of them, or those of a course's own professors."""
    waiting = term.dated_changes.filter(
        Q(requested_by__courses=course) if course else Q(), state=State.REQUESTED
    )
    return waiting.select_related("requested_by")


@transaction.atomic
def request_room(professor: Professor, booking: DatedChange) -> None:
    lock_term(booking.term_id)
    waiting = professor.room_requests.filter(term=booking.term_id, state=State.REQUESTED)
    if any(
        (one.days, one.start, one.named_rooms) == (booking.days, booking.start, booking.named_rooms)
        for one in waiting
    ):
        raise Refused(_("You have already asked for that."))
    if len(waiting) >= MOST_WAITING:
        raise Refused(_("Too many of your requests are waiting for an answer. Ask your coordinator."))
    # A booking is as private as its course.
    booking.course = professor.courses.order_by("is_public", "pk").first()
    booking.state, booking.requested_by = State.REQUESTED, professor
    booking.save()
    record_change(professor.name, Change.Action.CREATED, booking, booking.term, booking.course, [REQUEST])
    request_changed.send(DatedChange, request=booking)


@transaction.atomic
def answer_request(user: User, booking: DatedChange, approve: bool, course: Course | None = None) -> None:
    term = lock_term(booking.term_id)
    booking.refresh_from_db()
    if booking.state != State.REQUESTED:
        raise ChangedMeanwhile
    if approve:
        if course and (booking.course is None or booking.course.is_public):
            booking.course = course
        make_changes(user, term, course, [booking])
    else:
        booking.state = State.DECLINED
        booking.save(update_fields=["state"])
        record_change(user, Change.Action.REMOVED, booking, term, course or booking.course, [REQUEST])
        request_changed.send(DatedChange, request=booking)
