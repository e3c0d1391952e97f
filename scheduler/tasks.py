"""The Celery task, and what a Celery worker does besides running it."""

import mmap
from typing import Any

from celery import signals

from scheduler.runs.broker import resend_waiting_runs
from scheduler.runs.celery_app import app
from scheduler.runs.execute import execute_run, warm_engine
from scheduler.runs.recovery import recover_runs
from scheduler.runs.repeating import RepeatingThread

# Whether this worker has been told to stop. Only its first process gets the signal, while the runs are in
# processes that it forked, so the flag is a byte of shared memory.
_is_stopping = mmap.mmap(-1, 1)


@app.task(name="generate")
def generate(run_id: int) -> None:
    execute_run(run_id, lambda: bool(_is_stopping[0]))


@signals.worker_init.connect
def _warm_before_forking(**kwargs: Any) -> None:
    warm_engine()


@signals.worker_shutting_down.connect
def _hand_runs_back(**kwargs: Any) -> None:
    _is_stopping[0] = 1


@signals.worker_ready.connect
def _start_recovery(**kwargs: Any) -> None:
    """Every worker looks for lost runs, so no beat process is needed."""

    def sweep() -> None:
        recover_runs()
        resend_waiting_runs()

    RepeatingThread("run-recovery", sweep).start()
