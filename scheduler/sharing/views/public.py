"""What anyone may see: the current versions of the courses that are public."""

from collections.abc import Iterable

from django.contrib.auth.decorators import login_not_required
from django.db.models import Count, Max
from django.db.models.fields.json import KT
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from scheduler.models import Involvement, Publication
from scheduler.sharing import files, stamps
from scheduler.sharing.boards import board_across, by_name, class_board, course_board
from scheduler.sharing.dates import term_dates
from scheduler.sharing.files import Document
from scheduler.sharing.responses import page, serve
from scheduler.sharing.stamps import Stamp
from timetabling.catalog.models import Term


@login_not_required
@require_safe
def index(request: HttpRequest, term_id: int | None = None) -> HttpResponse:
    """The courses and rooms of one term: by default, the newest that has any."""
    public = Publication.objects.filter(is_current=True, course__is_public=True)
    totals = public.values_list("term", "term__name").annotate(Count("pk"), Max("published_at"))
    stamp = list(totals.order_by("-term_id"))
    terms = [Term(pk=key, name=name) for key, name, *_ in stamp]
    term = next((term for term in terms if term_id in (None, term.pk)), None)
    if term is None and term_id is not None:
        raise Http404

    def make() -> Document:
        shown = public.filter(term=term)
        rooms = Involvement.objects.filter(kind=Involvement.Kind.ROOM, publication__in=shown)
        context = {
            "terms": terms,
            "shown_term": term,
            "courses": by_name(shown.values_list("course", KT("content__course"))),
            "rooms": by_name(rooms.order_by("publication_id").values_list("key", "name")),
        }
        return page(request, "index", context)

    return serve(request, (stamp, stamps.private_courses()), make)


@login_not_required
@require_safe
def course(request: HttpRequest, term_id: int, course_id: int, extension: str = "") -> HttpResponse:
    stamped, private = _public(stamps.of_course(term_id, course_id)), stamps.private_courses()

    def make() -> Document:
        board = course_board(stamps.versions(stamped)[0], private=private)
        if extension:
            return files.WRITERS[extension](board)
        rooms = by_name(room for entry in board.newest.snapshot.entries for room in entry.rooms)
        return page(request, "course", {"board": board, "rooms": rooms})

    return serve(request, (stamped, private), make)


@login_not_required
@require_safe
def class_week(
    request: HttpRequest, term_id: int, course_id: int, key: int, extension: str = ""
) -> HttpResponse:
    stamped, private = _public(stamps.of_course(term_id, course_id)), stamps.private_courses()
    holidays = stamps.holidays([term_id]) if extension == "ics" else []

    def make() -> Document:
        board = class_board(stamps.versions(stamped)[0], key, private)
        if board is None:
            raise Http404
        if extension == "ics":
            return files.as_feed(board.name, [board], holidays)
        if extension == "pdf":
            return files.as_pdf(board)
        return page(request, "class", {"board": board, "key": key, "has_dates": term_dates(board.term)})

    return serve(request, (stamped, private, holidays), make)


@login_not_required
@require_safe
def room(request: HttpRequest, term_id: int, key: int, extension: str = "") -> HttpResponse:
    stamped = _public(stamp for stamp in stamps.involving("room", key) if stamp.term == term_id)
    private = stamps.private_courses()

    def make() -> Document:
        found = stamps.versions(stamped)
        named = next(room for entry in found[0].snapshot.entries for room in entry.rooms if room.key == key)
        board = board_across(found, "room", named, private)
        return files.as_pdf(board) if extension else page(request, "room", {"board": board, "key": key})

    return serve(request, (stamped, private), make)


def _public(stamped: Iterable[Stamp]) -> list[Stamp]:
    if found := [stamp for stamp in stamped if stamp.is_public]:
        return found
    raise Http404
