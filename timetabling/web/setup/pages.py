"""What the set-up pages share: who may use them, their order, and saving a form."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.example import is_first_run
from scheduler.catalog.models import Course, Term
from timetabling.web.common.access import signed_in, signed_in_admin
from timetabling.web.common.recorded import RecordedForm
from timetabling.web.templatetags.navigation import Link

STEPS = {
    "institution": _("Institution"),
    "bells": _("Days and bells"),
    "terms": _("Terms"),
    "courses": _("Courses"),
    "people": _("Coordinators"),
}


def admin_view(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """A 404 for all but admins. A POST is one transaction, as MergingForm needs."""

    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        signed_in_admin(request)
        return (transaction.atomic(view) if request.method == "POST" else view)(request, **kwargs)

    return guarded


def show(request: HttpRequest, step: str, template: str, **context: Any) -> HttpResponse:
    steps = [Link(str(text), reverse(f"setup:{name}"), name == step) for name, text in STEPS.items()]
    context |= {"steps": steps, "is_first_run": (is_first := is_first_run())}
    if is_first and step in ("institution", "bells", "terms"):  # saving these leads to the next step
        context["verb"] = _("Save and continue")
    return render(request, f"setup/{template}.html", context)


def save(request: HttpRequest, form: RecordedForm, courses: Callable[[], Iterable[Course]] = tuple) -> bool:
    """Save a form if it is valid, and record the change in the history of each of the `courses`."""
    if not form.is_valid():
        return False
    before = [] if form.is_new else [*courses()]
    term = form.instance if isinstance(form.instance, Term) else None
    if is_saved := form.save_as(signed_in(request), term, lambda: [*before, *courses()]):
        form.announce_saved(request)
    return is_saved
