"""Starting a run, as the Generate buttons do, and waiting for its draft."""

import time
from argparse import ArgumentParser
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.utils import timezone

from scheduler.catalog.models import Term
from scheduler.engine.options import Options
from scheduler.engine.problem import Problem
from scheduler.engine.result import Result
from scheduler.loading.catalog import load_catalog
from scheduler.loading.drafts import OpenDraft, open_draft
from scheduler.loading.scope import Scope
from scheduler.loading.students.enrolments import without_closed_times
from scheduler.models import Draft, Run, Semesters
from scheduler.runs.excerpts import excerpt_from_json
from scheduler.runs.execute import execute_run, warm_engine
from scheduler.runs.importance import remembered_importance, weights_for
from scheduler.runs.recovery import recover_runs
from scheduler.runs.reports import result_of
from scheduler.runs.start import RunRefused, cancel_run, start_run
from timetabling.operations.management.arguments import find_named, name, search_options
from timetabling.operations.management.base import BadInput, DatabaseCommand
from timetabling.operations.management.output import check_output, report_result

POLL_SECONDS = 0.1
WAIT_FOR_A_WORKER = timedelta(seconds=5)
INTERRUPTED = 130  # the exit code


class Command(DatabaseCommand):
    help = "Generate a draft, as the buttons do, and wait for it. No server or worker has to be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--term", type=name, required=True, metavar="NAME")
        parser.add_argument("--course", type=name, metavar="NAME", help="without it, all courses together")
        parser.add_argument("--semesters", choices=Semesters.values, default=Semesters.ALL.value)
        parser.add_argument("--seconds", type=float, default=Options.seconds, help="the time limit (30)")
        parser.add_argument("--output", type=Path, help="a .json or .sol file; without it, grids are printed")

    def handle(self, *args: Any, output: Path | None, **given: Any) -> None:
        seconds = search_options(given, "seconds").seconds
        term = find_named(Term.objects.all(), given["term"])
        course = given["course"] and find_named(Scope(term).courses(), given["course"])
        scope = Scope(term, (course.pk,) if course else None, Semesters(given["semesters"]))
        if output:
            check_output(load_catalog(scope).problem, output)
        weights = weights_for(term, remembered_importance(course)) if course else {}
        try:
            run = start_run(None, scope, weights=weights, seconds=seconds)
        except RunRefused as refusal:
            raise BadInput(str(refusal)) from None
        try:
            draft = _wait_for(run.pk)
        except KeyboardInterrupt:
            cancel_run(run)
            raise CommandError(f"Run {run.pk} was cancelled.", returncode=INTERRUPTED) from None
        self.stdout.write(f"Run {run.pk} made draft {draft.pk}.")
        if draft.is_out_of_date:
            self.stderr.write("The data changed during the run, so the draft is out of date.")
        opened = open_draft(draft)
        (problem, result), students = _load_result(opened), opened.loaded.students
        counted = students.known(problem, result.enrolments)
        result = replace(result, enrolments=without_closed_times(students, result.enrolments))
        report_result(problem, result, output, self.stdout.write, counted=counted)


def _wait_for(run_id: int) -> Draft:
    """Execute the run here, unless a worker takes it first."""
    while (run := Run.objects.filter(pk=run_id).first()) and run.is_active:
        should_run_here = not settings.CELERY_BROKER_URL or timezone.now() - run.queued_at > WAIT_FOR_A_WORKER
        if run.state == Run.State.QUEUED and should_run_here:
            warm_engine()
            execute_run(run_id)
        else:
            time.sleep(POLL_SECONDS)
            recover_runs()
    if run and run.draft:
        return run.draft
    reason = run.get_failure_display() if run and run.failure else "It was cancelled or deleted."
    raise CommandError(f"Run {run_id} made no draft. {reason}")


def _load_result(opened: OpenDraft) -> tuple[Problem, Result]:
    draft, loaded, problem = opened.draft, opened.loaded, opened.loaded.problem
    result = result_of(draft.run, [x for x in opened.lessons if x.discipline in loaded.discipline_keys])
    result = replace(result, enrolments=opened.enrolments)
    if result.conflict:  # it may name things that were deleted during the run
        excerpt = excerpt_from_json(draft.run.report["excerpt"])
        kinds = ("professors", "classes", "disciplines", "rooms", "rules")
        problem = replace(
            problem, **{kind: getattr(excerpt, kind) | getattr(problem, kind) for kind in kinds}
        )
    unplaced = tuple(one for one in result.unplaced if one.discipline in problem.disciplines)
    return problem, replace(result, unplaced=unplaced)
