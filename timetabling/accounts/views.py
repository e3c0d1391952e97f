"""Where signing in differs from Django's own views."""

from typing import Any

from axes.utils import reset as forget_failed_sign_ins
from django.contrib.auth import views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.templatetags.static import static
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _


class PasswordChangeView(SuccessMessageMixin, views.PasswordChangeView):
    template_name = "accounts/password_change.html"
    success_url = reverse_lazy("home")
    success_message = _("Your password was changed.")


class PasswordResetConfirmView(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "accounts/password_reset_confirm.html"
    success_url = reverse_lazy("login")
    success_message = _("Your password was changed. Sign in with the new one.")

    def form_valid(self, form: Any) -> HttpResponse:
        # People reset a password after guessing at it, which may have locked them out.
        forget_failed_sign_ins(username=form.user.get_username())
        return super().form_valid(form)


@login_not_required
def favicon(request: HttpRequest) -> HttpResponse:
    """Browsers ask for this beside a PDF or a feed, which cannot name an icon."""
    return redirect(static("img/icon.svg"))
