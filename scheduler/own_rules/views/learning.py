"""The rules that a timetable shows, for the coordinator to tick."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from scheduler.display.wording import Names, rule_pieces
from scheduler.editing.views.compare import find_version
from scheduler.engine.habits import Proposal, learn_habits
from scheduler.engine.problem import Lesson
from scheduler.models import Draft
from scheduler.own_rules.access import RuleScope, rules_view
from scheduler.own_rules.firmness import name_firmness
from scheduler.own_rules.listing import lines_of, shown_rules
from scheduler.publishing.versions import lessons_of
from scheduler.storage.catalog import LoadedProblem, load_catalog
from scheduler.storage.scope import Scope
from scheduler.views.access import drafts_of, versions_of
from timetabling.catalog.access import Workspace
from timetabling.catalog.models import Change, Pin, PreviousLesson, Rule
from timetabling.catalog.rules import write_rules

EVIDENCE = {
    "disciplines": gettext_lazy("Kept by %(percent)s%% of disciplines (%(kept)s of %(total)s)."),
    "professors": gettext_lazy("Kept by %(percent)s%% of professors (%(kept)s of %(total)s)."),
    "classes": gettext_lazy("Kept by %(percent)s%% of classes (%(kept)s of %(total)s)."),
    "meetings": gettext_lazy("Kept by %(percent)s%% of meetings (%(kept)s of %(total)s)."),
    "lessons": gettext_lazy("Kept by %(percent)s%% of lessons (%(kept)s of %(total)s)."),
}
STORED_LESSONS: dict[str, tuple[Any, Any]] = {
    "pins": (Pin, gettext_lazy("The pinned lessons, as imported")),
    "previous": (PreviousLesson, gettext_lazy("The timetable to stay close to")),
}
RECENT = 5


@rules_view
def learn(request: HttpRequest, scope: RuleScope) -> HttpResponse:
    """`from` is "pins", "previous", or as in "draft-3" and "version-7"."""
    workspace = scope.workspace
    assert workspace
    sources = _sources(workspace)
    source = request.GET.get("from") or next(iter(sources), "")
    if not source:
        return scope.show(request, "learn", back=scope.url("index"))
    loaded = load_catalog(Scope(scope.term, (workspace.course.pk,)))
    sources[source], lessons = _read(workspace, loaded, source)
    proposals = _new_proposals(scope, loaded, lessons)
    if request.method == "POST":
        _adopt(request, scope, [one for one in proposals if one.habit in request.POST.getlist("habit")])
        return redirect(scope.url("index"))
    names = Names(scope.week, {name: one.title for name, one in loaded.problem.disciplines.items()})
    shown = [
        (one.habit, rule_pieces(one.rule, names), name_firmness(one.rule.weight), _evidence(one))
        for one in proposals
    ]
    return scope.show(
        request, "learn", sources=sources, source=source, proposals=shown, back=scope.url("index")
    )


def _sources(workspace: Workspace) -> dict[str, str]:
    """What people made or approved comes first."""
    found = {
        key: str(name)
        for key, (model, name) in STORED_LESSONS.items()
        if model.objects.filter(discipline__in=workspace.disciplines()).exists()
    }
    versions = {f"version-{one.pk}": str(one) for one in versions_of(workspace).only("number")[:RECENT]}
    return versions | found | {f"draft-{one.pk}": str(one) for one in drafts_of(workspace)[:RECENT]}


def _read(workspace: Workspace, loaded: LoadedProblem, source: str) -> tuple[str, Sequence[Lesson]]:
    if source in STORED_LESSONS:
        model, name = STORED_LESSONS[source]
        return str(name), loaded.read_lessons(model.objects)
    if not (found := find_version(workspace, source)):
        raise Http404
    return str(found), loaded.read_lessons(found.lessons) if isinstance(found, Draft) else lessons_of(
        found, loaded
    )


def _new_proposals(scope: RuleScope, loaded: LoadedProblem, lessons: Sequence[Lesson]) -> list[Proposal]:
    """Not what the course's list has already, even if that is switched off."""
    known = {replace(line.stored.rule, id="", weight=None) for line in lines_of(scope, shown_rules(scope))}
    proposals = learn_habits(loaded.problem, lessons)
    return [one for one in proposals if replace(one.rule, id="", weight=None) not in known]


def _evidence(proposal: Proposal) -> str:
    evidence = proposal.evidence
    return EVIDENCE[evidence.unit] % {
        "percent": evidence.percent,
        "kept": evidence.kept,
        "total": evidence.total,
    }


def _adopt(request: HttpRequest, scope: RuleScope, ticked: Sequence[Proposal]) -> None:
    wanted = [(Rule(course=scope.course), one.rule) for one in ticked]
    write_rules(scope.term, wanted)
    for line in lines_of(scope, (row for row, rule in wanted)):
        scope.record(Change.Action.CREATED, line.text)
    added = ngettext("%(number)s wish was added.", "%(number)s wishes were added.", len(ticked))
    messages.success(request, added % {"number": len(ticked)} if ticked else _("No rule was added."))
