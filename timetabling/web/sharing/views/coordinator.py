"""How a coordinator shares: privacy, downloads of any version, and professors' links."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Change, Professor
from scheduler.models import ProfessorLink
from timetabling.display.published.files import WRITERS
from timetabling.display.published.timetables import course_timetable, grouping
from timetabling.web.common.access import course_view, get_version
from timetabling.web.common.pages import page_of, show
from timetabling.web.sharing.responses import respond


@course_view
@require_POST
def privacy(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    course = workspace.course
    course.is_public = request.POST.get("public") == "yes"
    course.save(update_fields=["is_public"])
    workspace.record(course, "public timetables")
    if course.is_public:
        messages.success(request, _("Anyone can now see this course's published timetables."))
    else:
        messages.success(
            request,
            _(
                "This course's timetables are now private, in every term. Other coordinators still see "
                "the names of its lessons where they share a professor or a room."
            ),
        )
    return redirect(workspace.url("publishing:versions"))


@course_view
@require_safe
def download(request: HttpRequest, workspace: Workspace, pk: int, extension: str) -> HttpResponse:
    version = get_version(workspace, pk)
    timetable = course_timetable(version, grouping(request.GET.get("by")) if extension == "pdf" else "class")
    if not timetable.sheets:
        raise Http404
    return respond(WRITERS[extension](timetable))


@course_view
@require_safe
def links(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    professors = _own_professors(workspace)
    context = {
        "page": page_of(request, professors.select_related("week_link"), "name"),
        "some_lack_links": professors.filter(week_link=None).exists(),
    }
    return show(request, workspace, "published", "sharing/links", **context)


@course_view
@require_POST
def create_links(request: HttpRequest, workspace: Workspace, pk: int | None = None) -> HttpResponse:
    """For one professor, or for all who have none."""
    professors = _own_professors(workspace)
    wanted = list(professors.filter(week_link=None)) if pk is None else [get_object_or_404(professors, pk=pk)]
    ProfessorLink.objects.bulk_create([ProfessorLink(professor=one) for one in wanted], ignore_conflicts=True)
    return _back_to_links(request, workspace)


@course_view
@require_POST
def revoke_link(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    professor = get_object_or_404(_own_professors(workspace), pk=pk)
    if link := ProfessorLink.objects.filter(professor=professor).first():
        link.delete()
        workspace.record(link, action=Change.Action.DELETED)
    messages.success(request, _("The link of %(professor)s no longer opens.") % {"professor": professor})
    return _back_to_links(request, workspace)


def _own_professors(workspace: Workspace) -> QuerySet[Professor]:
    """Without other courses' professors, whom anyone can assign, since a link shows private courses."""
    return workspace.course.professors.all()


def _back_to_links(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    page = request.POST.get("page", "1")
    return redirect(
        workspace.url("sharing:links") + ("" if page == "1" else f"?{urlencode({'page': page[:9]})}")
    )
