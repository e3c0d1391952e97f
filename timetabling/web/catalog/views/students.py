"""What a coordinator knows about students: sections, what a class takes, repeaters and lists of requests."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from scheduler.catalog.access import Workspace
from scheduler.catalog.load import class_loads
from scheduler.catalog.models import Change, Discipline, Term
from scheduler.catalog.offering.check import check_size
from scheduler.catalog.requests import SubjectFinder, replace_listed_requests
from scheduler.catalog.sections import add_section, rules_about, sections_of
from scheduler.catalog.subjects import subject_titles
from scheduler.formats.errors import FormatError
from scheduler.vocabulary import listing
from scheduler.wording.own_rules import Names, rule_text
from timetabling.intake.student_lists import read_student_list
from timetabling.web.catalog.forms.students import ClassSubjectsForm, RepeatersForm, StudentListForm
from timetabling.web.common.access import course_view
from timetabling.web.common.pages import editing_view, fetch, posted, show
from timetabling.web.common.returning import next_url, with_next

MOST_UNCLEAR_SHOWN = 30


def section_context(workspace: Workspace, discipline: Discipline) -> dict[str, Any]:
    """What `catalog/_sections.html` needs."""
    rows = sections_of(discipline).annotate(is_own=Exists(workspace.disciplines().filter(pk=OuterRef("pk"))))
    sections = list(rows.prefetch_related("professors", "classes"))
    sizes = discipline.any_section.values_list("size")
    lacks_numbers = bool(sizes) and ((None,) in sizes or any(one.places is None for one in sections))
    return {"sections": sections, "lacks_numbers": lacks_numbers}


@editing_view
def new_section(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    discipline = fetch(request, workspace.disciplines(), pk)
    if request.method == "POST" and (refusal := check_size(workspace.term, 1)):
        messages.error(request, refusal)
    elif request.method == "POST":
        first, discipline = discipline, add_section(workspace, discipline, split="split" in request.POST)
        messages.success(request, _("%(name)s was added. Choose its professor.") % {"name": discipline})
        _warn_of_what_was_not_copied(request, workspace, first)
    return redirect(with_next(workspace.url("catalog:discipline", discipline.pk), next_url(request)))


@editing_view
def class_subjects(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    group = fetch(request, workspace.classes(), pk)
    form = ClassSubjectsForm(posted(request), workspace, group)
    back = next_url(request, workspace.url("catalog:classes"))
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved. It counts from the next time that you generate."))
        return redirect(back)
    load = class_loads([group], workspace.term, workspace.week)[group]
    return show(
        request, workspace, "classes", "catalog/class_subjects", group=group, form=form, load=load, back=back
    )


@editing_view
def requests(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    form = RepeatersForm(posted(request), workspace)
    if not form.is_valid():
        return _show_requests(request, workspace, form=form)
    form.save(finder := SubjectFinder(workspace))
    messages.success(request, _("Saved. It counts from the next time that you generate."))
    _announce_new_sections(request, finder.united)
    return redirect(request.get_full_path())


@editing_view
@require_POST
def remove_repeaters(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    stated = fetch(request, workspace.course.requests.filter(term=workspace.term, is_listed=False), pk)
    workspace.record(stated, action=Change.Action.DELETED)
    stated.delete()
    return redirect(workspace.url("catalog:requests"))


@course_view
def upload_list(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    """There is no redirect, which would keep the unknown subjects in the session. They may be names."""
    if request.method != "POST":
        return redirect(workspace.url("catalog:requests"))
    form, finder = StudentListForm(request.POST, request.FILES), SubjectFinder(workspace)
    if form.is_valid():
        try:
            read = read_student_list(form.cleaned_data["file"], finder)
            with transaction.atomic():
                fetch(request, Term.objects.all(), workspace.term.pk)
                counted = replace_listed_requests(finder, read.lines)
        except FormatError as error:
            form.add_error("file", str(error))
        else:
            message = ngettext(
                "%(number)s student was counted.", "%(number)s students were counted.", counted.students
            )
            messages.success(request, message % {"number": counted.students})
            _announce_new_sections(request, counted.united)
            shown = read.unclear.most_common(MOST_UNCLEAR_SHOWN)
            unclear = [(text, rows, bool(finder.candidates(text))) for text, rows in shown]
            return _show_requests(request, workspace, unclear=unclear, more=len(read.unclear) - len(shown))
    return _show_requests(request, workspace, upload=form)


@editing_view
@require_POST
def remove_list(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    replace_listed_requests(SubjectFinder(workspace), [])
    messages.success(request, _("The list was removed."))
    return redirect(workspace.url("catalog:requests"))


def _warn_of_what_was_not_copied(request: HttpRequest, workspace: Workspace, first: Discipline) -> None:
    rules = [
        f"“{one.row.name or rule_text(one.rule, Names(workspace.week, one.titles)).rstrip('.')}”"
        for one in rules_about(workspace, first)
        if not one.rule.judges_each_alone
    ]
    if rules:
        message = _(
            "Rules that count several disciplines together do not apply to the new section: %(rules)s."
        )
        messages.warning(request, message % {"rules": listing(rules)})
    if labs := workspace.term.disciplines.filter(requires=first).values_list("name", flat=True):
        message = _(
            "The new section has no lab, and whoever takes %(labs)s must take %(name)s. "
            "Add a section to the lab, and choose the new lecture under “Belongs to”."
        )
        messages.warning(request, message % {"labs": listing(labs), "name": first})


def _announce_new_sections(request: HttpRequest, subjects: list[str]) -> None:
    if subjects:
        message = _("Disciplines with the same name or code are now sections of one subject: %(subjects)s.")
        messages.info(request, message % {"subjects": listing(subjects)})


def _show_requests(request: HttpRequest, workspace: Workspace, **given: Any) -> HttpResponse:
    titles, repeaters = subject_titles(workspace.term), []
    asking: Counter[str] = Counter()
    students = 0
    for one in workspace.course.requests.filter(term=workspace.term).select_related("class_group"):
        if one.is_listed:
            students += one.count
            asking.update(dict.fromkeys(one.takes, one.count))
        else:
            gone = listing(subject for subject in one.takes if subject not in titles)
            repeaters.append((one, listing(titles.get(subject, subject) for subject in one.takes), gone))
    context = {
        "form": RepeatersForm(None, workspace),
        "upload": StudentListForm(),
        "repeaters": repeaters,
        "students": students,
        "asking": [
            (titles.get(subject, subject), n, subject in titles) for subject, n in asking.most_common()
        ],
    }
    return show(request, workspace, "classes", "catalog/requests", **context | given)
