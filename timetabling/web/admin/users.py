"""Users, with their passwords and the courses that they coordinate."""

from copy import copy
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Course
from scheduler.users.models import User
from timetabling.web.admin.base import CatalogAdmin
from timetabling.web.common.concurrent import MergingForm


class RoleForm(MergingForm):
    courses = forms.ModelMultipleChoiceField(
        Course.objects.all(),
        label=_("Coordinates"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    is_superuser = forms.BooleanField(
        label=_("Admin"), required=False, help_text=_("May change every course, and use these pages.")
    )
    email = forms.EmailField(
        label=_("E-mail"),
        max_length=254,
        required=False,
        help_text=_("Lets them reset a forgotten password."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.is_new:
            self.initial["courses"] = list(self.instance.courses.all())
        if settings.OIDC:
            self.fields["email"].help_text = _("Single sign-on recognises them by this address.")


class UserAddForm(RoleForm, auth_forms.UserCreationForm):
    """With single sign-on, an e-mail address can stand in for the password."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        has_password = settings.PASSWORDS_ARE_ON and bool(self.data.get("password1"))
        self.fields["email"].required = bool(settings.OIDC) and not has_password
        for name in ("password1", "password2"):
            self.fields[name].required = not settings.OIDC or has_password
            self.fields[name].disabled = not settings.PASSWORDS_ARE_ON

    def set_password_and_save(self, user: User, *args: Any, **kwargs: Any) -> User:
        self.cleaned_data["password1"] = self.cleaned_data["password1"] or None  # None matches no password
        return super().set_password_and_save(user, *args, **kwargs)  # type: ignore[misc]


class UserChangeForm(RoleForm, auth_forms.UserChangeForm):
    pass


class PasswordForm(auth_forms.AdminPasswordChangeForm):
    usable_password_help_text: Any = _("Disabling it discards the password, and they can no longer sign in.")


@admin.register(User)
class UserAdmin(CatalogAdmin, auth_admin.UserAdmin):
    form, add_form = UserChangeForm, UserAddForm
    change_password_form = PasswordForm
    role = ["first_name", "last_name", "email", "courses", "is_room_manager", "is_superuser"]
    fieldsets = [(None, {"fields": ["username", "password", *role, "is_active", "seen"]})]
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2", *role]})]
    filter_horizontal = []
    list_display = ["username", "email", "coordinates", "is_admin", "is_active"]
    list_filter = ["is_active"]
    search_fields = ["username", "first_name", "last_name", "email"]
    prefetched = ["courses"]

    @admin.display(description=_("Coordinates"))
    def coordinates(self, user: User) -> str:
        return ", ".join(map(str, user.courses.all()))

    @admin.display(description=_("Admin"), boolean=True, ordering="is_superuser")
    def is_admin(self, user: User) -> bool:
        return user.is_superuser

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        ((title, options),) = super().get_fieldsets(request, obj)
        hidden = () if settings.PASSWORDS_ARE_ON else ("password", "password1", "password2")
        return [(title, {"fields": [name for name in options["fields"] if name not in hidden]})]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, change=change, **kwargs)
        if obj == request.user:  # so that an admin always remains
            for name in {"is_superuser", "is_active"} & form.base_fields.keys():
                form.base_fields[name] = copy(form.base_fields[name])
                form.base_fields[name].disabled = True
        return form

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return obj is not None and obj != request.user and super().has_delete_permission(request, obj)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        obj.courses.set(form.cleaned_data["courses"])
