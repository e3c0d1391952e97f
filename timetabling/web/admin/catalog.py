"""Terms, bell schedules, courses, professors, rooms and the history of changes."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.example import real_terms
from scheduler.catalog.models import (
    BellSchedule,
    Change,
    ClassGroup,
    Course,
    Day,
    Discipline,
    Professor,
    Room,
    Term,
)
from scheduler.catalog.naming import fold
from scheduler.catalog.removal import delete_classes, split_disciplines
from scheduler.catalog.room_sets import rename_sets
from timetabling.web.admin.base import CatalogAdmin, ReadOnlyAdmin, date_column
from timetabling.web.catalog.forms.bells import BellScheduleForm
from timetabling.web.catalog.forms.terms import TermForm


class CalendarAdmin(CatalogAdmin):
    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        form.save_contents()
        for caution in form.cautions():
            messages.warning(request, caution)


@admin.register(Term)
class TermAdmin(CalendarAdmin):
    form = TermForm
    list_display = ["name", date_column(Term, "starts_on"), date_column(Term, "ends_on"), "schedule"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        offers_rooms = obj is None and real_terms().exists()
        return [*TermForm.Meta.fields, *["keep_rooms"] * offers_rooms, "seen"]


@admin.register(BellSchedule)
class BellScheduleAdmin(CalendarAdmin):
    form = BellScheduleForm
    fields = ["name", "days", "periods", "seen"]
    list_display = ["name", "weekdays", "period_count"]
    prefetched = ["periods"]

    @admin.display(description=_("days"))
    def weekdays(self, schedule: BellSchedule) -> str:
        names = ", ".join(str(Day(day).label) for day in schedule.week().days)
        return names.capitalize() if get_language() == "pt-br" else names

    @admin.display(description=_("periods"))
    def period_count(self, schedule: BellSchedule) -> int:
        return len(schedule.week().periods)


@admin.register(Course)
class CourseAdmin(CatalogAdmin):
    fields = ["name", "coordinators", "is_public", "seen"]
    list_display = ["name", "coordinated_by", "is_public"]
    prefetched = ["coordinators"]

    @admin.display(description=_("coordinators"))
    def coordinated_by(self, course: Course) -> str:
        return ", ".join(sorted(map(str, course.coordinators.all()), key=fold))

    def concerned_courses(self, subject: Course) -> Iterable[Course]:
        return [subject]

    def also_deleted(self, rows: Any) -> QuerySet[Discipline]:
        """The course's disciplines. With no class or course left, they would be part of every run."""
        alone, _shared = split_disciplines(ClassGroup.objects.filter(course__in=rows))
        classless = Discipline.objects.filter(course__in=rows, classes=None)
        return Discipline.objects.filter(Q(pk__in=alone) | Q(pk__in=classless))

    def delete_model(self, request: HttpRequest, obj: Course) -> None:
        self.delete_queryset(request, Course.objects.filter(pk=obj.pk))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Course]) -> None:
        with transaction.atomic():
            self.also_deleted(queryset).delete()
            delete_classes(ClassGroup.objects.filter(course__in=queryset))
            queryset.delete()


class MemberAdmin(CatalogAdmin):
    """Professors and rooms. Coordinators add them, and here an admin moves them between courses."""

    list_display = ["name", "course_names"]
    prefetched = ["courses"]

    @admin.display(description=_("courses"))
    def course_names(self, member: Professor | Room) -> str:
        return ", ".join(map(str, member.courses.all()))

    def concerned_courses(self, subject: Professor | Room) -> Iterable[Course]:
        return subject.courses.all()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Only unused rows. The course's own pages delete the others, and explain the effects first."""
        return obj is not None and not self.is_used(obj)

    def is_used(self, member: Any) -> bool:
        return member.disciplines.exists()


@admin.register(Professor)
class ProfessorAdmin(MemberAdmin):
    fields = ["name", "email", "phone", "registration", "courses", "seen"]


@admin.register(Room)
class RoomAdmin(MemberAdmin):
    fields = ["name", "courses", "seen"]

    def is_used(self, member: Room) -> bool:
        return member.terms.exists()

    def save_model(self, request: HttpRequest, obj: Room, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        rename_sets(obj, form.initial["name"])


@admin.register(Change)
class ChangeAdmin(ReadOnlyAdmin, CatalogAdmin):
    list_display = [
        date_column(Change, "at", "DATETIME_FORMAT"),
        "author",
        "action",
        "kind",
        "subject",
        "parts_changed",
        "course",
        "term",
    ]
    fields = ["at", "author", "action", "subject", "course", "term"]
    list_display_links = None
    list_filter = ["action", "term"]
    list_select_related = ["course", "term"]
    search_fields = ["subject", "author", "course__name"]

    @admin.display(description=_("kind"))
    def kind(self, change: Change) -> str:
        return change.kind()

    @admin.display(description=_("what changed"))
    def parts_changed(self, change: Change) -> str:
        return change.changed_parts()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
