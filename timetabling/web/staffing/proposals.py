"""The pages that suggest professors for disciplines that have none."""

import re

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from scheduler.catalog.access import Workspace
from timetabling.staffing.preferences import qualify_volunteers, rank_professors
from timetabling.staffing.proposals import Pair, accept_suggestions, propose_staffing
from timetabling.web.common.access import course_view
from timetabling.web.common.pages import editing_view, posted, show
from timetabling.web.staffing.ranking import CandidatesForm

PAIR = re.compile(r"([0-9]{1,18}):([0-9]{1,18})")
REFUSALS_SHOWN = 8


@course_view
@require_safe
def suggest(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    beyond_wishes = "beyond" in request.GET
    context = {
        "proposal": propose_staffing(workspace, beyond_wishes=beyond_wishes),
        "beyond_wishes": beyond_wishes,
        "has_disciplines": workspace.disciplines().exists(),
    }
    return show(request, workspace, "disciplines", "staffing/suggest", **context)


@course_view
@require_POST
def accept(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    matches = filter(None, map(PAIR.fullmatch, request.POST.getlist("pair")))
    pairs = [Pair(int(match[1]), int(match[2])) for match in matches]
    accepted, refusals = accept_suggestions(workspace, pairs)
    if not pairs:
        messages.warning(request, _("Tick the suggestions that you want to accept."))
    if accepted:
        text = ngettext(
            "%(number)s discipline now has a professor.",
            "%(number)s disciplines now have a professor.",
            accepted,
        )
        messages.success(request, text % {"number": accepted})
    if refusals:
        summary = _("Some things have changed since the suggestions were made.")
        messages.warning(
            request, " ".join([summary, *refusals[:REFUSALS_SHOWN], "…" * (len(refusals) > REFUSALS_SHOWN)])
        )
    return redirect(workspace.url("staffing:suggest"))


@editing_view
def rank(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    discipline = get_object_or_404(workspace.disciplines(), pk=pk)
    form = CandidatesForm(posted(request), workspace, discipline)
    if form.is_valid():
        rank_professors(workspace, discipline, [int(key) for key in form.ranking()])
        messages.success(
            request, _("Your ranking for %(discipline)s was saved.") % {"discipline": discipline}
        )
        return redirect(workspace.url("staffing:suggest"))
    return show(request, workspace, "disciplines", "staffing/rank", discipline=discipline, form=form)


@editing_view
@require_POST
def qualify(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    qualify_volunteers(workspace)
    messages.success(request, _("Everyone who asked for a discipline is now listed as able to teach it."))
    return redirect(workspace.url("staffing:suggest"))
