"""The overview of a draft or a version as a workbook."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from scheduler.catalog.access import Workspace
from scheduler.loading.drafts import open_draft
from timetabling.display.overview.grid import HEADINGS
from timetabling.web.common.access import course_view, get_draft, get_version
from timetabling.web.common.downloads import overview_response
from timetabling.web.drafts.overview import DraftOverview
from timetabling.web.publishing.overview import VersionOverview


@course_view
@require_safe
def draft_workbook(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    draft = get_draft(workspace, pk)
    overview = DraftOverview(open_draft(draft, workspace.course), workspace, request.GET)
    grids = (overview.grid_of(by, names) for by, names in overview.owners.items() if names or by == "class")
    return overview_response(workspace, str(draft), grids)


@course_view
@require_safe
def version_workbook(request: HttpRequest, workspace: Workspace, pk: int) -> HttpResponse:
    version = get_version(workspace, pk)
    overview = VersionOverview(version, request.GET)
    grids = (overview.grid_of(by, some) for by in HEADINGS if (some := overview.sheets(by)) or by == "class")
    return overview_response(workspace, str(version), grids)
