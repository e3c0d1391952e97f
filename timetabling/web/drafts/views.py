"""A draft's page and its buttons, and the comparison of two timetables."""

import logging
from collections.abc import Callable
from datetime import datetime

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from scheduler.catalog.access import Workspace, courses_of
from scheduler.editing import edits
from scheduler.editing.history import make_edit
from scheduler.editing.refusals import Refused
from scheduler.editing.reruns import regenerate_draft, repair_draft
from scheduler.editing.room_assignment import plan_rooms
from scheduler.editing.state import Editor
from scheduler.loading.drafts import open_draft
from scheduler.models import Draft, Run
from scheduler.runs.access import drafts_of, may_manage, require_manager, source_of, versions_of
from scheduler.runs.start import RunRefused
from scheduler.users.models import User
from timetabling.web.common.access import Version, course_view, find_version, get_draft
from timetabling.web.common.pages import show
from timetabling.web.common.returning import next_url
from timetabling.web.drafts.comparing import Comparison
from timetabling.web.drafts.content import DraftContent
from timetabling.web.drafts.editor_context import overview_context
from timetabling.web.drafts.findings import findings_context

logger = logging.getLogger(__name__)

MOST_CHOICES = 60  # drafts, and as many versions, that a comparison offers


@course_view
@require_safe
@never_cache
def draft(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """One grid in which meetings can be moved, or a table for each of those that `by` names."""
    found = get_draft(workspace, pk)
    opened = open_draft(found, workspace.course)
    if "by" in request.GET:
        content = DraftContent(opened, workspace.course, request.GET["by"], request.GET.get("page"))
        context = findings_context(workspace, opened) | {"content": content}
    else:
        context = overview_context(Editor(workspace, opened), request.GET)
    others = found.courses.exclude(pk=workspace.course.pk)
    context |= {
        "tab": "timetables",
        "source": source_of(workspace, found),
        "may_manage": may_manage(workspace.user, found),
        "other_courses": others.count(),
        "siblings": others.filter(pk__in=courses_of(workspace.user)),
    }
    return render(request, "drafts/draft.html", context)


@course_view
@require_http_methods(["GET", "HEAD", "POST"])
def delete(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    found = get_draft(workspace, pk)
    require_manager(workspace.user, found)
    if request.method == "POST":
        messages.success(request, _("%(draft)s was deleted.") % {"draft": found})
        found.delete()
        logger.info("Draft %s deleted by %s", pk, workspace.user)
        return redirect(workspace.url("scheduler:course"))
    return show(request, workspace, "timetables", "drafts/delete", draft=found, count=found.courses.count())


@course_view
@require_POST
def regenerate(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    return _rerun(request, workspace, pk, regenerate_draft)


@course_view
@require_POST
def repair(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    return _rerun(request, workspace, pk, repair_draft)


def _rerun(
    request: HttpRequest, workspace: Workspace, pk: int, start: Callable[[User, Draft, str], Run]
) -> HttpResponse:
    draft = get_draft(workspace, pk)
    try:  # a second click on the same state of the draft has the same token, and so starts nothing
        run = start(workspace.user, draft, f"{pk}.{draft.revision}")
    except RunRefused as refusal:
        messages.error(request, str(refusal))
        return redirect(workspace.url("scheduler:draft", pk))
    return redirect(workspace.url("scheduler:run", run.pk))


@course_view
@require_POST
def assign_rooms(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    draft = get_draft(workspace, pk)
    try:
        _assign(request, workspace, draft)
    except Refused as refusal:
        messages.error(request, " ".join(refusal.args))
    return redirect(next_url(request, workspace.url("scheduler:draft", pk)))


def _assign(request: HttpRequest, workspace: Workspace, draft: Draft) -> None:
    editor = Editor(workspace, open_draft(draft, workspace.course))
    if not editor.opened.roomless:  # as after a double click
        return
    planned = plan_rooms(editor)  # before the edit's transaction, since it solves
    editor, outcome = make_edit(
        workspace, draft, draft.revision, "", lambda now: edits.assign_rooms(now, planned)
    )
    messages.success(request, outcome[0])
    if left := len(editor.opened.roomless):
        warning = ngettext(
            "No room is free for %(number)s meeting. Add a room, or move the meeting.",
            "No room is free for %(number)s meetings. Add a room, or move the meetings.",
            left,
        )
        messages.warning(request, warning % {"number": left})


@course_view
@require_safe
def compare(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    """`a` and `b` are as in "draft-3" or "version-7".

    By default `b` is the latest, and `a` is what it started from, or else the one before it.
    """
    recent: list[Version] = [
        *drafts_of(workspace)[:MOST_CHOICES],
        *versions_of(workspace).defer("content", "changes")[:MOST_CHOICES],
    ]
    old, new = (find_version(workspace, request.GET.get(side, "")) for side in "ab")
    new = new or max((choice for choice in recent if choice != old), key=_made_at, default=None)
    if isinstance(new, Draft):
        old = old or source_of(workspace, new)
    choices = sorted({*recent, *filter(None, (old, new))}, key=_made_at, reverse=True)
    if new and not old:
        place = choices.index(new)
        others = [*choices[place + 1 :], *reversed(choices[:place])]
        old = next((other for other in others if {other.semesters, new.semesters} != {"odd", "even"}), None)
        old = old or next(iter(others), None)
    context = {
        "choices": [(_key(choice), choice, _made_at(choice)) for choice in choices],
        "old": old,
        "new": new,
        "comparison": old and new and Comparison(workspace.course, old, new),
    }
    return show(request, workspace, "timetables", "drafts/compare", **context)


def _key(version: Version) -> str:
    return f"{'draft' if isinstance(version, Draft) else 'version'}-{version.pk}"


def _made_at(version: Version) -> datetime:
    return version.created_at if isinstance(version, Draft) else version.published_at
