"""A thread that does one job over and over."""

import logging
import threading
from collections.abc import Callable

from django.conf import settings
from django.db import connection

logger = logging.getLogger(__name__)


class RepeatingThread(threading.Thread):
    """Calls `job` at intervals, by default those of a heartbeat. A job that fails is tried again."""

    def __init__(self, name: str, job: Callable[[], object], pause: float | None = None) -> None:
        super().__init__(name=name, daemon=True)
        self._job = job
        self._pause = pause or settings.RUN_HEARTBEAT_SECONDS
        self._stopping = threading.Event()

    def run(self) -> None:
        while not self._stopping.wait(self._pause):
            try:
                self._job()
            except Exception:
                logger.exception("%s failed and will be tried again", self.name)
                connection.close()  # in case the database went away
                self._stopping.wait(settings.RUN_HEARTBEAT_SECONDS)
        connection.close()

    def stop(self) -> None:
        self._stopping.set()
        self.join(timeout=5)
