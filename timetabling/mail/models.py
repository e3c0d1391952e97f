from django.db import models
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

mail_sent = Signal()  # with `mail`, in the transaction that records it


class Mail(models.Model):
    """A message to one person, and its delivery status."""

    class State(models.TextChoices):
        WAITING = "waiting"
        SENDING = "sending"
        SENT = "sent"
        FAILED = "failed"

    class Problem(models.TextChoices):
        ADDRESS = "address", _("The address is wrong or does not exist. Check it.")
        REFUSED = "refused", _("The mail server refused this message. Tell an admin.")
        SENDER = "sender", _("The mail server refuses to send for this site. Tell an admin.")
        LOGIN = "login", _("The mail server refused our user name or password. Tell an admin.")
        NO_PASSWORDS = "passwords", _("The mail server no longer accepts passwords. Tell an admin.")
        SECURITY = "security", _("No secure connection to the mail server could be made. Tell an admin.")
        UNREACHABLE = "unreachable", _("The mail server could not be reached.")
        DEFERRED = "deferred", _("The mail server asked us to wait.")
        OTHER = "other", _("Something went wrong. Tell an admin.")

    UNFINISHED = (State.WAITING, State.SENDING)

    to = models.TextField()
    reply_to = models.TextField(blank=True)
    subject = models.TextField()
    body = models.TextField(blank=True)  # erased once sent or given up, since it may hold a private link
    state = models.CharField(max_length=7, choices=State, default=State.WAITING)
    problem = models.CharField(max_length=11, choices=Problem, blank=True)
    detail = models.TextField(blank=True)  # the server's reply, or the error's text
    queued_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    tried_at = models.DateTimeField(null=True, db_index=True)

    class Meta:
        indexes = [models.Index(fields=["state", "due_at"], name="mail_by_state")]
        constraints = [
            # Only one message is sent at a time, so all processes together obey the rate limit.
            models.UniqueConstraint(
                fields=["state"], condition=models.Q(state="sending"), name="one_mail_at_a_time"
            )
        ]
