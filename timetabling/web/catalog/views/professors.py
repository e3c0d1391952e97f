from typing import Any

from django.db.models import Sum
from django.http import HttpRequest, HttpResponse

from scheduler.catalog.access import Workspace
from scheduler.catalog.load import professor_loads
from scheduler.catalog.models import Professor
from timetabling.web.catalog.forms.professors import ProfessorAvailabilityForm, ProfessorForm
from timetabling.web.catalog.typed.kinds import ProfessorTable
from timetabling.web.catalog.views import entries
from timetabling.web.common.pages import editing_view, fetch, posted, show


@editing_view
def add(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    form = ProfessorForm(posted(request), workspace, Professor())
    return entries.edit(request, form, "professors", "add_professor")


@editing_view
def edit(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    return _edit(request, workspace, pk, ProfessorForm)


@editing_view
def edit_availability(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    return _edit(request, workspace, pk, ProfessorAvailabilityForm, shows_availability=True, remove_url="")


def _edit(request: HttpRequest, workspace: Workspace, pk: int, kind: Any, **context: Any) -> HttpResponse:
    """Another course's professor can be looked at, but not posted to."""
    own = ProfessorTable(workspace).changeable()
    if request.method != "POST" and not own.filter(pk=pk).exists():
        return _show_read_only(request, workspace, fetch(request, workspace.professors(), pk))
    form = kind(posted(request), workspace, professor := fetch(request, own, pk))
    return entries.edit(request, form, "professors", "professor", **_summary(workspace, professor), **context)


def _show_read_only(request: HttpRequest, workspace: Workspace, professor: Professor) -> HttpResponse:
    form = ProfessorAvailabilityForm(None, workspace, professor)
    form.fields["availability"].disabled = True
    context = {"stored": professor, "form": form, **_summary(workspace, professor)}
    return show(request, workspace, "professors", "catalog/professor_read_only", **context)


def _summary(workspace: Workspace, professor: Professor) -> dict[str, Any]:
    load = professor_loads([professor], workspace.term, workspace.week)[professor]
    taught = list(workspace.disciplines().filter(professors=professor).prefetch_related("classes"))
    others = professor.disciplines.filter(term=workspace.term).exclude(pk__in=[row.pk for row in taught])
    return {"load": load, "taught": taught, "elsewhere": others.aggregate(total=Sum("periods"))["total"]}
