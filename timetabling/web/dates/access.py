"""What the pages of a term under way share."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import cached_property, wraps
from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from scheduler.catalog.access import Workspace
from scheduler.dates.calendar import Calendar, Occurrence
from scheduler.dates.changes import Refused, load_checker, make_changes
from scheduler.dates.checks import Checker
from scheduler.dates.loading import weeks_of
from scheduler.dates.suggestions import Suggester
from scheduler.dates.terms import TermDays, read_terms
from scheduler.engine.week import Time, clock
from scheduler.models import DatedChange, Publication
from scheduler.wording import words
from timetabling.web.common.access import course_view
from timetabling.web.common.pages import show

page_with_form = require_http_methods(["GET", "HEAD", "POST"])


@dataclass(frozen=True)
class RunningCourse:
    """A course that has published in a term that has dates."""

    workspace: Workspace
    days: TermDays
    version: Publication

    @cached_property
    def checker(self) -> Checker:
        return load_checker(self.workspace.term, self.days.first, self.days.last_extra_day)

    @property
    def calendar(self) -> Calendar:
        return self.checker.calendar

    @cached_property
    def suggester(self) -> Suggester:
        return Suggester(self.checker, self.workspace.term)

    @cached_property
    def titles(self) -> dict[int, str]:
        """Its disciplines' titles, by key. Those with the same title are told apart by their times."""
        snapshot = self.version.snapshot
        counts, found = Counter(entry.title for entry in snapshot.entries), {}
        for entry in snapshot.entries:
            times = [Time(one.day, period) for one in entry.sittings for period in one.periods]
            is_shared = counts[entry.title] > 1 and times
            found[entry.key] = (
                f"{entry.title}, {words.when(snapshot.week, times)}" if is_shared else entry.title
            )
        return found

    def address_of(self, one: Occurrence) -> str:
        """The address at which to change a weekly meeting on its date. An extra meeting has none."""
        usual = one.usual if one.change else one
        if not (usual and usual.entry):
            return ""
        return self.workspace.url("dates:meeting", usual.entry.key, f"{usual.day}T{clock(usual.start)}")

    def show(self, request: HttpRequest, template: str, **context: Any) -> HttpResponse:
        return show(request, self.workspace, "days", f"dates/{template}", **context)

    def publish(self, new: list[DatedChange], replacing: list[DatedChange]) -> None:
        make_changes(self.workspace.user, self.workspace.term, self.workspace.course, new, replacing)

    def back_to_week(self, day: date | None = None, discipline: int | None = None) -> HttpResponse:
        """Redirect to the week that holds a date, showing a class that takes the discipline."""
        snapshot = self.version.snapshot
        classes = (group for entry in snapshot.entries if entry.key == discipline for group in entry.classes)
        key = next((group.key for group in classes if group.key in snapshot.class_keys), 0)
        query = f"?week={day}" + f"&of=class-{key}" * bool(discipline) if day else ""
        return redirect(self.workspace.url("dates:week") + query)


def running_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """A `course_view` that is called as `view(request, running, ...)`."""

    @course_view
    @page_with_form
    @wraps(view)
    def guarded(request: HttpRequest, workspace: Workspace, **kwargs: Any) -> HttpResponseBase:
        days = read_terms([workspace.term.pk]).get(workspace.term.pk)
        versions = workspace.term.publications.filter(course=workspace.course, is_current=True)
        if not (days and (version := versions.defer("content", "changes").first())):
            if kwargs:  # the address names a meeting, a change or an absence, and none can exist yet
                raise Http404
            messages.info(
                request, _("Dates can be changed once the term has dates and a published timetable.")
            )
            return redirect(workspace.url("publishing:versions"))
        version.snapshot = weeks_of([(version.pk, version.published_at)])[0].snapshot
        return view(request, RunningCourse(workspace, days, version), **kwargs)

    return guarded


@contextmanager
def showing_refusal(place: HttpRequest | BaseForm) -> Iterator[None]:
    """If a change is refused, leave the block and give the reason as a form's error or a message."""
    try:
        yield
    except Refused as refusal:
        if isinstance(place, BaseForm):
            place.add_error(None, str(refusal))
        else:
            messages.error(place, str(refusal))


def next_day_in(days: TermDays) -> date:
    """Today, or the nearest date on which the term takes changes."""
    return min(max(timezone.localdate(), days.first), days.last_extra_day)
