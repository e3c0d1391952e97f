"""E-mail about dated changes to those whom they affect, and about requests to those who answer them.

A message is in the language of whoever caused it. None gives the reason for an absence.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.conf import settings
from django.db.models import Q
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.catalog.models import Professor
from scheduler.dates.absences import absence_ended
from scheduler.dates.bookings import request_changed
from scheduler.dates.changes import Notice, changes_stored
from scheduler.dates.wording import describe
from scheduler.models import Absence, DatedChange, MoveRequest
from scheduler.models.dates import State
from scheduler.publishing.joint import move_requests_changed
from scheduler.users.models import User
from scheduler.vocabulary import listing
from timetabling.mail.models import Mail
from timetabling.mail.outbox import queue_all


@receiver(changes_stored)
def _mail_changes(author: User, notices: Sequence[Notice], **kwargs: object) -> None:
    """One message to each person, with a line for each change that is still to come."""
    if not settings.EMAIL_IS_CONFIGURED:
        return
    lines: defaultdict[str, dict[object, str]] = defaultdict(dict)
    for notice in sorted(notices, key=lambda notice: not notice.is_taken_back):
        if notice.change.span[1] >= timezone.localdate():
            for address in _addresses_affected(notice):
                lines[address][notice.change.uid] = _line(notice)  # a replacement keeps the uid
    subject = _("Changes to your timetable")
    queue_all(
        [
            Mail(to=address, subject=subject, body=_body(some.values(), author), reply_to=author.email)
            for address, some in lines.items()
        ]
    )


def _addresses_affected(notice: Notice) -> set[str]:
    """The addresses of a change's old and new professors, and of its author if publishing undid it."""
    change, one = notice.change, notice.occurrence
    teaching = (*one.professors, *(one.usual or one).professors) if one else change.named_professors
    concerned = Q(pk__in=[change.requested_by_id, *(professor.key for professor in teaching)])
    if change.discipline and not one:
        concerned |= Q(disciplines=change.discipline)
    found = set(Professor.objects.filter(concerned).values_list("email", flat=True))
    if notice.reason and change.created_by and change.created_by.is_active:
        found.add(change.created_by.email)
    return found - {""}


def _line(notice: Notice) -> str:
    change = notice.change
    text = describe(notice.occurrence) if notice.occurrence else f"{change}: {change.get_kind_display()}"
    ended = _("No longer applies")
    return f"{ended}: {text}. {notice.reason}".strip() if notice.is_taken_back else text


def _body(lines: Iterable[str], author: User) -> str:
    return "\n".join([*(f"- {line}" for line in lines), "", str(author)])


@receiver(request_changed)
def _mail_request(request: Absence | DatedChange, **kwargs: object) -> None:
    """A request goes to those who may answer it, and the answer to the professor."""
    if isinstance(request, Absence):
        professor, kind, text = request.professor, _("Absence"), str(request)
    elif request.requested_by:
        professor, kind = request.requested_by, _("Request for a room")
        text = f"{professor}, {request.title}, {request.when_and_where}"
    else:
        return
    addresses = {professor.email}
    if request.state == State.REQUESTED:
        managers = Q(is_room_manager=True) if isinstance(request, DatedChange) else Q()
        addresses = _addresses_of(Q(courses__in=professor.courses.all()) | managers)
    _queue(addresses, f"{request.get_state_display()}: {kind}: {text}")


@receiver(absence_ended)
def _mail_ended_absence(absence: Absence, changes: Sequence[DatedChange], **kwargs: object) -> None:
    subject = _("This absence was taken back: %(absence)s") % {"absence": absence}
    advice = _("Your course's changes for it remain. Take back those that you no longer need:")
    for course in {change.course_id for change in changes}:
        lines = (f"- {one}: {one.get_kind_display()}" for one in changes if one.course_id == course)
        _queue(_addresses_of(Q(courses=course)), subject, advice, "\n".join(lines))


@receiver(move_requests_changed)
def _mail_move_requests(
    author: User, requests: Sequence[MoveRequest], is_allowed: bool | None, **kwargs: object
) -> None:
    """A request goes to the coordinators who are asked, and the answer to those who asked."""
    sentence = {
        None: _("%(asker)s asks to move %(disciplines)s in %(term)s."),
        True: _("%(course)s has allowed your request to move %(disciplines)s in %(term)s."),
        False: _("%(course)s has declined your request to move %(disciplines)s in %(term)s."),
    }[is_allowed]
    by_courses = defaultdict(list)
    for request in requests:
        by_courses[request.asker, request.course].append(request)
    for (asker, course), some in by_courses.items():
        names, term = listing(one.discipline.name for one in some), some[0].discipline.term
        subject = sentence % {"asker": asker, "course": course, "disciplines": names, "term": term}
        if is_allowed is None:
            advice = _("Allow or decline it on your course's Published tab.")
            _queue(
                _addresses_of(Q(courses=course)),
                subject,
                some[0].note,
                advice,
                str(author),
                reply_to=author.email,
            )
        else:
            _queue(_addresses_of(Q(courses=asker)), subject, str(author), reply_to=author.email)


def _addresses_of(users: Q) -> set[str]:
    """The addresses of some users. If there are no such users, the admins stand in for them."""
    active = User.objects.filter(is_active=True)
    return {user.email for user in active.filter(users) or active.filter(is_superuser=True)}


def _queue(addresses: set[str], subject: str, *paragraphs: str, reply_to: str = "") -> None:
    if settings.EMAIL_IS_CONFIGURED:
        subject = " ".join(subject.split())
        body = "\n\n".join(filter(None, [subject, *paragraphs])) + "\n"
        queue_all(
            [Mail(to=to, subject=subject, body=body, reply_to=reply_to) for to in sorted(addresses - {""})]
        )
