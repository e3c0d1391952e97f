"""The page that proposes a timetable's habits as rules."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop, ngettext

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Change, Pin, PreviousLesson, Rule
from scheduler.catalog.rules import content_of, write_rules
from scheduler.engine import own_rule
from scheduler.engine.habits import Proposal, learn_habits
from scheduler.engine.problem import Lesson
from scheduler.loading.catalog import LoadedProblem, load_catalog
from scheduler.loading.scope import Scope
from scheduler.models import Draft
from scheduler.publishing.versions import lessons_of
from scheduler.runs.access import drafts_of, versions_of
from scheduler.wording.own_rules import Names, Piece, rule_pieces
from scheduler.wording.own_rules.firmness import name_firmness
from timetabling.web.common.access import find_version
from timetabling.web.rules.access import RuleScope, rules_view
from timetabling.web.rules.listing import Line, lines_of, shown_rules

EVIDENCE = {
    "disciplines": gettext_lazy("Kept by %(percent)s%% of disciplines (%(kept)s of %(total)s)."),
    "professors": gettext_lazy("Kept by %(percent)s%% of professors (%(kept)s of %(total)s)."),
    "classes": gettext_lazy("Kept by %(percent)s%% of classes (%(kept)s of %(total)s)."),
    "meetings": gettext_lazy("Kept by %(percent)s%% of meetings (%(kept)s of %(total)s)."),
    "lessons": gettext_lazy("Kept by %(percent)s%% of lessons (%(kept)s of %(total)s)."),
}
STORED_LESSONS: dict[str, tuple[Any, Any]] = {
    "pins": (Pin, gettext_lazy("The pinned lessons")),
    "previous": (PreviousLesson, gettext_lazy("The timetable to stay close to")),
}
RECENT = 5


@dataclass(frozen=True)
class Habit:
    habit: str
    rule: own_rule.Rule
    pieces: list[Piece]
    evidence: str
    existing: Line | None  # the same rule, if the course has it already

    @property
    def own_wish(self) -> Line | None:
        """The course's existing wish that says the same. Ticking switches it on or strengthens it."""
        return (
            self.existing
            if self.existing and self.existing.is_own and self.existing.row.weight is not None
            else None
        )

    @property
    def weight(self) -> int:
        """The weight that ticking gives, which is never less than that of the course's own wish."""
        chosen = self.own_wish.row.weight if self.own_wish else None
        return max(self.rule.weight or 0, chosen or 0)

    @property
    def firmness(self) -> str:
        return name_firmness(self.weight)

    @property
    def is_new(self) -> bool:
        """Whether ticking changes anything: the rule is missing, switched off, or a weaker wish."""
        if not (self.existing and self.existing.is_on):
            return True
        return self.existing.row.weight is not None and self.existing.row.weight < (self.rule.weight or 0)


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
    proposals = _proposals(scope, loaded, lessons)
    if request.method == "POST":
        _adopt(
            request,
            scope,
            [one for one in proposals if one.is_new and one.habit in request.POST.getlist("habit")],
        )
        return redirect(scope.url("index"))
    return scope.show(
        request, "learn", sources=sources, source=source, proposals=proposals, back=scope.url("index")
    )


def _sources(workspace: Workspace) -> dict[str, str]:
    """The timetables to learn from, best first. Pins come last if they cover only a few disciplines."""
    disciplines, whole, partial = workspace.disciplines(), {}, {}
    total = disciplines.exclude(periods=0).count()
    for key, (model, name) in STORED_LESSONS.items():
        timed = model.objects.filter(discipline__in=disciplines).values("discipline").distinct().count()
        if 2 * timed > total:
            whole[key] = str(name)
        elif timed:
            partial[key] = str(name)
    versions = {f"version-{one.pk}": str(one) for one in versions_of(workspace).only("number")[:RECENT]}
    drafts = {f"draft-{one.pk}": str(one) for one in drafts_of(workspace)[:RECENT]}
    return versions | whole | drafts | partial


def _read(workspace: Workspace, loaded: LoadedProblem, source: str) -> tuple[str, Sequence[Lesson]]:
    if source in STORED_LESSONS:
        model, name = STORED_LESSONS[source]
        return str(name), loaded.read_lessons(model.objects)
    if not (found := find_version(workspace, source)):
        raise Http404
    lessons = loaded.read_lessons(found.lessons) if isinstance(found, Draft) else lessons_of(found, loaded)
    return str(found), lessons


def _proposals(scope: RuleScope, loaded: LoadedProblem, lessons: Sequence[Lesson]) -> list[Habit]:
    """The timetable's habits. Those that are rules already are included, to show their evidence."""
    lines = sorted(lines_of(scope, shown_rules(scope)), key=_precedence)
    known = {content_of(line.stored.rule): line for line in lines}
    names = Names(scope.week, {name: one.title for name, one in loaded.problem.disciplines.items()})
    return [
        Habit(
            one.habit, one.rule, rule_pieces(one.rule, names), _evidence(one), known.get(content_of(one.rule))
        )
        for one in learn_habits(replace(loaded.problem, rules={}), lessons)
    ]


def _precedence(line: Line) -> tuple[bool, bool, bool]:
    """Among equal rules, prefer a must that is on, then a wish that is on, then a wish that is off."""
    is_must = line.row.weight is None
    return line.is_on, is_must == line.is_on, line.is_own


def _evidence(proposal: Proposal) -> str:
    evidence = proposal.evidence
    facts = {"percent": evidence.percent, "kept": evidence.kept, "total": evidence.total}
    return EVIDENCE[evidence.unit] % facts


def _adopt(request: HttpRequest, scope: RuleScope, ticked: Sequence[Habit]) -> None:
    for habit in ticked:
        if habit.own_wish:
            _renew_wish(scope, habit.own_wish, habit.weight)
        else:
            _add_wish(scope, habit)
    added = ngettext("%(number)s wish was added.", "%(number)s wishes were added.", len(ticked))
    messages.success(request, added % {"number": len(ticked)} if ticked else _("No rule was added."))


def _renew_wish(scope: RuleScope, wish: Line, weight: int) -> None:
    parts = [] if wish.is_on else [gettext_noop("Switched on")]
    if weight != wish.row.weight:
        parts.append(gettext_noop("Importance"))
    scope.own_rules().filter(pk=wish.row.pk).update(is_active=True, weight=weight)
    scope.record(Change.Action.CHANGED, wish.text, parts)


def _add_wish(scope: RuleScope, habit: Habit) -> None:
    """Add a habit as a new wish. An equal must that is switched off stays off."""
    row = Rule(course=scope.course)
    write_rules(scope.term, [(row, habit.rule)])
    scope.record(Change.Action.CREATED, lines_of(scope, [row])[0].text)
    # The institution's weaker wish would otherwise be counted as well.
    if habit.existing and habit.existing.is_on and scope.course:
        habit.existing.row.declined_by.add(scope.course)
        scope.record(Change.Action.CHANGED, habit.existing.text, [gettext_noop("Switched off")])
