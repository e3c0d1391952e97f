"""The time and the queries of each page that a coordinator uses."""

from django.urls import reverse

from benchmarks.load.campus import Campus
from benchmarks.load.measuring import Timing, Visitor
from scheduler.users.models import User

LISTS = """scheduler:course catalog:classes catalog:add_class catalog:disciplines catalog:add_discipline
    catalog:professors catalog:add_professor catalog:rooms catalog:add_room catalog:history editing:compare
    publishing:versions sharing:links sharing:dates sheets:upload staffing:round staffing:suggest
    staffing:next_term"""

Timings = dict[str, tuple[Timing, Timing]]  # of a first visit after a change, and of a repeated one


def time_pages(campus: Campus) -> Timings:
    together = reverse("scheduler:together", args=[campus.workspace.term.pk])
    for_all = {"home, with every course": reverse("home"), "scheduler:together, with every course": together}
    return time_each(campus.workspace.user, _addresses(campus)) | time_each(campus.admin, for_all)


def time_each(user: User, addresses: dict[str, str]) -> Timings:
    visitor = Visitor(user)
    return {name: (visitor.time(url, anew=True), visitor.time(url)) for name, url in addresses.items()}


def _addresses(campus: Campus) -> dict[str, str]:
    workspace, url = campus.workspace, campus.workspace.url
    version = workspace.term.publications.get(course=workspace.course)
    found = {"home": reverse("home")} | {name: url(name) for name in LISTS.split()}
    for subject, names in (
        (workspace.classes()[0], "catalog:class catalog:remove_class"),
        (workspace.disciplines()[0], "catalog:discipline catalog:pins catalog:remove_discipline"),
        (workspace.course.professors.all()[0], "catalog:professor catalog:professor_availability"),
        (version, "publishing:version publishing:restore"),
    ):
        found |= {name: url(name, subject.pk) for name in names.split()}
    found["catalog:professor_choices"] = url("catalog:professor_choices") + "?q=1"
    for scope, run in (("one course", campus.course_run), ("the campus", campus.whole_run)):
        found[f"scheduler:run, of {scope}"] = url("scheduler:run", run.pk)
        for name in ("scheduler:draft", "editing:edit", "publishing:publish"):
            found[f"{name}, of {scope}"] = url(name, run.draft_id)
        found[f"scheduler:draft by professor, of {scope}"] = (
            url("scheduler:draft", run.draft_id) + "?by=professor"
        )
    return found
