"""Finding what a request asks for, and checking that its user may open it."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Term
from scheduler.models import Draft, Publication
from scheduler.runs.access import drafts_of, versions_of
from scheduler.users.models import User

# The prefix of every route that `course_view` guards.
COURSE = "terms/<int:term_id>/courses/<int:course_id>/"


def signed_in(request: HttpRequest) -> User:
    """The request's user. LoginRequiredMiddleware ensures that they are signed in."""
    return cast(User, request.user)


def signed_in_admin(request: HttpRequest) -> User:
    """The request's user if they are an admin, or else a 404."""
    if not (user := signed_in(request)).is_superuser:
        raise Http404
    return user


def course_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Call `view(request, workspace, ...)` for a route under COURSE. Another course's page is a 404."""

    @wraps(view)
    def guarded(request: HttpRequest, term_id: int, course_id: int, **kwargs: Any) -> HttpResponseBase:
        user = signed_in(request)
        course = get_object_or_404(courses_of(user), pk=course_id)
        term = get_object_or_404(Term.objects.select_related("schedule"), pk=term_id)
        return view(request, Workspace(user, term, course), **kwargs)

    return guarded


def get_draft(workspace: Workspace, pk: int) -> Draft:
    draft = get_object_or_404(drafts_of(workspace), pk=pk)
    draft.term = workspace.term
    return draft


def get_version(workspace: Workspace, pk: int) -> Publication:
    return get_object_or_404(versions_of(workspace), pk=pk)


Version = Draft | Publication


def find_version(workspace: Workspace, key: str) -> Version | None:
    if not key:
        return None
    if not (match := re.fullmatch(r"(draft|version)-([0-9]{1,18})", key)):
        raise Http404
    return (get_draft if match[1] == "draft" else get_version)(workspace, int(match[2]))
