"""A student's own timetable, which anyone may put together from what public courses have published."""

from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.core.cache.backends.locmem import LocMemCache
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django_htmx.http import replace_url

from scheduler.catalog.models import WeekKind
from scheduler.dates.terms import read_terms
from timetabling.display.published import current, files
from timetabling.display.published.calendars import calendars_of
from timetabling.display.published.current import VersionSummary
from timetabling.display.published.dated import USUAL, Owner, choose_week, dated_week
from timetabling.display.published.feeds import as_feed
from timetabling.display.published.files import Document
from timetabling.display.published.own import MOST_SUBJECTS, BadLink, OwnTimetable
from timetabling.display.published.subjects import Section, directory_of
from timetabling.web.sharing.responses import public_view, serve, uncached_page
from timetabling.web.sharing.views.search import LONGEST_SEARCH

MOST_LISTED = 25
# Anyone can make up new links, so their files must not push the classes' pages out of the main cache.
OWN_FILES = LocMemCache("own files", {"TIMEOUT": 24 * 3600, "OPTIONS": {"MAX_ENTRIES": 1000}})


class Published(NamedTuple):
    """All that a student's timetable depends on."""

    summaries: tuple[VersionSummary, ...]
    private: tuple[int, ...]
    institution: str
    kinds: tuple[str, ...]

    @classmethod
    def in_term(cls, term: int) -> "Published":
        kinds = WeekKind.objects.filter(term=term).order_by("pk").values_list("name", flat=True)
        return cls(tuple(current.public_in(term)), *current.site(), tuple(kinds))

    def open(self, link: str) -> OwnTimetable:
        try:
            return OwnTimetable(directory_of(self.summaries, self.private), self.kinds).opening(link)
        except BadLink:
            raise Http404 from None


@public_view
def week(request: HttpRequest, term_id: int, link: str = "") -> HttpResponse:
    """The form sends the link and every tick each time, so a request that is dropped loses nothing."""
    published, query = Published.in_term(term_id), request.GET
    if not published.summaries:
        raise Http404
    own = _changed(published.open(query.get("link", link)), query)
    term, search = own.directory.versions[0].term, query.get("q", "")[:LONGEST_SEARCH]
    found = own.directory.subjects_of(own.directory.search(search))
    # A saved link opens on its week, without a list above it.
    is_listed = search.strip() or (len(found) <= MOST_LISTED and ("q" in query or not own.sections))
    days = read_terms([term_id]).get(term_id)
    # While subjects are being chosen, the usual week shows how they go together.
    choice = choose_week(days, query.get("week", USUAL if query else None)) if own.sections else None
    context = {
        "institution": published.institution,
        "term": term,
        "has_dates": days,
        "dated": choice
        and dated_week(Owner.of(own.timetable, published.private), days, choice, own.sections[0].week),
        "own": own,
        "address": (address := _address(term_id, own)),
        "search": search,
        "found": len(found),
        "listed": found[:MOST_LISTED] if is_listed else [],
        "rows": list(_rows(own)),
        "most_subjects": MOST_SUBJECTS,
    }
    return replace_url(uncached_page(request, "own", context), address)


def _changed(own: OwnTimetable, query: QueryDict) -> OwnTimetable:
    """A subject is named by the key of any of its sections. What is no longer published is ignored."""

    def sections(field: str) -> list[Section]:
        keys = (int(key) for key in query.getlist(field)[:MOST_LISTED] if key.isdecimal() and len(key) < 20)
        return [own.directory.sections[key] for key in keys if key in own.directory.sections]

    listed, ticked, removed = (
        [own.directory.subject_of[section.key] for section in sections(field)]
        for field in ("listed", "ticked", "remove")
    )
    new = [subject for subject in ticked if subject not in own.subjects]
    own = own.without([*removed, *(subject for subject in listed if subject not in ticked)]).adding(new)
    for section in sections("choose")[:1]:
        own = own.choosing(section)
    for section in sections("add")[:1]:
        own = own.adding([own.directory.subject_of[section.key]])
    return own.better or own if "improve" in query else own


def _rows(own: OwnTimetable) -> Iterator[dict[str, Any]]:
    for section, subject in zip(own.sections, own.subjects, strict=True):
        companions = own.directory.companions.get(section.key, ())
        yield {
            "section": section,
            "subject": subject,
            "alternatives": own.alternatives(subject) if subject.sections[1:] else [],
            "clashes": [one for pair in own.clashes if section in pair for one in pair if one != section],
            "companions": [one for one in companions if one not in own.subjects],
        }


def _address(term_id: int, own: OwnTimetable) -> str:
    return reverse("sharing:own", args=[term_id, own.link] if own.sections else [term_id])


@public_view
def start_from_class(request: HttpRequest, term_id: int, course_id: int, key: int) -> HttpResponse:
    """With what the whole class takes ticked, and its electives listed."""
    empty = Published.in_term(term_id).open("")
    for version in empty.directory.versions:
        for group in version.snapshot.classes:
            if (version.course_id, group.key) == (course_id, key):
                own = empty.of_class(version.snapshot, group)
                return redirect(f"{_address(term_id, own)}?{urlencode({'q': group.name})}")
    raise Http404


@public_view
def pdf(request: HttpRequest, term_id: int, link: str) -> HttpResponse:
    published = Published.in_term(term_id)

    def make() -> Document:
        if not (own := published.open(link)).sections:
            raise Http404
        return files.as_pdf(own.timetable)

    return serve(request, published, make, OWN_FILES)


@public_view
def feed(request: HttpRequest, term_id: int, link: str) -> HttpResponse:
    """Empty once nothing in it is published, because after an error calendars keep the old lessons."""
    published = Published.in_term(term_id)
    calendars = calendars_of([term_id] if published.summaries else [])

    def make() -> Document:
        if not (own := published.open(link)).sections:
            return as_feed(_("My timetable"))
        return as_feed(own.timetable.name, Owner.of(own.timetable, published.private), calendars)

    return serve(request, (published, calendars), make, OWN_FILES)
