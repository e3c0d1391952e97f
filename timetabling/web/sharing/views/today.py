"""The day's changes in public courses, for anyone and for a screen in a corridor."""

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from scheduler.catalog.models import Course
from scheduler.dates.calendar import resources_of
from scheduler.dates.loading import load_calendar
from scheduler.dates.terms import terms_around
from scheduler.dates.wording import label_of
from scheduler.engine.week import clock
from scheduler.models import DatedChange
from scheduler.models.dates import State
from timetabling.display.published import current
from timetabling.display.published.dated import Owner
from timetabling.display.published.files import Document
from timetabling.web.sharing.responses import page, public_view, serve


@public_view
def today(request: HttpRequest, course_id: int | None = None) -> HttpResponse:
    """Its address names no term, so that a screen can be left on it."""
    course = get_object_or_404(Course, pk=course_id, is_public=True) if course_id is not None else None
    day = timezone.localdate()
    terms, (private, institution) = terms_around(day, day), current.site()
    dated = Q(day=day) | Q(usual_day=day) | Q(day__lt=day, repeats_until__gte=day)
    changes = DatedChange.objects.filter(dated, state=State.ACTIVE)

    def make() -> Document:
        involved = {("discipline", change.discipline) for change in changes if change.discipline}
        involved.update(
            *(
                resources_of(None, one.named_rooms, one.named_professors)
                for one in changes
                if not one.discipline
            )
        )
        calendar = load_calendar(day, day, involved, terms=terms, private=private, course=course_id)
        owner = Owner("", "", (), private)
        rows = [
            (f"{clock(one.start)}–{clock(one.end)}", owner.meeting(one), label_of(one), one)
            for one in calendar.between(day, day, involved)
            if one.change and (one.entry or course_id in (None, one.change.course_id))
        ]
        holidays = sorted({term.holiday_names[day] for term in terms.values() if day in term.holiday_names})
        context = {"day": day, "rows": rows, "course": course, "holidays": holidays}
        return page(request, "today", context | {"institution": institution})

    revisions = list(changes.values_list("pk", "revision", "revised_at"))
    return serve(request, (day, terms, private, institution, course, revisions), make)
