"""Asking other courses to let joint disciplines move, and answering them."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from scheduler.catalog.access import Workspace
from scheduler.models.publishing import LONGEST_NOTE
from scheduler.publishing.joint import answer_requests, ask_to_move, joint_disciplines, set_release
from timetabling.web.common.access import course_view
from timetabling.web.common.pages import editing_view, posted, show
from timetabling.web.common.picker import is_key
from timetabling.web.common.returning import next_url


class RequestForm(forms.Form):
    note = forms.CharField(
        label=gettext_lazy("To when, and why (optional)"),
        help_text=gettext_lazy("The other courses see this with the request."),
        max_length=LONGEST_NOTE,
        required=False,
    )


@editing_view
def ask(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    """All the course's joint disciplines, or those that `?discipline=` names, which start ticked."""
    named, back = _keys(request.GET, "discipline"), next_url(request, workspace.url("publishing:versions"))
    joints, form = joint_disciplines(workspace, named or None), RequestForm(posted(request))
    ticked = _keys(request.POST, "discipline") if form.is_bound else named
    if form.is_valid():
        if chosen := [joint for joint in joints if joint.discipline.pk in ticked]:
            messages.success(request, ask_to_move(workspace, chosen, form.cleaned_data["note"]))
            return redirect(back)
        form.add_error(None, _("Tick at least one discipline."))
    context = {
        "form": form,
        "back": back,
        "held": [joint for joint in joints if joint.own or joint.others],
        "free": [joint.discipline for joint in joints if not (joint.own or joint.others)],
        "ticked": ticked,
        "needs_consent": any(joint.others for joint in joints),
    }
    return show(request, workspace, "published", "publishing/joint", **context)


@require_POST
@editing_view
def answer(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    is_allowed = request.POST.get("allowed") == "yes"
    if not answer_requests(workspace, _keys(request.POST, "request"), is_allowed):
        messages.info(request, _("That request was already answered or withdrawn."))
    elif is_allowed:
        messages.success(request, _("The request was allowed. Your timetable changes when they publish."))
    else:
        messages.success(request, _("The request was declined."))
    return redirect(workspace.url("publishing:versions"))


@course_view
@require_POST
def release(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """Give or withdraw consent for other courses to move a joint discipline."""
    discipline = get_object_or_404(workspace.disciplines(), pk=pk)
    released = request.POST.get("released") == "yes"
    set_release(workspace.user, workspace.course, discipline, released)
    if released:
        message = _("The other courses may now move %(discipline)s. It will then move in your timetable too.")
    else:
        message = _("%(discipline)s stays where you published it.")
    messages.success(request, message % {"discipline": discipline})
    return redirect(workspace.url("publishing:versions"))


def _keys(data: QueryDict, name: str) -> list[int]:
    return [int(key) for key in data.getlist(name) if is_key(key)]
