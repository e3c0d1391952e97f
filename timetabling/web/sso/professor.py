"""The pages of a professor who signed in: their timetable and their availability."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduler.catalog.availability import read_availability
from scheduler.catalog.models import Appointment, Professor
from scheduler.models import ProfessorLink
from scheduler.models.snapshot import Named
from timetabling.accounts.middleware import redirect_to_sign_in
from timetabling.sso.sessions import signed_in_professor
from timetabling.staffing.models import Invitation
from timetabling.staffing.rounds import replace_misaddressed_links
from timetabling.web.common.availability_field import AvailabilityField
from timetabling.web.sharing.responses import respond
from timetabling.web.sharing.views.professor import Teaching
from timetabling.web.staffing.answer import answer as answer_by_link

ROUTES = {"week": "sso:term", "pdf": "sso:pdf", "requests": "dates:own_requests"}


def professor_view(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Call `view(request, professor, ...)` with the professor who is signed in."""

    @login_not_required
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if professor := signed_in_professor(request):
            return view(request, professor, **kwargs)
        if request.user.is_authenticated:
            raise Http404
        return redirect_to_sign_in(request)

    return guarded


@professor_view
@require_safe
def week(
    request: HttpRequest, professor: Professor, term_id: int | None = None, as_pdf: bool = False
) -> HttpResponse:
    teaching = Teaching.read(Named(professor.pk, professor.name), term_id, request.GET.get("week"))
    if as_pdf:
        return respond(teaching.as_pdf())
    link = ProfessorLink.objects.filter(professor=professor).first()
    context = teaching.context(lambda name, term: reverse(ROUTES[name], args=[term])) | {
        "invitations": [one for one in _open_invitations(professor) if not one.answered_at],
        "feed": link and reverse("sharing:professor_feed", args=[link.token]),
    }
    return render(request, "sso/week.html", context)


@professor_view
@require_POST
def create_calendar_link(request: HttpRequest, professor: Professor) -> HttpResponse:
    """A calendar program cannot sign in, so it needs a private link."""
    ProfessorLink.objects.get_or_create(professor=professor)
    return redirect(reverse("sso:week") + "#calendar")


@professor_view
@require_safe
def availability(request: HttpRequest, professor: Professor) -> HttpResponse:
    """Show their availability in their newest term. They can change it only in an open round."""
    context: dict[str, Any] = {"professor": professor, "invitations": _open_invitations(professor)}
    appointments = Appointment.objects.filter(professor=professor).select_related("term__schedule")
    if appointment := appointments.order_by("term_id").last():
        week = appointment.term.schedule.week()
        field = AvailabilityField(week, allow_unwanted=True)
        letters = field.prepare_value(read_availability(appointment, week))
        context |= {"term": appointment.term, "grid": field.widget.render("", letters, {"disabled": True})}
    return render(request, "sso/availability.html", context)


@professor_view
def answer(request: HttpRequest, professor: Professor, pk: int) -> HttpResponse:
    replace_misaddressed_links(professor.invitations.all())
    return answer_by_link(request, get_object_or_404(_invitations(professor), pk=pk).token)


def _invitations(professor: Professor) -> QuerySet[Invitation]:
    return professor.invitations.filter(is_revoked=False, round__course__in=professor.courses.all())


def _open_invitations(professor: Professor) -> list[Invitation]:
    invitations = _invitations(professor).select_related("round__course", "round__term")
    return [one for one in invitations.order_by("round__last_day", "pk") if one.round.is_open]
