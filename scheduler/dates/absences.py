"""Professors' absences, and what can be done about the meetings that they affect."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, Course, Term
from scheduler.dates.bookings import request_changed
from scheduler.dates.calendar import Calendar, Occurrence
from scheduler.dates.changes import ChangedMeanwhile, Refused, make_changes
from scheduler.dates.revisions import lock_term
from scheduler.dates.suggestions import Slot, Suggester
from scheduler.models import Absence, DatedChange
from scheduler.models.dates import State
from scheduler.models.snapshot import Named
from scheduler.users.models import User

MOST_OFFERED = 3
MOST_MEETINGS = 40  # at a time; the rest are listed once these are settled

# Sent with an `absence` that was taken back, and the `changes` for it that other courses still have.
absence_ended = Signal()


class Remedies(NamedTuple):
    meeting: Occurrence
    staying: tuple[Named, ...]  # its other professors, who are not away
    substitutes: list[Named]
    times: list[Slot]


def reports_for(term: Term, course: Course) -> QuerySet[Absence]:
    """The absences that a course's own professors have reported, and that wait for approval."""
    return term.absences.filter(state=State.REQUESTED, professor__courses=course).select_related("professor")


@transaction.atomic
def save_absence(author: User | str, absence: Absence, course: Course | None = None) -> None:
    """A professor's own report waits for approval. History names the days, and never the reason."""
    _lock(absence)
    others = absence.professor.absences.filter(term=absence.term, state__in=[State.ACTIVE, State.REQUESTED])
    others = others.filter(first_day__lte=absence.last_day, last_day__gte=absence.first_day)
    if other := others.exclude(pk=absence.pk).first():
        raise Refused(_("An absence on those days is already recorded: %(absence)s.") % {"absence": other})
    action = Change.Action.CHANGED if absence.pk else Change.Action.CREATED
    absence.state = State.ACTIVE if isinstance(author, User) else State.REQUESTED
    absence.save()
    _record(author, action, absence, course)
    if absence.state == State.REQUESTED or action == Change.Action.CHANGED:
        request_changed.send(Absence, request=absence)


@transaction.atomic
def end_absence(user: User, absence: Absence, course: Course) -> None:
    """Decline it, or take it back with the changes that the course made for it from today on."""
    _lock(absence)
    today = timezone.localdate()
    absence.state = State.DECLINED if absence.state == State.REQUESTED else State.TAKEN_BACK
    absence.save(update_fields=["state"])
    caused = [one for one in absence.changes.filter(state=State.ACTIVE) if one.span[0] >= today]
    make_changes(user, absence.term, course, replacing=[one for one in caused if one.course_id == course.pk])
    if others := [one for one in caused if one.course_id != course.pk]:
        absence_ended.send(Absence, absence=absence, changes=others)
    _record(user, Change.Action.REMOVED, absence, course)
    if absence.state == State.DECLINED:
        request_changed.send(Absence, request=absence)


def _lock(absence: Absence) -> None:
    """Lock its term, and refuse if a colleague has answered or ended the absence since it was read."""
    lock_term(absence.term_id)
    if absence.pk and not Absence.objects.filter(pk=absence.pk, state=absence.state).exists():
        raise ChangedMeanwhile


def _record(author: User | str, action: Change.Action, absence: Absence, course: Course | None) -> None:
    for one in {*absence.professor.courses.all(), *filter(None, [course])}:
        record_change(author, action, absence, absence.term, one)


def unsettled(calendar: Calendar, absence: Absence, course: int, since: date = date.min) -> list[Occurrence]:
    """A course's meetings that the professor still has on those days."""
    days = max(absence.first_day, since), absence.last_day
    found = calendar.between(*days, [("professor", absence.professor_id)])
    return [one for one in found if one.is_held and calendar.is_of(course, one)]


def remedies_for(suggester: Suggester, absence: Absence, course: int) -> Iterator[Remedies]:
    """Options for each affected meeting. The first make-up times of all of them can be taken together."""
    calendar, held = suggester.calendar, []
    for one in unsettled(calendar, absence, course)[:MOST_MEETINGS]:
        staying = tuple(who for who in one.professors if not suggester.checker.is_away(who.key, one.day))
        staying = tuple(who for who in staying if who.key != absence.professor_id)
        times = suggester.times(one, suggester.periods_of(one), MOST_OFFERED)
        for day, start, end, rooms, _drawback in times[:1]:
            discipline = one.entry.key if one.entry else None
            place = {"day": day, "start": start, "end": end, "rooms": rooms, "professors": one.professors}
            held.append(DatedChange(term=absence.term, discipline=discipline, **place))
            calendar.add(held[-1])
        yield Remedies(one, staying, suggester.substitutes(one)[:MOST_OFFERED], times)
    for change in held:
        calendar.remove(change)
