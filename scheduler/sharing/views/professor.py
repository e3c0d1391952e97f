"""A professor's own week, in every course, for whoever holds the link."""

from collections.abc import Sequence

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from scheduler.sharing import files, stamps
from scheduler.sharing.boards import Board, board_across
from scheduler.sharing.dates import term_dates
from scheduler.sharing.files import Document
from scheduler.sharing.responses import page, serve
from scheduler.sharing.stamps import Stamp
from scheduler.storage.snapshot import Named


@login_not_required
@require_safe
def week(request: HttpRequest, token: str, term_id: int | None = None, extension: str = "") -> HttpResponse:
    professor, stamped = _open(token)
    terms = dict(sorted({(stamp.term, stamp.term_name) for stamp in stamped}, reverse=True))
    if term_id is not None and term_id not in terms:
        raise Http404
    shown = term_id or _present_term(stamped)

    def make() -> Document:
        context = {"professor": professor.name, "token": token, "terms": terms}
        if shown is None:
            return page(request, "professor", context)
        board = _board(professor, stamped, shown)
        if extension:
            return files.as_pdf(board)
        return page(request, "professor", context | {"board": board, "has_dates": term_dates(board.term)})

    return serve(request, (professor, stamped, shown), make)


@login_not_required
@require_safe
def feed(request: HttpRequest, token: str) -> HttpResponse:
    """Every term in one calendar, so that a professor subscribes once."""
    professor, stamped = _open(token)
    terms = sorted({stamp.term for stamp in stamped})
    holidays = stamps.holidays(terms)

    def make() -> Document:
        return files.as_feed(professor.name, [_board(professor, stamped, term) for term in terms], holidays)

    return serve(request, (professor, stamped, holidays), make)


def _open(token: str) -> tuple[Named, list[Stamp]]:
    professor = stamps.link_holder(token)
    if professor is None:
        raise Http404
    return professor, stamps.involving("professor", professor.key)


def _present_term(stamped: Sequence[Stamp]) -> int | None:
    """The term under way, or else the newest."""
    today = timezone.localdate()
    running = [stamp for stamp in stamped if stamp.holds(today)]
    return max((stamp.term for stamp in running or stamped), default=None)


def _board(professor: Named, stamped: Sequence[Stamp], term: int) -> Board:
    versions = stamps.versions([stamp for stamp in stamped if stamp.term == term])
    return board_across(versions, "professor", professor)
