"""The term switcher, the tabs of a course, and links within it."""

from typing import Any, NamedTuple

from django import template
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Term
from scheduler.dates.terms import term_dates
from timetabling.web.common.returning import next_url, with_next

register = template.Library()

TABS = {
    "timetables": (_("Timetables"), "scheduler:course"),
    "classes": (_("Classes"), "catalog:classes"),
    "disciplines": (_("Disciplines"), "catalog:disciplines"),
    "professors": (_("Professors"), "catalog:professors"),
    "rooms": (_("Rooms"), "catalog:rooms"),
    "rules": (_("Rules"), "rules:index"),
    "sheets": (_("Spreadsheets"), "sheets:upload"),
    "published": (_("Published"), "publishing:versions"),
    "days": (_("Day to day"), "dates:week"),
    "history": (_("History"), "catalog:history"),
}


class Link(NamedTuple):
    text: str
    url: str
    is_current: bool


@register.simple_block_tag
def capture(content: str) -> str:
    """`{% capture as name %}` stores what it encloses, so that a block can be shown twice."""
    return content


@register.simple_tag
def course_tabs(workspace: Workspace, tab: str) -> list[Link]:
    """The tab "Day to day" appears only once the term has dates and the course has published."""
    published = workspace.term.publications.filter(course=workspace.course, is_current=True)
    has_days = tab == "days" or (term_dates(workspace.term) and published.exists())
    tabs = (pair for pair in TABS.items() if has_days or pair[0] != "days")
    return [Link(str(text), workspace.url(route), name == tab) for name, (text, route) in tabs]


@register.inclusion_tag("_term_switcher.html", takes_context=True)
def term_switcher(context: template.Context) -> dict[str, Any]:
    """Links to the page's course and tab in every term, or else to each term's own page."""
    workspace = context.get("workspace")
    current = workspace.term if workspace else context.get("term")

    def url(term: Term) -> str:
        if not workspace:
            return reverse(context.get("campus_tab") or "scheduler:term", args=[term.pk])
        route = TABS.get(context.get("tab") or "", TABS["timetables"])[1]
        return reverse(route, args=[term.pk, workspace.course.pk])

    return {
        "current": current,
        "links": [Link(term.name, url(term), term == current) for term in Term.objects.all()],
        "user": context["user"],
    }


@register.simple_tag(takes_context=True)
def campus_url(context: template.Context) -> str:
    """The campus pages of the page's term, if it has one and the user may open them."""
    workspace, term = context.get("workspace"), context.get("term")
    if workspace:
        return reverse("campus:rooms", args=[workspace.term.pk])
    user = context["user"]
    is_allowed = isinstance(term, Term) and (user.manages_rooms or user.courses.exists())
    return reverse("campus:rooms", args=[term.pk]) if term and is_allowed else ""


@register.simple_tag(takes_context=True)
def course_url(context: template.Context, route: str, *args: int) -> str:
    """The address of a route in the page's own course and term."""
    return context["workspace"].url(route, *args)


@register.simple_tag(takes_context=True)
def onward_url(context: template.Context, route: str, *args: int) -> str:
    """A `course_url` that passes on the page's `?next=`."""
    return with_next(course_url(context, route, *args), next_url(context["request"]))


@register.simple_tag(takes_context=True)
def return_here_url(context: template.Context, route: str, *args: int) -> str:
    """A `course_url` from a list to a form, which returns to the same search and page."""
    request = context["request"]
    return with_next(course_url(context, route, *args), request.get_full_path() if request.GET else "")


@register.simple_tag(takes_context=True)
def return_url(context: template.Context) -> str:
    """The page's `?next=`, if it has one."""
    return next_url(context["request"])
