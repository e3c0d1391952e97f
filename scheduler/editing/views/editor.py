"""The editor's page, and what its script asks. Every answer to a change carries the board as it stands."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduler.editing import edits, history
from scheduler.editing.board import board_context, hand_context, places
from scheduler.editing.desk import Desk
from scheduler.editing.forms import GestureForm
from scheduler.editing.history import Outcome, Overtaken, Refused
from scheduler.editing.offers import cell_offers, room_offers
from scheduler.engine.week import Time
from scheduler.models import Draft
from scheduler.storage.drafts import open_draft
from scheduler.views.access import drafts_of
from timetabling.catalog.access import Workspace, course_view

View = Callable[..., HttpResponseBase]


@require_safe
@never_cache
@course_view
def edit(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    desk = _open_desk(workspace, pk, request.GET.get("week", ""))
    if "board" in request.GET:
        return _answer(desk)
    return render(request, "scheduler/editing/edit.html", board_context(desk) | {"tab": "timetables"})


def question(view: Callable[[Desk, GestureForm], dict[str, Any]]) -> View:
    """A view that reads the draft, provided that it is still as the user saw it."""

    @wraps(view)
    def ask(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
        form, desk = GestureForm(request.GET), _open_desk(workspace, pk, request.GET.get("week", ""))
        try:
            _require_valid(form)
            if form.cleaned_data["revision"] != desk.opened.draft.revision:
                raise Overtaken(desk.opened.draft)
            return JsonResponse(view(desk, form))
        except Refused as refusal:
            return _refusal(desk, refusal)

    return require_safe(never_cache(course_view(ask)))


def change(view: Callable[[Desk, GestureForm], Outcome]) -> View:
    """A view that makes one edit, or none at all."""

    @wraps(view)
    def make(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
        draft, form, week = _get_draft(workspace, pk), GestureForm(request.POST), request.POST.get("week", "")
        try:
            _require_valid(form)
            revision = form.cleaned_data["revision"]
            desk, (sentence, move) = history.make_edit(
                workspace, draft, revision, week, lambda desk: view(desk, form)
            )
        except Refused as refusal:
            return _refusal(refusal.desk or _open_desk(workspace, pk, week), refusal)
        except IntegrityError:  # its discipline or room was deleted at that very moment
            return _refusal(
                _open_desk(workspace, pk, week), Refused(_("The data has just changed. Try again."))
            )
        return _answer(desk, [sentence], changed=places(move.put or move.taken))

    return require_POST(course_view(make))


@question
def pick_up(desk: Desk, form: GestureForm) -> dict[str, Any]:
    hand = form.hand(desk)
    return {
        "panel": render_to_string("scheduler/editing/_hand.html", hand_context(desk, hand)),
        "offers": [{"time": time, **vars(offer)} for time, offer in cell_offers(desk, hand).items()],
    }


@question
def rooms(desk: Desk, form: GestureForm) -> dict[str, Any]:
    offers, has_more = room_offers(desk, form.placed_hand(desk), form.cleaned_data["search"])
    context = {
        "workspace": desk.workspace,
        "draft": desk.opened.draft,
        "offers": [(desk.problem.rooms.get(name or ""), offer) for name, offer in offers.items()],
        "has_more": has_more,
    }
    return {"rooms": render_to_string("scheduler/editing/_rooms.html", context)}


@change
def drop(desk: Desk, form: GestureForm) -> Outcome:
    time = Time(form.cleaned_data["to_day"], form.cleaned_data["to_period"])
    return edits.drop_meeting(desk, form.hand(desk), time)


@change
def change_room(desk: Desk, form: GestureForm) -> Outcome:
    return edits.change_room(desk, form.placed_hand(desk), form.cleaned_data["room"] or None)


@change
def remove(desk: Desk, form: GestureForm) -> Outcome:
    return edits.remove_lessons(desk, form.placed_hand(desk))


@change
def pin(desk: Desk, form: GestureForm) -> Outcome:
    return edits.pin_lessons(desk, form.placed_hand(desk).lessons, form.cleaned_data["with_room"])


@change
def unpin(desk: Desk, form: GestureForm) -> Outcome:
    return edits.unpin_lessons(desk, form.placed_hand(desk).lessons)


@change
def pin_week(desk: Desk, form: GestureForm) -> Outcome:
    return edits.pin_week(desk)


@change
def unpin_week(desk: Desk, form: GestureForm) -> Outcome:
    return edits.unpin_lessons(desk, desk.own_lessons)


@change
def remove_stray_pins(desk: Desk, form: GestureForm) -> Outcome:
    return edits.remove_stray_pins(desk, form.cleaned_data["discipline"])


@change
def undo(desk: Desk, form: GestureForm) -> Outcome:
    return history.undo(desk)


@change
def redo(desk: Desk, form: GestureForm) -> Outcome:
    return history.redo(desk)


def _get_draft(workspace: Workspace, pk: int) -> Draft:
    return get_object_or_404(drafts_of(workspace).select_related("term__schedule"), pk=pk)


def _open_desk(workspace: Workspace, pk: int, week: str) -> Desk:
    # The revision is read before the lessons, so a board is never older than the revision that it carries.
    return Desk(workspace, open_draft(_get_draft(workspace, pk), workspace.course), week)


def _require_valid(form: GestureForm) -> None:
    if not form.is_valid():
        raise Refused(_("The request was not understood. Reload the page and try again."))


def _refusal(desk: Desk, refusal: Refused) -> JsonResponse:
    return _answer(desk, refusal.args, status=409 if isinstance(refusal, Overtaken) else 422)


def _answer(desk: Desk, sentences: Sequence[str] = (), status: int = 200, **more: Any) -> JsonResponse:
    board = render_to_string("scheduler/editing/_board.html", board_context(desk))
    return JsonResponse({"board": board, "sentences": sentences, **more}, status=status)
