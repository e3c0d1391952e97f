from collections.abc import Iterable

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from scheduler.catalog.access import Workspace
from timetabling.display.export.cells import XLSX_TYPE
from timetabling.display.overview.grid import Grid


def xlsx_response(title: str, content: bytes) -> HttpResponse:
    disposition = content_disposition_header(True, f"{slugify(title.replace('/', '-'))[-100:]}.xlsx")
    return HttpResponse(content, XLSX_TYPE, headers={"Content-Disposition": disposition})


def overview_response(workspace: Workspace, name: str, grids: Iterable[Grid]) -> HttpResponse:
    from timetabling.display.export.workbook import write_overviews  # openpyxl is slow to import

    title = f"{workspace.course} · {workspace.term} · {name}"
    return xlsx_response(title, write_overviews(title, grids))
