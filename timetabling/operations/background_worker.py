"""The worker that `serve` starts when no broker is set. It polls the database for runs and mail."""

import logging
import threading
from collections import Counter

from scheduler.models import Run
from scheduler.runs.execute import execute_run, warm_engine
from scheduler.runs.recovery import recover_runs
from scheduler.runs.repeating import RepeatingThread
from timetabling.mail import sending

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.2
RUN_THREADS = 2  # so that one long run does not keep everybody waiting


class BackgroundWorker:
    def __init__(self) -> None:
        self._warm, self._stopping = threading.Event(), threading.Event()
        self._threads = [
            RepeatingThread("run-recovery", self._recover),
            *(RepeatingThread(f"run-worker-{n}", self._run_next, POLL_SECONDS) for n in range(RUN_THREADS)),
            RepeatingThread("mail", sending.send_due_mail, sending.POLL_SECONDS),
        ]

    def start(self) -> None:
        threading.Thread(target=self._warm_up, name="engine-warm-up", daemon=True).start()
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """Runs in progress go back to the queue, for the next start."""
        self._stopping.set()
        for thread in self._threads:
            thread.stop()

    def _warm_up(self) -> None:
        try:
            warm_engine()
        except Exception:
            logger.exception("The engine could not be warmed up")
        self._warm.set()

    def _recover(self) -> None:
        if self._warm.is_set():  # otherwise a retried run could time out while the search compiles
            recover_runs()

    def _run_next(self) -> None:
        if self._warm.is_set() and not self._stopping.is_set() and (run_id := next_run_id()):
            execute_run(run_id, self._stopping.is_set)


def next_run_id() -> int | None:
    """The oldest queued run of the user who has the fewest running."""
    active = list(Run.objects.filter(state__in=Run.ACTIVE).values_list("pk", "created_by", "state"))
    running = Counter(user for _, user, state in active if state == Run.State.RUNNING)
    waiting = [(running[user], run_id) for run_id, user, state in active if state == Run.State.QUEUED]
    return min(waiting)[1] if waiting else None


def start_background_worker() -> BackgroundWorker:
    """Returns at once, while the engine is compiled in another thread."""
    worker = BackgroundWorker()
    worker.start()
    return worker
