"""A campus in a database of its own, with its planted timetable generated and published."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from unittest import mock

from django.conf import settings
from django.utils import timezone

from benchmarks.load.measuring import analyse, largest_course, scratch_database
from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Professor
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.result import Result
from scheduler.formats.files import read_problem
from scheduler.loading.scope import Scope
from scheduler.models import Draft, ProfessorLink, Run
from scheduler.publishing.publish import publish_draft
from scheduler.runs.execute import execute_run
from scheduler.runs.start import start_run
from scheduler.users.models import User
from timetabling.intake.problem_files import import_problem
from timetabling.staffing.rounds import open_round


@dataclass(frozen=True)
class Campus:
    workspace: Workspace  # of the course with the most disciplines
    admin: User
    whole_run: Run
    course_run: Run  # made with every other course published around it
    seconds: dict[str, float]  # of each step that built it

    @property
    def drafts(self) -> dict[str, Draft]:
        runs = {"one course": self.course_run, "the campus": self.whole_run}
        return {scope: run.draft for scope, run in runs.items() if run.draft}


@contextmanager
def open_campus(instances: Path, courses: int) -> Iterator[Campus]:
    files = [settings.DATA_DIR / "problem.json", settings.DATA_DIR / "planted.json"]
    subprocess.run([sys.executable, instances / "campus.py", str(courses), "1", *files], check=True)
    planted = tuple(Lesson(**lesson) for lesson in json.loads(files[1].read_text())["lessons"])
    with scratch_database():
        yield _build(read_problem(files[0]), planted)


def _build(problem: Problem, planted: tuple[Lesson, ...]) -> Campus:
    seconds: dict[str, float] = {}

    @contextmanager
    def step(name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        seconds[name] = time.perf_counter() - start
        analyse()

    with step("import the problem"):
        term = import_problem(problem, "Load")
    term.starts_on, term.ends_on = timezone.localdate(), timezone.localdate() + timedelta(weeks=18)
    term.save()
    workspace = largest_course(term, User.objects.create_user("coordinator"))
    workspace.user.courses.add(course := workspace.course)
    admin = User.objects.create_superuser("admin")

    with mock.patch("scheduler.engine.solve.solve") as solve:
        solve.return_value = Result("optimal", 0, planted, 0.0, 0.0)
        with step("load and save a run of the campus"):
            whole_run = _run(admin, Scope(term))
        assert whole_run.draft
        with step("publish the campus"):
            publish_draft(admin, whole_run.draft)
        own = set(workspace.disciplines().values_list("code", flat=True))
        solve.return_value = Result("optimal", 0, tuple(x for x in planted if x.discipline in own), 0.0, 0.0)
        with step("load and save a run of one course"):
            course_run = _run(workspace.user, Scope(term, (course.pk,)))
    with step("make professors' links"):
        ProfessorLink.objects.bulk_create(ProfessorLink(professor=one) for one in Professor.objects.all())
        open_round(workspace, last_day=term.ends_on, message="")
    return Campus(workspace, admin, whole_run, course_run, seconds)


def _run(user: User, scope: Scope) -> Run:
    """All that a click and a worker do, around an engine that answers at once."""
    run = start_run(user, scope)
    execute_run(run.pk)
    run.refresh_from_db()
    return run
