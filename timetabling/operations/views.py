from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from timetabling.catalog.access import signed_in
from timetabling.operations import example


@require_POST
def remove_example(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if not user.is_superuser:
        raise Http404
    if term := example.example_term():
        example.remove_example(term, user)
        messages.success(request, _("The example was removed."))
    return redirect("home")
