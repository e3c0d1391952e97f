"""Recording a professor's absence, and settling the meetings that it affects."""

from collections.abc import Iterator
from dataclasses import replace

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from scheduler.catalog.access import professors_of
from scheduler.dates.absences import Remedies, end_absence, remedies_for, save_absence, unsettled
from scheduler.dates.calendar import Occurrence
from scheduler.dates.changes import Kind, Refused, edited
from scheduler.dates.wording import describe
from scheduler.models import Absence
from scheduler.models.dates import State
from scheduler.vocabulary import listing
from timetabling.web.dates.access import RunningCourse, running_view, showing_refusal
from timetabling.web.dates.forms import AbsenceForm, option, read_option


@running_view
def add(request: HttpRequest, running: RunningCourse) -> HttpResponse:
    workspace, form = running.workspace, AbsenceForm(running.days, request.POST or None)
    form.fields["professor"] = forms.ModelChoiceField(workspace.professors(), label=_("Professor"))
    form.order_fields(["professor"])
    if form.is_valid():
        with showing_refusal(form):
            new = Absence(term=workspace.term, **form.cleaned_data)
            save_absence(workspace.user, new, workspace.course)
            return redirect(workspace.url("dates:absence", new.pk))
    return running.show(request, "add_absence", form=form)


@running_view
def absence(request: HttpRequest, running: RunningCourse, pk: int) -> HttpResponse:
    """List this course's meetings that an absence affects. Other courses settle their own."""
    row, course = _find(running, pk), running.workspace.course.pk
    is_active = row.state == State.ACTIVE
    if request.method == "POST" and is_active:
        with showing_refusal(request):
            _accept(request, running, row)
            if "only" not in request.POST:
                return redirect(request.path)
        # A redirect would lose what is chosen for the other meetings. This copy reads the calendar again.
        running = replace(running)
    calendar = running.calendar
    pending = unsettled(calendar, row, course)
    caused = (calendar.result_of(one) for one in calendar.changes_of(course) if one.absence_id == row.pk)
    everywhere = calendar.between(row.first_day, row.last_day, [("professor", row.professor_id)])
    rows = []
    for remedies in remedies_for(running.suggester, row, course) if is_active else ():
        options, name = list(_options(remedies)), _field_name(remedies.meeting)
        # Neither a cancellation nor a time with a drawback is ever preselected.
        has_safe_choice = (
            remedies.staying or remedies.substitutes or any(not slot.drawback for slot in remedies.times)
        )
        chosen = request.POST.get(name, options[0][0] if has_safe_choice else "")
        rows.append((name, describe(remedies.meeting), options, chosen, running.address_of(remedies.meeting)))
    return running.show(
        request,
        "absence",
        absence=row,
        is_own=_is_own(running, row),
        rows=rows,
        pending=list(map(describe, pending[len(rows) :])),
        settled=[(one.change, describe(one)) for one in caused if one],
        elsewhere=sum(one.is_held for one in everywhere) - len(pending),
    )


def _options(remedies: Remedies) -> Iterator[tuple[str, str]]:
    staying = remedies.staying
    if staying:
        label = _("Taught by %(professors)s") % {"professors": listing(who.name for who in staying)}
        yield option(kind=Kind.CHANGED, professors=staying), label
    for who in remedies.substitutes:
        yield (
            option(kind=Kind.CHANGED, professors=[*staying, who]),
            _("Substitute: %(name)s") % {"name": who.name},
        )
    for slot in remedies.times:
        yield option(slot, kind=Kind.MAKE_UP), _("Make it up on %(slot)s") % {"slot": slot}
    yield option(kind=Kind.CANCELLED), _("Cancel it")
    yield "", _("Decide later")


def _field_name(one: Occurrence) -> str:
    """The name of a meeting's radio buttons. It changes with the meeting, to expose an old page."""
    return f"meeting-{one.uid}-{one.day}-{one.change.pk if one.change else 0}"


def _accept(request: HttpRequest, running: RunningCourse, row: Absence) -> None:
    """Publish the remedy that is chosen for each meeting, or for the one that `only` names."""
    names = request.POST.getlist("only") or [name for name in request.POST if name.startswith("meeting-")]
    chosen, new, old = {name: value for name in names if (value := request.POST.get(name))}, [], []
    for one in unsettled(running.calendar, row, running.workspace.course.pk):
        if value := chosen.pop(_field_name(one), None):
            fields = read_option(value)
            # Taking the absence back undoes its changes, and must not undo an earlier one with them.
            fields |= {} if one.change else {"absence": row}
            is_extra = one.change and not one.usual
            new += [] if is_extra and fields["kind"] == Kind.CANCELLED else [edited(one, **fields)]
            old += [one.change] if one.change else []
    running.publish(new, old)
    if chosen:
        message = ngettext(
            "%(number)s meeting had changed meanwhile, so your choice for it was not applied.",
            "%(number)s meetings had changed meanwhile, so your choices for them were not applied.",
            len(chosen),
        )
        messages.warning(request, message % {"number": len(chosen)})
    if number := max(len(new), len(old)):
        message = ngettext("%(number)s change is published.", "%(number)s changes are published.", number)
        messages.success(request, message % {"number": number})
    else:
        messages.info(request, _("Nothing was changed."))


@running_view
@require_POST
def decide(request: HttpRequest, running: RunningCourse, pk: int) -> HttpResponse:
    """Approve or decline a professor's report, or take back an absence that is in force."""
    workspace, row = running.workspace, _find(running, pk)
    if row.state == State.REQUESTED and not _is_own(running, row):
        raise PermissionDenied(_("Only the professor's own coordinators can decide this."))
    with showing_refusal(request):
        if row.state != (State.ACTIVE if "end" in request.POST else State.REQUESTED):
            raise Refused(_("Someone else has just changed this. Look at it again."))
        if "approve" in request.POST:
            save_absence(workspace.user, row, workspace.course)
        elif "end" in request.POST or "decline" in request.POST:
            end_absence(workspace.user, row, workspace.course)
            messages.success(request, f"{row}: {row.get_state_display()}")
            return running.back_to_week()
    return redirect(workspace.url("dates:absence", pk))


def _find(running: RunningCourse, pk: int) -> Absence:
    workspace = running.workspace
    return get_object_or_404(workspace.term.absences.filter(professor__in=workspace.professors()), pk=pk)


def _is_own(running: RunningCourse, row: Absence) -> bool:
    return professors_of(running.workspace.user).filter(pk=row.professor_id).exists()
