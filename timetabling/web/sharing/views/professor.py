"""A professor's own week, in every course, for whoever holds the link."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone

from scheduler.dates.terms import TermDays, read_terms, term_to_show
from scheduler.models.snapshot import Named
from timetabling.display.published import current, files
from timetabling.display.published.calendars import calendars_of
from timetabling.display.published.current import VersionSummary
from timetabling.display.published.dated import Owner, WeekChoice, choose_week, dated_week
from timetabling.display.published.feeds import as_feed
from timetabling.display.published.files import Document
from timetabling.display.published.timetables import PublishedTimetable, timetable_across
from timetabling.web.sharing.responses import page, public_view, serve

ROUTES = {"week": "sharing:professor_term", "pdf": "sharing:professor_pdf", "requests": "dates:requests"}


class Teaching(NamedTuple):
    """All that a professor's week depends on. A substitute may have dates in a term, and no usual week."""

    professor: Named
    summaries: Sequence[VersionSummary]
    revisions: object
    days: Mapping[int, TermDays]
    terms: Mapping[int, str]  # their names, newest first
    shown: int | None
    choice: WeekChoice | None
    today: date

    @classmethod
    def read(cls, professor: Named, term_id: int | None, asked: str | None) -> "Teaching":
        summaries = current.involving("professor", professor.key)
        revisions = current.revisions("professor", professor.key)
        days = read_terms(revisions)
        terms = {one.term: (one.term_name, one.starts_on, one.ends_on) for one in summaries}
        terms |= {key: (term.name, term.first, term.last) for key, term in days.items()}
        if term_id is not None and term_id not in terms:
            raise Http404
        shown = term_id or term_to_show((key, first, last) for key, (_name, first, last) in terms.items())
        names = {key: terms[key][0] for key in sorted(terms, reverse=True)}
        choice = choose_week(days.get(shown or 0), asked)
        return cls(professor, summaries, revisions, days, names, shown, choice, timezone.localdate())

    def timetable(self) -> PublishedTimetable | None:
        versions = current.versions([summary for summary in self.summaries if summary.term == self.shown])
        return timetable_across(versions, "professor", self.professor) if versions else None

    def as_pdf(self) -> Document:
        if not (timetable := self.timetable()):
            raise Http404
        return files.as_pdf(timetable)

    def context(self, url: Callable[[str, int], str]) -> dict[str, Any]:
        """`url` gives the address of a term's "week", "pdf" or "requests"."""
        timetable, term = self.timetable(), self.days.get(self.shown or 0)
        bells = timetable.sheets[0].week if timetable else None
        listed = self.terms.items() if len(self.terms) > 1 else ()
        return {
            "professor": self.professor.name,
            "terms": [(name, url("week", key), key == self.shown) for key, name in listed],
            "term_name": self.terms.get(self.shown or 0),
            "timetable": timetable,
            "has_dates": term,
            "pdf_url": timetable and url("pdf", timetable.term.pk),
            "requests_url": term and self.today <= term.last_extra_day and url("requests", term.key),
            "dated": dated_week(_owner(self.professor), term, self.choice, bells),
        }


@public_view
def week(request: HttpRequest, token: str, term_id: int | None = None, extension: str = "") -> HttpResponse:
    teaching = Teaching.read(holder_of(token), term_id, request.GET.get("week"))

    def make() -> Document:
        if extension:
            return teaching.as_pdf()
        context = teaching.context(lambda name, term: reverse(ROUTES[name], args=[token, term]))
        return page(request, "professor", context | {"feed": reverse("sharing:professor_feed", args=[token])})

    institution = current.site().institution if extension else ""  # only the PDF names it
    return serve(request, (teaching, institution), make, variant=teaching.choice)


@public_view
def feed(request: HttpRequest, token: str) -> HttpResponse:
    """Every term in one calendar, so that a professor subscribes once."""
    professor = holder_of(token)
    revisions = current.revisions("professor", professor.key)
    calendars = calendars_of(revisions)
    state = professor, revisions, calendars
    return serve(request, state, lambda: as_feed(professor.name, _owner(professor), calendars))


def holder_of(token: str) -> Named:
    if not (professor := current.link_holder(token)):
        raise Http404
    return professor


def _owner(professor: Named) -> Owner:
    return Owner("professor", professor.name, [("professor", professor.key)])
