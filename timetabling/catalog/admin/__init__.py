"""What admins manage in Django's admin site: terms, bells, courses and users."""

from axes import admin as axes_admin
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Group
from django.utils.translation import gettext_lazy as _

from timetabling.catalog.admin import calendar, history, institution, users

__all__ = ["calendar", "history", "institution", "users"]

admin.site.site_title = admin.site.site_header = "Timetabling"
admin.site.index_title = _("Administration")
admin.site.login_template = "accounts/sign_in.html"
admin.site.unregister(Group)  # what users may do follows from their courses

# Of django-axes, only the failed attempts stay: deleting someone's lets them sign in again at once.
admin.site.unregister([axes_admin.AccessLog, axes_admin.AccessFailureLog])
apps.get_app_config("axes").verbose_name = _("Failed sign-ins")
