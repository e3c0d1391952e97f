"""Issuing tokens, recognising them and counting their requests."""

import secrets
from datetime import datetime
from hashlib import sha256

from django.db.models import Case, F, Q, Value, When
from django.db.models.functions import Coalesce, Greatest

from scheduler.users.models import User
from timetabling.api.models import Token

PREFIX = "ttb_"  # by which the logs' formatter knows a secret
REQUESTS_A_MINUTE = 300


def issue_token(user: User, name: str, may_write: bool) -> str:
    """Returns the secret, which cannot be found again."""
    secret = PREFIX + secrets.token_urlsafe(32)
    Token.objects.create(user=user, name=name, may_write=may_write, digest=_digest(secret))
    return secret


def find_token(secret: str) -> Token | None:
    return Token.objects.select_related("user").filter(digest=_digest(secret), user__is_active=True).first()


def count_request(token: Token, now: datetime) -> bool:
    """False if the token has used up this minute. One UPDATE decides, whichever process serves it."""
    is_new_minute = Q(last_used_at=None) | Q(last_used_at__lt=now.replace(second=0, microsecond=0))
    allowed = Token.objects.filter(is_new_minute | Q(recent_requests__lt=REQUESTS_A_MINUTE), pk=token.pk)
    counted = allowed.update(
        recent_requests=Case(When(is_new_minute, then=1), default=F("recent_requests") + 1),
        # A slow request must not set this back to an earlier minute.
        last_used_at=Greatest(Coalesce("last_used_at", Value(now)), Value(now)),
    )
    return bool(counted)


def _digest(secret: str) -> str:
    """256 random bits cannot be guessed, so they need neither salt nor a slow hash."""
    return sha256(secret.encode()).hexdigest()
