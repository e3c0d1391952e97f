"""Sending professors their links."""

import logging
import smtplib
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from timetabling.accounts.models import User
from timetabling.staffing.models import Invitation

logger = logging.getLogger(__name__)

# A slow server must not hold the page until a proxy gives up on it.
MOST_SECONDS = 20


@dataclass
class Delivery:
    """Professors' names, by what became of their message."""

    sent: list[str] = field(default_factory=list)
    no_address: list[str] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    unsent: list[str] = field(default_factory=list)
    failure: str = ""  # why sending stopped


def send_links(invitations: Iterable[Invitation], sender: User, site: str) -> Delivery:
    """A message to each professor alone. One who has had their link already gets it as a reminder."""
    delivery, deadline = Delivery(), time.monotonic() + MOST_SECONDS
    if not settings.EMAIL_IS_CONFIGURED:
        delivery.failure = _("No mail server is set up, so nothing was sent. Copy the links instead.")
        return delivery
    connection = get_connection()
    for invitation in invitations:
        name = invitation.professor.name
        if not delivery.failure and time.monotonic() > deadline:
            delivery.failure = _("The mail server is slow. Send again to carry on with the rest.")
        if not invitation.professor.email:
            delivery.no_address.append(name)
        elif delivery.failure:
            delivery.unsent.append(name)
        else:
            try:
                connection.open()
                connection.send_messages([_message(invitation, sender, site)])
            except (smtplib.SMTPRecipientsRefused, ValueError):
                delivery.refused.append(name)
            except OSError as error:  # which every other error of smtplib is
                logger.warning("Professors' links could not be sent: %r", error)
                delivery.failure = _explain(error)
                delivery.unsent.append(name)
            else:
                Invitation.objects.filter(pk=invitation.pk).update(sent_at=timezone.now())
                delivery.sent.append(name)
    with suppress(OSError):
        connection.close()
    return delivery


def _message(invitation: Invitation, sender: User, site: str) -> EmailMessage:
    round = invitation.round
    if invitation.sent_at and not invitation.answered_at:
        subject = _("Reminder: when can you teach in %(term)s? (%(course)s)")
    else:
        subject = _("When can you teach in %(term)s? (%(course)s)")
    context = {"invitation": invitation, "round": round, "link": site + invitation.get_absolute_url()}
    return EmailMessage(
        " ".join((subject % {"term": round.term, "course": round.course}).split()),
        render_to_string("staffing/invitation.txt", context),
        to=[invitation.professor.email],
        reply_to=[sender.email] if sender.email else None,
    )


def _explain(error: OSError) -> str:
    if isinstance(error, smtplib.SMTPAuthenticationError):
        return _(
            "The mail server refused our user name or password. Tell an admin, or copy the links instead."
        )
    if isinstance(error, smtplib.SMTPResponseException | smtplib.SMTPNotSupportedError):
        return _("The mail server refused to send. Tell an admin, or copy the links instead.")
    return _("The mail server could not be reached. Try again later, or copy the links instead.")
