"""The editor's page and its script's requests. The answer to an edit includes the redrawn page."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import wraps
from typing import Any
from urllib.parse import parse_qsl

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduler.catalog.access import Workspace
from scheduler.editing import edits, history
from scheduler.editing.history import Outcome
from scheduler.editing.move_options import cell_options
from scheduler.editing.professors import Candidates, Replacement
from scheduler.editing.refusals import EditedMeanwhile, Refused
from scheduler.editing.solver_process import solver
from scheduler.editing.state import Editor
from scheduler.loading.drafts import open_draft
from scheduler.publishing.joint import ask_to_move
from timetabling.web.common.access import course_view, get_draft
from timetabling.web.common.pages import editing_view
from timetabling.web.drafts import panels
from timetabling.web.drafts.editor_context import editor_context, overview_context, places
from timetabling.web.drafts.forms import GestureForm

View = Callable[..., HttpResponseBase]


@require_safe
@never_cache
@course_view
def edit(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    editor = _open_editor(workspace, pk, request.GET.get("week", ""))
    if "board" in request.GET:
        return _answer(request, editor)
    return render(request, "drafts/edit.html", editor_context(editor) | {"tab": "timetables"})


def question(view: Callable[[Editor, GestureForm], dict[str, Any]]) -> View:
    """A view that reads the draft, provided that it is still as the user saw it."""

    @wraps(view)
    def ask(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
        form, editor = GestureForm(request.GET), _open_editor(workspace, pk, request.GET.get("week", ""))
        try:
            _require_valid(form)
            if form.cleaned_data["revision"] != editor.opened.draft.revision:
                raise EditedMeanwhile(editor.opened.draft)
            return JsonResponse(view(editor, form))
        except Refused as refusal:
            return _refusal(request, editor, refusal)

    return require_safe(never_cache(course_view(ask)))


def change(view: Callable[[Editor, GestureForm], Outcome]) -> View:
    """A view that makes one edit, or none at all."""

    @wraps(view)
    def make(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
        draft, form, week = get_draft(workspace, pk), GestureForm(request.POST), request.POST.get("week", "")
        try:
            _require_valid(form)
            revision = form.cleaned_data["revision"]
            editor, (sentence, move) = history.make_edit(
                workspace, draft, revision, week, lambda editor: view(editor, form)
            )
        except Refused as refusal:
            return _refusal(request, refusal.editor or _open_editor(workspace, pk, week), refusal)
        return _answer(request, editor, [sentence], changed=places(move.put or move.taken))

    return require_POST(course_view(make))


@question
def pick_up(editor: Editor, form: GestureForm) -> dict[str, Any]:
    selection = form.selection(editor)
    return {
        "panel": panels.selection_panel(editor, selection, form.cleaned_data["back"]),
        "options": [
            {"time": time, **vars(option)} for time, option in cell_options(editor, selection).items()
        ],
    }


@question
def rooms(editor: Editor, form: GestureForm) -> dict[str, Any]:
    return {"rooms": panels.room_list(editor, form.placed_selection(editor), form.cleaned_data["search"])}


@question
def professors(editor: Editor, form: GestureForm) -> dict[str, Any]:
    data, candidates = form.cleaned_data, Candidates(editor, form.selection(editor).discipline)
    return {
        "professors": panels.professor_list(candidates, data["leaving"] or None, data["search"], data["back"])
    }


@question
def fit(editor: Editor, form: GestureForm) -> dict[str, Any]:
    return {"proposal": panels.fit_proposal(editor, form.selection(editor), form.time)}


@change
def drop(editor: Editor, form: GestureForm) -> Outcome:
    return edits.drop_meeting(editor, form.selection(editor), form.time)


@change
def park(editor: Editor, form: GestureForm) -> Outcome:
    return edits.park_meeting(editor, form.placed_selection(editor))


@change
def accept_fit(editor: Editor, form: GestureForm) -> Outcome:
    return edits.accept_fit(editor, form.cleaned_data["proposal"])


@change
def change_professor(editor: Editor, form: GestureForm) -> Outcome:
    leaving, arriving = (form.cleaned_data[name] or None for name in ("leaving", "professor"))
    return edits.change_professor(editor, Replacement(form.selection(editor).discipline, leaving, arriving))


@change
def change_room(editor: Editor, form: GestureForm) -> Outcome:
    return edits.change_room(editor, form.placed_selection(editor), form.cleaned_data["room"] or None)


@change
def remove(editor: Editor, form: GestureForm) -> Outcome:
    return edits.remove_lessons(editor, form.placed_selection(editor))


@change
def pin(editor: Editor, form: GestureForm) -> Outcome:
    return edits.pin_lessons(editor, form.placed_selection(editor).lessons, form.cleaned_data["with_room"])


@change
def unpin(editor: Editor, form: GestureForm) -> Outcome:
    return edits.unpin_lessons(editor, form.placed_selection(editor).lessons)


@require_POST
@editing_view
def unpin_joint(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    """Have the user's other courses let a joint discipline move. The draft is then loaded again."""
    week, name = request.POST.get("week", ""), request.POST.get("discipline", "")
    editor = _open_editor(workspace, pk, week)
    if not (joint := panels.joint_of(editor, name)):
        return _refusal(request, editor, Refused(_("There is nothing to unpin here.")))
    sentence, form = ask_to_move(workspace, [joint]), GestureForm(request.POST)
    if form.is_valid() and not joint.others:
        with suppress(Refused):  # the meeting may have an ordinary pin too, as after importing a sheet
            history.make_edit(
                workspace,
                editor.opened.draft,
                form.cleaned_data["revision"],
                week,
                lambda now: edits.unpin_lessons(now, form.placed_selection(now).lessons),
            )
    return _answer(request, _open_editor(workspace, pk, week), [sentence])


