"""What the campus pages share: who may open them, their tabs and their downloads."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import wraps
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Term
from scheduler.dates.terms import term_dates
from timetabling.display.campus.campus import Campus
from timetabling.display.export.cells import Value
from timetabling.web.common.access import signed_in
from timetabling.web.common.downloads import xlsx_response
from timetabling.web.templatetags.navigation import Link

ROWS_A_PAGE = 60
MOST_NAMES = 8
# By the name of the route.
TABS = {
    "rooms": _("Rooms"),
    "professors": _("Professors"),
    "bookings": _("Bookings"),
    "load": _("Teaching load"),
    "room_use": _("Room use"),
    "findings": _("Needs attention"),
}


def campus_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Call `view(request, campus, ...)`, for admins, room managers and coordinators of any course."""

    @wraps(view)
    def guarded(request: HttpRequest, term_id: int, **kwargs: Any) -> HttpResponseBase:
        term = get_object_or_404(Term.objects.select_related("schedule"), pk=term_id)
        campus = Campus(signed_in(request), term)
        if not (campus.user.manages_rooms or campus.own_courses):
            raise Http404
        return view(request, campus, **kwargs)

    return guarded


def room_manager_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """A `campus_view` for admins and room managers only."""

    @wraps(view)
    def guarded(request: HttpRequest, campus: Campus) -> HttpResponseBase:
        if not campus.user.manages_rooms:
            raise Http404
        return view(request, campus)

    return campus_view(guarded)


def show(request: HttpRequest, campus: Campus, tab: str, template: str, **context: Any) -> HttpResponse:
    names = [campus.courses[key] for key in campus.unpublished if key in campus.courses][:MOST_NAMES]
    shared = {
        "campus": campus,
        "term": campus.term,
        "campus_tab": f"campus:{tab}",
        "campus_tabs": [
            Link(str(text), campus.url(name), name == tab)
            for name, text in TABS.items()
            if name != "bookings" or term_dates(campus.term)
        ],
        "title": TABS[tab],
        "unpublished_names": ", ".join(names + ["…"] * (len(names) < len(campus.unpublished))),
    }
    return render(request, f"campus/{template}.html", shared | context)


def paged(request: HttpRequest, rows: Sequence[Any]) -> Page[Any]:
    return Paginator(rows, ROWS_A_PAGE).get_page(request.GET.get("page"))


def report_workbook(
    campus: Campus, tab: str, sheets: Mapping[str, Iterable[Sequence[Value]]]
) -> HttpResponse:
    """`sheets` has each one's rows, headings first. A last sheet names the courses that are not counted."""
    from timetabling.display.export.workbook import write_lists  # openpyxl is slow to import

    lists = {title: list(rows) for title, rows in sheets.items()}
    if names := dict.fromkeys(map(campus.course_name, campus.unpublished)):
        lists[str(_("Not published"))] = [[str(_("Course"))], *([name] for name in names)]
    return xlsx_response(f"{TABS[tab]} · {campus.term}", write_lists(lists))
