"""Overviews as files."""

from collections.abc import Iterable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from scheduler.catalog.access import Workspace
from scheduler.loading.drafts import open_draft
from scheduler.runs.access import drafts_of, versions_of
from timetabling.display.overview.grid import HEADINGS, Grid
from timetabling.web.common.access import course_view
from timetabling.web.common.downloads import xlsx_response
from timetabling.web.drafts.overview import DraftOverview
from timetabling.web.publishing.overview import VersionOverview


@course_view
@require_safe
def draft_workbook(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    draft = get_object_or_404(drafts_of(workspace).select_related("term__schedule"), pk=pk)
    overview = DraftOverview(open_draft(draft, workspace.course), workspace, request.GET)
    grids = (overview.grid_of(by, names) for by, names in overview.owners.items() if names or by == "class")
    return workbook_response(workspace, str(draft), grids)


@course_view
@require_safe
def version_workbook(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    version = get_object_or_404(versions_of(workspace), pk=pk)
    overview = VersionOverview(version, request.GET)
    grids = (overview.grid_of(by, some) for by in HEADINGS if (some := overview.sheets(by)) or by == "class")
    return workbook_response(workspace, str(version), grids)


def workbook_response(workspace: Workspace, name: str, grids: Iterable[Grid]) -> HttpResponse:
    from timetabling.display.export.workbook import write_overviews  # openpyxl is slow to import

    title = f"{workspace.course} · {workspace.term} · {name}"
    return xlsx_response(title, write_overviews(title, grids))
