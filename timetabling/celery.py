"""The worker's entry point, for `celery --app timetabling.celery worker`. The worker also sends mail."""

import os
from typing import Any

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabling.settings")

from celery import signals

from scheduler.runs.celery_app import app

__all__ = ["app"]


@signals.worker_ready.connect
def _send_mail(**kwargs: Any) -> None:
    """Send mail from a thread of the main process, since a task would wait behind runs and for the broker."""
    # These need Django's models, which are not loaded yet when this module is imported.
    from scheduler.runs.repeating import RepeatingThread
    from timetabling.mail.sending import POLL_SECONDS, send_due_mail

    sender = RepeatingThread("mail", send_due_mail, POLL_SECONDS)
    sender.start()
    signals.worker_shutdown.connect(lambda **_: sender.stop(), weak=False)
