"""A course's published versions."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduler.catalog.access import Workspace
from scheduler.dates.absences import reports_for
from scheduler.dates.bookings import requests_for
from scheduler.dates.terms import may_set_dates, term_dates
from scheduler.editing.reruns import repair_version
from scheduler.loading.drafts import create_draft
from scheduler.loading.snapshots import with_snapshots
from scheduler.loading.students.enrolments import enrolments_from_rows
from scheduler.publishing.differences import Difference, describe_changes
from scheduler.publishing.joint import joint_disciplines, open_requests, requests_to_answer
from scheduler.publishing.proposals import check_version, objections_to, propose_version
from scheduler.publishing.publish import withdraw_version
from scheduler.runs.access import drafts_of, versions_of
from scheduler.runs.start import RunRefused
from timetabling.display.published.timetables import course_timetable, grouping
from timetabling.web.common.access import course_view, get_version
from timetabling.web.common.pages import show
from timetabling.web.publishing.overview import VersionOverview

VERSIONS_A_PAGE = 20


@course_view
@require_safe
def overview(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    versions, context = versions_of(workspace), _current_version(workspace)
    current = context["current"]
    context |= {
        "joint": joint_disciplines(workspace),
        "requests": requests_to_answer(workspace),
        "page": Paginator(versions.defer("content"), VERSIONS_A_PAGE).get_page(request.GET.get("page")),
        "newest_draft": None if current else drafts_of(workspace).first(),
        "has_dates": (dates := term_dates(workspace.term)),
        "may_set_dates": not dates and may_set_dates(workspace.user, workspace.term),
    }
    return show(request, workspace, "published", "publishing/versions", **context)


@course_view
@require_safe
def warning(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    """Whether the current version needs attention. The home page loads this afterwards, to stay quick."""
    context = _current_version(workspace) | {"has_requests": open_requests(workspace).exists()}
    return show(request, workspace, "published", "publishing/_warning", **context)


def _current_version(workspace: Workspace) -> dict[str, Any]:
    current = next(iter(with_snapshots(versions_of(workspace).filter(is_current=True))), None)
    term, course = workspace.term, workspace.course
    waiting = term_dates(term) and requests_for(term, course).count() + reports_for(term, course).count()
    proposal, outdated = check_version(current) if current else (None, [])
    return {"current": current, "proposal": proposal, "unpublished_changes": outdated, "waiting": waiting}


@course_view
@require_safe
def version(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    found = get_version(workspace, pk)
    proposal, outdated = check_version(found)
    grid = None if "by" in request.GET else VersionOverview(found, request.GET, proposal)
    by = grid.by if grid else grouping(request.GET["by"])
    others = versions_of(workspace).defer("content", "changes")
    context = {
        "version": found,
        "changes": describe_changes(Difference(*change) for change in found.changes),
        "objections": objections_to(proposal),
        "unpublished_changes": outdated,
        "overfull": proposal.overfull if found.is_current else [],
        "previous": others.filter(number__lt=found.number).first(),
        "current": others.filter(is_current=True).exclude(pk=found.pk).first(),
        "overview": grid,
        "by": by,
        "timetable": grid.timetable_by(by) if grid else course_timetable(found, by),
        "has_rooms": any(entry.rooms for entry in found.snapshot.entries),
    }
    return show(request, workspace, "published", "publishing/version", **context)


@course_view
@require_POST
def reopen(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """A new draft that starts from a version."""
    found = get_version(workspace, pk)
    proposal = propose_version(found)
    # A version has no enrolments of its own, and sectioning its students afresh would leave more clashes.
    earlier = versions_of(workspace).filter(pk__lte=pk, draft__isnull=False)
    rows = earlier.values_list("draft__enrolments", flat=True).first() or ()
    loaded = proposal.loaded
    enrolments = enrolments_from_rows(loaded.students, loaded.problem, rows)
    draft = create_draft(
        proposal.scope, loaded, proposal.lessons, workspace.user, source=found, enrolments=enrolments
    )
    return redirect(workspace.url("editing:edit", draft.pk))


@course_view
@require_POST
def repair(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    found = get_version(workspace, pk)
    try:
        run = repair_version(workspace.user, found, f"version.{pk}")
    except RunRefused as refusal:
        messages.error(request, str(refusal))
        return redirect(workspace.url("publishing:version", pk))
    return redirect(workspace.url("scheduler:run", run.pk))


@course_view
@require_POST
def withdraw(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    if withdraw_version(workspace.user, get_version(workspace, pk)):
        messages.success(request, _("The timetable was withdrawn. You can restore it at any time."))
    else:
        messages.warning(request, _("That version is no longer the current one, so nothing was withdrawn."))
    return redirect(workspace.url("publishing:versions"))
