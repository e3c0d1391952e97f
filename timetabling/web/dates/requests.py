"""The page on which a professor asks for a room or reports an absence."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from scheduler.catalog.models import Professor, Term
from scheduler.dates.absences import save_absence
from scheduler.dates.bookings import request_room
from scheduler.dates.terms import read_terms
from scheduler.models import Absence
from timetabling.web.dates.access import page_with_form, showing_refusal
from timetabling.web.dates.forms import AbsenceForm
from timetabling.web.dates.rooms import BookingForm, RoomSearch
from timetabling.web.sso.professor import professor_view


@login_not_required
@never_cache
@page_with_form
def by_link(request: HttpRequest, token: str, term_id: int) -> HttpResponse:
    professor = get_object_or_404(Professor, week_link__token=token)
    return _page(request, professor, term_id, reverse("sharing:professor_term", args=[token, term_id]))


@professor_view
@page_with_form
def signed_in(request: HttpRequest, professor: Professor, term_id: int) -> HttpResponse:
    return _page(request, professor, term_id, reverse("sso:term", args=[term_id]))


def _page(request: HttpRequest, professor: Professor, term_id: int, back: str) -> HttpResponse:
    term, days = get_object_or_404(Term, pk=term_id), read_terms([term_id]).get(term_id)
    context: dict[str, object] = {"professor": professor, "back": back}
    if not days or timezone.localdate() > days.last_extra_day:
        return render(request, "dates/requests.html", context)
    is_absence = "first_day" in request.POST
    absence_form = AbsenceForm(days, request.POST if is_absence else None)
    search = RoomSearch(term, days, request.GET)
    form = BookingForm(search, None if is_absence else request.POST) if search.is_valid() else None
    if (sent := absence_form if is_absence else form) and sent.is_valid():
        with showing_refusal(sent):
            if isinstance(sent, BookingForm):
                request_room(professor, sent.booking())
            else:
                save_absence(professor.name, Absence(term=term, professor=professor, **sent.cleaned_data))
            messages.success(request, _("It was sent for approval. The answer will appear on this page."))
            return redirect(request.path)
    forms = {"absence_form": absence_form, "search": search, "form": form, "has_rooms": term.rooms.exists()}
    asked = {
        "absences": professor.absences.filter(term=term),
        "requests": professor.room_requests.filter(term=term),
    }
    return render(request, "dates/requests.html", context | forms | asked)
