from datetime import datetime, timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

LIFETIME = timedelta(days=7)
SALT = "timetabling.setup.models"  # changing it would invalidate the links that were already sent


class Invitation(models.Model):
    """A link with which someone chooses their password, once."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="invitation")
    issued_at = models.DateTimeField(default=timezone.now)
    mail = models.ForeignKey("mail.Mail", models.SET_NULL, null=True, related_name="+")

    def get_absolute_url(self) -> str:
        return reverse("setup:join", args=[self.token])

    @property
    def token(self) -> str:
        """Derived from the secret key, so it is stored only in a mail that waits to be sent."""
        signed = f"{self.pk} {int(self.issued_at.timestamp())} {self.user.email} {self.user.password}"
        return f"{self.pk}-{salted_hmac(SALT, signed, algorithm='sha256').hexdigest()[:32]}"

    @property
    def expires_at(self) -> datetime:
        return self.issued_at + LIFETIME

    @property
    def is_used(self) -> bool:
        """Signing in by any other means counts as using it."""
        return self.user.last_login is not None and self.user.last_login > self.issued_at

    @property
    def is_open(self) -> bool:
        return self.user.is_active and not self.is_used and timezone.now() < self.expires_at
