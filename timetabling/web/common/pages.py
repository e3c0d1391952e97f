"""What most views need: locks, paging and rendering."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.core.paginator import Page, Paginator
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Term
from scheduler.catalog.search import Row, search
from timetabling.web.common.access import course_view

PAGE_SIZE = 50


def editing_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """A `course_view` that locks the term during a POST, so that its checks still hold when it saves."""

    @wraps(view)
    def locking(request: HttpRequest, workspace: Workspace, **kwargs: Any) -> HttpResponseBase:
        if request.method != "POST":
            return view(request, workspace, **kwargs)
        with transaction.atomic():
            fetch(request, Term.objects.all(), workspace.term.pk)
            return view(request, workspace, **kwargs)

    return course_view(locking)


def fetch(request: HttpRequest, rows: QuerySet[Row], pk: int) -> Row:
    """One of these rows or a 404. A POST locks it, since professors and rooms are edited from any term."""
    return get_object_or_404(
        rows.select_for_update(of=["self"], no_key=True) if request.method == "POST" else rows, pk=pk
    )


def site_address(request: HttpRequest) -> str:
    """The base of absolute links, without a trailing slash."""
    return settings.SITE_URL or f"{request.scheme}://{request.get_host()}"


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def page_of(request: HttpRequest, rows: QuerySet[Row], *searched: str) -> Page[Row]:
    return Paginator(search(rows, request.GET.get("q", ""), *searched), PAGE_SIZE).get_page(
        request.GET.get("page")
    )


def show(request: HttpRequest, workspace: Workspace, tab: str, template: str, **context: Any) -> HttpResponse:
    """A page of a course, with this tab open."""
    return render(request, f"{template}.html", {"workspace": workspace, "tab": tab, **context})
