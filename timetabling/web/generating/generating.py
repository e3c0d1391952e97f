"""The pages with the Generate buttons: one course's, and that for several courses together."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Exists, F, OuterRef, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Discipline, Pin, PreviousLesson, Term
from scheduler.loading.scope import Scope
from scheduler.models import Draft, Edit, Publication, Run
from scheduler.runs.access import drafts_of, runs_of
from scheduler.runs.importance import remember_importance, remembered_importance
from scheduler.runs.recovery import recover_runs
from scheduler.runs.start import RunRefused
from scheduler.wording import words
from timetabling.web.common.access import course_view, signed_in
from timetabling.web.common.pages import posted, show
from timetabling.web.generating.forms import GenerateForm
from timetabling.web.rules.readiness import check_readiness

DRAFTS_A_PAGE = 8
RECENT_RUNS = 8


@course_view
@require_http_methods(["GET", "HEAD", "POST"])
def course(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    course_ids = (workspace.course.pk,)
    form = GenerateForm(workspace.term, remembered_importance(workspace.course), posted(request))
    if run := _start(request, form, course_ids):
        remember_importance(workspace.course, form.importance())
        return redirect(workspace.url("scheduler:run", run.pk))

    runs = runs_of(workspace).select_related("created_by").defer("history", "report")[:RECENT_RUNS]
    if any(one.is_active for one in runs):
        recover_runs()
        runs = runs.all()
    drafts = drafts_of(workspace).select_related("created_by")
    edits = Edit.objects.filter(draft=OuterRef("pk"), course=workspace.course).order_by("-at")
    drafts = drafts.annotate(outcome=F("run__outcome"), edited_at=Subquery(edits.values("at")[:1]))
    page = Paginator(drafts, DRAFTS_A_PAGE).get_page(request.GET.get("page"))
    readiness = check_readiness(workspace.user, workspace.term, course_ids, workspace.course, request.path)
    counts = _count_disciplines(workspace)
    context = {
        "form": form,
        "readiness": readiness,
        "has_classes": workspace.classes().exists,
        "unstaffed": counts["all"] - counts["with_professors"],
        "has_other_courses": courses_of(workspace.user).exclude(pk=workspace.course.pk).exists(),
        "has_other_terms": Term.objects.exclude(pk=workspace.term.pk).exists(),
        "imported": _imported_timetable(workspace, counts),
        "page": page,
        "drafts": _described(workspace, list(page)),
        "runs": runs,
    }
    return show(request, workspace, "timetables", "generating/course", **context)


@require_http_methods(["GET", "HEAD", "POST"])
def together(request: HttpRequest, term_id: int) -> HttpResponse:
    """The courses are those of the query string, or else all of the user's."""
    user, term = signed_in(request), get_object_or_404(Term.objects.select_related("schedule"), pk=term_id)
    courses = dict(courses_of(user).values_list("pk", "name"))
    asked = set(request.GET.getlist("course"))
    if not asked <= set(map(str, courses)):
        raise Http404
    taught = set(Scope(term).courses().values_list("pk", flat=True))
    chosen = tuple(key for key in courses if key in taught and (not asked or str(key) in asked))
    if not chosen:
        messages.info(request, _("These courses have no classes or disciplines in this term yet."))
        return redirect("scheduler:term", term.pk)

    course_ids = None if user.is_superuser and not asked else chosen
    form = GenerateForm(term, {}, posted(request))
    if run := _start(request, form, course_ids):
        return redirect("scheduler:run", term.pk, chosen[0], run.pk)
    context = {
        "term": term,
        "form": form,
        "count": len(chosen),
        "names": words.listing(courses[key] for key in chosen),
        "readiness": check_readiness(user, term, course_ids, back=request.get_full_path()),
    }
    return render(request, "generating/together.html", context)


def _count_disciplines(workspace: Workspace) -> dict[str, int]:
    staff = Discipline.professors.through
    sources: dict[str, Any] = {"professors": staff, "pins": Pin, "previous": PreviousLesson}
    counts = {
        f"with_{name}": Count("pk", filter=Exists(model.objects.filter(discipline=OuterRef("pk"))))
        for name, model in sources.items()
    }
    return workspace.disciplines().aggregate(all=Count("pk"), **counts)


def _imported_timetable(workspace: Workspace, counts: Mapping[str, int]) -> str:
    """Where a timetable is stored, if most disciplines have one and the course has no rules yet."""
    for source in ("pins", "previous"):
        if 2 * counts[f"with_{source}"] > counts["all"]:
            return "" if workspace.term.rules.filter(course=workspace.course).exists() else source
    return ""


def _start(request: HttpRequest, form: GenerateForm, course_ids: tuple[int, ...] | None) -> Run | None:
    if form.is_valid():
        try:
            return form.start(signed_in(request), course_ids)
        except RunRefused as refusal:
            form.add_error(None, str(refusal))
    return None


def _described(workspace: Workspace, drafts: list[Draft]) -> Iterable[tuple[Draft, int, Publication | None]]:
    """Each draft with its number of courses, and the version that it was last published as."""
    links = Draft.courses.through.objects.filter(draft__in=drafts)
    courses = dict(links.values_list("draft").annotate(Count("pk")))
    published = Publication.objects.filter(course=workspace.course, draft__in=drafts).order_by("pk")
    versions = {version.draft_id: version for version in published.only("draft", "number", "published_at")}
    return [(draft, courses.get(draft.pk, 0), versions.get(draft.pk)) for draft in drafts]
