"""Finding a discipline, professor, room, class or course in a term's public timetables."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduler.catalog.naming import fold
from timetabling.display.published import current
from timetabling.display.published.subjects import MOST_CLASSES_NAMED, Directory, Section, directory_of
from timetabling.web.sharing.responses import public_view, uncached_page

LONGEST_SEARCH = 100
MOST_PAGES = 8
MOST_SECTIONS = 20


class Page(NamedTuple):
    """The public page of a course, class or room."""

    name: str
    route: str
    keys: tuple[int, ...]  # the route's arguments
    course: str = ""  # a class's

    @property
    def url(self) -> str:
        return reverse(f"sharing:{self.route}", args=self.keys)

    @property
    def kind(self) -> str:
        return self.course or (_("Room") if self.route == "room" else _("Course"))


@public_view
def search(request: HttpRequest, term_id: int) -> HttpResponse:
    """A professor has no public page, so their name finds the sections that they teach."""
    if not (summaries := current.public_in(term_id)):
        raise Http404
    private, institution = current.site()
    directory = directory_of(tuple(summaries), private)
    text = request.GET.get("q", "")[:LONGEST_SEARCH].strip()
    first = next((one for one in directory.versions if str(one.course_id) == request.GET.get("course")), None)
    pages, sections = (_pages_matching(directory, text), directory.search(text)) if text else ([], [])
    sections.sort(key=lambda section: first not in section.versions)
    context = {
        "institution": institution,
        "term": directory.versions[0].term,
        "course_id": first and first.course_id,
        "search": text,
        "pages": pages[:MOST_PAGES],
        "sections": [(one, list(_classes_of(one))[:MOST_CLASSES_NAMED]) for one in sections[:MOST_SECTIONS]],
        "found": len(pages) + len(sections),
        "shown": len(pages[:MOST_PAGES]) + len(sections[:MOST_SECTIONS]),
    }
    return uncached_page(request, "search", context)


def _pages_matching(directory: Directory, text: str) -> list[Page]:
    """The shortest names come first, since they are the nearest to what was typed."""
    wanted = fold(text).split()
    return [one for one, name in _pages(directory) if all(word in name for word in wanted)]


@lru_cache(maxsize=1)
def _pages(directory: Directory) -> list[tuple[Page, str]]:
    pages = {}
    for version in reversed(directory.versions):  # so that a room has its newest name
        term, course, snapshot = version.term.pk, version.course_id, version.snapshot
        found = [Page(snapshot.course, "course", (term, course))]
        found += (
            Page(one.name, "class", (term, course, one.key), snapshot.course) for one in snapshot.classes
        )
        found += (
            Page(one.name, "room", (term, one.key))
            for entry in snapshot.entries
            for one in entry.single_rooms
        )
        pages.update({(one.route, one.keys): one for one in found})
    return sorted(((one, fold(one.name)) for one in pages.values()), key=lambda x: (len(x[1]), x[1]))


def _classes_of(section: Section) -> Iterator[Page]:
    """A joint discipline may name a class whose course has published nothing, and which so has no page."""
    for group in section.entry.classes:
        for version in section.versions:
            if group.key in version.snapshot.class_keys:
                yield Page(group.name, "class", (version.term.pk, version.course_id, group.key))
