"""A run's page: its progress, and then its result."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Change
from scheduler.engine.problem import Lesson
from scheduler.engine.result import Conflict
from scheduler.loading.drafts import open_draft
from scheduler.loading.problem import load_for_run
from scheduler.loading.scope import Scope
from scheduler.models import Run
from scheduler.runs.access import may_manage, require_manager, runs_of, source_of
from scheduler.runs.excerpts import excerpt_from_json
from scheduler.runs.recovery import recover_runs
from scheduler.runs.reports import conflict_stands, history_of, result_of
from scheduler.runs.start import RunRefused, cancel_run, start_run, stop_run
from scheduler.wording.conflicts import explain
from scheduler.wording.own_rules.firmness import FORMER_MUST
from timetabling.web.common.access import course_view
from timetabling.web.common.pages import show
from timetabling.web.drafts.content import DraftContent
from timetabling.web.generating.chart import chart_of
from timetabling.web.rules.access import RuleScope
from timetabling.web.rules.explanations import LinkedExplanation, link_fixes
from timetabling.web.rules.listing import lines_of

STAGE_NAMES = {
    "match": _("Stable matching"),
    "improve": _("Improving"),
    "prove": _("Proving or explaining"),
}


@course_view
@require_safe
def run(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    recover_runs()
    found = get_object_or_404(runs_of(workspace).select_related("created_by", "draft__term__schedule"), pk=pk)
    context = {
        "run": found,
        "source": source_of(workspace, found),
        "course_count": found.courses.count(),
        "may_manage": may_manage(workspace.user, found),
    }
    details = _result(workspace, found) if found.state == Run.State.DONE else _live(found)
    return show(request, workspace, "timetables", "generating/run", **context, **details)


@course_view
@require_safe
def progress(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """The part of the page that htmx asks for again and again. When the run ends, the page reloads."""
    recover_runs()
    found = runs_of(workspace).filter(pk=pk).first()
    if found is None or not found.is_active:
        return HttpResponseClientRefresh()
    return render(request, "generating/_progress.html", {"run": found} | _live(found))


@course_view
@require_POST
def cancel(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    cancel_run(_managed(workspace, pk))
    return redirect(workspace.url("scheduler:run", pk))


@course_view
@require_POST
def stop(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    stop_run(_managed(workspace, pk))
    return redirect(workspace.url("scheduler:run", pk))


@course_view
@require_POST
def again(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """A new run with the same choices, on today's data. A `rule` of its conflict first becomes a wish."""
    old = _managed(workspace, pk)
    if "rule" in request.POST:
        _make_a_wish(request, workspace, old)
    if not workspace.user.is_superuser:
        old.whole_term = False  # the term may since have gained courses that are not this user's
    try:
        pk = start_run(
            workspace.user,
            Scope.of_run(old),
            effort=old.effort,
            source=old.source,
            previous=None if old.previous is None else [Lesson(*lesson) for lesson in old.previous],
            weights=old.weights,
            form_token=f"again-{old.pk}-{request.POST.get('rule', '')}"[:32],
        ).pk
    except RunRefused as refusal:
        messages.error(request, str(refusal))
    return redirect(workspace.url("scheduler:run", pk))


def _make_a_wish(request: HttpRequest, workspace: Workspace, old: Run) -> None:
    keys = [key for key in old.report.get("rules", {}).values() if str(key) == request.POST["rule"]]
    rows = workspace.term.rules.filter(pk__in=keys)
    row = get_object_or_404(
        rows if workspace.user.is_superuser else rows.filter(course__in=courses_of(workspace.user))
    )
    if rows.filter(weight=None).update(weight=FORMER_MUST):
        scope = RuleScope(workspace.user, workspace.term, row.course)
        (line,) = lines_of(scope, [row])
        scope.record(Change.Action.CHANGED, line.text, [gettext_noop("Importance")])
        messages.success(request, _("“%(rule)s” is now a very strong wish.") % {"rule": line.text})


def _managed(workspace: Workspace, pk: int) -> Run:
    found = get_object_or_404(runs_of(workspace), pk=pk)
    require_manager(workspace.user, found)
    return found


def _live(run: Run) -> dict[str, Any]:
    history = history_of(run)
    return {
        "latest": history[-1] if history else None,
        "stage": STAGE_NAMES[history[-1].stage] if history else "",
        "chart": chart_of(history),
        "ahead": Run.objects.filter(state__in=Run.ACTIVE, pk__lt=run.pk).count(),
    }


def _result(workspace: Workspace, run: Run) -> dict[str, Any]:
    result = result_of(run)
    until_the_end = [replace(last, seconds=result.seconds) for last in result.history[-1:]]
    return {
        "result": result,
        "total": run.report["total"],
        "stages": [(STAGE_NAMES[stage.name], stage) for stage in result.stages],
        "chart": chart_of([*result.history, *until_the_end]),
        "explanation": _explanation(workspace, run, result.conflict) if result.conflict else None,
        "has_changed": result.conflict and not conflict_stands(run, load_for_run(run)),
        "content": run.draft and DraftContent(open_draft(run.draft, workspace.course), workspace.course),
    }


def _explanation(workspace: Workspace, run: Run, conflict: Conflict) -> LinkedExplanation | None:
    """None where the conflict lies wholly among the run's courses that are not the viewer's."""
    problem = excerpt_from_json(run.report["excerpt"])
    attending = {
        problem.classes[name].course
        for one in conflict.disciplines
        for name in problem.disciplines[one].classes
    }
    classless = workspace.term.disciplines.filter(code__in=conflict.disciplines, classes=None)
    involved = courses_of(workspace.user).filter(Q(name__in=attending) | Q(pk__in=classless.values("course")))
    if not (may_manage(workspace.user, run) or involved.exists()):
        return None
    explained = explain(problem, conflict), run.report.get("rules", {})
    back = workspace.url("scheduler:run", run.pk)
    return link_fixes(workspace.user, workspace.term, workspace.course, [explained], back)[0]
