from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from timetabling.catalog.access import Workspace, course_view, rooms_of
from timetabling.catalog.availability import read_availabilities
from timetabling.catalog.forms.rooms import RoomForm
from timetabling.catalog.load import open_times
from timetabling.catalog.models import Room, TermRoom
from timetabling.catalog.removal import remove_room
from timetabling.catalog.search import Alphabetical
from timetabling.catalog.views import pages


@course_view
def index(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    in_use = workspace.term.rooms.select_related("room").prefetch_related("room__courses")
    page = pages.page_of(request, in_use.order_by(Alphabetical("room__name"), "pk"), "room__name")
    availability = read_availabilities(
        TermRoom.objects.filter(pk__in=[row.pk for row in page]), workspace.week
    )
    rows = [(row, len(open_times(availability[row.pk], workspace.week))) for row in page]
    return pages.show(request, workspace, "rooms", "rooms", page=page, rows=rows)


@pages.editing_view
def add(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    form = RoomForm(pages.posted(request), workspace, Room())
    return pages.edit(request, form, "rooms", "room", is_first=not workspace.term.rooms.exists())


@pages.editing_view
def edit(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    managed = _managed(workspace)
    if request.method == "POST" or managed.filter(pk=pk).exists():
        form = RoomForm(pages.posted(request), workspace, pages.fetch(request, managed, pk))
        return pages.edit(request, form, "rooms", "room")
    form = RoomForm(
        None, workspace, pages.fetch(request, Room.objects.filter(terms__term=workspace.term), pk)
    )
    form.fields["availability"].disabled = True
    return pages.show(
        request, workspace, "rooms", "room_borrowed", in_term=form.in_term, grid=form["availability"]
    )


@pages.editing_view
def remove(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    room = pages.fetch(request, _managed(workspace), pk)
    return pages.remove(request, workspace, "rooms", room, remove_room(workspace, room))


def _managed(workspace: Workspace) -> QuerySet[Room]:
    return rooms_of(workspace.user).filter(terms__term=workspace.term)
