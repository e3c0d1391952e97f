from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduler.catalog.example import example_term
from timetabling.intake import example
from timetabling.web.common.access import signed_in_admin


@require_POST
def remove_example(request: HttpRequest) -> HttpResponse:
    user = signed_in_admin(request)
    if term := example_term():
        example.remove_example(term, user)
        messages.success(request, _("The example was removed."))
    return redirect("home")


app_name = "operations"
urlpatterns = [path("example/remove/", remove_example, name="remove_example")]
