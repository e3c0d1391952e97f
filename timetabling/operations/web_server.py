"""The web server: waitress, with a stop that lets requests finish."""

import gc
import logging
import signal
import socket
import threading
import time
from typing import Any

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress import wasyncore

logger = logging.getLogger(__name__)

THREADS = 8
LARGEST_REQUEST = 64 * 2**20  # well above the pages' own limits, which give clearer messages
STOP_TIMEOUT_SECONDS = 30  # stop_grace_period in docker-compose.yml must be longer
POLL_SECONDS = 0.2


def load_application() -> Any:
    application = get_wsgi_application()
    reverse("health")  # imports every page now, so that the first visitor does not wait
    gc.freeze()  # so that garbage collection skips the imported modules
    return application


class WebServer:
    def __init__(self, application: Any, listener: socket.socket) -> None:
        # The proxy gives the client's address, by which failed sign-ins are counted.
        headers = "x-forwarded-for x-forwarded-proto"
        proxy = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": headers}
        self._sockets: dict[int, Any] = {}
        self._stop_signals = 0
        self._waitress: Any = waitress.create_server(
            application,
            map=self._sockets,
            sockets=[listener],
            threads=THREADS,
            connection_limit=500,
            max_request_body_size=LARGEST_REQUEST,
            ident=None,
            **(proxy if settings.TRUSTED_PROXY else {}),
        )

    def run(self, stopping: threading.Event) -> None:
        """Serve until `stopping` is set, as SIGINT and SIGTERM do. Then finish the requests in progress.

        A second signal ends that wait. waitress's own `run` waits only 5 seconds, and sends no more of a long
        response meanwhile.
        """
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._count_signal)
        while not (self._stop_signals or stopping.is_set()):
            self._poll()
        stopping.set()
        wasyncore.dispatcher.close(self._waitress)  # the listening socket alone
        deadline = time.monotonic() + STOP_TIMEOUT_SECONDS
        while self._busy_connections() and self._stop_signals < 2 and time.monotonic() < deadline:
            self._poll()
        if unfinished := self._busy_connections():
            logger.warning("Requests that were cut off by the stop: %s", unfinished)

    def _count_signal(self, *signal_and_frame: object) -> None:
        self._stop_signals += 1

    def _poll(self) -> None:
        wasyncore.loop(POLL_SECONDS, use_poll=True, map=self._sockets, count=1)

    def _busy_connections(self) -> int:
        """Those with a request that is being received, handled or answered."""
        channels = self._waitress.active_channels.values()
        return sum(bool(one.request or one.requests or one.total_outbufs_len) for one in channels)
