"""What anyone may see: the current versions of the courses that are public."""

from collections.abc import Iterable

from django.db.models import Count, Max
from django.db.models.fields.json import KT
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.catalog.models import Room, Term
from scheduler.catalog.room_sets import read_room_sets
from scheduler.catalog.weeks import name_weeks
from scheduler.dates.terms import EXTRA_DAYS, read_terms, term_to_show
from scheduler.models import Involvement, Publication
from scheduler.models.snapshot import Named
from timetabling.display.published import current, files
from timetabling.display.published.calendars import calendars_of
from timetabling.display.published.current import VersionSummary
from timetabling.display.published.dated import Owner, choose_week, dated_week
from timetabling.display.published.feeds import as_feed
from timetabling.display.published.files import Document
from timetabling.display.published.timetables import (
    NO_CLASS,
    by_name,
    class_timetable,
    course_timetable,
    timetable_across,
)
from timetabling.web.sharing.responses import page, public_view, serve


@public_view
def index(request: HttpRequest, term_id: int | None = None) -> HttpResponse:
    """The courses and rooms of one term: by default the one under way, or else the newest that has any."""
    public = Publication.objects.filter(is_current=True, course__is_public=True)
    totals = public.values_list("term", "term__name", "term__starts_on", "term__ends_on")
    state = list(totals.annotate(Count("pk"), Max("published_at")).order_by("-term_id"))
    terms = [Term(pk=key, name=name) for key, name, *_rest in state]
    usual = term_to_show((key, first, last) for key, _name, first, last, *_totals in state)
    term = next((term for term in terms if term.pk == (usual if term_id is None else term_id)), None)
    if term is None and term_id is not None:
        raise Http404
    site, today = current.site(), timezone.localdate()
    is_under_way = any(
        first and last and first <= today <= last + EXTRA_DAYS for _key, _name, first, last, *_totals in state
    )

    def make() -> Document:
        shown = public.filter(term=term)
        rooms = Involvement.objects.filter(kind=Involvement.Kind.ROOM, publication__in=shown)
        context = {
            "institution": site.institution,
            "terms": terms,
            "shown_term": term,
            "is_under_way": is_under_way,
            "courses": by_name(shown.values_list("course", KT("content__course"))),
            "rooms": by_name(rooms.order_by("publication_id").values_list("key", "name")),
        }
        return page(request, "index", context)

    return serve(request, (state, usual, is_under_way, site), make)


@public_view
def course(request: HttpRequest, term_id: int, course_id: int, extension: str = "") -> HttpResponse:
    summaries = _public(current.of_course(term_id, course_id))
    private, institution = current.site()

    def make() -> Document:
        timetable = course_timetable(current.versions(summaries)[0], private=private)
        if extension:
            return files.WRITERS[extension](timetable)
        rooms = by_name(room for entry in timetable.newest.snapshot.entries for room in entry.single_rooms)
        return page(request, "course", {"timetable": timetable, "rooms": rooms, "institution": institution})

    return serve(request, (summaries, private, institution), make)


@public_view
def class_week(
    request: HttpRequest, term_id: int, course_id: int, key: int, extension: str = ""
) -> HttpResponse:
    summaries, term = _public(current.of_course(term_id, course_id)), read_terms([term_id]).get(term_id)
    private, institution = current.site()
    choice = None if extension else choose_week(term, request.GET.get("week"))

    def make() -> Document:
        timetable = class_timetable(current.versions(summaries)[0], key, private)
        if timetable is None:
            raise Http404
        if extension:
            return files.as_pdf(timetable)
        used = sorted({entry.weeks for entry in timetable.sheets[0].entries if entry.weeks})
        context = {
            "timetable": timetable,
            "key": key,
            "weeks": {name_weeks(one): term.mondays(one) for one in used} if term else {},
            "institution": institution,
            "has_dates": term,
            "dated": dated_week(Owner.of(timetable, private), term, choice, timetable.sheets[0].week),
        }
        return page(request, "class", context)

    return serve(request, (summaries, private, term, institution), make, variant=choice)


@public_view
def class_feed(request: HttpRequest, term_id: int, course_id: int, key: int) -> HttpResponse:
    """It outlasts the class, because after an error calendars keep the old lessons."""
    summaries, private = current.of_course(term_id, course_id), current.site().private
    if course_id in private:
        raise Http404
    calendars = calendars_of([term_id] if summaries else [])

    def make() -> Document:
        if summaries and (timetable := class_timetable(current.versions(summaries)[0], key, private)):
            return as_feed(timetable.name, Owner.of(timetable, private), calendars)
        return as_feed(
            _former_feed_name(term_id, course_id, key),
            Owner("class", "", [("class", key)], private, course_id),
            calendars,
        )

    return serve(request, (summaries, private, calendars), make)


def _former_feed_name(term_id: int, course_id: int, class_key: int) -> str:
    """Raises Http404 if no version of the course has ever had the class."""
    versions = Publication.objects.filter(term=term_id, course=course_id)
    for term_name, classes in versions.values_list("term__name", "content__classes"):
        for key, name, *_rest in (*classes, (NO_CLASS, _("Disciplines with no class"))):
            if key == class_key:
                return f"{name} · {term_name}"
    raise Http404


@public_view
def room(request: HttpRequest, term_id: int, key: int, extension: str = "") -> HttpResponse:
    """A room that the current versions do not use has only its dates, if it has any."""
    summaries = [one for one in current.involving("room", key) if one.term == term_id and one.is_public]
    (private, institution), term = current.site(), read_terms([term_id]).get(term_id)
    revision = current.revisions("room", key).get(term_id)
    choice = None if extension else choose_week(term, request.GET.get("week"))
    if not (summaries or (revision and choice)):
        raise Http404
    versions = current.versions(summaries)
    names = (name for one in versions for *found, name in one.snapshot.involved() if found == ["room", key])
    name = next(names, None) or get_object_or_404(Room, pk=key).name

    def make() -> Document:
        timetable = timetable_across(versions, "room", Named(key, name), private) if versions else None
        if timetable and extension:
            return files.as_pdf(timetable)
        keys = sorted(read_room_sets(term_id).containing([key]))
        owner = Owner("room", name, [("room", one) for one in keys], private)
        dated = dated_week(owner, term, choice, timetable.sheets[0].week if timetable else None)
        if not (timetable or (term and dated and any(owner.whole_term(term)))):
            raise Http404
        context = {"timetable": timetable, "dated": dated, "has_dates": term, "institution": institution}
        place = {"room": name, "key": key, "term_id": term_id, "term_name": (term or versions[0].term).name}
        return page(request, "room", context | place)

    return serve(request, (summaries, private, institution, term, revision, name), make, variant=choice)


def _public(summaries: Iterable[VersionSummary]) -> list[VersionSummary]:
    if found := [summary for summary in summaries if summary.is_public]:
        return found
    raise Http404
