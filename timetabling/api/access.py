"""The checks that every request passes first: its token, rate, rights and size."""

from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from ninja.security.http import HttpAuthBase

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Term
from scheduler.users.models import User
from timetabling.api import tokens
from timetabling.api.errors import Refusal

Row = TypeVar("Row", bound=Model)

COURSE = "/terms/{int:term_id}/courses/{int:course_id}"  # the routes that call `workspace_of`
LARGEST_BODY = 10 * 2**20


class Request(HttpRequest):
    auth: User  # the token's user; a session is ignored


class BearerToken(HttpAuthBase):
    """Not the library's HttpBearer, which logs a header that it does not understand."""

    openapi_scheme = "bearer"

    def __call__(self, request: HttpRequest) -> User:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            raise _unauthorised("Send a token, as `Authorization: Bearer TOKEN`.")
        if not (token := tokens.find_token(secret.strip())):
            raise _unauthorised("This token is unknown or revoked, or its user is no longer active.")
        if not tokens.count_request(token, now := timezone.now()):
            message = f"A token may make {tokens.REQUESTS_A_MINUTE} requests a minute."
            raise Refusal(429, ("Authorization", message), headers={"Retry-After": str(60 - now.second)})
        if request.method != "GET" and not token.may_write:
            raise Refusal(403, ("Authorization", "This token may only read."))
        if int(request.headers.get("Content-Length") or 0) > LARGEST_BODY:
            raise Refusal(413, ("body", f"It is larger than the limit of {LARGEST_BODY // 2**20} MB."))
        return token.user


def _unauthorised(message: str) -> Refusal:
    return Refusal(401, ("Authorization", message), headers={"WWW-Authenticate": "Bearer"})


def workspace_of(request: Request, term_id: int, course_id: int) -> Workspace:
    """A course that the user does not coordinate gives a 404, as it does on the pages."""
    term = find(Term.objects.select_related("schedule"), "term_id", pk=term_id)
    return Workspace(request.auth, term, find(courses_of(request.auth), "course_id", pk=course_id))


def find(rows: QuerySet[Row], place: str, **lookup: Any) -> Row:
    if not (row := rows.filter(**lookup).first()):
        raise Refusal(404, (place, "It does not exist, or is not yours to see."))
    return row
