"""The coordinator's pages for asking professors."""

from datetime import date, timedelta
from typing import Any
from urllib.parse import urlsplit

from django import forms
from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.db.models import Count, F, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from scheduler.catalog.access import Workspace
from scheduler.catalog.load import professor_loads
from scheduler.wording.words import listing
from timetabling.mail.models import Mail
from timetabling.staffing import rounds
from timetabling.staffing.models import Invitation, Round
from timetabling.web.common.access import course_view
from timetabling.web.common.forms import date_input
from timetabling.web.common.pages import page_of, posted, show, site_address

USUAL_WAIT = timedelta(days=14)
LONGEST_WAIT = timedelta(days=366)


class RoundForm(forms.Form):
    last_day = forms.DateField(
        label=_("Last day to answer"),
        help_text=_("The links stop working after this day."),
        widget=date_input(),
    )
    message = forms.CharField(
        label=_("Message to the professors"),
        help_text=_("Optional. It goes in the e-mail and at the top of their page."),
        max_length=2000,
        required=False,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, data: Any, round: Round | None) -> None:
        today = timezone.localdate()
        last_day = round.last_day if round and round.last_day >= today else today + USUAL_WAIT
        super().__init__(data, initial={"last_day": last_day, "message": round.message if round else ""})

    def clean_last_day(self) -> date:
        last_day, today = self.cleaned_data["last_day"], timezone.localdate()
        if not today <= last_day <= today + LONGEST_WAIT:
            raise forms.ValidationError(_("Choose a day from today up to a year ahead."))
        return last_day


@course_view
def overview(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    round = rounds.round_of(workspace)
    form = RoundForm(posted(request), round)
    if form.is_valid():
        rounds.open_round(workspace, **form.cleaned_data)
        messages.success(request, _("The round is open, and the links work."))
        return _back(request, workspace)
    if round is None:
        asked = workspace.course.professors.count()
        return show(request, workspace, "professors", "staffing/round_start", form=form, asked=asked)
    rounds.replace_misaddressed_links(round.invitations.all())
    invitations = rounds.invitations_of(round)
    pending = Q(answered_at=None, is_revoked=False) & ~Q(professor__email="") & ~rounds.IS_QUEUED
    page = page_of(request, invitations, "professor__name")
    loads = professor_loads([invitation.professor for invitation in page], workspace.term, workspace.week)
    context = {
        "page": page,
        "short_of_time": {professor for professor, load in loads.items() if load.is_short_of_time},
        "counts": invitations.aggregate(
            invited=Count("pk"),
            answered=Count("answered_at"),
            to_send=Count("pk", filter=pending & Q(sent_at=None)),
            to_remind=Count("sent_at", filter=pending),
            queued=Count("pk", filter=rounds.IS_QUEUED),
            failed=Count("pk", filter=pending & Q(mail__state=Mail.State.FAILED)),
        ),
        "newcomers": rounds.uninvited_professors(round).count(),
        "is_local": urlsplit(site_address(request)).hostname in ("localhost", "127.0.0.1", "::1"),
        "can_send": settings.EMAIL_IS_CONFIGURED,
    }
    return show(request, workspace, "professors", "staffing/round", round=round, form=form, **context)


@course_view
@require_POST
def invite(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    rounds.invite_professors(_round(workspace))
    return _back(request, workspace)


@course_view
@require_POST
def close(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    rounds.close_round(_round(workspace))
    messages.success(request, _("The round is closed. The answers are kept, and the links no longer open."))
    return _back(request, workspace)


@course_view
@require_POST
@transaction.atomic
def send(request: HttpRequest, workspace: Workspace, pk: int | None = None) -> HttpResponse:
    """Mail the link to one professor, to those who have had no e-mail, or as a reminder to those who have."""
    round = _round(workspace)
    Round.objects.select_for_update().get(pk=round.pk)  # so that two requests cannot both mail everyone
    rounds.replace_misaddressed_links(round.invitations.all())
    if pk is None:
        pending = rounds.unanswered(round).exclude(rounds.IS_QUEUED)
        pending = pending.filter(sent_at__isnull="remind" not in request.POST)
        invitations = list(pending.order_by(F("sent_at").asc(), "professor__name"))
    else:
        invitations = [get_object_or_404(rounds.invitations_of(round), pk=pk, is_revoked=False)]
    if not round.is_open:
        messages.error(request, _("The round is closed, so nothing was sent. Open it again first."))
    elif not settings.EMAIL_IS_CONFIGURED:
        messages.error(request, _("No mail server is set up, so nothing was sent. Copy the links instead."))
    elif not invitations:
        messages.info(request, _("There was nobody left to write to."))
    else:
        _queue(request, workspace, invitations)
    return _back(request, workspace)


@course_view
@require_POST
def revoke(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    invitation = _invitation(workspace, pk)
    rounds.revoke_link(invitation)
    messages.success(request, _("The link of %(professor)s no longer opens.") % {"professor": invitation})
    return _back(request, workspace)


@course_view
@require_POST
def renew(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    invitation = _invitation(workspace, pk)
    rounds.renew_link(invitation)
    messages.success(request, _("%(professor)s has a new link. Send it to them.") % {"professor": invitation})
    return _back(request, workspace)


def _round(workspace: Workspace) -> Round:
    if round := rounds.round_of(workspace):
        return round
    raise Http404


def _invitation(workspace: Workspace, pk: int) -> Invitation:
    return get_object_or_404(rounds.invitations_of(_round(workspace)), pk=pk)


def _back(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    """Redirect to the list, keeping its page number and search."""
    return redirect(workspace.url("staffing:round") + (f"?{request.GET.urlencode()}" if request.GET else ""))


def _queue(request: HttpRequest, workspace: Workspace, invitations: list[Invitation]) -> None:
    if addressed := [invitation for invitation in invitations if invitation.professor.email]:
        rounds.queue_links(addressed, workspace.user, site_address(request))
        text = ngettext(
            "%(number)s e-mail was queued. Sending goes on if you leave this page.",
            "%(number)s e-mails were queued. Sending goes on if you leave this page.",
            len(addressed),
        )
        messages.success(request, text % {"number": len(addressed)})
    if names := [str(invitation) for invitation in invitations if not invitation.professor.email]:
        warning = _("There is no e-mail address for %(names)s. Add it, or copy the link.")
        messages.warning(request, warning % {"names": listing(names)})
