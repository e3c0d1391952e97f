"""The pages that all kinds of entry share, and the forms of classes and rooms."""

from copy import copy
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Change, Room, Rule, Term
from scheduler.models import DatedChange
from timetabling.web.catalog.forms.classes import ClassForm
from timetabling.web.catalog.forms.rooms import RoomForm
from timetabling.web.catalog.typed.kinds import ClassTable, RoomTable
from timetabling.web.catalog.typed.saving import show_or_save
from timetabling.web.catalog.typed.table import Table
from timetabling.web.common.access import course_view
from timetabling.web.common.forms import CatalogForm
from timetabling.web.common.pages import editing_view, fetch, page_of, posted, show
from timetabling.web.common.returning import next_url, with_next

NAMES_SHOWN = 12


@editing_view
def index(request: HttpRequest, workspace: Workspace, kind: type[Table]) -> HttpResponse:
    return show_or_save(request, kind(workspace))


def edit(
    request: HttpRequest, form: CatalogForm, tab: str, template: str, back: str = "", **given: Any
) -> HttpResponse:
    """Show a form, or save it and go to `?next=`, or else `back`, or else the tab's list."""
    workspace = form.workspace
    back = next_url(request, back or workspace.url(f"catalog:{tab}"))
    context: dict[str, Any] = {"form": form, "back": back, "may_add_another": form.is_new}
    if not form.is_new:
        context["stored"] = copy(form.instance)  # validation writes into the instance
        removing = workspace.url(f"catalog:remove_{template}", form.instance.pk)
        context["remove_url"] = with_next(removing, next_url(request))
    if form.is_valid() and form.save_and_record():
        form.announce_saved(request)
        return redirect(request.get_full_path() if "add_another" in request.POST else back)
    return show(request, workspace, tab, f"catalog/{template}", **context | given)


@editing_view
def edit_class(request: HttpRequest, workspace: Workspace, pk: int | None = None) -> HttpResponse:
    group = ClassTable(workspace).new() if pk is None else fetch(request, workspace.classes(), pk)
    return edit(request, ClassForm(posted(request), workspace, group), "classes", "class")


@editing_view
def edit_room(request: HttpRequest, workspace: Workspace, pk: int | None = None) -> HttpResponse:
    """A room that other courses manage can be looked at, but not posted to."""
    managed = RoomTable(workspace).changeable()
    if pk is None or request.method == "POST" or managed.filter(pk=pk).exists():
        room = Room() if pk is None else fetch(request, managed, pk)
        return edit(request, RoomForm(posted(request), workspace, room), "rooms", "room")
    form = RoomForm(None, workspace, fetch(request, Room.objects.filter(terms__term=workspace.term), pk))
    form.fields["availability"].disabled = True
    return show(request, workspace, "rooms", "catalog/room_read_only", in_term=form.in_term, form=form)


@editing_view
def remove(request: HttpRequest, workspace: Workspace, kind: type[Table], pk: int) -> HttpResponse:
    """List the effects of removing something, and remove it once that is confirmed."""
    subject = fetch(request, kind(workspace).changeable(), pk)
    removal, back = kind.removal(workspace, subject), next_url(request, workspace.url(f"catalog:{kind.tab}"))
    if request.method == "POST" and removal.carry_out:
        message = _("%(name)s was deleted.") if removal.is_deletion else _("%(name)s was removed.")
        messages.success(request, message % {"name": subject})
        removal.record_and_carry_out(workspace, subject)
        return redirect(back)
    effects = [
        {
            "sentence": sentence,
            "rows": () if rows is None else rows[:NAMES_SHOWN],
            "more": max(0, count - NAMES_SHOWN),
        }
        for sentence, rows in removal.effects.items()
        if (count := 1 if rows is None else rows.count())
    ]
    # The template must not get `removal`, because reading its `carry_out` there would call it.
    outcome = {"effects": effects, "is_refused": not removal.carry_out, "is_deletion": removal.is_deletion}
    return show(request, workspace, kind.tab, "catalog/remove", subject=subject, back=back, **outcome)


@course_view
def history(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    """The course's changes in this term, with those to the course, the term, its rules and its bookings."""
    of_course = Q(course=workspace.course) & (Q(term=workspace.term) | Q(term=None))
    shared = [model._meta.label_lower for model in (Term, Rule, DatedChange)]
    of_term = Q(course=None, term=workspace.term, model__in=shared)
    page = page_of(request, Change.objects.filter(of_course | of_term), "subject", "author")
    return show(request, workspace, "history", "catalog/history", page=page)
