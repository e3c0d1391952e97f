"""The pages that show what publishing a draft or an earlier version would do, and then do it."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_http_methods

from scheduler.catalog.access import Workspace
from scheduler.dates.changes import Refused
from scheduler.dates.settling import Plan, Unsettled
from scheduler.dates.terms import term_dates
from scheduler.loading.drafts import open_draft
from scheduler.meetings import section_titles
from scheduler.models import Publication, Semesters
from scheduler.models.snapshot import titled
from scheduler.publishing.effect import choose_date, plan_for
from scheduler.publishing.proposals import Proposal, objections_to, propose_draft, propose_version
from scheduler.publishing.publish import BreaksRules, DraftChanged, publish_draft, restore_version
from scheduler.runs.access import may_manage, require_manager, runs_of, versions_of
from timetabling.web.common.access import course_view, get_draft, get_version
from timetabling.web.common.pages import posted
from timetabling.web.common.returning import with_next
from timetabling.web.drafts.content import DraftContent
from timetabling.web.drafts.findings import where_impossible
from timetabling.web.sharing.forms import DayField

CONFLICT = 409


class ReviewForm(forms.Form):
    note = forms.CharField(
        label=gettext_lazy("Note (optional)"),
        help_text=gettext_lazy("Why this version exists. Only coordinators see it."),
        max_length=200,
        required=False,
    )
    takes_effect_on = DayField(
        label=gettext_lazy("In force from"),
        help_text=gettext_lazy("Earlier dates keep the timetable that they had."),
        required=False,
    )
    agreed = forms.CharField(widget=forms.HiddenInput, required=False)  # to a plan of settlements
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)


@course_view
@require_http_methods(["GET", "HEAD", "POST"])
def publish(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """The course's share of a draft or, with `?courses=all`, every course's."""
    draft = get_draft(workspace, pk)
    course = None if request.GET.get("courses") == "all" else workspace.course
    if course is None:
        require_manager(workspace.user, draft)
    form = ReviewForm(posted(request), initial={"revision": draft.revision})
    proposal, status = None, 200
    if form.is_valid():
        try:
            return _done(
                request, workspace, publish_draft(workspace.user, draft, course, **form.cleaned_data)
            )
        except BreaksRules as refusal:
            proposal, status = refusal.proposal, CONFLICT
        except (Refused, Unsettled) as refusal:
            status = _refuse(form, refusal)
        except DraftChanged:
            draft, status = get_draft(workspace, pk), CONFLICT
            form = ReviewForm(initial={"note": form.cleaned_data["note"], "revision": draft.revision})
            messages.warning(request, _("Someone edited this draft meanwhile. Review it again."))
    proposal, run = proposal or propose_draft(draft, course), runs_of(workspace).filter(draft=draft).first()
    has_demand = bool(proposal.loaded.problem.demand)
    context = {
        "draft": draft,
        "is_whole": course is None,
        "students": has_demand and DraftContent(open_draft(draft, course), workspace.course),
        "course_count": draft.courses.count(),
        "may_publish_all": may_manage(workspace.user, draft),
        "lacks_rooms": course and any(breach.rule == "room_allowed" for breach in proposal.breaches),
        "where_impossible": proposal.breaches
        and where_impossible(workspace, draft, run, open_draft(draft, course).loaded),
    }
    return _review(request, workspace, "publish", proposal, form, context, status)


@course_view
@require_http_methods(["GET", "HEAD", "POST"])
def restore(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """A version in place of all that is published or, with `?others=keep`, of its own semesters only."""
    version = get_version(workspace, pk)
    keep = version.is_current or request.GET.get("others") == "keep"
    form = ReviewForm(posted(request))
    proposal, status = None, 200
    if form.is_valid():
        try:
            asked = {name: form.cleaned_data[name] for name in ("note", "takes_effect_on", "agreed")}
            restored = restore_version(workspace.user, version, keep_other_semesters=keep, **asked)
            return _done(request, workspace, restored)
        except BreaksRules as refusal:
            proposal, status = refusal.proposal, CONFLICT
        except (Refused, Unsettled) as refusal:
            status = _refuse(form, refusal)
    proposal = proposal or propose_version(version, keep)
    wider = versions_of(workspace).filter(is_current=True).exclude(semesters=version.semesters)
    context = {
        "version": version,
        "lacks_semesters": version.semesters != Semesters.ALL and wider.exists(),
        "keeps_others": keep,
    }
    return _review(request, workspace, "restore", proposal, form, context, status)


def _refuse(form: ReviewForm, refusal: Refused | Unsettled) -> int:
    if isinstance(refusal, Refused):
        form.add_error("takes_effect_on", str(refusal))
    else:
        form.add_error(
            None, _("Nothing is published yet. Read what happens to the changes and bookings above.")
        )
    return CONFLICT


def _plan_dates(form: ReviewForm, proposal: Proposal) -> Plan | None:
    """Offer a date once the term has begun, and make the form agree to what that date would settle."""
    term, new_versions = proposal.scope.term, proposal.new_versions
    wanted = form.cleaned_data.get("takes_effect_on") if form.is_bound else None
    try:
        day = choose_date(term, new_versions, wanted)
    except Refused:
        day = None
    form.initial["takes_effect_on"] = day
    if not (term_dates(term) and term.starts_on and term.starts_on < timezone.localdate()):
        form.fields["takes_effect_on"].widget = forms.HiddenInput()
        form.initial["takes_effect_on"] = None
    plan = plan_for(term, new_versions, day)
    form.initial["agreed"] = plan.signature if plan else ""
    if form.is_bound:
        form.data = {**dict(form.data.items()), "agreed": form.initial["agreed"]}
    return plan


def _review(
    request: HttpRequest,
    workspace: Workspace,
    template: str,
    proposal: Proposal,
    form: ReviewForm,
    context: dict[str, Any],
    status: int,
) -> HttpResponse:
    objections = objections_to(proposal)
    context |= {
        "workspace": workspace,
        "tab": "published",
        "form": form,
        "semesters": proposal.scope.semesters if proposal.keeps_other_semesters else Semesters.ALL,
        "objections": objections,
        "new_versions": [] if objections else proposal.new_versions,
        "plan": None if objections else _plan_dates(form, proposal),
        "has_lessons": bool(proposal.lessons),
        "overfull": proposal.overfull,
        "unstaffed": _unstaffed(workspace, proposal, request.get_full_path()),
    }
    return render(request, f"publishing/{template}.html", context, status=status)


def _unstaffed(workspace: Workspace, proposal: Proposal, back: str) -> list[tuple[str, str]]:
    """The title of each discipline with lessons and no professor, and its form's address if it is ours."""
    loaded, own = proposal.loaded, set(workspace.disciplines().values_list("pk", flat=True))
    found = [
        (name, titled(one.title, [*one.classes, *loaded.students.choices(name)]), key)
        for name, key in loaded.discipline_keys.items()
        if (one := loaded.problem.disciplines[name]).periods and not one.professors
    ]
    titles = section_titles({name: title for name, title, _key in found})
    return [
        (titles[name], with_next(workspace.url("catalog:discipline", key), back) if key in own else "")
        for name, _title, key in found
    ]


def _done(request: HttpRequest, workspace: Workspace, versions: Sequence[Publication]) -> HttpResponse:
    if not versions:
        messages.info(request, _("Nothing differs from what is published, so no new version was made."))
    elif len(versions) == 1 and versions[0].course_id == workspace.course.pk:
        messages.success(request, _("Version %(number)s is published.") % {"number": versions[0].number})
    else:
        message = ngettext(
            "%(number)s course has a new version.", "%(number)s courses have a new version.", len(versions)
        )
        messages.success(request, message % {"number": len(versions)})
    return redirect(workspace.url("publishing:versions"))
