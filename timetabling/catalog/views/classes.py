from django.db.models import Count
from django.http import HttpRequest, HttpResponse

from timetabling.catalog.access import Workspace, course_view
from timetabling.catalog.bells import shift_name
from timetabling.catalog.forms.classes import ClassForm
from timetabling.catalog.load import class_loads
from timetabling.catalog.models import ClassGroup
from timetabling.catalog.removal import remove_class
from timetabling.catalog.views import pages


@course_view
def index(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    classes = workspace.classes().annotate(taken=Count("disciplines")).order_by("semester", "code")
    classes = classes.prefetch_related("parents")
    page = pages.page_of(request, classes, "code", "label")
    loads = class_loads(list(page), workspace.term, workspace.week)
    rows = [(group, [shift_name(shift) for shift in group.shifts or ()], loads[group]) for group in page]
    return pages.show(request, workspace, "classes", "classes", page=page, rows=rows)


@pages.editing_view
def edit(request: HttpRequest, workspace: Workspace, pk: int | None = None) -> HttpResponse:
    if pk is None:
        group = ClassGroup(term=workspace.term, course=workspace.course)
    else:
        group = pages.fetch(request, workspace.classes(), pk)
    return pages.edit(request, ClassForm(pages.posted(request), workspace, group), "classes", "class")


@pages.editing_view
def remove(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    group = pages.fetch(request, workspace.classes(), pk)
    return pages.remove(request, workspace, "classes", group, remove_class(workspace, group))
