"""What a worker does with a run: claim it, load the problem, solve it and store the draft."""

import gc
import logging
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from django.db import IntegrityError, OperationalError, connection, transaction
from django.utils import timezone

from scheduler.catalog.models import Term
from scheduler.engine.options import Options
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.result import Progress, Result
from scheduler.loading.catalog import LoadedProblem
from scheduler.loading.drafts import create_draft
from scheduler.loading.problem import fixed_lessons, load_for_run, staying_close_to
from scheduler.loading.scope import Scope
from scheduler.models import Effort, Run
from scheduler.runs.claim import Claim
from scheduler.runs.recovery import fail_run
from scheduler.runs.reports import history_to_json, report_to_json

logger = logging.getLogger(__name__)


@cache
def warm_engine() -> None:
    """Compile the search, or load it from the cache, so that no click waits for it."""
    from scheduler.engine.solve import warm_up

    warm_up()
    gc.freeze()  # a full collection would otherwise scan the compiler's objects, and delay a stop


def execute_run(run_id: int, shutting_down: Callable[[], bool] = lambda: False) -> None:
    """Does nothing unless the run is queued, so a task may be delivered any number of times."""
    claim = Claim.take(run_id, shutting_down)
    if claim is None:
        logger.info("Run %s is not waiting, so it is skipped", run_id)
        return
    logger.info("Run %s started, attempt %s", run_id, claim.run.attempt)
    try:
        with claim.heartbeat():
            loaded = load_for_run(claim.run)
            result = _solve(claim, _problem_of(claim.run, loaded))
            if shutting_down():
                claim.hand_back()
            else:
                _store(claim, loaded, result)
    except SystemExit:  # a service manager sends SIGTERM to each of a Celery worker's processes
        claim.hand_back()
        raise
    except OperationalError:
        logger.exception("Run %s lost the database, and is left for recovery", run_id)
        connection.close()
    except Exception:
        logger.exception("Run %s met an error", run_id)
        fail_run(run_id, Run.Failure.ERROR, **claim.conditions)


def _problem_of(run: Run, loaded: LoadedProblem) -> Problem:
    problem = replace(loaded.problem, weights={**loaded.problem.weights, **run.weights})
    if run.previous is None:
        return problem
    previous = (
        Lesson(discipline, day, period, room if room in problem.rooms else None)
        for discipline, day, period, room in run.previous
        if discipline in loaded.discipline_keys and (day, period) in problem.week.slot
    )
    return staying_close_to(problem, tuple(previous))


def _solve(claim: Claim, problem: Problem) -> Result:
    from scheduler.engine.solve import solve

    run = claim.run
    options = Options("matching" if run.effort == Effort.MATCHING else "best", run.seconds, run.seed)
    # The engine's counts include the fixed lessons, which this run does not place.
    fixed = len(fixed_lessons(problem))

    def own(progress: Progress) -> Progress:
        return replace(progress, placed=max(progress.placed - fixed, 0), total=progress.total - fixed)

    result = solve(problem, options, lambda progress: claim.report(own(progress)), claim.should_stop)
    stages = tuple(replace(stage, placed=max(stage.placed - fixed, 0)) for stage in result.stages)
    return replace(result, stages=stages, history=tuple(map(own, result.history)))


def _store(claim: Claim, loaded: LoadedProblem, result: Result) -> None:
    try:
        _store_once(claim, loaded, result)
    except IntegrityError:  # something was deleted at the very moment of saving
        _store_once(claim, loaded, result)


def _store_once(claim: Claim, loaded: LoadedProblem, result: Result) -> None:
    try:
        latest = claim.held().get()
        scope, changed = Scope.of_run(latest), load_for_run(latest).problem != loaded.problem
    except (Run.DoesNotExist, Term.DoesNotExist):
        logger.info("Run %s was cancelled or deleted, so its result is dropped", claim.run.pk)
        return
    if scope.course_ids == ():
        fail_run(claim.run.pk, Run.Failure.GONE, **claim.conditions)
        return
    # The draft and the run's end are stored together or not at all.
    with transaction.atomic():
        if run := claim.held().select_for_update().first():
            run.draft = create_draft(
                scope,
                loaded,
                result.lessons,
                run.created_by,
                run.weights,
                changed,
                run.source,
                result.enrolments,
            )
            run.state, run.outcome = Run.State.DONE, result.status
            run.finished_at = run.heartbeat_at = timezone.now()
            run.history, run.report = history_to_json(result.history), report_to_json(loaded, result)
            run.save()
            logger.info(
                "Run %s finished: %s, cost %s, draft %s", run.pk, run.outcome, result.cost, run.draft_id
            )
