import re
from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Course
from scheduler.engine.week import clock
from scheduler.formats.fet.export import Export, export_problem
from scheduler.formats.fet.locks import locked_timetable
from scheduler.formats.fet.reading import VIRTUAL_ROOMS, Reading
from scheduler.loading.problem import load_problem
from scheduler.loading.scope import Scope
from scheduler.wording.words import day_name
from timetabling.intake.fet_files import import_fet, read_fet_upload
from timetabling.intake.sheets.models import Upload
from timetabling.web.common.access import course_view, signed_in
from timetabling.web.sheets.fet_forms import FetImportForm

SHOWN = 30  # names of each kind


def preview(request: HttpRequest, sent: Upload, workspace: Workspace | None, back: str) -> HttpResponse:
    reading = read_fet_upload(bytes(sent.content))
    # The import sets a term's bells and takes over professors and rooms by name, which concerns every course.
    may_import = not Course.objects.exclude(pk__in=courses_of(signed_in(request))).exists()
    form = FetImportForm(request.POST if may_import and request.method == "POST" else None, sent, reading)
    if form.is_bound:
        with transaction.atomic():
            if form.is_valid():
                return _import(request, sent, reading, form.cleaned_data)
    page = {"base": "course_base.html" if workspace else "base.html", "workspace": workspace, "tab": "sheets"}
    context = {"upload": sent, "form": form, "back": back, "may_import": may_import, **_summary(reading)}
    return render(request, "sheets/fet_preview.html", page | context)


def _import(request: HttpRequest, sent: Upload, reading: Reading, chosen: Mapping[str, str]) -> HttpResponse:
    name = sent.course.name if sent.course else " ".join(chosen["course"].split())
    term, draft = import_fet(reading, chosen["term"], name, sent.user)
    course = Course.objects.get(name=name)
    Upload.objects.filter(pk=sent.pk).update(term=term, content=b"", is_imported=True)
    workspace = Workspace(signed_in(request), term, course)
    if draft:
        messages.success(request, _("The FET file is imported. Its timetable is this draft."))
        return redirect(workspace.url("scheduler:draft", draft.pk))
    messages.success(request, _("The FET file is imported."))
    return redirect(workspace.url("scheduler:course"))


def _summary(reading: Reading) -> dict[str, Any]:
    problem = reading.problem
    lists = {
        _("Classes"): problem.classes,
        _("Disciplines"): problem.disciplines,
        _("Professors"): problem.professors,
        _("Rooms"): problem.rooms,
        _("Rules"): problem.rules,
    }
    return {
        "missing": _in_words(reading.missing),
        "left_out": _in_words(reading.left_out),
        "stricter": _in_words(reading.stricter),
        "has_timetable": bool(locked_timetable(reading)),
        "pins": len(problem.pinned),
        "days": list(zip(reading.contents.days, map(day_name, problem.week.days), strict=True)),
        "hours": [(p.id, f"{clock(p.start)}–{clock(p.end)}") for p in problem.week.periods],
        "lists": [
            (title, len(names), list(names)[:SHOWN], max(0, len(names) - SHOWN))
            for title, names in lists.items()
            if names
        ],
    }


def _in_words(kinds: Mapping[str, int]) -> list[tuple[str, int]]:
    """FET's own names for them, by which its users can find them there."""
    return [
        (
            _("Virtual rooms") if kind == VIRTUAL_ROOMS else re.sub(r"\B(?=[A-Z])", " ", kind).capitalize(),
            count,
        )
        for kind, count in kinds.items()
    ]


@require_safe
@course_view
def export(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    is_whole = _scope(workspace).course_ids is None
    context = {
        "workspace": workspace,
        "tab": "sheets",
        "warnings": _export(workspace).warnings,
        "is_whole": is_whole,
    }
    return render(request, "sheets/fet_export.html", context)


@require_safe
@course_view
def download(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    name = slugify(workspace.term.name.replace("/", "-"))[:100] or "term"
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.fet") or ""}
    return HttpResponse(_export(workspace).text, "application/xml; charset=utf-8", headers=headers)


def _scope(workspace: Workspace) -> Scope:
    """The whole term for someone who coordinates all of its courses."""
    others = Scope(workspace.term).courses().exclude(pk__in=courses_of(workspace.user))
    return Scope(workspace.term, (workspace.course.pk,) if others.exists() else None)


def _export(workspace: Workspace) -> Export:
    return export_problem(load_problem(_scope(workspace)).problem)
