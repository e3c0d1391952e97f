"""A worker's exclusive claim on a run: taken by a conditional UPDATE, and kept by a heartbeat."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import DatabaseError, connection
from django.db.models import QuerySet
from django.utils import timezone

from scheduler.engine.result import Progress
from scheduler.models import Run
from scheduler.runs.recovery import requeue_run
from scheduler.runs.repeating import RepeatingThread
from scheduler.runs.reports import history_to_json

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.1
REPORT_SECONDS = 0.5
# Allowed past a run's own limit for compiling, loading and saving. After that it counts as hung.
OVERTIME_SECONDS = 600


class Claim:
    def __init__(self, run: Run, shutting_down: Callable[[], bool]) -> None:
        self.run = run
        self.conditions: dict[str, Any] = {"state": Run.State.RUNNING, "attempt": run.attempt}
        self._shutting_down = shutting_down
        self._history: list[Progress] = []
        self._stop = run.stop_requested
        self._next_poll = self._next_report = 0.0

    @classmethod
    def take(cls, run_id: int, shutting_down: Callable[[], bool]) -> "Claim | None":
        """Of all the workers that try, exactly one gets a queued run."""
        queued = Run.objects.filter(pk=run_id, state=Run.State.QUEUED)
        run = queued.select_related("term__schedule").first()
        if run is None or not queued.filter(attempt=run.attempt).update(
            state=Run.State.RUNNING, attempt=run.attempt + 1, heartbeat_at=timezone.now()
        ):
            return None
        run.attempt += 1
        return cls(run, shutting_down)

    def held(self) -> QuerySet[Run]:
        """The run's row, unless it has been cancelled, deleted or given to another worker."""
        return Run.objects.filter(pk=self.run.pk, **self.conditions)

    def hand_back(self) -> None:
        """Put the run back in the queue, without counting a failed attempt."""
        if requeue_run(self.run.pk, self.run.deaths, **self.conditions):
            logger.info("Run %s was handed back by a worker that is shutting down", self.run.pk)

    @contextmanager
    def heartbeat(self) -> Iterator[None]:
        """Record heartbeats from a thread, since the engine makes no callbacks while it compiles."""
        deadline = time.monotonic() + self.run.seconds + OVERTIME_SECONDS

        def beat() -> None:
            if self._shutting_down():  # the process may be killed before a long step ends
                self.hand_back()
            elif time.monotonic() < deadline:
                self.held().update(heartbeat_at=timezone.now())

        thread = RepeatingThread(f"Run {self.run.pk}'s heartbeat", beat)
        thread.start()
        try:
            yield
        finally:
            thread.stop()

    def report(self, progress: Progress) -> None:
        if time.monotonic() >= self._next_report:
            self._history.append(progress)
            with self._ignoring_database_errors():
                self.held().update(history=history_to_json(self._history))
            self._next_report = time.monotonic() + REPORT_SECONDS

    def should_stop(self) -> bool:
        if not self._stop and time.monotonic() >= self._next_poll:
            with self._ignoring_database_errors():
                self._stop = not self.held().filter(stop_requested=False).exists()
            self._next_poll = time.monotonic() + POLL_SECONDS
        return self._stop or self._shutting_down()

    @contextmanager
    def _ignoring_database_errors(self) -> Iterator[None]:
        """Keep the search going if the database is busy or restarting for a moment."""
        try:
            yield
        except DatabaseError as error:
            logger.warning("Run %s could not reach the database: %s", self.run.pk, error)
            connection.close()
