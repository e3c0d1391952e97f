from typing import Any

from django.contrib import messages
from django.db import IntegrityError
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.bells import default_schedule
from scheduler.catalog.example import real_terms
from scheduler.formats.errors import FormatError
from scheduler.formats.files import is_fet
from timetabling.display.export.cells import XLSX_TYPE
from timetabling.intake.sheets import export, uploads
from timetabling.intake.sheets.choices import Target
from timetabling.intake.sheets.importing import Imported, NotImported
from timetabling.intake.sheets.models import Upload
from timetabling.intake.sheets.report import Effect, places_named
from timetabling.intake.sheets.undoing import NotUndone, undo_import, undoable
from timetabling.web.common.access import course_view, signed_in
from timetabling.web.sheets import fet_views
from timetabling.web.sheets.forms import StartForm, UploadForm
from timetabling.web.sheets.preview.form import ChoicesForm
from timetabling.web.sheets.preview.questions import question_context
from timetabling.web.sheets.preview.sheet_view import sheet_context

RECENT = 5  # imports that a page offers to undo


@course_view
def upload(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    form = UploadForm(*_posted(request))
    if form.is_valid():
        return _store(form, Target(workspace.term, workspace.user, workspace.course))
    sent_here_or_by_an_admin = Q(course=workspace.course) | Q(course=None)
    imports = undoable(user=workspace.user, term=workspace.term).filter(sent_here_or_by_an_admin)[:RECENT]
    return _show(request, "upload", workspace, form=form, imports=imports)


def start(request: HttpRequest) -> HttpResponse:
    """An admin's upload, which may bring its own term and courses."""
    user, form = signed_in(request), StartForm(*_posted(request))
    if not user.is_superuser:
        raise Http404
    if form.is_valid():
        return _store(form, Target(uploads.term_named(form.cleaned_data["term"]), user))
    imports = undoable(user=user).select_related("term")[:RECENT]
    return _show(request, "upload", None, form=form, terms=real_terms()[:20], imports=imports)


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    sent = _own_upload(request, pk)
    workspace = Workspace(signed_in(request), sent.term, sent.course) if sent.term and sent.course else None
    back = workspace.url("sheets:upload") if workspace else reverse("sheets:start")
    if request.POST.get("action") == "undo" and sent.is_imported:
        try:
            undo_import(sent, sent.user)
            messages.success(request, _("The import of %(name)s is undone.") % {"name": sent})
        except NotUndone as refusal:
            messages.warning(request, str(refusal))
        return redirect(back)
    if sent.is_imported:
        messages.info(request, _("That spreadsheet has been imported."))
        return redirect(back)
    if is_fet(sent.name):
        return fet_views.preview(request, sent, workspace, back)
    form = ChoicesForm(request.POST if request.method == "POST" else None, uploads.choices_of(sent))
    if form.is_bound:
        try:
            uploads.revise_upload(sent, form.revised())
        except FormatError as error:
            form.add_error(None, str(error))
        if form.is_valid() and request.POST.get("action") == "accept":
            uploads.accept_likely_answers(sent)
        elif form.is_valid() and "action" in request.POST:
            return _import(request, sent)
        if form.is_valid():
            form = ChoicesForm(None, uploads.choices_of(sent))
    previewed = uploads.preview_upload(sent)
    context = question_context(previewed) | sheet_context(previewed, request.POST.get("shown", ""))
    context["split_text"] = request.POST.get("split-text", "")
    return _show(
        request, "preview", workspace, upload=sent, form=form, back=back, preview=previewed, **context
    )


@require_safe
def offering_template(request: HttpRequest) -> HttpResponse:
    return _download(_("offering template"), export.offering_template(default_schedule().week()))


@require_safe
@course_view
def availability_template(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    return _download(_("availability template"), export.availability_template(workspace))


@require_safe
@course_view
def export_offering(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    return _download(
        f"{workspace.course} {workspace.term}", {_("Offering"): export.export_offering(workspace)}
    )


def _posted(request: HttpRequest) -> tuple[Any, ...]:
    return (request.POST, request.FILES) if request.method == "POST" else ()


def _show(request: HttpRequest, page: str, workspace: Workspace | None, **context: Any) -> HttpResponse:
    base = "course_base.html" if workspace else "base.html"
    return render(
        request, f"sheets/{page}.html", {"base": base, "workspace": workspace, "tab": "sheets", **context}
    )


def _store(form: UploadForm, target: Target) -> HttpResponse:
    data = form.cleaned_data
    return redirect(
        "sheets:preview", uploads.store_upload(target, data["name"], data["content"], data["encoding"]).pk
    )


def _own_upload(request: HttpRequest, pk: int) -> Upload:
    """Only its sender sees an upload, and only while they may still change its course."""
    user = signed_in(request)
    allowed = Q() if user.is_superuser else Q(course__in=courses_of(user))
    return get_object_or_404(
        Upload.objects.select_related("user", "term", "course"), allowed, user=user, pk=pk
    )


def _import(request: HttpRequest, sent: Upload) -> HttpResponse:
    try:
        imported = uploads.import_upload(
            sent, request.POST.get("fingerprint") or "none", request.POST["action"] == "skip"
        )
    except (NotImported, IntegrityError):  # the second, if someone added the same name at this very moment
        messages.warning(
            request, _("Nothing was imported yet: the preview has changed. Check it and import again.")
        )
        return redirect(request.path)
    messages.success(request, " ".join(_sentences(imported)))
    courses = imported.courses
    course = (
        sent.course if sent.course in courses else courses[0] if len(courses) == 1 or imported.draft else None
    )
    if course is None:
        return redirect("scheduler:term", imported.term.pk)
    workspace = Workspace(signed_in(request), imported.term, course)
    if imported.draft:
        return redirect(workspace.url("scheduler:draft", imported.draft.pk))
    return redirect(
        workspace.url(
            "catalog:professors" if imported.preview.reading.is_availability else "scheduler:course"
        )
    )


def _sentences(imported: Imported) -> list[str]:
    done, flagged = imported.preview, imported.preview.report.flagged
    words = {
        Effect.CREATED: _("Added: %(what)s."),
        Effect.CHANGED: _("Changed: %(what)s."),
        Effect.RENAMED: _("Renamed: %(what)s."),
        Effect.REMOVED: _("Removed: %(what)s."),
    }
    sentences = [
        text % {"what": done.summary(effect)} for effect, text in words.items() if done.entries(effect)
    ]
    if imported.draft:
        sentences.append(_("The sheet's times are in this draft."))
    sentences = sentences or [_("The term already had everything in the sheet.")]
    if kept := done.summary(Effect.MISSING):
        sentences.append(_("Kept, although the sheet lacks them: %(what)s.") % {"what": kept})
    if flagged:
        sentences.append(_("Left out: %(rows)s.") % {"rows": places_named(list(flagged))})
    return sentences


def _download(name: str, sheets: dict[str, export.Rows]) -> HttpResponse:
    filename = f"{slugify(name.replace('/', '-'))[:100] or 'offering'}.xlsx"
    disposition = content_disposition_header(True, filename) or ""
    return HttpResponse(export.write_xlsx(sheets), XLSX_TYPE, headers={"Content-Disposition": disposition})
