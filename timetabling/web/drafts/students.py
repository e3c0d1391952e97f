"""The page on what a draft does to students, and what would help them."""

import time
from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduler.catalog.access import Workspace
from scheduler.editing.edits import better_sections, move_students
from scheduler.editing.history import make_edit
from scheduler.editing.refusals import Refused
from scheduler.engine.students.advice import advise
from scheduler.loading.drafts import OpenDraft, open_draft
from scheduler.wording import words
from scheduler.wording.conflicts import Explanation
from scheduler.wording.fixes import Fix
from scheduler.wording.students import describe_change, describe_gain, section_title
from timetabling.display.overview.grid import row_order
from timetabling.web.common.access import course_view, get_draft
from timetabling.web.common.pages import show
from timetabling.web.drafts.content import DraftContent
from timetabling.web.rules.explanations import link_fixes

SECTIONS_A_PAGE = 50
MOST_ADVICE = 5
SECONDS_TO_ADVISE = 5


class Filling(NamedTuple):
    title: str
    when: str
    students: int
    places: int | None

    @property
    def share(self) -> float:
        return 0 if self.places is None else self.students / self.places if self.places else 1


@course_view
@require_safe
@never_cache
def students(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    opened = open_draft(get_draft(workspace, pk), workspace.course)
    context = {
        "draft": opened.draft,
        "opened": opened,
        "content": DraftContent(opened, workspace.course),
        "page": Paginator(_fillings(opened), SECTIONS_A_PAGE).get_page(request.GET.get("page")),
    }
    return show(request, workspace, "timetables", "drafts/students", **context)


def _fillings(opened: OpenDraft) -> list[Filling]:
    """The draft's own sections that counted students may take, the fullest first."""
    problem, scope, found = opened.loaded.problem, opened.loaded.students, []
    for name, enrolled in opened.sectioned.summary.enrolled.items():
        if name in opened.loaded.discipline_keys:
            section, left = scope.sections[name], problem.disciplines[name].places
            if section.places is None or left is None:
                facts = scope.term.facts
                others = sum(facts.sizes.get(one, 0) for one in facts.groups.leaves(section.together))
            else:  # those who attend with their class, and the share of other courses' students
                others = section.places - left
            times = problem.week.times_in(opened.timetable.masks.get(name, 0))
            title, when = section_title(problem, name), words.when(problem.week, times)
            found.append(Filling(title, when, enrolled + others, section.places))
    return sorted(found, key=lambda one: (-one.share, row_order(one.title)))


@course_view
@require_safe
@never_cache
def advice(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """The part of the page that takes seconds, since each change is tried on a copy of the draft."""
    opened = open_draft(get_draft(workspace, pk), workspace.course)
    everyone, summary = opened.sectioned, opened.sectioned.summary
    # While some counted students are not served, the advice is for them, and can say how many it would help.
    is_for_counted = summary.served < summary.students
    judged, deadline = everyone.counted if is_for_counted else everyone, time.monotonic() + SECONDS_TO_ADVISE
    found = advise(judged.problem, judged.lessons, judged.enrolments, lambda: time.monotonic() > deadline)
    best = [one for one in found if one.discipline not in opened.loaded.students.closed][:MOST_ADVICE]
    fixes = [
        Fix(
            describe_change(judged.problem, one),
            "pins" if one.change == "pin" else "discipline",
            one.discipline,
        )
        for one in best
    ]
    back = workspace.url("editing:students", pk)
    (linked,) = link_fixes(
        workspace.user, workspace.term, workspace.course, [(Explanation([], fixes), {})], back
    )
    gains = [describe_gain(one) if is_for_counted else "" for one in best]
    better = better_sections(opened)
    context = {
        "workspace": workspace,
        "draft": opened.draft,
        "advice": [(*link, gain) for link, gain in zip(linked.fixes, gains, strict=True)],
        "better": better,
        "more_served": better and max(better.summary.served - summary.served, 0),
    }
    return render(request, "drafts/_advice.html", context)


@course_view
@require_POST
def move(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    draft = get_draft(workspace, pk)
    if better := better_sections(open_draft(draft, workspace.course)):  # there is none after a double click
        try:
            _editor, outcome = make_edit(
                workspace, draft, draft.revision, "", lambda now: move_students(now, better)
            )
            messages.success(request, outcome[0])
        except Refused as refusal:
            messages.error(request, " ".join(refusal.args))
    return redirect(workspace.url("editing:students", pk))