@change
def pin_week(editor: Editor, form: GestureForm) -> Outcome:
    return edits.pin_week(editor)


@change
def unpin_week(editor: Editor, form: GestureForm) -> Outcome:
    return edits.unpin_lessons(editor, editor.own_lessons)


@change
def remove_stray_pins(editor: Editor, form: GestureForm) -> Outcome:
    return edits.remove_stray_pins(editor, form.cleaned_data["discipline"])


@change
def undo(editor: Editor, form: GestureForm) -> Outcome:
    return history.undo(editor)


@change
def redo(editor: Editor, form: GestureForm) -> Outcome:
    return history.redo(editor)


def _open_editor(workspace: Workspace, pk: int, week: str) -> Editor:
    # The revision is read before the lessons, so a page is never older than the revision that it carries.
    return Editor(workspace, open_draft(get_draft(workspace, pk), workspace.course), week)


def _require_valid(form: GestureForm) -> None:
    if not form.is_valid():
        raise Refused(_("The request was not understood. Reload the page and try again."))


def _refusal(request: HttpRequest, editor: Editor, refusal: Refused) -> JsonResponse:
    links = panels.links_for(editor, refusal, (request.POST or request.GET).get("back", ""))
    status = 409 if isinstance(refusal, EditedMeanwhile) else 422
    # The solver loads while the user reads the refusal and its offer of "Make it fit".
    is_starting = refusal.may_fit and not solver.prepare()
    return _answer(
        request, editor, refusal.args, status, links=links, may_fit=refusal.may_fit, is_starting=is_starting
    )


def _answer(
    request: HttpRequest, editor: Editor, sentences: Sequence[str] = (), status: int = 200, **more: Any
) -> JsonResponse:
    if view := (request.POST or request.GET).get("view"):
        context = overview_context(editor, dict(parse_qsl(view)))  # `view` is the overview's query string
        content = render_to_string("overview/_editable.html", context, request)
        more["regenerate"] = render_to_string("drafts/_regenerate.html", context, request)
    else:
        content = render_to_string("drafts/_content.html", editor_context(editor), request)
    return JsonResponse({"content": content, "sentences": sentences, **more}, status=status)
