from collections.abc import Callable, Iterable
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.utils import NestedObjects
from django.db import connection
from django.db.models import ManyToManyField, Model, QuerySet
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.timezone import template_localtime  # type: ignore[attr-defined]

from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, Course, Term
from scheduler.catalog.search import search
from timetabling.display.dates import write_date
from timetabling.web.common.access import signed_in
from timetabling.web.common.concurrent import MergingForm
from timetabling.web.common.recorded import changed_labels

MOST_LISTED = 20


def date_column(model: type[Model], name: str, pattern: str = "") -> Callable[[Model], str]:
    """A column for `list_display` that formats dates as the rest of the site does."""
    field: Any = model._meta.get_field(name)

    @admin.display(description=field.verbose_name, ordering=name)
    def column(row: Model) -> str:
        return write_date(template_localtime(getattr(row, name)), pattern)

    column.__name__ = name
    return column


class ReadOnlyAdmin(admin.ModelAdmin):
    """An admin page whose rows can be deleted, but not added or changed."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class CatalogAdmin(admin.ModelAdmin):
    """Like the coordinator's pages, it records changes, merges concurrent edits and ignores accents.

    Its `fields` include "seen", which MergingForm needs.
    """

    form = MergingForm
    formfield_overrides = {ManyToManyField: {"widget": forms.CheckboxSelectMultiple}}
    search_fields = ["name"]
    prefetched: list[str] = []  # the relations that its columns show

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related(*self.prefetched)

    def concerned_courses(self, subject: Any) -> Iterable[Course]:
        """The courses whose history shows a change to this row."""
        return ()

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Any:
        found = super().get_object(request, object_id, from_field)
        # The page that sets a user's password has no transaction in which to hold a lock.
        if found and request.method == "POST" and connection.in_atomic_block:
            return self.model.objects.select_for_update(no_key=True).filter(pk=found.pk).first()
        return found

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return search(queryset, search_term, *self.search_fields), False

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if not change:
            self._record(request, Change.Action.CREATED, form.instance)
        elif parts := changed_labels(form):
            self._record(request, Change.Action.CHANGED, form.instance, parts)

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        for subject in queryset:
            self._record(request, Change.Action.DELETED, subject)
        return super().log_deletions(request, queryset)

    def _record(
        self, request: HttpRequest, action: Change.Action, subject: Model, parts: Iterable[str] = ()
    ) -> None:
        term = subject if isinstance(subject, Term) else None
        courses: list[Course | None] = [*self.concerned_courses(subject)]
        for course in courses or [None]:
            record_change(signed_in(request), action, subject, term, course, parts)

    def also_deleted(self, rows: Any) -> QuerySet[Any] | None:
        """The rows that `delete_queryset` deletes besides Django's cascade."""
        return None

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Count what would be deleted, where Django would list each of a term's thousands of rows.

        Models without a `verbose_name` are internal, and are left out.
        """
        collector: Any = NestedObjects(using="default", origin=objs)
        collector.collect(objs)
        collector.collect(self.also_deleted(objs) or [])
        counts = {
            model._meta.verbose_name_plural: len(rows)
            for model, rows in collector.model_objs.items()
            if "verbose_name" in model._meta.original_attrs and not model._meta.auto_created
        }
        protected = [
            f"{capfirst(row._meta.verbose_name)}: {row}" for row in list(collector.protected)[:MOST_LISTED]
        ]
        return [str(row) for row in objs], counts, set(), protected
