"""The list of rules, the list of sentences, and the searches behind them."""

from itertools import islice
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from scheduler.catalog.naming import fold
from scheduler.catalog.rules import LISTS
from scheduler.catalog.search import Alphabetical
from scheduler.catalog.times import to_times
from scheduler.loading.catalog import load_catalog
from scheduler.loading.scope import Scope
from scheduler.wording.contradictions import find_contradictions
from scheduler.wording.own_rules import Names, fill_in
from scheduler.wording.own_rules.blanks import LIST_NAMES
from scheduler.wording.own_rules.sentences import SENTENCES, closest_sentences
from timetabling.web.catalog.views.choices import show_choices
from timetabling.web.common.pages import PAGE_SIZE
from timetabling.web.rules.access import RuleScope, rules_view
from timetabling.web.rules.explanations import link_fixes
from timetabling.web.rules.listing import find_about, lines_of, shown_rules
from timetabling.web.rules.readiness import MOST_SHOWN, check_readiness, explain_contradiction


@rules_view
@require_safe
def index(request: HttpRequest, scope: RuleScope) -> HttpResponse:
    about, query = find_about(scope, request.GET.get("about", "")), fold(request.GET.get("q", "")[:200])
    rows = shown_rules(scope, about)
    listed: Any = [line for line in lines_of(scope, rows) if line.matches(query)] if query else rows
    page = Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
    reserved = to_times(scope.term.reserved, scope.week)
    return scope.show(
        request,
        "index",
        page=page,
        lines=list(page) if query else lines_of(scope, page),
        about=about and about[1],
        add_url=scope.url("sentences") + (f"?{urlencode({'about': request.GET['about']})}" if about else ""),
        reserved=Names(scope.week, {}).times(reserved) if reserved else "",
        has_rules=scope.applicable_rules().filter(is_active=True).exists(),
    )


@rules_view
@require_safe
def warnings(request: HttpRequest, scope: RuleScope) -> HttpResponse:
    """The rules that cannot be kept, alone or in pairs. The list loads this later, to open quickly."""
    course_ids, back = (scope.course.pk,) if scope.course else None, scope.url("index")
    readiness = check_readiness(scope.user, scope.term, course_ids, scope.course, back)
    loaded = readiness.catalog or load_catalog(Scope(scope.term, course_ids))
    # If readiness was checked, its obstacles already include the certain contradictions.
    found = (x for x in find_contradictions(loaded.problem) if not (x.is_certain and readiness.is_checked))
    explained = [explain_contradiction(loaded, one) for one in islice(found, MOST_SHOWN)]
    return scope.show(
        request,
        "_warnings",
        obstacles=[(one, "") for one, _ in readiness.obstacles if one.rules],
        contradictions=[
            (one, "") for one in link_fixes(scope.user, scope.term, scope.course, explained, back)
        ],
    )


@rules_view
@require_safe
def sentences(request: HttpRequest, scope: RuleScope) -> HttpResponse:
    about = find_about(scope, request.GET.get("about", ""))
    names = Names(scope.week, {getattr(about[1], "code", ""): str(about[1])} if about else {})
    offered = {}
    for key, sentence in SENTENCES.items():
        values = {"who": (getattr(about[1], LISTS[about[0]][1]),)} if about else {}
        if getattr(sentence.blanks.get("who"), "least", 0) > 1:
            values = {}
        if about is None or about[0] == sentence.about:
            offered[key] = fill_in(sentence, values, names)
    texts = {key: "".join(piece.text for piece in pieces) for key, pieces in offered.items()}
    groups: dict[str, list] = {}
    for key in closest_sentences(texts, request.GET.get("q", "")[:200], scope.week):
        asked = {"sentence": key} | ({"about": request.GET["about"]} if about else {})
        address = f"{scope.url('add')}?{urlencode(asked)}"
        groups.setdefault(str(LIST_NAMES[SENTENCES[key].about]), []).append((offered[key], address))
    return scope.show(request, "sentences", groups=groups, about=about and about[1], back=scope.url("index"))


@rules_view
@require_safe
def choices(request: HttpRequest, scope: RuleScope) -> HttpResponse:
    if (key := request.GET.get("list", "professors")) not in LISTS:
        raise Http404
    field = "code" if key == "classes" else "name"
    rows = scope.members(key).order_by(Alphabetical(field), "pk")
    if key != "disciplines":
        return show_choices(request, rows, [field])
    rows = rows.prefetch_related("classes")
    return show_choices(request, rows, ["name", "code"], lambda row: ", ".join(map(str, row.classes.all())))
