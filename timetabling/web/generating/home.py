"""The home page: what needs attention in a term, and how far each of the user's courses has come."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.paginator import Paginator
from django.db.models import Count, Exists, Max, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from scheduler.catalog.access import courses_of
from scheduler.catalog.example import example_term, is_first_run, real_courses
from scheduler.catalog.models import ClassGroup, Course, Discipline, Term
from scheduler.catalog.search import search
from scheduler.loading.scope import Scope
from scheduler.models import Draft, Publication, Run, Semesters
from scheduler.runs.recovery import recover_runs
from timetabling.web.campus.attention import attention_items
from timetabling.web.common.access import signed_in

PAGE_SIZE = 20


@dataclass(frozen=True)
class Standing:
    """How far one course has come."""

    course: Course
    classes: int
    disciplines: int
    unstaffed: int
    active_run: int | None
    latest_draft: int | None
    publication: Publication | None

    @property
    def is_offered(self) -> bool:
        return bool(self.classes or self.disciplines)

    @property
    def is_partly_published(self) -> bool:
        return self.publication is not None and self.publication.semesters != Semesters.ALL


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """The newest term that offers the user's courses, or else the newest. The example term comes last."""
    user, terms, example = signed_in(request), Term.objects.select_related("schedule"), example_term()
    mine = Course.objects.all() if user.manages_rooms else courses_of(user)
    if example and real_courses().filter(pk__in=mine).exists():
        terms = terms.exclude(pk=example.pk)
    has_classes, has_disciplines = (
        Exists(model.objects.filter(term=OuterRef("pk"), course__in=mine))
        for model in (ClassGroup, Discipline)
    )
    shown = terms.filter(has_classes | has_disciplines).first() or terms.first() or example
    return _term_page(request, shown, example)


@require_safe
def term(request: HttpRequest, term_id: int) -> HttpResponse:
    return _term_page(
        request, get_object_or_404(Term.objects.select_related("schedule"), pk=term_id), example_term()
    )


def _term_page(request: HttpRequest, term: Term | None, example: Term | None) -> HttpResponse:
    mine = courses_of(signed_in(request))
    query = request.GET.get("q", "").strip()
    offered = set(Scope(term).courses().values_list("pk", flat=True)) if term else set()
    found = list(search(mine, query, "name").order_by("name"))
    listed, empty = [x for x in found if x.pk in offered], [x for x in found if x.pk not in offered]
    has_offer = bool(query or listed)
    if query or not listed:  # otherwise the courses with nothing in the term are folded away
        listed, empty = listed + empty, []
    page = Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
    courses, standings = mine.count() if query else len(found), _standings(term, list(page)) if term else []
    context = {
        "term": term,
        "needs_setting_up": signed_in(request).is_superuser and is_first_run(),
        "is_example": term and term == example,
        "newer_term": term and next((x for x in Term.objects.filter(pk__gt=term.pk) if x != example), None),
        "page": page,
        "search": query,
        "courses": courses,
        "is_searchable": courses > PAGE_SIZE,
        "standings": standings,
        "empty_courses": empty,
        "attention": attention_items(signed_in(request), term, offered) if term and not query else [],
        "can_generate_together": courses > 1 and has_offer,
    }
    return render(request, "generating/home.html", context)


def _standings(term: Term, courses: Sequence[Course]) -> list[Standing]:
    classes = term.classes.filter(course__in=courses)
    class_counts = dict(classes.order_by().values_list("course").annotate(Count("pk")))
    offered: defaultdict[int | None, set[int]] = defaultdict(set)
    unstaffed: set[int] = set()
    for course, discipline, professor in (
        *Discipline.classes.through.objects.filter(classgroup__in=classes).values_list(
            "classgroup__course", "discipline", "discipline__professors"
        ),
        *term.disciplines.filter(course__in=courses, classes=None).values_list("course", "pk", "professors"),
    ):
        offered[course].add(discipline)
        if professor is None:
            unstaffed.add(discipline)
    active = Run.objects.filter(term=term, courses__in=courses, state__in=Run.ACTIVE)
    if active.exists():
        recover_runs()
    runs = dict(active.order_by().values_list("courses").annotate(Max("pk")))
    drafted = Draft.objects.filter(term=term, courses__in=courses)
    drafts = dict(drafted.order_by().values_list("courses").annotate(Max("pk")))
    current = Publication.objects.filter(term=term, course__in=courses, is_current=True)
    publications = {one.course_id: one for one in current.only("course", "number", "semesters")}
    return [
        Standing(
            course,
            class_counts.get(course.pk, 0),
            len(offered[course.pk]),
            len(offered[course.pk] & unstaffed),
            runs.get(course.pk),
            drafts.get(course.pk),
            publications.get(course.pk),
        )
        for course in courses
    ]
